/* The bytes of a message, read as text, as JSON, or as a widget's value. */
#pragma once

#include "protocol/framer.h"
#include "protocol/request.h"

/* Set the first two members, and zero the rest. */
struct payload {
	const char *bytes; /* A NUL follows them. */
	size_t size;

	struct framer *framer; /* Once it has been read as JSON. */
	const char *json;
	struct problem why_not;
};

void payload_release(struct payload *payload);

/* The one object or array that it holds, without white space; or NULL, and why_not is set. */
const char *payload_json(struct payload *payload);

/* A string of its text, less a byte-order mark and a final line end; or NULL and a problem. */
cJSON *payload_text(const struct payload *payload, struct problem *problem);

/* Where the value that the pointer names starts in payload_json(), or NULL if there is none. */
const char *payload_find(struct payload *payload, const char *pointer);

struct value_source {
	struct payload *payload;
	const char *part; /* From payload_find(), or NULL for the whole. */
	enum widget_type type;
	bool unquotes; /* A whole that is a JSON string, or null, is read as JSON. */
};

/* The result points into the payload, and into the request. Returns 0 or a negative errno. */
int payload_value(const struct value_source *source, struct named_value *result,
		  struct request *request, struct problem *problem);
