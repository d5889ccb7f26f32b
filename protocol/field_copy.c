#include "protocol/field_copy.h"

#include <assert.h>
#include <string.h>
#include <sys/param.h>

void field_copy(const struct field_spec *field, void *to, const void *from)
{
	static const size_t sizes[FIELD_REQUESTS + 1] = {
		[FIELD_INT] = sizeof(int),
		[FIELD_NUMBER] = sizeof(double),
		[FIELD_BOOL] = sizeof(bool),
		[FIELD_CHOICE] = sizeof(int),
		[FIELD_TEXT] = sizeof(const char *),
		[FIELD_NAME] = sizeof(const char *),
		[FIELD_BYTES] = sizeof(struct bytes),
		[FIELD_VALUE] = sizeof(struct value),
		[FIELD_MENU] = sizeof(struct menu_items),
	};

	assert(sizes[field->type]);
	memcpy((char *)to + field->offset, (const char *)from + field->offset, sizes[field->type]);
	if (field->given_offset)
		((bool *)to)[field->given_offset] = ((const bool *)from)[field->given_offset];
}

static const void *keep(struct tail *tail, const void *data, size_t size, size_t alignment)
{
	if (!data)
		return NULL;
	tail->size = roundup(tail->size, alignment) + size;
	return tail->base ? memcpy(tail->base + tail->size - size, data, size) : data;
}

static const char *keep_text(struct tail *tail, const char *text)
{
	return text ? keep(tail, text, strlen(text) + 1, 1) : NULL;
}

static void keep_value(struct tail *tail, struct value *value)
{
	value->items =
		keep(tail, value->items, value->count * sizeof(*value), _Alignof(struct value));
	for (size_t i = 0; value->items && i < value->count; i++) {
		struct value measured = value->items[i];

		keep_value(tail, tail->base ? (struct value *)&value->items[i] : &measured);
	}
	value->list = keep(tail, value->list, value->count * sizeof(double), sizeof(double));
	value->text = keep_text(tail, value->text);
}

static void keep_strings(struct tail *tail, struct strings *strings)
{
	const char **copy = (const char **)keep(tail, strings->at, strings->count * sizeof(*copy),
						_Alignof(const char *));

	for (size_t i = 0; i < strings->count; i++) {
		const char *text = keep_text(tail, copy[i]);

		if (tail->base)
			copy[i] = text;
	}
	strings->at = copy;
}

static void keep_menu(struct tail *tail, struct menu_items *items)
{
	items->at = keep(tail, items->at, items->count * sizeof(*items->at),
			 _Alignof(struct menu_item));
	for (size_t i = 0; i < items->count; i++) {
		struct menu_item measured = items->at[i];

		fields_keep(schema_menu_item()->fields,
			    tail->base ? (struct menu_item *)&items->at[i] : &measured, tail);
	}
}

void fields_keep(const struct field_spec *fields, void *base, struct tail *tail)
{
	for (const struct field_spec *field = fields; field->name; field++) {
		void *place = (char *)base + field->offset;
		struct bytes *bytes = place;
		const char **text = place;

		if (field->type == FIELD_TEXT || field->type == FIELD_NAME)
			*text = keep_text(tail, *text);
		else if (field->type == FIELD_BYTES)
			bytes->at = keep(tail, bytes->at, bytes->size, 1);
		else if (field->type == FIELD_VALUE)
			keep_value(tail, place);
		else if (field->type == FIELD_STRINGS)
			keep_strings(tail, place);
		else if (field->type == FIELD_MENU)
			keep_menu(tail, place);
	}
}
