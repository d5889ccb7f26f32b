#include "protocol/field_decode.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "protocol/base64.h"
#include "protocol/json.h"
#include "protocol/limit.h"

struct decoding {
	const struct field_spec *field;
	const cJSON *value;
	void *place;
	struct pool *pool;
	struct problem *problem;
};

/* culprit is the field's value, or a part of it. */
static int mismatch(const struct decoding *decoding, const cJSON *culprit)
{
	const char *name = decoding->field->name;
	char found[80], expected[160];

	json_describe(culprit, found, sizeof(found));
	schema_describe_field(decoding->field, expected, sizeof(expected));
	return problem_set(decoding->problem, PROBLEM_BAD_FIELD, name, "%s %s %s; expected %s",
			   name, culprit == decoding->value ? "is" : "holds", found, expected);
}

static int too_many(const struct decoding *decoding, size_t count, const char *unit, int limit)
{
	const char *name = decoding->field->name;

	return problem_set(decoding->problem, PROBLEM_TOO_LARGE, name,
			   "%s has %zu %s; the limit is %d", name, count, unit, limit);
}

static bool read_int(const cJSON *value, double min, double max, int *result)
{
	double number;

	if (!json_number(value, &number) || number < min || number > max || number != floor(number))
		return false;
	*result = (int)number;
	return true;
}

static int decode_int(const struct decoding *decoding)
{
	const struct field_spec *field = decoding->field;

	if (!read_int(decoding->value, field->on_grid ? INT_MIN : field->min,
		      field->on_grid ? INT_MAX : field->max, decoding->place))
		return mismatch(decoding, decoding->value);
	return 0;
}

static int decode_number(const struct decoding *decoding)
{
	double *number = decoding->place;

	if (decoding->field->nullable && cJSON_IsNull(decoding->value))
		*number = NAN;
	else if (!json_number(decoding->value, number) || *number < decoding->field->min ||
		 *number > decoding->field->max)
		return mismatch(decoding, decoding->value);
	return 0;
}

static int decode_bool(const struct decoding *decoding)
{
	if (!cJSON_IsBool(decoding->value))
		return mismatch(decoding, decoding->value);
	*(bool *)decoding->place = cJSON_IsTrue(decoding->value);
	return 0;
}

static int decode_choice(const struct decoding *decoding)
{
	const char *word = cJSON_GetStringValue(decoding->value);

	if (cJSON_IsBool(decoding->value))
		word = cJSON_IsTrue(decoding->value) ? "true" : "false";
	for (const struct choice *choice = decoding->field->choices; word && choice->word;
	     choice++) {
		if (strcmp(choice->word, word) == 0) {
			*(int *)decoding->place = choice->value;
			return 0;
		}
	}
	return mismatch(decoding, decoding->value);
}

static int decode_text(const struct decoding *decoding)
{
	const char *text = json_text(decoding->value);
	int limit = (int)decoding->field->max;

	if (!text)
		return mismatch(decoding, decoding->value);
	if (limit && strlen(text) > (size_t)limit)
		return too_many(decoding, strlen(text), "bytes", limit);
	*(const char **)decoding->place = text;
	return 0;
}

static int decode_name(const struct decoding *decoding)
{
	const char *name = json_text(decoding->value);

	if (!name || !schema_is_name(name))
		return mismatch(decoding, decoding->value);
	*(const char **)decoding->place = name;
	return 0;
}

static int decode_bytes(const struct decoding *decoding)
{
	char *text = cJSON_GetStringValue(decoding->value);

	if (!text)
		return mismatch(decoding, decoding->value);
	return base64_decode_field(text, decoding->field->name, (uint8_t *)text, decoding->place,
				   decoding->problem);
}

/* Makes room for the items of an array or object. Returns how many, or a negative errno. */
static int allocate(const struct decoding *decoding, const cJSON *list, int limit, size_t item_size,
		    void **items)
{
	int count = cJSON_GetArraySize(list);

	if (count > limit)
		return too_many(decoding, count, "items", limit);
	*items = pool_array(decoding->pool, count, item_size);
	return *items ? count : problem_no_memory(decoding->problem);
}

static int decode_points(const struct decoding *decoding)
{
	const int far = LIMIT_COORDINATE;
	struct point *point;
	const cJSON *pair;
	void *items;
	int count;

	if (!cJSON_IsArray(decoding->value) || !decoding->value->child)
		return mismatch(decoding, decoding->value);
	count = allocate(decoding, decoding->value, LIMIT_POLYGON_POINTS, sizeof(*point), &items);
	if (count < 0)
		return count;

	point = items;
	cJSON_ArrayForEach(pair, decoding->value) {
		if (!cJSON_IsArray(pair) || cJSON_GetArraySize(pair) != 2)
			return mismatch(decoding, pair);
		if (!read_int(pair->child, -far, far, &point->x))
			return mismatch(decoding, pair->child);
		if (!read_int(pair->child->next, -far, far, &point->y))
			return mismatch(decoding, pair->child->next);
		point++;
	}
	*(struct points *)decoding->place = (struct points){ items, count };
	return 0;
}

static int decode_strings(const struct decoding *decoding)
{
	const char **string;
	const cJSON *item;
	void *items;
	int count;

	if (!cJSON_IsArray(decoding->value) ||
	    cJSON_GetArraySize(decoding->value) > decoding->field->max)
		return mismatch(decoding, decoding->value);
	count = allocate(decoding, decoding->value, (int)decoding->field->max, sizeof(*string),
			 &items);
	if (count < 0)
		return count;

	string = items;
	cJSON_ArrayForEach(item, decoding->value) {
		if (!cJSON_IsString(item))
			return mismatch(decoding, item);
		*string++ = item->valuestring;
	}
	*(struct strings *)decoding->place = (struct strings){ items, count };
	return 0;
}

