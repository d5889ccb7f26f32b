#include "backends/t6963c/tiles.h"

#include <assert.h>
#include <limits.h>

#include "backends/t6963c/sweep.h"

#define NO_CODE (-1)

/*
 * A tile keeps its slot until its cell changes again. One for a cell that has been still is
 * likely to keep it for good, and is charged a command for that.
 */
#define STILL_FRAMES 4

/*
 * The frame that loads a tile is charged a share, as later ones are likely to use it too. Not so
 * if most of the row changes: that is another picture, and not another value.
 */
#define LOAD_SHARES 4

/* A cell of both layers. */
struct pair {
	uint8_t code;
	uint64_t graphics;
};

/* A free cell that has to change. */
struct change {
	int at;
	struct pair held;
	uint64_t picture;
};

struct row {
	int number, count;
	struct change changes[T6963C_MAX_STRIDE];
};

/* Which of a row's changes are made by tiles. The rest are made in graphics, and lose theirs. */
enum share { SHARE_NONE, SHARE_CACHED, SHARE_ALL, SHARE_COUNT };

struct work {
	struct t6963c_tiles *tiles;
	struct t6963c_layers *layers;
	const struct t6963c_chip *chip;
	struct costs costs;
	const uint8_t *held_text, *held_graphics;
};

void t6963c_tiles_init(struct t6963c_tiles *tiles, const struct t6963c_chip *chip,
		       const struct module *module)
{
	memset(tiles, 0, sizeof(*tiles));
	memset(&tiles->solid, 0xff >> (8 - module->cell_width), sizeof(tiles->solid));
	tile_cache_init(&tiles->cache, T6963C_CODE_SOLID - chip->first_glyph);
}

/* Cells are numbered as the bytes of the text layer are. Returns where one's graphics begin. */
static int graphics_offset(int at, int stride)
{
	return at / stride * stride * T6963C_CELL_HEIGHT + at % stride;
}

static struct pair get_pair(const uint8_t *text, const uint8_t *graphics, int at, int stride)
{
	const uint8_t *column = &graphics[graphics_offset(at, stride)];
	struct pair pair = { .code = text[at] };
	uint8_t bytes[T6963C_CELL_HEIGHT];

	for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
		bytes[y] = column[y * stride];
	memcpy(&pair.graphics, bytes, sizeof(bytes));
	return pair;
}

static void set_pair(struct work *work, int at, struct pair pair)
{
	int stride = work->chip->stride;
	uint8_t *column = &work->layers->graphics[graphics_offset(at, stride)];
	uint8_t bytes[T6963C_CELL_HEIGHT];

	work->layers->text[at] = pair.code;
	memcpy(bytes, &pair.graphics, sizeof(bytes));
	for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
		column[y * stride] = bytes[y];
}

/* What the ROM draws is not known to the dot, so nothing else can stand in for it. */
static bool is_rom(int code)
{
	return code != T6963C_CODE_BLANK && code < T6963C_CODE_FIRST_IN_RAM;
}

static int slot_of(const struct work *work, int code)
{
	if (code < T6963C_CODE_FIRST_IN_RAM || code == T6963C_CODE_SOLID)
		return TILE_NO_SLOT;
	return code - work->chip->first_glyph;
}

static int code_of(const struct work *work, int slot)
{
	return slot == TILE_NO_SLOT ? NO_CODE : work->chip->first_glyph + slot;
}

static uint64_t held_dots(const struct work *work, int code)
{
	uint64_t dots = 0;

	if (code >= T6963C_CODE_FIRST_IN_RAM)
		memcpy(&dots, &work->chip->ram[t6963c_glyph_address(work->chip, code)],
		       sizeof(dots));
	return dots & work->tiles->solid;
}

static int find_code(const struct work *work, struct tile_cache *cache, uint64_t dots)
{
	if (dots == 0)
		return T6963C_CODE_BLANK;
	if (dots == work->tiles->solid)
		return T6963C_CODE_SOLID;
	return code_of(work, tile_cache_find(cache, dots));
}

static void count_users(struct work *work)
{
	for (int at = 0; at < work->layers->text_rows * work->chip->stride; at++)
		if (slot_of(work, work->held_text[at]) != TILE_NO_SLOT)
			work->tiles->cache.slots[slot_of(work, work->held_text[at])].users++;
}

