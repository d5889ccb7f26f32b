/* The table of commands and their fields. Decoding, help, errors and glcdctl all read it. */
#pragma once

#include "protocol/command.h"
#include "protocol/problem.h"

enum field_type {
	FIELD_INT,	/* int, from min to max */
	FIELD_NUMBER,	/* double, from min to max */
	FIELD_BOOL,	/* bool */
	FIELD_CHOICE,	/* int: the value of one of the choices */
	FIELD_TEXT,	/* const char *, of at most max bytes if max is not 0 */
	FIELD_NAME,	/* const char *: short, printable and not empty */
	FIELD_BYTES,	/* struct bytes, from base64 */
	FIELD_POINTS,	/* struct points, from [[x,y],...] */
	FIELD_STRINGS,	/* struct strings, at most max of them */
	FIELD_VALUE,	/* struct value */
	FIELD_VALUES,	/* struct named_values, from an object */
	FIELD_ITEMS,	/* struct layout_items */
	FIELD_MENU,	/* struct menu_items */
	FIELD_REQUESTS, /* A batch's array, which is not stored in the command. */
};

struct choice {
	const char *word;
	int value;
	bool alias; /* Accepted, but not offered. */
};

struct field_spec {
	const char *name;
	enum field_type type;
	bool required;
	bool nullable;	     /* A FIELD_NUMBER that takes null, as NAN. */
	bool on_grid;	     /* A row or column. Only the scene can say which numbers would do. */
	size_t offset;	     /* Of the value in its struct: a command's arguments, say. */
	size_t given_offset; /* Of the flag that says it was given, or 0 if it has none. */
	double min, max;
	const struct choice *choices; /* Ends with a NULL word. */
	const char *only; /* Of a widget: the types that take it, as "bar, gauge"; NULL is all. */
	const char *help;
};

struct command_spec {
	const char *name;
	const char *help;
	const struct field_spec *fields; /* Ends with a NULL name. Required fields come first. */
};

/* Where the arguments lie in a command, whichever it is. */
#define COMMAND_ARGS_OFFSET offsetof(struct command, print)

extern const struct choice schema_key_actions[];

const struct command_spec *schema_command(enum command_id id);

/* The fields of a struct layout_item. An item that is no group also has those of a widget. */
const struct command_spec *schema_layout_item(void);

/* The fields of a struct menu_item. */
const struct command_spec *schema_menu_item(void);

/* Returns the command's id, or -ENOENT. */
int schema_find_command(const char *name);

/* The same, but on failure sets the problem, with the nearest name, for the given field. */
int schema_require_command(const char *name, const char *field, struct problem *problem);

/* Returns NULL if the command has no such field. */
const struct field_spec *schema_find_field(const struct command_spec *command, const char *name);

/* The word for a value of a FIELD_CHOICE. */
const char *schema_choice_word(const struct field_spec *field, int value);

/* Describes what the field takes, such as "a whole number from 0 to 4096". */
void schema_describe_field(const struct field_spec *field, char *text, size_t size);

/* The field's help, led by the types of widget that take it. */
struct field_help {
	char text[160];
};

struct field_help schema_field_help(const struct field_spec *field);

/* Whether a widget of this type, given by its word, takes the field. */
bool schema_applies(const struct field_spec *field, const char *type);

/* Whether the struct that the field is of holds anything but the default for it. */
bool schema_is_given(const struct field_spec *field, const void *base);

/* Whether the text will do for a FIELD_NAME. It need not be UTF-8. */
bool schema_is_name(const char *text);

/* Says that the owner has no such field, and what it has. more may be NULL, and is not listed. */
int schema_refuse_unknown(const char *owner, const char *key, const struct command_spec *spec,
			  const struct command_spec *more, struct problem *problem);
