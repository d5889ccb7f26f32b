#include "protocol/schema.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/suggest.h"
#include "common/utf8.h"
#include "protocol/limit.h"

int schema_find_command(const char *name)
{
	for (int id = 0; id < COMMAND_COUNT; id++)
		if (strcmp(schema_command(id)->name, name) == 0)
			return id;
	return -ENOENT;
}

int schema_require_command(const char *name, const char *field, struct problem *problem)
{
	struct suggestion suggestion = { .word = name };
	int found = schema_find_command(name);

	if (found >= 0)
		return found;
	for (int id = 0; id < COMMAND_COUNT; id++)
		suggestion_consider(&suggestion, schema_command(id)->name);

	problem_describe(problem, PROBLEM_UNKNOWN_COMMAND, field, "there is no command \"%.64s\"; ",
			 name);
	if (suggestion.best)
		problem_append(problem, "did you mean \"%s\"?", suggestion.best);
	else
		problem_append(problem, "{\"cmd\":\"help\"} lists them");
	return found;
}

const struct field_spec *schema_find_field(const struct command_spec *command, const char *name)
{
	for (const struct field_spec *field = command->fields; field->name; field++)
		if (strcmp(field->name, name) == 0)
			return field;
	return NULL;
}

const char *schema_choice_word(const struct field_spec *field, int value)
{
	const struct choice *choice = field->choices;

	while (choice->word && choice->value != value)
		choice++;
	return choice->word;
}

static void describe_choices(const struct choice *choices, char *text, size_t size)
{
	size_t used = 0;

	for (const struct choice *at = choices; at->word && !at->alias && used < size; at++) {
		bool last = !at[1].word || at[1].alias;
		const char *joint = last ? " or " : ", ";

		used += snprintf(text + used, size - used, "%s\"%s\"", at == choices ? "" : joint,
				 at->word);
	}
}

void schema_describe_field(const struct field_spec *field, char *text, size_t size)
{
	static const char *const plain[] = {
		[FIELD_BOOL] = "true or false",
		[FIELD_TEXT] = "a string",
		[FIELD_BYTES] = "a base64 string",
		[FIELD_VALUE] = "a string, a number, a list or null",
		[FIELD_ITEMS] = "a list of widgets without boxes, and of groups of them",
		[FIELD_MENU] =
			"a list of strings, and of objects such as {\"text\":\"A\",\"on\":true}",
		[FIELD_VALUES] = "an object such as {\"cpu\":42}",
		[FIELD_REQUESTS] = "an array of requests",
	};

	if (field->type == FIELD_INT)
		snprintf(text, size, "a whole number from %.0f to %.0f", field->min, field->max);
	else if (field->type == FIELD_NUMBER)
		snprintf(text, size, "a number from %.10g to %.10g%s", field->min, field->max,
			 field->nullable ? ", or null" : "");
	else if (field->type == FIELD_CHOICE)
		describe_choices(field->choices, text, size);
	else if (field->type == FIELD_TEXT && field->max > 0)
		snprintf(text, size, "a string of at most %.0f bytes", field->max);
	else if (field->type == FIELD_NAME)
		snprintf(text, size, "a name of 1 to %d bytes, with no control characters",
			 LIMIT_NAME_BYTES);
	else if (field->type == FIELD_POINTS)
		snprintf(text, size, "an array of 1 to %d [x,y] pairs, each from %d to %d",
			 LIMIT_POLYGON_POINTS, -LIMIT_COORDINATE, LIMIT_COORDINATE);
	else if (field->type == FIELD_STRINGS)
		snprintf(text, size, "an array of at most %.0f strings", field->max);
	else
		snprintf(text, size, "%s", plain[field->type]);
}

struct field_help schema_field_help(const struct field_spec *field)
{
	struct field_help help;

	snprintf(help.text, sizeof(help.text), "%s%s%s", field->only ? field->only : "",
		 field->only ? ": " : "", field->help);
	return help;
}

bool schema_applies(const struct field_spec *field, const char *type)
{
	size_t length = strlen(type);

	for (const char *at = field->only; at && *at; at += strspn(at, ", ")) {
		if (strcspn(at, ",") == length && strncmp(at, type, length) == 0)
			return true;
		at += strcspn(at, ",");
	}
	return !field->only;
}

bool schema_is_given(const struct field_spec *field, const void *base)
{
	const void *place = (const char *)base + field->offset;

	if (field->given_offset)
		return *((const bool *)base + field->given_offset);
	switch (field->type) {
	case FIELD_INT:
	case FIELD_CHOICE:
		return *(const int *)place != 0;
	case FIELD_BOOL:
		return *(const bool *)place;
	case FIELD_TEXT:
	case FIELD_NAME:
		return *(const char *const *)place != NULL;
	case FIELD_BYTES:
		return ((const struct bytes *)place)->at != NULL;
	case FIELD_VALUE:
		return value_is_given(place);
	case FIELD_ITEMS:
		return ((const struct layout_items *)place)->at != NULL;
	case FIELD_MENU:
		return ((const struct menu_items *)place)->at != NULL;
	case FIELD_STRINGS:
		return ((const struct strings *)place)->at != NULL;
	default:
		return true;
	}
}

bool schema_is_name(const char *text)
{
	size_t length = strnlen(text, LIMIT_NAME_BYTES + 1);

	for (size_t i = 0; i < length; i++)
		if (utf8_control_length(text + i))
			return false;
	return length > 0 && length <= LIMIT_NAME_BYTES &&
	       utf8_valid_length(text, length) == length;
}

int schema_refuse_unknown(const char *owner, const char *key, const struct command_spec *spec,
			  const struct command_spec *more, struct problem *problem)
{
	struct suggestion suggestion = { .word = key };
	const struct field_spec *field;

	for (field = spec->fields; field->name; field++)
		suggestion_consider(&suggestion, field->name);
	for (field = more ? more->fields : NULL; field && field->name; field++)
		suggestion_consider(&suggestion, field->name);

	problem_describe(problem, PROBLEM_BAD_FIELD, key, "%s has no field \"%.64s\"", owner, key);
	if (suggestion.best) {
		problem_append(problem, "; did you mean \"%s\"?", suggestion.best);
		return -EINVAL;
	}
	for (field = spec->fields; field->name; field++)
		problem_append(problem, "%s%s", field == spec->fields ? "; it takes " : ", ",
			       field->name);
	if (more == schema_command(COMMAND_WIDGET))
		problem_append(problem, ", or a widget's fields, such as name, type and value");
	return -EINVAL;
}
