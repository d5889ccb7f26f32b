#include "daemon/net/tls.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <event2/bufferevent_ssl.h>
#include <openssl/err.h>
#include <openssl/ssl.h>

#include "daemon/net/client_socket.h"

/* A record each way and the keys; before that, a greeting for which 171 KiB may be set aside. */
#define ESTABLISHED_BYTES ((size_t)48 * 1024)
#define HANDSHAKE_BYTES ((size_t)224 * 1024)

struct tls {
	const char *cert_path, *key_path;
	SSL_CTX *context;
};

/* Empties OpenSSL's queue of errors, whose first is nearest to the cause. */
static int fail(struct reason *reason, int err, const char *what, const char *expected)
{
	unsigned long error = ERR_get_error();
	const char *text = ERR_reason_error_string(error);

	ERR_clear_error();
	if (ERR_GET_LIB(error) == ERR_LIB_SYS)
		return reason_set(reason, err, "cannot read the %s: %s", what,
				  strerror(ERR_GET_REASON(error)));
	return reason_set(reason, err, "cannot use the %s (%s); expected %s", what,
			  text ? text : "no reason given", expected);
}

static void set_policy(SSL_CTX *context)
{
	/* The system's policy may ask for more. */
	if (SSL_CTX_get_min_proto_version(context) < TLS1_2_VERSION)
		SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
	/* A request shows where it ends, so a stream that is cut short cannot forge one. */
	SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_IGNORE_UNEXPECTED_EOF);
	SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);

	/* A client that closes with a ticket unread resets the connection, and loses requests. */
	SSL_CTX_set_num_tickets(context, 0);
	SSL_CTX_set_options(context, SSL_OP_NO_TICKET);
	SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);

	/* An empty passphrase, or OpenSSL would ask the terminal for one. */
	SSL_CTX_set_default_passwd_cb_userdata(context, (void *)"");
}

static int load_files(const struct tls *tls, SSL_CTX *context, struct reason *reason)
{
	if (SSL_CTX_use_certificate_chain_file(context, tls->cert_path) != 1)
		return fail(reason, -EINVAL, "certificate",
			    "a PEM file with the server's certificate first");
	if (SSL_CTX_use_PrivateKey_file(context, tls->key_path, SSL_FILETYPE_PEM) != 1 ||
	    SSL_CTX_check_private_key(context) != 1)
		return fail(reason, -ENOKEY, "key",
			    "the certificate's own key, as PEM with no passphrase");
	return 0;
}

int tls_reload(struct tls *tls, struct reason *reason)
{
	SSL_CTX *context;
	int err;

	ERR_clear_error();
	context = SSL_CTX_new(TLS_server_method());
	if (!context)
		return fail(reason, -EINVAL, "TLS library", "a working OpenSSL configuration");
	set_policy(context);
	err = load_files(tls, context, reason);
	if (err < 0) {
		SSL_CTX_free(context);
		return err;
	}
	SSL_CTX_free(tls->context); /* Open connections hold references of their own. */
	tls->context = context;
	return 0;
}

int tls_open(struct tls **tls, const char *cert_path, const char *key_path, struct reason *reason)
{
	struct tls *made = malloc(sizeof(*made));
	int err;

	if (!made)
		return reason_set(reason, -ENOMEM, "out of memory");
	*made = (struct tls){ .cert_path = cert_path, .key_path = key_path };
	err = tls_reload(made, reason);
	if (err < 0) {
		tls_close(made);
		return err;
	}
	*tls = made;
	return 0;
}

void tls_close(struct tls *tls)
{
	if (!tls)
		return;
	SSL_CTX_free(tls->context);
	free(tls);
}

struct bufferevent *tls_accept(struct tls *tls, struct event_base *base, int fd)
{
	SSL *ssl = SSL_new(tls->context);
	struct bufferevent *stream;

	if (!ssl)
		return NULL;
	/* libevent frees ssl even if this fails. */
	stream = bufferevent_openssl_socket_new(base, fd, ssl, BUFFEREVENT_SSL_ACCEPTING,
						BEV_OPT_CLOSE_ON_FREE);
	if (stream)
		bufferevent_openssl_set_allow_dirty_shutdown(stream, 1);
	return stream;
}

void tls_say_goodbye(struct bufferevent *stream)
{
	SSL *ssl = bufferevent_openssl_get_ssl(stream);

	/* A second SSL_shutdown() would read, behind libevent's back. */
	if (!ssl || !SSL_is_init_finished(ssl) || SSL_get_shutdown(ssl) & SSL_SENT_SHUTDOWN)
		return;
	client_socket_make_room(bufferevent_getfd(stream)); /* It is tried only once. */
	SSL_shutdown(ssl);
	ERR_clear_error();
}

bool tls_is_used_by(struct bufferevent *stream)
{
	return bufferevent_openssl_get_ssl(stream);
}

size_t tls_held_bytes(struct bufferevent *stream)
{
	const SSL *ssl = bufferevent_openssl_get_ssl(stream);

	if (!ssl)
		return 0;
	return SSL_is_init_finished(ssl) ? ESTABLISHED_BYTES : HANDSHAKE_BYTES;
}
