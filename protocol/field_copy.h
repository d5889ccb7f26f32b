/* Copies the fields of a struct by their specs, so that a new field needs no code of its own. */
#pragma once

#include "protocol/schema.h"

/* Copies one field, but not what it points to. */
void field_copy(const struct field_spec *field, void *to, const void *from);

/* Memory that is filled from its start. With no base, it only adds up the sizes. */
struct tail {
	char *base;
	size_t size;
};

/* Copies all that the fields point to into the tail, and makes them point there. */
void fields_keep(const struct field_spec *fields, void *base, struct tail *tail);
