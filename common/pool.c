#include "common/pool.h"

#include <stdint.h>
#include <stdlib.h>

struct pool_block {
	struct pool_block *next;
	max_align_t items[];
};

void *pool_array(struct pool *pool, size_t count, size_t item_size)
{
	struct pool_block *block;

	if (count > (SIZE_MAX - sizeof(*block)) / item_size)
		return NULL;
	block = calloc(1, sizeof(*block) + count * item_size);
	if (!block)
		return NULL;
	block->next = pool->blocks;
	pool->blocks = block;
	return block->items;
}

void pool_release(struct pool *pool)
{
	while (pool->blocks) {
		struct pool_block *block = pool->blocks;

		pool->blocks = block->next;
		free(block);
	}
}