/*
 * Returns the code for a glyph of the grid's, or NO_CODE. It takes the slot that it would have
 * without tiles, unless that is on show.
 */
static int place_glyph(struct work *work, int slot, int held_code)
{
	struct tile_cache *cache = &work->tiles->cache;
	uint64_t dots = work->layers->glyphs[slot];
	int code, cost = 0;

	if (slot_of(work, held_code) != TILE_NO_SLOT && held_dots(work, held_code) == dots)
		slot = slot_of(work, held_code);
	if (tile_cache_put(cache, slot, dots))
		return code_of(work, slot);
	code = find_code(work, cache, dots);
	if (code != NO_CODE)
		return code;
	return code_of(work, tile_cache_load(cache, dots, TILE_NO_SLOT, work->costs, &cost));
}

/*
 * Settles a cell that is the grid's or does not change, and lists any other in row. Returns false
 * if the cursor's cell cannot have its glyph.
 */
static bool sort_cell(struct work *work, struct row *row, int col)
{
	const struct t6963c_layers *layers = work->layers;
	const struct cursor *cursor = &layers->cursor;
	int stride = work->chip->stride, at = row->number * stride + col;
	struct pair held = get_pair(work->held_text, work->held_graphics, at, stride);
	struct pair wanted = get_pair(layers->text, layers->graphics, at, stride);
	bool has_cursor = cursor->visible && cursor->row == row->number && cursor->col == col;
	int slot = slot_of(work, wanted.code), code = wanted.code;
	uint64_t picture = wanted.graphics ^ (slot == TILE_NO_SLOT ? 0 : layers->glyphs[slot]);

	if (!has_cursor && !is_rom(code) && !is_rom(held.code) &&
	    picture == (held.graphics ^ held_dots(work, held.code))) {
		if (held.code != code || held.graphics != wanted.graphics)
			set_pair(work, at, held);
		if (slot_of(work, held.code) != TILE_NO_SLOT)
			tile_cache_want(&work->tiles->cache, slot_of(work, held.code));
		return true;
	}
	if (!has_cursor && code == T6963C_CODE_BLANK) {
		row->changes[row->count++] = (struct change){ at, held, picture };
		return true;
	}
	work->tiles->tiled[at] = false;
	if (slot != TILE_NO_SLOT)
		code = place_glyph(work, slot, held.code);
	if (code == NO_CODE)
		set_pair(work, at, (struct pair){ T6963C_CODE_BLANK, picture });
	else
		work->layers->text[at] = code;
	return code != NO_CODE || !has_cursor;
}

static uint64_t tile_for(const struct change *change)
{
	return change->picture ^ change->held.graphics;
}

/* Adds what a load is taken to cost to *cost. Returns the tile's code, or NO_CODE. */
static int load_tile(const struct work *work, struct tile_cache *cache, const struct row *row,
		     const struct change *change, int *cost)
{
	bool is_new_picture = 4 * row->count > 3 * work->chip->stride;
	int own = slot_of(work, change->held.code), writes = 0;
	int slot = tile_cache_load(cache, tile_for(change), own, work->costs, &writes);

	if (slot == TILE_NO_SLOT)
		return NO_CODE;
	*cost += is_new_picture ? writes : writes / LOAD_SHARES;
	if (cache->frame - work->tiles->changed_in[change->at] > STILL_FRAMES)
		*cost += work->costs.command;
	return code_of(work, slot);
}

static int row_cost(const struct work *work, int row)
{
	const struct t6963c_chip *chip = work->chip;
	int stride = chip->stride, size = stride * T6963C_CELL_HEIGHT;
	struct t6963c_stretch text = { t6963c_home(chip, &chip->text) + row * stride, stride,
				       &work->layers->text[row * stride] };
	struct t6963c_stretch graphics = { t6963c_home(chip, &chip->graphics) + row * size, size,
					   &work->layers->graphics[row * size] };

	return t6963c_sweep_cost(chip, work->costs, text) +
	       t6963c_sweep_cost(chip, work->costs, graphics);
}

/* Makes the row's changes in the layers, and returns what they are taken to cost. */
static int share_row(struct work *work, struct tile_cache *cache, const struct row *row,
		     enum share share)
{
	int cost = 0;

