#include "daemon/net/listener_kind.h"

#include <string.h>

#include "common/array.h"
#include "daemon/front/json/dialect.h"

static void accept_json(const struct front_ends *ends, struct bufferevent *stream, bool trusted)
{
	server_accept(ends->server, stream, &json_dialect, NULL, trusted);
}

/* The protocol has no tokens to ask for. */
static void accept_lcdproc(const struct front_ends *ends, struct bufferevent *stream, bool trusted)
{
	(void)trusted;
	server_accept(ends->server, stream, &lcdproc_dialect, &ends->lcdproc, true);
}

static bool adopt_http(const struct front_ends *ends, struct evconnlistener *acceptor)
{
	return http_adopt(ends->http, acceptor);
}

static const struct listener_kind kinds[] = {
	[LISTENER_JSON] = {
		.name = "json",
		.prefix = "",
		.has_tokens = true,
		.accept = accept_json,
	},
	[LISTENER_TLS] = {
		.name = "tls",
		.prefix = "tls:",
		.encrypted = true,
		.has_tokens = true,
		.accept = accept_json,
	},
	[LISTENER_HTTP] = {
		.name = "http",
		.prefix = "http://",
		.has_tokens = true,
		.adopt = adopt_http,
	},
	[LISTENER_LCDPROC] = {
		.name = "lcdproc",
		.prefix = "lcdproc:",
		.accept = accept_lcdproc,
	},
};

const struct listener_kind *listener_kind_get(enum listener_kind_id id)
{
	return &kinds[id];
}

const struct listener_kind *listener_kind_named(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (strcmp(kinds[i].name, name) == 0)
			return &kinds[i];
	return &kinds[LISTENER_JSON];
}
