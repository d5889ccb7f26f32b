/* Typed events. The name keeps them apart from libevent's. */
#pragma once

enum notice_kind {
	NOTICE_SHOWN,
	NOTICE_HIDDEN,
	NOTICE_REMOVED,
	NOTICE_PANEL,
	/* These only tell a front end where to look again; subscribers do not get them. */
	NOTICE_COUNTERS, /* The panel's may have moved. */
	NOTICE_FRAME,	 /* A frame has gone to the panel. */
	NOTICE_SCREENS,	 /* Some screen, on show or not, was made or changed. */
	NOTICE_KIND_COUNT,
};

/* Which members count depends on the kind: see the table in notice.c. It owns none of them. */
struct notice {
	enum notice_kind kind;
	const char *screen;
	const char *panel; /* "ok", or the fault. */
};

/* The name by which subscribers know the kind, or NULL if it is not for them. */
const char *notice_name(enum notice_kind kind);

/* The line for subscribers, with no newline, which the caller frees. NULL if out of memory. */
char *notice_encode(const struct notice *notice);
