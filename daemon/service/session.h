/*
 * One client's place in the service. The service asks for its requests one at a time, when it is
 * that client's turn, so a front end need do nothing about order or fairness.
 */
#pragma once

#include "daemon/service/service.h"
#include "protocol/reply.h"

/* None of these may free the session. */
struct session_ops {
	/*
	 * Deals with some of the client's input, and may submit or refuse one request. Returns
	 * false if there is nothing to do until the next session_wake().
	 */
	bool (*step)(void *context);
	/* The request has ended, with a reply or else a problem. All last only for the call. */
	void (*done)(void *context, const struct request *request, const struct reply *reply,
		     const struct problem *problem);
	/* Optional. The client's turn is over, which is a good time to send what has gathered. */
	void (*pause)(void *context);
	/*
	 * Optional. Judges the token of a JSON message, which is NULL if it has none. Returns 0, or
	 * a negative errno with the problem set.
	 */
	int (*authenticate)(void *context, const char *token, struct problem *problem);
};

struct session;

/*
 * A session that is lasting counts as a client, and may subscribe and own transient screens.
 * Returns NULL if out of memory.
 */
struct session *session_new(struct service *service, const struct session_ops *ops, void *context,
			    bool lasting);

/* Abandons a request that has not taken effect, and removes its transient screens. */
void session_free(struct session *session);

/* A number that no other lasting session has had. */
uint64_t session_serial(const struct session *session);

/*
 * For pause(): about how much memory the request in hand takes, and whether it waits for the panel
 * or the disk. The one large request that runs at a time counts as nothing.
 */
size_t session_held_bytes(const struct session *session);
bool session_is_waiting(const struct session *session);

/* Says that step() may have something to do. */
void session_wake(struct session *session);

/*
 * The rest are for step(). This one parses, authenticates and decodes a message that the framer has
 * let through, and submits or refuses it. If it fails, return false; step() will be called again.
 */
bool session_take_json(struct session *session, const char *message, size_t size);

/*
 * A front end that makes its own commands calls this first: a large request takes much memory, so
 * they are made one at a time. It fails as session_take_json() does.
 */
bool session_reserve(struct session *session, size_t message_bytes);

/* Both take over the request and zero it. What its commands point to must last until done(). */
void session_submit(struct session *session, struct request *request);
void session_refuse(struct session *session, struct request *request,
		    const struct problem *problem);
