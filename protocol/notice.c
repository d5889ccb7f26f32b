#include "protocol/notice.h"

#include <assert.h>

#include "protocol/encode.h"
#include "protocol/json.h"

/* clang-format off */
#define FIELD(member, kind) \
	{ #member, (kind), offsetof(struct notice, member), .required = true }
#define FIELDS(...) (const struct field_spec[]){ __VA_ARGS__, { 0 } }

static const struct command_spec events[NOTICE_KIND_COUNT] = {
	[NOTICE_SHOWN] = { "shown", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_HIDDEN] = { "hidden", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_REMOVED] = { "removed", .fields = FIELDS(FIELD(screen, FIELD_NAME)) },
	[NOTICE_PANEL] = { "panel", .fields = FIELDS(FIELD(panel, FIELD_TEXT)) },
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
