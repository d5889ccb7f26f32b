#include "clients/libglcdd/stream.h"

#include <stdio.h>
#include <string.h>

#include "clients/libglcdd/endpoint.h"
#include "clients/libglcdd/socket.h"
#include "clients/libglcdd/tls.h"
#include "config.h"

int stream_open(struct stream **stream, const char *address, const struct stream_setup *setup)
{
	struct endpoint endpoint;
	int err = endpoint_parse(&endpoint, address, setup->failure);

	if (err < 0)
		return err;
	if (endpoint.kind != ENDPOINT_TLS)
		return socket_open(stream, &endpoint, setup);
#if HAVE_TLS
	return tls_open(stream, &endpoint, setup);
#else
	return failure_set(setup->failure, -EPROTONOSUPPORT,
			   "cannot connect to %s: libglcdd was built without TLS", address);
#endif
}

int stream_open_first(struct stream **stream, const char *const *addresses,
		      const struct stream_setup *setup)
{
	struct failure denial = { 0 };
	char tried[512] = "";
	int err = -ENOENT, left = 0;

	while (addresses[left])
		left++;
	for (; *addresses; addresses++) {
		struct stream_setup turn = *setup;
		size_t used = strlen(tried);

		turn.deadline = deadline_share(setup->deadline, left--);
		err = stream_open(stream, *addresses, &turn);
		if (err == 0)
			return 0;
		if (err == -EACCES)
			denial = *setup->failure;
		snprintf(tried + used, sizeof(tried) - used, "%s%s", used ? ", " : "", *addresses);
	}
	if (denial.message[0]) {
		*setup->failure = denial;
		return -EACCES;
	}
	return failure_set(setup->failure, err,
			   "no daemon answers at %s; start glcdd, or set GLCDD_HOST to its address",
			   tried);
}

void stream_close(struct stream *stream)
{
	if (stream)
		stream->ops->close(stream);
}
