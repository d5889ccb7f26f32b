/* Takes the place of tls.c in a build without OpenSSL, where no struct tls ever exists. */
#include "daemon/net/tls.h"

#include <errno.h>

int tls_open(struct tls **tls, const char *cert_path, const char *key_path, struct reason *reason)
{
	(void)cert_path, (void)key_path;
	*tls = NULL;
	return tls_reload(NULL, reason);
}

void tls_close(struct tls *tls)
{
	(void)tls;
}

int tls_reload(struct tls *tls, struct reason *reason)
{
	(void)tls;
	return reason_set(reason, -ENOTSUP,
			  "TLS is unsupported in this build; one made with -Dtls=enabled has it");
}

struct bufferevent *tls_accept(struct tls *tls, struct event_base *base, int fd)
{
	(void)tls, (void)base, (void)fd;
	return NULL;
}

void tls_say_goodbye(struct bufferevent *stream)
{
	(void)stream;
}

bool tls_is_used_by(struct bufferevent *stream)
{
	(void)stream;
	return false;
}

size_t tls_held_bytes(struct bufferevent *stream)
{
	(void)stream;
	return 0;
}