/* A list may hold lists, as a table does, but those hold none. */
static int read_value(const struct decoding *decoding, const cJSON *json, struct value *value,
		      int depth)
{
	const cJSON *member;
	struct value *item;
	void *items;
	int count, err;

	if (!cJSON_IsArray(json) || depth == 2) {
		*value = (struct value){ json_text(json), cJSON_IsNumber(json),
					 .is_null = cJSON_IsNull(json) };
		return value_is_given(value) ? 0 : mismatch(decoding, json);
	}
	count = allocate(decoding, json, LIMIT_GRAPH_VALUES, sizeof(*item), &items);
	if (count < 0)
		return count;

	item = items;
	cJSON_ArrayForEach(member, json) {
		err = read_value(decoding, member, item++, depth + 1);
		if (err < 0)
			return err;
	}
	*value = (struct value){ .items = items, .count = count };
	return 0;
}

static int decode_value(const struct decoding *decoding)
{
	return read_value(decoding, decoding->value, decoding->place, 0);
}

static int decode_values(const struct decoding *decoding)
{
	struct named_value *named;
	const cJSON *member;
	void *items;
	int count, err;

	if (!cJSON_IsObject(decoding->value))
		return mismatch(decoding, decoding->value);
	count = allocate(decoding, decoding->value, LIMIT_SCREEN_WIDGETS, sizeof(*named), &items);
	err = count < 0 ? count : json_check_keys(decoding->value, decoding->problem);
	if (err < 0)
		return err;

	named = items;
	cJSON_ArrayForEach(member, decoding->value) {
		struct field_spec one = { .name = decoding->field->name, .type = FIELD_VALUE };
		struct decoding inner = { &one, NULL, NULL, decoding->pool, decoding->problem };

		named->name = member->string;
		err = read_value(&inner, member, &named++->value, 0);
		if (err < 0) {
			problem_append(decoding->problem, " (for \"%.64s\")", member->string);
			return err;
		}
	}
	*(struct named_values *)decoding->place = (struct named_values){ items, count };
	return 0;
}

static int decode_member(const cJSON *object, const cJSON *member, const struct field_spec *field,
			 void *base, struct pool *pool, struct problem *problem)
{
	if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member)
		return json_check_keys(object, problem);
	return field_decode(field, member, base, pool, problem);
}

static int decode_layout_item(const cJSON *json, void *place, struct pool *pool,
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
			return schema_refuse_unknown(widget ? "an item" : "a group", member->string,
						     own, widget ? other : NULL, problem);
		err = decode_member(json, member, field, base, pool, problem);
		if (err < 0)
			return err;
	}
	return 0;
}

static int decode_menu_item(const cJSON *json, void *place, struct pool *pool,
			    struct problem *problem)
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
			return schema_refuse_unknown(spec->name, member->string, spec, NULL,
						     problem);
		err = decode_member(json, member, field, place, pool, problem);
		if (err < 0)
			return err;
	}
	return 0;
}

typedef int item_decoder(const cJSON *json, void *place, struct pool *pool,
			 struct problem *problem);

/* Makes an array of what the list holds. Returns how many, or a negative errno. */
static int decode_list(const struct decoding *decoding, item_decoder *decode, int limit,
		       size_t item_size, void **items)
{
	const cJSON *json;
	int count, index = 0;

	if (!cJSON_IsArray(decoding->value))
		return mismatch(decoding, decoding->value);
	count = allocate(decoding, decoding->value, limit, item_size, items);
	if (count < 0)
		return count;

	cJSON_ArrayForEach(json, decoding->value) {
		int err = decode(json, (char *)*items + index * item_size, decoding->pool,
				 decoding->problem);

		if (err < 0) {
			problem_within(decoding->problem, decoding->field->name, index);
			return err;
		}
		index++;
	}
	return count;
}

static int decode_items(const struct decoding *decoding)
{
	void *items;
	int count = decode_list(decoding, decode_layout_item, LIMIT_LAYOUT_ITEMS,
				sizeof(struct layout_item), &items);

	if (count < 0)
		return count;
	*(struct layout_items *)decoding->place = (struct layout_items){ items, count };
	return 0;
}

static int decode_menu(const struct decoding *decoding)
{
	void *items;
	int count = decode_list(decoding, decode_menu_item, LIMIT_MENU_ITEMS,
				sizeof(struct menu_item), &items);

	if (count < 0)
		return count;
	*(struct menu_items *)decoding->place = (struct menu_items){ items, count };
	return 0;
}

static int check_requests(const struct decoding *decoding)
{
	return cJSON_IsArray(decoding->value) ? 0 : mismatch(decoding, decoding->value);
}

int field_decode(const struct field_spec *field, const cJSON *value, void *base, struct pool *pool,
		 struct problem *problem)
{
	static int (*const decoders[])(const struct decoding *) = {
		[FIELD_INT] = decode_int,	  [FIELD_NUMBER] = decode_number,
		[FIELD_BOOL] = decode_bool,	  [FIELD_CHOICE] = decode_choice,
		[FIELD_TEXT] = decode_text,	  [FIELD_NAME] = decode_name,
		[FIELD_BYTES] = decode_bytes,	  [FIELD_POINTS] = decode_points,
		[FIELD_STRINGS] = decode_strings, [FIELD_VALUE] = decode_value,
		[FIELD_VALUES] = decode_values,	  [FIELD_ITEMS] = decode_items,
		[FIELD_MENU] = decode_menu,	  [FIELD_REQUESTS] = check_requests,
	};
	const struct decoding decoding = { field, value, (char *)base + field->offset, pool,
					   problem };

	if (field->given_offset)
		*((bool *)base + field->given_offset) = true;
	return decoders[field->type](&decoding);
}
