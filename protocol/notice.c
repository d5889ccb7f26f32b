#include "protocol/notice.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

#include "protocol/encode.h"
#include "protocol/field_copy.h"
#include "protocol/json.h"

/* clang-format off */
#define FIELD(member, kind) \
	{ #member, (kind), .offset = offsetof(struct notice, member), .required = true }
#define FIELDS(...) (const struct field_spec[]){ __VA_ARGS__, { 0 } }

/* A FIELD_TEXT that is NULL is sent as null. */
static const struct command_spec events[NOTICE_KIND_COUNT] = {
	[NOTICE_SHOWN] = { "shown", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_HIDDEN] = { "hidden", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_REMOVED] = { "removed", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_PANEL] = { "panel", .fields = FIELDS(FIELD(panel, FIELD_TEXT)) },
	[NOTICE_KEY] = { "key", .fields = FIELDS(
		{ "key", FIELD_NAME, .offset = offsetof(struct notice, stroke.key),
		  .required = true },
		{ "action", FIELD_CHOICE, .offset = offsetof(struct notice, stroke.action),
		  .required = true, .choices = schema_key_actions },
		FIELD(screen, FIELD_TEXT)) },
	[NOTICE_BEEP] = { .fields = FIELDS(FIELD(beep_ms, FIELD_INT)) },
	[NOTICE_MENU] = { "menu", .fields = FIELDS(
		FIELD(screen, FIELD_NAME), FIELD(widget, FIELD_TEXT),
		{ "item", FIELD_TEXT, .offset = offsetof(struct notice, choice.item),
		  .required = true },
		{ "value", FIELD_BOOL, .offset = offsetof(struct notice, choice.on.value),
		  .given_offset = offsetof(struct notice, choice.on.given) },
		{ "value", FIELD_VALUE, .offset = offsetof(struct notice, choice.value) }) },
};
/* clang-format on */

const char *notice_name(enum notice_kind kind)
{
	return events[kind].name;
}

char *notice_encode(const struct notice *notice)
{
	const struct command_spec *spec = &events[notice->kind];
	cJSON *object = cJSON_CreateObject();

	assert(spec->name);
	return json_line(object, cJSON_AddStringToObject(object, "event", spec->name) &&
					 encode_fields(object, spec->fields, notice));
}

int notices_add(struct notices *notices, const struct notice *notice)
{
	const struct field_spec *fields = events[notice->kind].fields;
	struct tail tail = { .size = sizeof(struct kept_notice) };
	struct notice measured = *notice;
	struct kept_notice *kept;

	assert(fields);
	fields_keep(fields, &measured, &tail);
	kept = malloc(tail.size);
	if (!kept)
		return -ENOMEM;
	*kept = (struct kept_notice){ .notice = *notice };
	fields_keep(fields, &kept->notice, &(struct tail){ (char *)kept, sizeof(*kept) });

	if (notices->last)
		notices->last->next = kept;
	else
		notices->first = kept;
	notices->last = kept;
	return 0;
}

void notices_release(struct notices *notices)
{
	while (notices->first) {
		struct kept_notice *kept = notices->first;

		notices->first = kept->next;
		free(kept);
	}
	notices->last = NULL;
}
