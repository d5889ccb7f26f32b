/* Memory that is all freed at once. A pool starts as all zeroes. */
#pragma once

#include <stddef.h>

struct pool {
	struct pool_block *blocks;
};

/* Returns a zeroed array, even of no items, or NULL if out of memory. */
void *pool_array(struct pool *pool, size_t count, size_t item_size);

void pool_release(struct pool *pool);
