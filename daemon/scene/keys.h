/* The keys that are down, so that a hold and a release can follow their press. */
#pragma once

#include "protocol/key.h"
#include "protocol/limit.h"

#define KEYS_DOWN_MAX 8 /* One more takes the place of the oldest. */

/* What a key came to. */
enum key_fate {
	FATE_WOKE,	   /* It woke the backlight. */
	FATE_NOTIFICATION, /* A notification took it. */
	FATE_CLAIMED,	   /* A front end did. */
	FATE_SCREEN,
};

struct key_down {
	char key[LIMIT_NAME_BYTES + 1]; /* Empty if the place is free. */
	enum key_fate fate;		/* Of its press. */
	uint64_t screen;		/* The serial of the one that showed then. */
	bool is_held;
};

/* A plain value, which starts as all zeroes. */
struct keys_down {
	struct key_down newest_first[KEYS_DOWN_MAX];
};

/* Returns NULL if the key is not down. */
struct key_down *keys_find(struct keys_down *keys, const char *key);

/* A key that is down already starts afresh. */
struct key_down *keys_press(struct keys_down *keys, const char *key);
void keys_release(struct keys_down *keys, const char *key);

/*
 * A front end's say in where keys go. Its functions are asked while a draft is made, which may yet
 * be dropped, so they change nothing: what they claim arrives later, as a notice.
 */
struct key_claimant {
	/* Any action of any key that neither the backlight nor a notification has taken. */
	bool (*claims)(void *context, const struct key_stroke *stroke, const char *screen);
	/* A stroke that acts as back, and that no screen or menu has a use for. */
	bool (*claims_spare_back)(void *context, const struct key_stroke *stroke);
	void *context;
};
