#include "daemon/front/http/http.h"

#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "common/log.h"
#include "daemon/front/http/answer.h"
#include "daemon/front/http/api.h"
#include "daemon/front/http/guard.h"
#include "daemon/front/http/metrics.h"
#include "daemon/front/http/page.h"
#include "daemon/front/http/pictures.h"
#include "daemon/front/http/viewers.h"
#include "protocol/limit.h"

struct http {
	struct service *service;
	const struct token *token;
	struct evhttp *server;
	struct peers *peers;
	struct viewers *viewers;
	struct log_gate full_gate;
};

struct route {
	const char *path;
	const char *body;     /* What is posted to it; NULL for GET. */
	bool may_lack_bearer; /* It has no secrets, or it checks the token itself. */
	void (*serve)(struct http *http, struct peer *peer, struct evhttp_request *request);
};

static void serve_page(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	(void)http, (void)peer;
	answer_header(request, "Content-Security-Policy", page_policy);
	answer_send(request, HTTP_OK, "text/html; charset=utf-8", page_html, page_size);
}

static void serve_api(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	bool owes_token = token_is_required(http->token) && !guard_bearer(request);

	api_run(peer, &(struct api_call){ request, owes_token ? http->token : NULL,
					  .service = http->service });
}

static void serve_events(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	viewers_add(http->viewers, peer, request);
}

static void serve_metrics(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	(void)peer;
	metrics_serve(request, http->service);
}

static void serve_snapshot(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	pictures_give(peer, request, http->service);
}

static void serve_image(struct http *http, struct peer *peer, struct evhttp_request *request)
{
	pictures_take(peer, request, http->service);
}

static const struct route routes[] = {
	{ "/", .may_lack_bearer = true, .serve = serve_page },
	{ "/api", .body = "a JSON request", .may_lack_bearer = true, .serve = serve_api },
	{ "/events", .serve = serve_events },
	{ "/image", .body = "an image file", .serve = serve_image },
	{ "/metrics", .serve = serve_metrics },
	{ "/snapshot.png", .serve = serve_snapshot },
};

static const struct route *find_route(struct evhttp_request *request)
{
	const struct evhttp_uri *uri = evhttp_request_get_evhttp_uri(request);
	const char *path = uri ? evhttp_uri_get_path(uri) : NULL;

	for (size_t i = 0; path && i < ARRAY_SIZE(routes); i++)
		if (strcmp(routes[i].path, path) == 0)
			return &routes[i];
	return NULL;
}

static int check_access(const struct http *http, bool may_lack_bearer,
			struct evhttp_request *request, struct problem *problem)
{
	const char *bearer = guard_bearer(request);

	if (!bearer && may_lack_bearer && token_is_required(http->token))
		return 0;
	return guard_access(request, http->token, bearer, problem);
}

static int list_routes(struct problem *problem)
{
	problem_describe(problem, PROBLEM_NOT_FOUND, NULL, "no such path; there are");
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++)
		problem_append(problem, "%s %s %s", i ? "," : "", routes[i].body ? "POST" : "GET",
			       routes[i].path);
	return HTTP_NOTFOUND;
}

static int check_method(const struct route *route, struct evhttp_request *request,
			struct problem *problem)
{
	enum evhttp_cmd_type method = evhttp_request_get_command(request);

	if (method & (route->body ? EVHTTP_REQ_POST : EVHTTP_REQ_GET | EVHTTP_REQ_HEAD))
		return 0;
	answer_header(request, "Allow", route->body ? "POST" : "GET, HEAD");
	problem_describe(problem, PROBLEM_BAD_REQUEST, NULL, "%s takes only ", route->path);
	if (route->body)
		problem_append(problem, "POST, with %s as the body", route->body);
	else
		problem_append(problem, "GET and HEAD");
	return HTTP_BADMETHOD;
}

static int turn_away(struct http *http, struct evhttp_request *request, struct problem *problem)
{
	problem_describe(problem, PROBLEM_LIMIT, NULL,
			 "%d HTTP connections are open, which is the limit",
			 LIMIT_HTTP_CONNECTIONS);
	log_gated(&http->full_gate, LOG_WARNING, "refused a client: %s", problem->message);
	answer_and_close(request);
	return HTTP_SERVUNAVAIL;
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct http *http = context;
	struct peer *peer = peers_take(http->peers, request);
	const struct route *route = find_route(request);
	struct problem problem;
	int refusal;

	answer_prepare(request);
	refusal = peer ? guard_origin(request, http->token, &problem)
		       : turn_away(http, request, &problem);
	if (!refusal)
		refusal = check_access(http, route && route->may_lack_bearer, request, &problem);
	if (!refusal)
		refusal = route ? check_method(route, request, &problem) : list_routes(&problem);
	if (route && !refusal)
		route->serve(http, peer, request);
	else
		answer_problem(request, refusal, &problem);
}

static void stop(void *state)
{
	struct http *http = state;

	peers_free(http->peers);
	viewers_free(http->viewers);
	if (http->server)
		evhttp_free(http->server);
	free(http);
}

static int start(void **state, const struct front_context *front, struct reason *reason)
{
	struct http *http = malloc(sizeof(*http));

	if (!http)
		return reason_set(reason, -ENOMEM, "out of memory");
	*http = (struct http){ front->service, front->token, .server = evhttp_new(front->base) };
	http->peers = http->server ? peers_new(http->server, front) : NULL;
	http->viewers = viewers_new(front->base, front->service);
	if (!http->peers || !http->viewers) {
		stop(http);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	evhttp_set_allowed_methods(http->server, UINT16_MAX); /* The routes refuse more clearly. */
	evhttp_set_gencb(http->server, on_request, http);
	*state = http;
	return 0;
}

static bool adopt(void *state, struct evconnlistener *acceptor)
{
	struct http *http = state;

	return evhttp_bind_listener(http->server, acceptor) != NULL;
}

const struct front_end http_front_end = {
	.start = start,
	.stop = stop,
	.listener = { "http", .prefix = "http://", .has_tokens = true, .adopt = adopt },
};
