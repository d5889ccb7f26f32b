#include "protocol/item_decode.h"

#include "protocol/field_decode.h"
#include "protocol/json.h"

static int decode_member(const cJSON *object, const cJSON *member, const struct field_spec *field,
			 void *base, struct pool *pool, struct problem *problem)
{
	if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member)
		return json_check_keys(object, problem);
	return field_decode(field, member, base, pool, problem);
}

int item_decode_for_layout(const cJSON *json, void *place, struct pool *pool,
			   struct problem *problem)
{
	const struct command_spec *own = schema_layout_item(),
				  *other = schema_command(COMMAND_WIDGET);
	bool has_rows = cJSON_GetObjectItemCaseSensitive(json, "rows");
	bool has_columns = cJSON_GetObjectItemCaseSensitive(json, "columns");
	struct layout_item *item = place;
	struct widget_args *widget = NULL;
	const cJSON *member;
	int err;

	if (!cJSON_IsObject(json))
		return problem_set(problem, PROBLEM_BAD_FIELD, NULL,
				   "an item is an object, such as {\"name\":\"note\"}");
	if (has_rows && has_columns)
		return problem_set(problem, PROBLEM_BAD_FIELD, "columns",
				   "a group has rows or columns, and not both");
	if (!has_rows && !has_columns) {
		item->widget = widget = pool_array(pool, 1, sizeof(*widget));
		if (!widget)
			return problem_no_memory(problem);
	}
	cJSON_ArrayForEach(member, json) {
		const struct field_spec *field = schema_find_field(own, member->string);
		void *base = field ? place : widget;

		if (!field && widget)
			field = schema_find_field(other, member->string);
		if (!field)
			return field_refuse_unknown(widget ? "a widget" : "a group", member->string,
						    widget ? other : own, widget ? own : NULL,
						    problem);
		err = decode_member(json, member, field, base, pool, problem);
		if (err < 0)
			return err;
	}
	return 0;
}

int item_decode_for_menu(const cJSON *json, void *place, struct pool *pool, struct problem *problem)
{
	const struct command_spec *spec = schema_menu_item();
	const cJSON *member;

	if (json_text(json))
		return field_decode(schema_find_field(spec, "text"), json, place, pool, problem);
	if (!cJSON_IsObject(json) || !cJSON_GetObjectItemCaseSensitive(json, "text"))
		return problem_set(problem, PROBLEM_BAD_FIELD, cJSON_IsObject(json) ? "text" : NULL,
				   "an item is a string, or an object with text, such as "
				   "{\"text\":\"Fan\",\"on\":true}");
	cJSON_ArrayForEach(member, json) {
		const struct field_spec *field = schema_find_field(spec, member->string);
		int err;

		if (!field)
			return field_refuse_unknown(spec->name, member->string, spec, NULL,
						    problem);
		err = decode_member(json, member, field, place, pool, problem);
		if (err < 0)
			return err;
	}
	return 0;
}
