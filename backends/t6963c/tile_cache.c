#include "backends/t6963c/tile_cache.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/param.h>

/* Longer than the minute in which a clock's seconds come round. */
#define STALE_FRAMES 128

/* The chance that a tile which has just been shown will be wanted again, in eighths. */
#define NEW_EIGHTHS 3
#define CAME_BACK_EIGHTHS 6

void tile_cache_init(struct tile_cache *cache, int slot_count)
{
	assert(slot_count <= T6963C_MAX_GLYPHS);
	*cache = (struct tile_cache){ .slot_count = slot_count, .frame = STALE_FRAMES };
}

void tile_cache_begin(struct tile_cache *cache)
{
	cache->frame++;
	cache->last_load = TILE_NO_SLOT;
	for (int i = 0; i < cache->slot_count; i++)
		cache->slots[i].users = 0;
}

void tile_cache_want(struct tile_cache *cache, int slot)
{
	struct tile_slot *wanted = &cache->slots[slot];

	wanted->came_back |= wanted->last_frame < cache->frame - 1;
	wanted->last_frame = cache->frame;
}

int tile_cache_find(struct tile_cache *cache, uint64_t dots)
{
	for (int i = 0; i < cache->slot_count; i++) {
		if (cache->slots[i].dots == dots) {
			tile_cache_want(cache, i);
			return i;
		}
	}
	return TILE_NO_SLOT;
}

static void fill(struct tile_cache *cache, int slot, uint64_t dots)
{
	cache->slots[slot].dots = dots;
	cache->slots[slot].last_frame = cache->frame;
	cache->slots[slot].came_back = false;
}

bool tile_cache_put(struct tile_cache *cache, int slot, uint64_t dots)
{
	const struct tile_slot *held = &cache->slots[slot];

	if (held->dots == dots)
		tile_cache_want(cache, slot);
	else if (held->users == 0 && held->last_frame != cache->frame)
		fill(cache, slot, dots);
	return held->dots == dots;
}

static int run_cost(struct costs costs)
{
	return 2 * costs.data + 3 * costs.command;
}

/* Of getting to a slot: by a run of its own, or by writing on from the last one. */
static int reach_cost(const struct tile_cache *cache, int slot, struct costs costs)
{
	int between = abs(slot - cache->last_load) - 1;

	if (cache->last_load == TILE_NO_SLOT)
		return run_cost(costs);
	return MIN(between * T6963C_CELL_HEIGHT * costs.data, run_cost(costs));
}

/* The cost of loading a slot's dots again, weighted by how likely that is. */
static int worth(const struct tile_cache *cache, int slot, struct costs costs)
{
	int age = (int)MIN(cache->frame - cache->slots[slot].last_frame, STALE_FRAMES);
	int64_t reload = T6963C_CELL_HEIGHT * costs.data + run_cost(costs);
	int eighths = cache->slots[slot].came_back ? CAME_BACK_EIGHTHS : NEW_EIGHTHS;

	return (int)(reload * eighths * (STALE_FRAMES - age) / STALE_FRAMES / 8);
}

int tile_cache_load(struct tile_cache *cache, uint64_t dots, int own, struct costs costs, int *cost)
{
	int best = TILE_NO_SLOT, least = INT_MAX;

	/* The grid's glyphs fill the slots from the other end. */
	for (int i = cache->slot_count - 1; i >= 0; i--) {
		int loss;

		if (cache->slots[i].last_frame == cache->frame ||
		    cache->slots[i].users > (i == own))
			continue;
		loss = reach_cost(cache, i, costs) + worth(cache, i, costs);
		/* Any other slot means a new code for the cell. */
		if (i != own)
			loss += costs.data + costs.command;
		if (loss < least) {
			least = loss;
			best = i;
		}
	}
	if (best == TILE_NO_SLOT)
		return best;
	*cost += reach_cost(cache, best, costs) + T6963C_CELL_HEIGHT * costs.data;
	cache->last_load = best;
	fill(cache, best, dots);
	return best;
}
