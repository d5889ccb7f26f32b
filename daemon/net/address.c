#include "daemon/net/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NAME_CHARACTERS DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-_"
#define PORT_MAX 65535

static bool consists_of(const char *text, const char *characters)
{
	return *text && text[strspn(text, characters)] == '\0';
}

static bool is_ipv6(const char *host)
{
	int length = (int)strcspn(host, "%"); /* An interface may follow. */
	char bare[INET6_ADDRSTRLEN];
	struct in6_addr parsed;

	return snprintf(bare, sizeof(bare), "%.*s", length, host) < (int)sizeof(bare) &&
	       inet_pton(AF_INET6, bare, &parsed) == 1;
}

static bool is_ipv4_or_name(const char *host)
{
	struct in_addr parsed;

	/* The resolver would read "192.168.1" as 192.168.0.1, and "010" as octal. */
	if (consists_of(host, DIGITS "."))
		return inet_pton(AF_INET, host, &parsed) == 1;
	return consists_of(host, NAME_CHARACTERS);
}

int address_split(struct host_port *split, const char *text, struct reason *reason)
{
	const char *colon = strrchr(text, ':');
	bool bracketed = colon && text[0] == '[' && colon[-1] == ']';
	size_t length;
	long port;

	if (!colon || !consists_of(colon + 1, DIGITS))
		return reason_set(reason, -EINVAL,
				  "expected a host and a port, as in 127.0.0.1:7920 or [::1]:7920");
	port = strtol(colon + 1, NULL, 10);
	if (port < 1 || port > PORT_MAX)
		return reason_set(reason, -EINVAL, "expected a port from 1 to %d", PORT_MAX);
	split->port = (int)port;

	length = (size_t)(colon - text) - (bracketed ? 2 : 0);
	if (length >= sizeof(split->host))
		return reason_set(reason, -EINVAL, "expected a host of at most %zu characters",
				  sizeof(split->host) - 1);
	memcpy(split->host, text + bracketed, length);
	split->host[length] = '\0';

	if (bracketed ? is_ipv6(split->host) : is_ipv4_or_name(split->host))
		return 0;
	if (is_ipv6(split->host))
		return reason_set(reason, -EINVAL, "an IPv6 address needs brackets: [%s]:%d",
				  split->host, split->port);
	return reason_set(reason, -EINVAL,
			  "expected a host name or an address before the port: 127.0.0.1:%d for "
			  "this machine alone, 0.0.0.0:%d or [::]:%d for every interface",
			  split->port, split->port, split->port);
}

static bool is_localhost(const char *host)
{
	return strcasecmp(host, "localhost") == 0;
}

bool address_is_name(const struct host_port *split)
{
	return !is_ipv6(split->host) && !consists_of(split->host, DIGITS ".") &&
	       !is_localhost(split->host);
}

bool address_is_among(const struct address *address, const struct address *others, int count)
{
	for (int i = 0; i < count; i++)
		if (address_equal(address, &others[i]))
			return true;
	return false;
}

int address_resolve(struct address *addresses, int max, const struct host_port *split,
		    struct reason *reason)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
	/* No host stands for both loopback addresses, whatever /etc/hosts says. */
	const char *host = is_localhost(split->host) ? NULL : split->host;
	struct addrinfo *found;
	int count = 0, error;
	char port[16];

	snprintf(port, sizeof(port), "%d", split->port);
	error = getaddrinfo(host, port, &hints, &found);
	if (error && is_ipv6(split->host))
		return reason_set(reason, -EADDRNOTAVAIL, "there is no interface %s",
				  strchrnul(split->host, '%'));
	if (error)
		return reason_set(reason, -EADDRNOTAVAIL, "cannot look up %s: %s", split->host,
				  gai_strerror(error));

	for (const struct addrinfo *each = found; each && count < max; each = each->ai_next) {
		addresses[count] = (struct address){ .length = each->ai_addrlen };
		memcpy(&addresses[count].storage, each->ai_addr, each->ai_addrlen);
		if (!address_is_among(&addresses[count], addresses, count))
			count++;
	}
	freeaddrinfo(found);
	return count;
}

int address_from_path(struct address *address, const char *path, struct reason *reason)
{
	size_t length = strlen(path);

	if (length == 0 || length >= sizeof(address->local.sun_path))
		return reason_set(reason, -EINVAL,
				  "the socket's path is %zu bytes long; 1 to %zu would work",
				  length, sizeof(address->local.sun_path) - 1);
	memset(address, 0, sizeof(*address));
	address->local.sun_family = AF_UNIX;
	memcpy(address->local.sun_path, path, length);
	address->length = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length + 1);
	return 0;
}

bool address_is_file(const struct address *address)
{
	return address->any.sa_family == AF_UNIX && address->local.sun_path[0] != '\0';
}

bool address_is_local(const struct address *address)
{
	const struct in6_addr *v6 = &address->v6.sin6_addr;

	switch (address->any.sa_family) {
	case AF_UNIX:
		return true;
	case AF_INET:
		return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
	case AF_INET6:
		return IN6_IS_ADDR_LOOPBACK(v6) ||
		       (IN6_IS_ADDR_V4MAPPED(v6) && v6->s6_addr[12] == IN_LOOPBACKNET);
	default:
		return false;
	}
}

bool address_equal(const struct address *a, const struct address *b)
{
	return a->length == b->length && memcmp(&a->storage, &b->storage, a->length) == 0;
}

void address_format(const struct address *address, char text[ADDRESS_TEXT_MAX])
{
	const int path_max = sizeof(address->local.sun_path);
	char host[64], port[8];

	if (address_is_file(address))
		snprintf(text, ADDRESS_TEXT_MAX, "unix:%.*s", path_max, address->local.sun_path);
	else if (address->any.sa_family == AF_UNIX)
		snprintf(text, ADDRESS_TEXT_MAX, "unix:@%.*s", path_max - 1,
			 address->local.sun_path + 1);
	else if (getnameinfo(&address->any, address->length, host, sizeof(host), port, sizeof(port),
			     NI_NUMERICHOST | NI_NUMERICSERV) != 0)
		snprintf(text, ADDRESS_TEXT_MAX, "a socket of family %d", address->any.sa_family);
	else if (address->any.sa_family == AF_INET6)
		snprintf(text, ADDRESS_TEXT_MAX, "[%s]:%s", host, port);
	else
		snprintf(text, ADDRESS_TEXT_MAX, "%s:%s", host, port);
}
