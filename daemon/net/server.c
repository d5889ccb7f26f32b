#include "daemon/net/server.h"

#include <stdlib.h>

#include "common/log.h"
#include "protocol/limit.h"

#define LEAVING_MAX 64 /* Those on their way out hold descriptors too. */

struct seat {
	struct server *server;
	struct connection *connection;
	struct seats *seats;
	TAILQ_ENTRY(seat) link;
};

struct seats {
	TAILQ_HEAD(, seat) oldest_first;
	size_t count;
};

struct server {
	struct service *service;
	const struct token *token;
	struct seats served, leaving;
	struct log_gate full_gate;
};

struct server *server_new(struct service *service, const struct token *token)
{
	struct server *server = calloc(1, sizeof(*server));

	if (!server)
		return NULL;
	server->service = service;
	server->token = token;
	TAILQ_INIT(&server->served.oldest_first);
	TAILQ_INIT(&server->leaving.oldest_first);
	return server;
}

static void thin_out(struct seats *seats, size_t most)
{
	while (seats->count > most)
		connection_free(TAILQ_FIRST(&seats->oldest_first)->connection);
}

void server_free(struct server *server)
{
	if (!server)
		return;
	thin_out(&server->served, 0);
	thin_out(&server->leaving, 0);
	free(server);
}

static void move(struct seat *seat, struct seats *to)
{
	if (seat->seats) {
		TAILQ_REMOVE(&seat->seats->oldest_first, seat, link);
		seat->seats->count--;
	}
	seat->seats = to;
	if (to) {
		TAILQ_INSERT_TAIL(&to->oldest_first, seat, link);
		to->count++;
	}
}

static void on_leaving(void *context)
{
	struct seat *seat = context;

	move(seat, &seat->server->leaving);
	thin_out(&seat->server->leaving, LEAVING_MAX);
}

static void on_gone(void *seat)
{
	move(seat, NULL);
	free(seat);
}

static void turn_away(struct seat *seat)
{
	struct problem problem;

	problem_describe(&problem, PROBLEM_LIMIT, NULL,
			 "%d connections are open, which is the limit", LIMIT_CONNECTIONS);
	log_gated(&seat->server->full_gate, LOG_WARNING, "refused a client: %s", problem.message);
	connection_dismiss(seat->connection, &problem);
	on_leaving(seat);
}

void server_accept(struct server *server, struct bufferevent *stream, const struct dialect *dialect,
		   const void *options, bool trusted)
{
	struct seat *seat = calloc(1, sizeof(*seat));
	const struct connection_config config = {
		.dialect = dialect,
		.options = options,
		.service = server->service,
		.token = !trusted && token_is_required(server->token) ? server->token : NULL,
		.leaving = on_leaving,
		.gone = on_gone,
		.context = seat,
	};

	if (!seat) {
		bufferevent_free(stream);
		return;
	}
	seat->server = server;
	seat->connection = connection_new(stream, &config);
	if (!seat->connection) {
		free(seat);
	} else if (server->served.count == LIMIT_CONNECTIONS) {
		turn_away(seat);
	} else {
		move(seat, &server->served);
		connection_serve(seat->connection);
	}
}
