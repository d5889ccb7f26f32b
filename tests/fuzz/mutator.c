/*
 * A mutator for inputs that hold a request a line. Changing bytes seldom leaves a valid request, so
 * half the time it makes one up from the table of commands, or gives a line one more field.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "protocol/json.h"
#include "protocol/schema.h"
#include "tests/support/random.h"

#define PICK(random, array) ((array)[random_next(random) % ARRAY_SIZE(array)])

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed);

static const char *const names[] = { "a", "a", "b", "main", "tiny", "huge", "print" };
static const char *const pictures[] = { "qlU=", "UDEgMiAyIDEwMDE=", "UDIgMyAxIDkgMCA1IDk=" };
static const char *const rows[] = { "", "#", ".#.#.#", "########", "#..............#" };
static const char *const words[] = {
	"a",	  "Wide words", " ",	  "\n",	    "\r",     "\t",	"-",	      "21.5",
	"1e308",  "raw",	"%S",	  "%c",	    "%^9A",   "\u00e9", "\u0301",     "\u00ad",
	"\u0344", "\u0958",	"\u1100", "\u1161", "\u200d", "\u212b", "\u2000",     "\u3000",
	"\u4e2d", "\u0dd9",	"\u0dcf", "\u2028", "\ue000", "\ufffd", "\U0001f600", "\U0002f800",
};

static double make_number(struct random *random, double min, double max, bool whole)
{
	const double numbers[] = { min,
				   max,
				   0,
				   1,
				   -1,
				   random_between(random, 2, 16),
				   random_between(random, -20, 260),
				   random_between(random, 0, 60) };
	const double divisors[] = { 1, 1, 3, 10, 1e4, 1e308 };
	double number = PICK(random, numbers) / (whole ? 1 : PICK(random, divisors));

	return number < min ? min : number > max ? max : number;
}

static cJSON *make_text(struct random *random)
{
	char text[128] = "", *end = text;

	for (int count = random_next(random) % 2 ? 1 : random_between(random, 0, 12); count > 0;
	     count--)
		end = stpcpy(end, PICK(random, words));
	return cJSON_CreateString(text);
}

static cJSON *make_element(struct random *random, enum field_type type)
{
	if (type == FIELD_STRINGS)
		return cJSON_CreateString(PICK(random, rows));
	if (type == FIELD_VALUE)
		return cJSON_CreateNumber(make_number(random, -1.7e308, 1.7e308, false));
	return cJSON_CreateDoubleArray((const double[]){ make_number(random, -4096, 4096, true),
							 make_number(random, -4096, 4096, true) },
				       2);
}

static cJSON *make_list(struct random *random, enum field_type type)
{
	cJSON *list = cJSON_CreateArray();

	for (int count = random_between(random, 0, 6); count > 0; count--)
		json_add(list, NULL, make_element(random, type));
	return list;
}

static cJSON *make_widget_value(struct random *random)
{
	int kind = random_between(random, 0, 6);
	cJSON *list;

	if (kind == 4)
		return cJSON_CreateNull();
	if (kind == 5) {
		list = cJSON_CreateArray();
		for (int count = random_between(random, 0, 4); count > 0; count--)
			json_add(list, NULL, make_widget_value(random));
		return list;
	}
	if (kind == 0)
		return make_list(random, FIELD_VALUE);
	return kind == 1 ? make_text(random) : make_element(random, FIELD_VALUE);
}

static cJSON *make_choice(struct random *random, const struct choice *choices)
{
	int count = 1; /* There is always one. */

	while (choices[count].word)
		count++;
	return cJSON_CreateString(choices[random_between(random, 0, count - 1)].word);
}

static cJSON *make_request(struct random *random);
static cJSON *make_item(struct random *random);

