/*
 * A cell shows its graphics XOR its glyph. Where the grid leaves it free, a change can therefore
 * be made by one text byte, if glyph RAM holds the difference: a tile.
 */
#pragma once

#include "backends/t6963c/layers.h"
#include "backends/t6963c/tile_cache.h"

enum tiling {
	TILING_CHEAPEST, /* Each row of cells that changes takes its cheapest way. */
	TILING_FROZEN,	 /* Tiles stay, and graphics change under them: the cost of having none. */
};

struct t6963c_tiles {
	struct tile_cache cache;
	uint64_t solid; /* The dots of T6963C_CODE_SOLID that show. */
	bool tiled[T6963C_MAX_CELLS];
	uint64_t changed_in[T6963C_MAX_CELLS]; /* As the cache counts frames. */
};

void t6963c_tiles_init(struct t6963c_tiles *tiles, const struct t6963c_chip *chip,
		       const struct module *module);

/* Both take layers without tiles, make others that show the same, and expect those to be sent. */

/*
 * No cell that stays the same is written to. The chip and the layers must be in XOR mode, with the
 * same windows. Returns false, with nothing fit to use, if the cursor's glyph finds no room.
 */
bool t6963c_tiles_lay(struct t6963c_tiles *tiles, struct t6963c_layers *layers,
		      const struct t6963c_chip *chip, struct costs costs, enum tiling tiling);

/* Takes all tiles off the glass. They stay in the slots that the grid does not need. */
void t6963c_tiles_remove(struct t6963c_tiles *tiles, struct t6963c_layers *layers);
