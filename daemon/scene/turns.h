/* Decides which screen shows: the highest priority, equals in turn, empty ones never. */
#pragma once

#include "daemon/scene/scene.h"

/* A plain value, which starts as all zeroes. */
struct turns {
	uint64_t serial; /* Of the screen that shows. */
	bool has_content;
	int64_t since_ms;
	int64_t until_ms; /* When another's turn comes, or NEVER. */
	int priority;

	/* The turn that a higher priority cut into, which goes on afterwards. */
	struct interruption {
		bool pending;
		int priority;
		uint64_t serial;
		int64_t shown_ms;
	} interruption;
};

/* Brings the turns up to date, and returns the screen that shows: main if all are empty. */
const struct screen *turns_advance(struct turns *turns, const struct scene *scene, int64_t now_ms);
