/* What glcdd proves itself with, and what it holds the broker to. */
#pragma once

#include <openssl/ssl.h>

#include "daemon/front/mqtt/options.h"

struct credentials {
	char *password; /* NULL if there is none. It never appears in a log or a reply. */
	SSL_CTX *tls;	/* NULL without TLS. It takes only certificates for the broker's host. */
};

/* Reads the files. The options must outlive the result. Returns 0, or -EINVAL. */
int credentials_load(struct credentials *credentials, const struct mqtt_options *options,
		     struct reason *reason);

/* Leaves it all zeroes, on which it is harmless. */
void credentials_release(struct credentials *credentials);
