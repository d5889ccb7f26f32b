/* Moves one item of a layout or of a menu from JSON to its struct, which starts as all zeroes. */
#pragma once

#include <cJSON.h>

#include "common/pool.h"
#include "protocol/problem.h"

/* The item then points into the JSON and the pool. Returns 0 or a negative errno. */
typedef int item_decoder(const cJSON *json, void *place, struct pool *pool,
			 struct problem *problem);

item_decoder item_decode_for_layout, item_decode_for_menu;
