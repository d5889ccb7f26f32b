#include "daemon/net/server.h"

#include <stdlib.h>
#include <sys/queue.h>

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
	struct slots served, leaving;
	struct log_gate full_gate;
};

struct server *server_new(void)
{
	struct server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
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

void server_accept(struct server *server, struct bufferevent *stream, const struct dialect *dialect,
		   const void *context, bool trusted)
{
	struct slot *slot = calloc(1, sizeof(*slot));
	const struct connection_config config = {
		.dialect = dialect,
		.leaving = on_leaving,
		.gone = on_gone,
		.context = slot,
	};

	if (!slot) {
		bufferevent_free(stream);
		return;
	}
	slot->server = server;
	slot->connection = connection_new(stream, &config);
	if (!slot->connection) {
		free(slot);
	} else if (server->served.count == LIMIT_CONNECTIONS) {
		turn_away(slot);
	} else {
		move(slot, &server->served);
		connection_serve(slot->connection, context, trusted);
	}
}
