#include "protocol/encode.h"

#include <math.h>
#include <stdlib.h>

#include "common/decimal.h"
#include "protocol/base64.h"
#include "protocol/json.h"

/* cJSON's own printing may be off in the last place. */
static cJSON *encode_number(double number)
{
	char text[DECIMAL_SPELT_BYTES];

	if (isnan(number))
		return cJSON_CreateNull();
	decimal_spell(number, text);
	return cJSON_CreateRaw(text);
}

static cJSON *encode_text(const char *text)
{
	return text ? cJSON_CreateString(text) : cJSON_CreateNull();
}

static cJSON *encode_bytes(const struct bytes *bytes)
{
	char *text = base64_encode(bytes->at, bytes->size);
	cJSON *string = text ? cJSON_CreateString(text) : NULL;

	free(text);
	return string;
}

static cJSON *encode_points(const struct points *points)
{
	cJSON *array = cJSON_CreateArray();
	bool whole = true;

	for (size_t i = 0; i < points->count && whole; i++) {
		const int pair[] = { points->at[i].x, points->at[i].y };

		whole = json_add(array, NULL, cJSON_CreateIntArray(pair, 2));
	}
	return json_whole(array, whole);
}

static cJSON *encode_strings(const struct strings *strings)
{
	return strings->count ? cJSON_CreateStringArray(strings->at, (int)strings->count)
			      : cJSON_CreateArray();
}

cJSON *encode_value(const struct value *value)
{
	cJSON *array;
	bool whole = true;

	if (!value->list && !value->items) {
		if (!value->text)
			return cJSON_CreateNull();
		return value->is_number ? cJSON_CreateRaw(value->text)
					: cJSON_CreateString(value->text);
	}
	array = cJSON_CreateArray();
	for (size_t i = 0; i < value->count && whole; i++)
		whole = json_add(array, NULL,
				 value->list ? encode_number(value->list[i])
					     : encode_value(&value->items[i]));
	return json_whole(array, whole);
}

static cJSON *encode_item(const struct layout_item *item)
{
	cJSON *object = cJSON_CreateObject();
	bool whole = object && encode_fields(object, schema_layout_item()->fields, item);

	if (whole && item->widget)
		whole = encode_fields(object, schema_command(COMMAND_WIDGET)->fields, item->widget);
	return json_whole(object, whole);
}

static cJSON *encode_items(const struct layout_items *items)
{
	cJSON *array = cJSON_CreateArray();
	bool whole = true;

	for (size_t i = 0; i < items->count && whole; i++)
		whole = json_add(array, NULL, encode_item(&items->at[i]));
	return json_whole(array, whole);
}

static cJSON *encode_menu(const struct menu_items *items)
{
	cJSON *array = cJSON_CreateArray();
	bool whole = true;

	for (size_t i = 0; i < items->count && whole; i++) {
		cJSON *object = cJSON_CreateObject();

		whole = json_add(array, NULL, object) &&
			encode_fields(object, schema_menu_item()->fields, &items->at[i]);
	}
	return json_whole(array, whole);
}

static cJSON *encode_values(const struct named_values *values)
{
	cJSON *object = cJSON_CreateObject();
	bool whole = true;

	for (size_t i = 0; i < values->count && whole; i++)
		whole = json_add(object, values->at[i].name, encode_value(&values->at[i].value));
	return json_whole(object, whole);
}

static cJSON *encode_field(const struct field_spec *field, const void *place)
{
	switch (field->type) {
	case FIELD_INT:
		return encode_number(*(const int *)place);
	case FIELD_NUMBER:
		return encode_number(*(const double *)place);
	case FIELD_BOOL:
		return cJSON_CreateBool(*(const bool *)place);
	case FIELD_CHOICE:
		return cJSON_CreateString(schema_choice_word(field, *(const int *)place));
	case FIELD_TEXT:
	case FIELD_NAME:
		return encode_text(*(const char *const *)place);
	case FIELD_BYTES:
		return encode_bytes(place);
	case FIELD_POINTS:
		return encode_points(place);
	case FIELD_STRINGS:
		return encode_strings(place);
	case FIELD_VALUE:
		return encode_value(place);
	case FIELD_VALUES:
		return encode_values(place);
	case FIELD_ITEMS:
		return encode_items(place);
	case FIELD_MENU:
		return encode_menu(place);
	default:
		return cJSON_CreateArray();
	}
}

bool encode_fields(cJSON *object, const struct field_spec *fields, const void *base)
{
	for (const struct field_spec *field = fields; field->name; field++)
		if (((field->required && field->type != FIELD_NAME) ||
		     schema_is_given(field, base)) &&
		    !json_add(object, field->name,
			      encode_field(field, (const char *)base + field->offset)))
			return false;
	return true;
}

char *encode_command(const struct command *command)
{
	const struct command_spec *spec = schema_command(command->id);
	cJSON *object = cJSON_CreateObject();
	bool whole = cJSON_AddStringToObject(object, "cmd", spec->name);

	if (whole && command->screen_name)
		whole = cJSON_AddStringToObject(object, "screen", command->screen_name);
	return json_line(object,
			 whole && encode_fields(object, spec->fields,
						(const char *)command + COMMAND_ARGS_OFFSET));
}
