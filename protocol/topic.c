#include "protocol/topic.h"

#include <string.h>

#include "common/utf8.h"
#include "protocol/limit.h"

static bool is_control(const unsigned char *at)
{
	return at[0] < ' ' || at[0] == 0x7f || (at[0] == 0xc2 && at[1] < 0xa0);
}

bool topic_is_filter(const char *text)
{
	size_t length = strlen(text);
	int levels = 1;

	if (length == 0 || length > LIMIT_TOPIC_BYTES || utf8_valid_length(text, length) < length)
		return false;
	for (const char *at = text; *at; at++) {
		bool is_alone =
			(at == text || at[-1] == '/') && (!at[1] || (at[1] == '/' && *at == '+'));

		if (is_control((const unsigned char *)at) ||
		    ((*at == '+' || *at == '#') && !is_alone))
			return false;
		levels += *at == '/';
	}
	return levels <= LIMIT_TOPIC_LEVELS;
}

bool topic_is_name(const char *text)
{
	return topic_is_filter(text) && !strpbrk(text, "+#");
}

bool topic_matches(const char *filter, const char *topic)
{
	if (*topic == '$' && *filter != '$')
		return false;
	while (*filter != '#') {
		size_t wanted = strcspn(filter, "/"), found = strcspn(topic, "/");

		if (*filter != '+' && (wanted != found || memcmp(filter, topic, found) != 0))
			return false;
		filter += wanted;
		topic += found;
		if (!*filter || !*topic)
			return !*topic && (!*filter || strcmp(filter, "/#") == 0);
		filter++;
		topic++;
	}
	return true;
}

bool topic_is_among(const struct strings *filters, const char *topic)
{
	for (size_t i = 0; i < filters->count; i++)
		if (topic_matches(filters->at[i], topic))
			return true;
	return false;
}

bool topic_is_pointer(const char *text)
{
	for (const char *tilde = strchr(text, '~'); tilde; tilde = strchr(tilde + 1, '~'))
		if (tilde[1] != '0' && tilde[1] != '1')
			return false;
	return !*text || *text == '/';
}

bool topic_is_given(const struct widget_args *args)
{
	return args->topic && *args->topic;
}

static bool is_same(const char *a, const char *b)
{
	return strcmp(a ? a : "", b ? b : "") == 0;
}

bool topic_is_same_source(const struct widget_args *a, const struct widget_args *b)
{
	return is_same(a->topic, b->topic) && is_same(a->pointer, b->pointer);
}
