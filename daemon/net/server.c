#include "daemon/net/server.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/queue.h>
#include <unistd.h>

#include "common/log.h"
#include "protocol/limit.h"

#define LEAVING_MAX 64 /* Those on their way out hold descriptors too. */

/* A connection's place among those that are served, or among those that are leaving. */
struct slot {
	struct server *server;
	struct connection *connection;
	struct slots *slots;
	TAILQ_ENTRY(slot) link;
};

struct slots {
	TAILQ_HEAD(, slot) oldest_first;
	size_t count;
};

struct server {
	struct budget *budget;
	struct slots served, leaving;
	struct log_gate full_gate;
};

struct server *server_new(struct budget *budget)
{
	struct server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->budget = budget;
	TAILQ_INIT(&server->served.oldest_first);
	TAILQ_INIT(&server->leaving.oldest_first);
	return server;
}

static void thin_out(struct slots *slots, size_t most)
{
	while (slots->count > most)
		connection_free(TAILQ_FIRST(&slots->oldest_first)->connection);
}

void server_free(struct server *server)
{
	if (!server)
		return;
	thin_out(&server->served, 0);
	thin_out(&server->leaving, 0);
	free(server);
}

static void move(struct slot *slot, struct slots *to)
{
	if (slot->slots) {
		TAILQ_REMOVE(&slot->slots->oldest_first, slot, link);
		slot->slots->count--;
	}
	slot->slots = to;
	if (to) {
		TAILQ_INSERT_TAIL(&to->oldest_first, slot, link);
		to->count++;
	}
}

static void on_leaving(void *context)
{
	struct slot *slot = context;

	move(slot, &slot->server->leaving);
	thin_out(&slot->server->leaving, LEAVING_MAX);
}

static void on_gone(void *slot)
{
	move(slot, NULL);
	free(slot);
}

static void turn_away(struct slot *slot)
{
	struct problem problem;

	problem_describe(&problem, PROBLEM_LIMIT, NULL,
			 "%d connections are open, which is the limit", LIMIT_CONNECTIONS);
	log_gated(&slot->server->full_gate, LOG_WARNING, "refused a client: %s", problem.message);
	connection_dismiss(slot->connection, &problem);
	on_leaving(slot);
}

/*
 * Over TCP, a client that has gone looks just like one that has only stopped sending. So such a one
 * gives up its place, but is still answered if it is there.
 */
static bool find_place(struct server *server)
{
	struct slot *slot;

	if (server->served.count < LIMIT_CONNECTIONS)
		return true;
	TAILQ_FOREACH(slot, &server->served.oldest_first, link) {
		if (connection_may_have_left(slot->connection)) {
			on_leaving(slot);
			return true;
		}
	}
	return false;
}

/* Takes over the stream, even if it returns NULL for want of memory. */
static struct slot *slot_new(struct server *server, struct bufferevent *stream,
			     const struct dialect *dialect)
{
	struct slot *slot = calloc(1, sizeof(*slot));
	const struct connection_config config = { dialect, server->budget, on_leaving, on_gone,
						  .context = slot };

	if (!slot) {
		bufferevent_free(stream);
		return NULL;
	}
	slot->server = server;
	slot->connection = connection_new(stream, &config);
	if (!slot->connection) {
		free(slot);
		return NULL;
	}
	return slot;
}

void server_accept(struct server *server, struct bufferevent *stream, const struct dialect *dialect,
		   const void *context, bool trusted)
{
	struct slot *slot = slot_new(server, stream, dialect);

	if (!slot)
		return;
	if (!find_place(server)) {
		turn_away(slot);
		return;
	}
	move(slot, &server->served);
	connection_serve(slot->connection, context, trusted);
}

void server_see_off(struct server *server, struct event_base *base, int fd)
{
	int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	struct bufferevent *stream;
	struct slot *slot;

	if (copy < 0)
		return;
	stream = bufferevent_socket_new(base, copy, BEV_OPT_CLOSE_ON_FREE);
	if (!stream) {
		close(copy);
		return;
	}
	slot = slot_new(server, stream, NULL);
	if (!slot)
		return;
	connection_see_off(slot->connection);
	on_leaving(slot);
}
