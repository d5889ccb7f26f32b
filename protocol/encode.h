/* Writes typed values as the JSON that decodes to them. */
#pragma once

#include <cJSON.h>

#include "protocol/schema.h"

/* Adds those fields of the struct that are given, or required and no name. Returns false if out of
 * memory. */
bool encode_fields(cJSON *object, const struct field_spec *fields, const void *base);

/* NULL if out of memory. */
cJSON *encode_value(const struct value *value);

/* Returns one line with no newline, which the caller frees; or NULL if out of memory. */
char *encode_command(const struct command *command);
