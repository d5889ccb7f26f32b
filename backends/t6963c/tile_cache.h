/* What a T6963C's glyph RAM holds while tiles share it with the grid's glyphs. A plain value. */
#pragma once

#include "backends/t6963c/chip.h"

#define TILE_NO_SLOT (-1)

struct tile_slot {
	uint64_t dots;	     /* Eight bytes of RAM. */
	uint64_t last_frame; /* That wanted it; 0 if none has. */
	uint16_t users;	     /* Cells that show it on the glass, before this frame. */
	bool came_back;	     /* It has been wanted again after leaving the glass. */
};

struct tile_cache {
	struct tile_slot slots[T6963C_MAX_GLYPHS];
	int slot_count;
	uint64_t frame;
	int last_load; /* The slot, in this frame. */
};

void tile_cache_init(struct tile_cache *cache, int slot_count);

/* Starts a frame, with no slot wanted and none in use. */
void tile_cache_begin(struct tile_cache *cache);

/* Keeps a slot as it is for this frame. */
void tile_cache_want(struct tile_cache *cache, int slot);

/* Returns a slot that holds these dots, which is now wanted, or TILE_NO_SLOT. */
int tile_cache_find(struct tile_cache *cache, uint64_t dots);

/* Puts the dots in this very slot, unless it is taken. Returns whether they are there. */
bool tile_cache_put(struct tile_cache *cache, int slot, uint64_t dots);

/*
 * Loads the dots where that loses least, and adds the writes to *cost. A slot in use will do only
 * if it is own, that of the cell that asks, and no other cell shows it. Returns TILE_NO_SLOT if
 * there is no room.
 */
int tile_cache_load(struct tile_cache *cache, uint64_t dots, int own, struct costs costs,
		    int *cost);
