/* One message in hand, and the requests that come of it: its topic's own, then one a follower. */
#pragma once

#include "daemon/front/mqtt/payload.h"
#include "daemon/front/mqtt/roster.h"

enum errand_step {
	ERRAND_UNDECIDED,
	ERRAND_COMMAND,
	ERRAND_SET,
	ERRAND_FOLLOW,
	ERRAND_BLANK, /* A follower could not take its value. */
};

/* It is all zeroes while there is none, and must not move. */
struct errand {
	struct message *message;
	uint64_t serial;
	struct route route;
	struct payload payload;
	struct payload newer; /* Of a message that makes this one out of date, if it has bytes. */

	enum errand_step step;
	struct widget *widget; /* That a value is for, if there is such a one. */
	char screen[LIMIT_NAME_BYTES + 1];
	size_t place;
	const char *part;
	bool is_first_replay; /* The widget may have had it before a restart. */
};

/* Takes over the message. newer may be NULL, and must last until the errand ends. */
void errand_begin(struct errand *errand, struct message *message, const struct message *newer,
		  const struct mqtt_options *options, uint64_t serial);
void errand_end(struct errand *errand);

/* For ROUTE_SET: decides on ERRAND_SET, unless the value does not count. */
void errand_choose_set(struct errand *errand, struct roster *roster);

/* Decides on the next follower, if there is a value for it. Returns false if none is left. */
bool errand_choose_follower(struct errand *errand, struct roster *roster);

/* Makes the request that was decided on. Returns as commands_decode() does. */
int errand_request(struct errand *errand, struct request *request, struct problem *problem);
