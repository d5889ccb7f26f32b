#include "daemon/front/http/guard.h"

#include <arpa/inet.h>
#include <event2/bufferevent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "common/array.h"
#include "daemon/front/http/answer.h"
#include "daemon/net/address.h"

static const char *header(struct evhttp_request *request, const char *name)
{
	return evhttp_find_header(evhttp_request_get_input_headers(request), name);
}

/* What follows the prefix, in any case; or NULL. */
static const char *after(const char *text, const char *prefix)
{
	return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/*
 * A proxy may change Host, so the page adds a header that a browser lets no other origin add. But
 * such a proxy also hides a rebound name, and then only a token keeps that site out.
 */
static bool is_from_own_page(struct evhttp_request *request, const struct token *token)
{
	return token_is_required(token) && header(request, "X-Requested-With");
}

int guard_origin(struct evhttp_request *request, const struct token *token, struct problem *problem)
{
	const char *origin = header(request, "Origin"), *host = header(request, "Host"), *site;

	if (!origin || is_from_own_page(request, token))
		return 0;
	site = after(origin, "http://");
	if (!site)
		site = after(origin, "https://"); /* Through a proxy. */
	if (site && host && strcasecmp(site, host) == 0)
		return 0;
	problem_describe(problem, PROBLEM_UNAUTHORIZED, NULL,
			 "the Origin \"%.100s\" is foreign; only the daemon's own page may call it",
			 origin);
	if (!token_is_required(token))
		problem_append(problem, "; behind a proxy, set token-file");
	return STATUS_FORBIDDEN;
}

/* Only domains that nobody can register. */
static bool is_own_name(const char *name)
{
	static const char *const domains[] = { "", ".local", ".lan", ".home.arpa", ".internal" };
	char own[HOST_NAME_MAX + 1] = "";
	const char *domain;

	gethostname(own, sizeof(own) - 1);
	if (strcasecmp(name, "localhost") == 0 || strcasecmp(name, own) == 0)
		return true;
	own[strcspn(own, ".")] = '\0';
	domain = after(name, own);
	for (size_t i = 0; domain && i < ARRAY_SIZE(domains); i++)
		if (strcasecmp(domain, domains[i]) == 0)
			return true;
	return false;
}

static bool is_own_v4(struct in_addr named, const struct address *reached)
{
	const struct in6_addr *v6 = &reached->v6.sin6_addr;

	if (named.s_addr == INADDR_ANY || ntohl(named.s_addr) >> 24 == IN_LOOPBACKNET)
		return true;
	if (reached->any.sa_family == AF_INET6)
		return IN6_IS_ADDR_V4MAPPED(v6) && v6->s6_addr32[3] == named.s_addr;
	return reached->any.sa_family == AF_INET && reached->v4.sin_addr.s_addr == named.s_addr;
}

/* Loopback, or the address that the client reached. */
static bool is_own_address(const char *name, struct evhttp_request *request)
{
	struct evhttp_connection *connection = evhttp_request_get_connection(request);
	struct address reached = { .length = sizeof(reached.storage) };
	struct in6_addr v6;
	struct in_addr v4;

	getsockname(bufferevent_getfd(evhttp_connection_get_bufferevent(connection)), &reached.any,
		    &reached.length);
	if (inet_pton(AF_INET, name, &v4) == 1)
		return is_own_v4(v4, &reached);
	if (inet_pton(AF_INET6, name, &v6) != 1)
		return false;
	return IN6_IS_ADDR_LOOPBACK(&v6) || IN6_IS_ADDR_UNSPECIFIED(&v6) ||
	       (reached.any.sa_family == AF_INET6 &&
		IN6_ARE_ADDR_EQUAL(&v6, &reached.v6.sin6_addr));
}

static bool is_this_machine(const char *host, struct evhttp_request *request)
{
	bool bracketed = host[0] == '[';
	size_t length = strcspn(host + bracketed, bracketed ? "]" : ":");
	char name[256] = "";

	if (length == 0 || length >= sizeof(name))
		return false;
	memcpy(name, host + bracketed, length);
	if (name[length - 1] == '.')
		name[length - 1] = '\0';
	return is_own_address(name, request) || is_own_name(name);
}

static int check_host(struct evhttp_request *request, struct problem *problem)
{
	const char *host = header(request, "Host");

	if (!host || is_this_machine(host, request)) /* A browser always names one. */
		return 0;
	problem_describe(problem, PROBLEM_UNAUTHORIZED, NULL,
			 "the Host \"%.100s\" is not this machine; use its address or its host "
			 "name, or set token-file and send the token",
			 host);
	return STATUS_FORBIDDEN;
}

const char *guard_bearer(struct evhttp_request *request)
{
	const char *value = header(request, "Authorization");
	const char *bearer = value ? after(value, "Bearer ") : NULL;

	return bearer ? bearer + strspn(bearer, " ") : NULL;
}

int guard_access(struct evhttp_request *request, const struct token *token, const char *presented,
		 struct problem *problem)
{
	if (!token_is_required(token))
		return check_host(request, problem);
	if (presented && token_matches(token, presented))
		return 0;
	problem_describe(problem, PROBLEM_UNAUTHORIZED, "token", "%s",
			 presented ? "the token is wrong"
				   : "this daemon needs a token; send the header "
				     "\"Authorization: Bearer TOKEN\"");
	return STATUS_UNAUTHORIZED;
}
