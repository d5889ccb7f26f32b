/* How each type of field is written on the command line. The daemon judges the values. */
#pragma once

#include "clients/glcdctl/job.h"
#include "protocol/schema.h"

struct placeholder {
	char text[128];
};

/* What stands for the field as an argument, such as "ROW" or "NAME=VALUE...". */
struct placeholder field_placeholder(const struct field_spec *field);

/* Its name as an option, such as "idle-brightness". */
struct placeholder field_option_name(const struct field_spec *field);

/* What stands for its value as an option, such as "N" or "left|center|right". */
struct placeholder field_option_placeholder(const struct field_spec *field);

/* Whether, as an argument, it takes all the words that are left. */
bool field_takes_many(const struct field_spec *field);

/* Whether the word is one such as "yes" or "off". */
bool field_is_truth(const char *word);

/* Adds the field that the words spell. A FIELD_BYTES holds a file's name until it is loaded. */
enum status field_add(cJSON *object, const struct field_spec *field, const char *const *words,
		      size_t count);

/* Replaces the names of files with their content. */
enum status fields_load_files(cJSON *request, const struct command_spec *spec);
