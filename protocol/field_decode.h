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
