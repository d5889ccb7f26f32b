/* What shows: the highest priority, equals and their pages in turn; never the empty or hidden. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct scene;
struct screen;

struct turn {
	uint64_t serial; /* Of the screen. */
	int page;
	int64_t since_ms;
};

/* A plain value, which starts as all zeroes. */
struct turns {
	struct turn current;
	int pages; /* Of its screen; 0 if no screen can show. */
	int priority;
	int64_t round;	  /* How often the first has followed the last. */
	int64_t until_ms; /* When the next turn comes, or NEVER. */
	bool is_chosen;	  /* In a draft: a request has moved it, and not only time. */

	/* The turn that a higher priority cut into, which goes on afterwards. */
	struct interruption {
		bool pending;
		int priority;
		struct turn turn;
		int pages;
		int64_t cut_ms;
	} interruption;
};

/* The scene must be sealed for these. This one returns what shows: a blank main if no screen can.
 */
const struct screen *turns_advance(struct scene *scene, int64_t now_ms);

/* Starts the screen's turn. Returns false if it is not among those that take turns. */
bool turns_jump(struct scene *scene, const struct screen *screen, int64_t now_ms);

/* Starts the next turn, or with a step of -1 the one before. */
void turns_step(struct scene *scene, int step, int64_t now_ms);

/* Gives the turn that is under way its whole duration again. */
void turns_renew(struct turns *turns, int64_t now_ms);

/* Whether both are in the very same turn. */
bool turns_are_same(const struct turns *a, const struct turns *b);