	for (const struct change *change = row->changes; change < row->changes + row->count;
	     change++) {
		int code = NO_CODE;

		if (share != SHARE_NONE)
			code = find_code(work, cache, tile_for(change));
		if (share == SHARE_ALL && code == NO_CODE)
			code = load_tile(work, cache, row, change, &cost);
		if (code == NO_CODE)
			set_pair(work, change->at,
				 (struct pair){ T6963C_CODE_BLANK, change->picture });
		else
			set_pair(work, change->at, (struct pair){ code, change->held.graphics });
	}
	return cost + row_cost(work, row->number);
}

static void lay_cheapest(struct work *work, const struct row *row)
{
	enum share best = SHARE_NONE;
	int least = INT_MAX;

	for (enum share share = SHARE_NONE; share < SHARE_COUNT; share++) {
		struct tile_cache trial = work->tiles->cache;
		int cost = share_row(work, &trial, row, share);

		if (cost < least) {
			least = cost;
			best = share;
		}
	}
	share_row(work, &work->tiles->cache, row, best);
}

static void lay_frozen(struct work *work, const struct row *row)
{
	for (int i = 0; i < row->count; i++) {
		const struct change *change = &row->changes[i];
		uint8_t code =
			work->tiles->tiled[change->at] ? change->held.code : T6963C_CODE_BLANK;

		set_pair(work, change->at,
			 (struct pair){ code, change->picture ^ held_dots(work, code) });
	}
}

static void lay_row(struct work *work, const struct row *row, enum tiling tiling)
{
	if (tiling == TILING_CHEAPEST)
		lay_cheapest(work, row);
	else
		lay_frozen(work, row);
	for (int i = 0; i < row->count; i++) {
		int at = row->changes[i].at;

		work->tiles->tiled[at] = work->layers->text[at] != T6963C_CODE_BLANK;
		work->tiles->changed_in[at] = work->tiles->cache.frame;
	}
}

static bool lay_rows(struct work *work, enum tiling tiling)
{
	struct row rows[FRAME_MAX_ROWS];
	int count = work->layers->text_rows;

	for (int i = 0; i < count; i++) {
		rows[i].number = i;
		rows[i].count = 0;
		for (int col = 0; col < work->chip->stride; col++)
			if (!sort_cell(work, &rows[i], col))
				return false;
	}
	/* No row may evict a tile that a later one has a use for. */
	for (int i = 0; i < count; i++)
		for (int n = 0; n < rows[i].count; n++)
			find_code(work, &work->tiles->cache, tile_for(&rows[i].changes[n]));
	for (int i = 0; i < count; i++)
		if (rows[i].count > 0)
			lay_row(work, &rows[i], tiling);
	return true;
}

static void copy_glyphs(const struct tile_cache *cache, struct t6963c_layers *layers)
{
	for (int slot = 0; slot < cache->slot_count; slot++)
		layers->glyphs[slot] = cache->slots[slot].dots;
}

bool t6963c_tiles_lay(struct t6963c_tiles *tiles, struct t6963c_layers *layers,
		      const struct t6963c_chip *chip, struct costs costs, enum tiling tiling)
{
	struct work work = {
		.tiles = tiles,
		.layers = layers,
		.chip = chip,
		.costs = costs,
		.held_text = &chip->ram[t6963c_home(chip, &chip->text)],
		.held_graphics = &chip->ram[t6963c_home(chip, &chip->graphics)],
	};

	assert(layers->mode == T6963C_MODE_XOR && chip->mode == T6963C_MODE_XOR);
	assert(layers->text_top == chip->text.top && layers->graphics_top == chip->graphics.top);
	tile_cache_begin(&tiles->cache);
	count_users(&work);
	if (!lay_rows(&work, tiling))
		return false;
	copy_glyphs(&tiles->cache, layers);
	return true;
}

void t6963c_tiles_remove(struct t6963c_tiles *tiles, struct t6963c_layers *layers)
{
	memset(tiles->tiled, 0, sizeof(tiles->tiled));
	tile_cache_begin(&tiles->cache);
	for (int slot = 0; slot < tiles->cache.slot_count; slot++)
		if (layers->in_frame[slot])
			tile_cache_put(&tiles->cache, slot, layers->glyphs[slot]);
	copy_glyphs(&tiles->cache, layers);
}
