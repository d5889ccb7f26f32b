#include "daemon/front/mqtt/credentials.h"

#include <errno.h>
#include <openssl/err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/text_file.h"

#define PASSWORD_FILE_MAX_BYTES 4096

static int load_password(char **password, const char *path, struct reason *reason)
{
	int err = text_file_load(path, PASSWORD_FILE_MAX_BYTES, password, reason);
	char *end;

	if (err < 0)
		return err;
	end = *password + strcspn(*password, "\r\n");
	if (end[strspn(end, " \t\r\n")])
		return reason_set(reason, -EINVAL,
				  "the file must hold the password alone, on its first line");
	*end = '\0';
	return **password ? 0 : reason_set(reason, -EINVAL, "the file holds no password");
}

static bool is_address(const char *host)
{
	return strchr(host, ':') || !host[strspn(host, "0123456789.")];
}

/* libmosquitto gets an address, lest it wait for the resolver, and would send that as SNI. */
static void name_the_server(const SSL *ssl, int where, int result)
{
	char *host = SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));

	(void)result;
	if (where & SSL_CB_HANDSHAKE_START)
		SSL_set_tlsext_host_name((SSL *)ssl, is_address(host) ? NULL : host);
}

static int expect_host(SSL_CTX *tls, const char *host)
{
	X509_VERIFY_PARAM *expected = SSL_CTX_get0_param(tls);

	SSL_CTX_set_verify(tls, SSL_VERIFY_PEER, NULL);
	SSL_CTX_set_app_data(tls, (void *)host);
	SSL_CTX_set_info_callback(tls, name_the_server);
	if (is_address(host))
		return X509_VERIFY_PARAM_set1_ip_asc(expected, host);
	return X509_VERIFY_PARAM_set1_host(expected, host, 0);
}

static int load_tls(SSL_CTX **tls, const struct mqtt_options *options, struct reason *reason)
{
	const char *path = options->ca_file;

	*tls = SSL_CTX_new(TLS_client_method());
	if (!*tls || !SSL_CTX_set_min_proto_version(*tls, TLS1_2_VERSION) ||
	    !expect_host(*tls, options->broker.host) ||
	    (!path && !SSL_CTX_set_default_verify_paths(*tls)))
		return reason_set(reason, -EINVAL, "%s: cannot set up TLS for this host",
				  options->label);
	if (path && access(path, R_OK) < 0)
		return reason_set(reason, -EINVAL, "mqtt-ca-file %s: cannot read the file: %s",
				  path, strerror(errno));
	if (path && !SSL_CTX_load_verify_locations(*tls, path, NULL))
		return reason_set(reason, -EINVAL, "mqtt-ca-file %s: expected certificates as PEM",
				  path);
	return 0;
}

int credentials_load(struct credentials *credentials, const struct mqtt_options *options,
		     struct reason *reason)
{
	const char *path = options->password_file;
	int err = 0;

	*credentials = (struct credentials){ 0 };
	if (path && load_password(&credentials->password, path, reason) < 0)
		err = reason_blame(reason, -EINVAL, "mqtt-password-file %s", path);
	if (err == 0 && options->encrypted) {
		err = load_tls(&credentials->tls, options, reason);
		ERR_clear_error();
	}
	if (err < 0)
		credentials_release(credentials);
	return err;
}

void credentials_release(struct credentials *credentials)
{
	if (credentials->password)
		explicit_bzero(credentials->password, strlen(credentials->password));
	free(credentials->password);
	SSL_CTX_free(credentials->tls);
	*credentials = (struct credentials){ 0 };
}
