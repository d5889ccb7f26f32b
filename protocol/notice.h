/* Typed events. The name keeps them apart from libevent's. */
#pragma once

#include "protocol/key.h"

enum notice_kind {
	NOTICE_SHOWN,
	NOTICE_HIDDEN,
	NOTICE_REMOVED,
	NOTICE_PANEL,
	NOTICE_KEY,
	NOTICE_MENU,
	/* These only tell a front end where to look again; subscribers do not get them. */
	NOTICE_COUNTERS, /* The panel's may have moved. */
	NOTICE_FRAME,	 /* A frame has gone to the panel. */
	NOTICE_SCREENS,	 /* Some screen, on show or not, was made or changed. */
	NOTICE_BEEP,	 /* The buzzer is to sound. */
	NOTICE_KIND_COUNT,
};

/* Which function of a struct key_claimant asked for a key. */
enum key_claim { CLAIM_NONE, CLAIM_KEY, CLAIM_SPARE_BACK };

/* What was done in a menu. It has one of on and value at most. */
struct menu_choice {
	const char *item; /* Its id, or NULL for back at the top. */
	struct opt_bool on;
	struct value value;
};

/* Which members count depends on the kind: see the table in notice.c. It owns none of them. */
struct notice {
	enum notice_kind kind;
	const char *screen;
	const char *panel; /* "ok", or the fault. */
	struct key_stroke stroke;
	enum key_claim claim;
	int beep_ms;
	const char *widget;
	struct menu_choice choice;
};

/* The name by which subscribers know the kind, or NULL if it is not for them. */
const char *notice_name(enum notice_kind kind);

/* The line for subscribers, with no newline, which the caller frees. NULL if out of memory. */
char *notice_encode(const struct notice *notice);

/* Notices that wait to be posted, oldest first. It starts as all zeroes, and may be moved. */
struct notices {
	struct kept_notice {
		struct notice notice;
		struct kept_notice *next;
	} * first, *last;
};

/* Copies the notice and all that its fields point to. Returns 0 or -ENOMEM. */
int notices_add(struct notices *notices, const struct notice *notice);
void notices_release(struct notices *notices);
