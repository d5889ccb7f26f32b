#include "common/retry.h"

#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "common/monotonic.h"

#define FIRST_WAIT_MS 250
#define LONGEST_WAIT_MS 30000

struct timeval retry_failed(struct retry *retry, const char *what, const struct reason *reason)
{
	if (reason && strcmp(reason->text, retry->logged.text) != 0) {
		log_warning("waiting for %s: %s", what, reason->text);
		retry->logged = *reason;
	}
	retry->wait_ms = retry->wait_ms ? MIN(2 * retry->wait_ms, LONGEST_WAIT_MS) : FIRST_WAIT_MS;
	return timeval_of_us(retry->wait_ms * INT64_C(1000));
}

void retry_succeeded(struct retry *retry, const char *what)
{
	if (retry->logged.text[0])
		log_info("%s works now", what);
	*retry = (struct retry){ 0 };
}
