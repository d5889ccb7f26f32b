#include "daemon/front/http/query.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/limit.h"
#include "protocol/schema.h"

static int decode(const char *encoded, size_t length, struct pool *pool, const char **value,
		  struct problem *problem)
{
	char *kept = pool_array(pool, length + 1, 1);
	char *decoded = kept ? evhttp_uridecode(memcpy(kept, encoded, length), true, NULL) : NULL;

	if (!decoded)
		return problem_no_memory(problem);
	*value = memcpy(kept, decoded, strlen(decoded) + 1);
	free(decoded);
	return 0;
}

int query_text(struct evhttp_request *request, const char *key, struct pool *pool,
	       const char **value, struct problem *problem)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(request));
	size_t start = strlen(key);

	*value = NULL;
	for (; query && *query; query += strspn(query, "&")) {
		size_t length = strcspn(query, "&");

		if (strcspn(query, "=&") == start && strncmp(query, key, start) == 0) {
			start += start < length;
			return decode(query + start, length - start, pool, value, problem);
		}
		query += length;
	}
	return 0;
}

int query_name(struct evhttp_request *request, const char *key, struct pool *pool,
	       const char **name, struct problem *problem)
{
	int err = query_text(request, key, pool, name, problem);

	if (*name && !schema_is_name(*name))
		return problem_set(problem, PROBLEM_BAD_FIELD, key,
				   "%s must be 1 to %d bytes of UTF-8, with no control characters",
				   key, LIMIT_NAME_BYTES);
	return err;
}