static cJSON *make_value(struct random *random, const struct field_spec *field)
{
	cJSON *holder;

	switch (field->type) {
	case FIELD_INT:
	case FIELD_NUMBER:
		return cJSON_CreateNumber(
			make_number(random, field->min, field->max, field->type == FIELD_INT));
	case FIELD_BOOL:
		return cJSON_CreateBool(random_next(random) & 1);
	case FIELD_CHOICE:
		return make_choice(random, field->choices);
	case FIELD_TEXT:
		return make_text(random);
	case FIELD_NAME:
		return cJSON_CreateString(PICK(random, names));
	case FIELD_BYTES:
		return cJSON_CreateString(PICK(random, pictures));
	case FIELD_VALUE:
		return make_widget_value(random);
	case FIELD_VALUES:
		holder = cJSON_CreateObject();
		json_add(holder, PICK(random, names), make_widget_value(random));
		return holder;
	case FIELD_ITEMS:
		holder = cJSON_CreateArray();
		for (int count = random_between(random, 0, 4); count > 0; count--)
			json_add(holder, NULL, make_item(random));
		return holder;
	case FIELD_REQUESTS:
		holder = cJSON_CreateArray();
		for (int count = random_between(random, 1, 3); count > 0; count--)
			json_add(holder, NULL, make_request(random));
		return holder;
	default:
		return make_list(random, field->type);
	}
}

static void set_field(struct random *random, cJSON *request, const struct field_spec *field)
{
	cJSON_DeleteItemFromObject(request, field->name);
	json_add(request, field->name, make_value(random, field));
}

static void set_any_field(struct random *random, cJSON *request, const struct command_spec *command)
{
	static const struct field_spec screen = { "screen", .type = FIELD_NAME };
	int count = 0, index;

	while (command->fields[count].name)
		count++;
	index = random_between(random, 0, count);
	set_field(random, request, index < count ? &command->fields[index] : &screen);
}

static cJSON *make_item(struct random *random)
{
	static const char *const usual[] = { "name",	 "type", "value", "title", "unit",
					     "decimals", "font", "stale", "border" };
	const struct field_spec *own = schema_layout_item()->fields;
	cJSON *item = cJSON_CreateObject();

	if (random_next(random) % 4 == 0)
		set_field(random, item, &own[random_next(random) % 2]);
	else
		for (int count = random_between(random, 0, 4); count > 0; count--)
			set_field(random, item,
				  schema_find_field(schema_command(COMMAND_WIDGET),
						    PICK(random, usual)));
	if (random_next(random) % 4 == 0)
		set_field(random, item, &own[2 + random_next(random) % 2]);
	return item;
}

static cJSON *make_request(struct random *random)
{
	/* Widgets have the most fields, and a new one needs the first six. */
	bool is_widget = random_next(random) % 4 == 0;
	const struct command_spec *command =
		schema_command(is_widget ? COMMAND_WIDGET : random_next(random) % COMMAND_COUNT);
	int leading = is_widget ? random_between(random, 6, 7) : 0;
	cJSON *request = cJSON_CreateObject();

	cJSON_AddStringToObject(request, "cmd", command->name);
	for (int i = 0; i < leading || command->fields[i].required; i++)
		set_field(random, request, &command->fields[i]);
	for (int count = random_between(random, 0, is_widget ? 1 : 3); count > 0; count--)
		set_any_field(random, request, command);
	return request;
}

/* Returns NULL if the line is not a request. */
static cJSON *vary_request(struct random *random, const uint8_t *line, size_t size)
{
	cJSON *request = cJSON_ParseWithLength((const char *)line, size);
	const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(request, "cmd"));
	int id = name ? schema_find_command(name) : -ENOENT;

	if (id >= 0)
		set_any_field(random, request, schema_command(id));
	return json_whole(request, id >= 0);
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed)
{
	struct random random = { seed };
	size_t start = random_next(&random) % (size + 1), end = start, length;
	cJSON *request;
	char *line;

	if (random_next(&random) & 1)
		return LLVMFuzzerMutate(data, size, max_size);
	while (start > 0 && data[start - 1] != '\n')
		start--;
	while (end < size && data[end++] != '\n')
		;
	request =
		random_next(&random) % 4 ? vary_request(&random, data + start, end - start) : NULL;
	if (!request || random_next(&random) % 4 == 0)
		start = end; /* It follows the line, and does not replace it. */
	if (!request)
		request = make_request(&random);

	line = cJSON_PrintUnformatted(request);
	length = strlen(line) + 1;
	if (size - (end - start) + length <= max_size) {
		line[length - 1] = '\n';
		memmove(data + start + length, data + end, size - end);
		memcpy(data + start, line, length);
		size += length - (end - start);
	}
	free(line);
	cJSON_Delete(request);
	return size;
}
