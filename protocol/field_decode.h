/* Moves one field from JSON to its place in a typed command. */
#pragma once

#include <cJSON.h>

#include "common/pool.h"
#include "protocol/problem.h"
#include "protocol/schema.h"

/*
 * Checks the value and stores it in the struct at base, which then points into the value and the
 * pool. Returns 0 or a negative errno.
 */
int field_decode(const struct field_spec *field, const cJSON *value, void *base, struct pool *pool,
		 struct problem *problem);

/* Says that the owner has no such field, and what it has. more, if not NULL, is only suggested
 * from. */
int field_refuse_unknown(const char *owner, const char *key, const struct command_spec *spec,
			 const struct command_spec *more, struct problem *problem);
