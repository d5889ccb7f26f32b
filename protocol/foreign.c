#include "protocol/foreign.h"

#include <cJSON.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

#define QUOTED_BYTES 60

bool foreign_is_tls(const char *bytes, size_t size)
{
	return size >= FOREIGN_TLS_BYTES && bytes[0] == 0x16 && bytes[1] == 0x03;
}

bool foreign_is_http(const char *line, size_t size, bool whole)
{
	size_t method = 0;

	while (method < size && line[method] >= 'A' && line[method] <= 'Z')
		method++;
	if (method < 3 || method + 1 >= size || line[method] != ' ')
		return false;
	return whole ? memmem(line, size, " HTTP/", 6) != NULL : line[method + 1] == '/';
}

static void offer_print(const char *line, size_t size, struct problem *problem)
{
	int length = (int)utf8_valid_length(line, size < QUOTED_BYTES ? size : QUOTED_BYTES);
	char text[QUOTED_BYTES + sizeof("...")];
	cJSON string = { .type = cJSON_String, .valuestring = text };
	char quoted[sizeof(text) * 6];

	snprintf(text, sizeof(text), "%.*s%s", length, line, (size_t)length < size ? "..." : "");
	if (cJSON_PrintPreallocated(&string, quoted, sizeof(quoted), false))
		problem_append(problem, "; to show it, send {\"cmd\":\"print\",\"text\":%s}",
			       quoted);
}

static bool is_json_scalar(const char *line)
{
	cJSON *value = cJSON_ParseWithOpts(line, NULL, true);
	bool parsed = value != NULL;

	cJSON_Delete(value);
	return parsed;
}

void foreign_describe(const char *line, size_t size, struct problem *problem)
{
	if (memchr(line, '\0', size) || !strncmp(line, "\xff\xfe", 2) ||
	    !strncmp(line, "\xfe\xff", 2)) {
		problem_describe(
			problem, PROBLEM_BAD_JSON, NULL,
			"the input is UTF-16 or binary; send UTF-8 (glcdctl send converts it)");
	} else if (line[0] == '\'' && (line[1] == '{' || line[1] == '[')) {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL,
				 "the request arrived inside single quotes; leave them out");
	} else if (strchr(",:}]", line[0])) {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL,
				 "found a stray '%c' between messages", line[0]);
	} else if (line[0] == '#' || !strncmp(line, "//", 2) || !strncmp(line, "/*", 2)) {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL,
				 "found a comment; JSON has none, so leave it out");
	} else if (!strncmp(line, "```", 3)) {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL,
				 "found a Markdown fence; leave out the lines that start with ```");
	} else if (utf8_valid_length(line, size) < (size < QUOTED_BYTES ? size : QUOTED_BYTES)) {
		problem_describe(
			problem, PROBLEM_BAD_JSON, NULL,
			"this is neither JSON nor UTF-8; if the text is Latin-1, convert it "
			"with iconv -f latin1 -t utf-8, and send it with print");
	} else if (is_json_scalar(line)) {
		problem_describe(problem, PROBLEM_BAD_REQUEST, NULL,
				 "a request is a JSON object, not a bare value");
		offer_print(line, size, problem);
	} else {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL, "this is plain text, not JSON");
		offer_print(line, size, problem);
	}
}
