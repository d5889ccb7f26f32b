#include "backends/t6963c/planner.h"

#include <sys/param.h>

#include "backends/t6963c/sweep.h"
#include "backends/t6963c/window.h"

/* A window that has moved is likely to move again, which would undo any new tile. */
#define SETTLING_FRAMES 8
#define MOST_SAVED_REPAINTS 2

void t6963c_planner_init(struct t6963c_planner *planner, const struct display_config *config)
{
	/* The first frame says nothing of what will change, so it gets no tiles either. */
	*planner =
		(struct t6963c_planner){ .config = config, .frames_unmoved = SETTLING_FRAMES - 1 };
	t6963c_chip_init(&planner->chip, &config->module, config->hardware_scroll);
	glyph_cache_init(&planner->glyphs, T6963C_CODE_SOLID - planner->chip.first_glyph);
	t6963c_tiles_init(&planner->tiles, &planner->chip, &config->module);
	planner->untiled = planner->chip;
}

static void set_register(struct plan *plan, uint8_t *held, uint8_t command)
{
	if (*held != command)
		t6963c_command(plan, command);
	*held = command;
}

static void put_glyphs(struct t6963c_chip *chip, struct plan *plan,
		       const struct t6963c_layers *layers)
{
	int start = t6963c_glyph_address(chip, chip->first_glyph);
	int end = t6963c_glyph_address(chip, T6963C_CODE_SOLID);

	t6963c_sweep(
		chip, plan,
		(struct t6963c_stretch){ start, end - start, (const uint8_t *)layers->glyphs });
}

/* The areas of both layers, as they are in ram. */
static struct t6963c_stretch areas_in(const struct t6963c_chip *chip, const uint8_t *ram)
{
	int start = chip->graphics.start, end = t6963c_glyph_address(chip, chip->first_glyph);

	return (struct t6963c_stretch){ start, end - start, &ram[start] };
}

/* Rows are written before the windows move, so those that scroll in are ready. */
static void put_windows(struct t6963c_chip *chip, struct plan *plan,
			const struct t6963c_layers *layers)
{
	int graphics_top = chip->graphics.top, text_top = chip->text.top;
	uint8_t ram[T6963C_MAX_RAM];

	chip->graphics.top = layers->graphics_top;
	chip->text.top = layers->text_top;
	memcpy(ram, chip->ram, sizeof(ram));
	memcpy(&ram[t6963c_home(chip, &chip->graphics)], layers->graphics,
	       layers->graphic_rows * chip->stride);
	memcpy(&ram[t6963c_home(chip, &chip->text)], layers->text,
	       layers->text_rows * chip->stride);
	t6963c_sweep(chip, plan, areas_in(chip, ram));

	if (chip->graphics.top != graphics_top)
		t6963c_command_with(plan, T6963C_GRAPHIC_HOME, t6963c_home(chip, &chip->graphics));
	if (chip->text.top != text_top)
		t6963c_command_with(plan, T6963C_TEXT_HOME, t6963c_home(chip, &chip->text));
}

/* Returns the bits of the display mode that show it. */
static uint8_t put_cursor(struct t6963c_chip *chip, struct plan *plan, const struct cursor *cursor)
{
	uint16_t position = cursor->row << 8 | cursor->col;

	if (chip->cursor != position)
		t6963c_command_with(plan, T6963C_SET_CURSOR, position);
	chip->cursor = position;
	set_register(plan, &chip->cursor_height, T6963C_CURSOR_HEIGHT | (cursor->height - 1));
	return T6963C_DISPLAY_CURSOR | (cursor->blink ? T6963C_DISPLAY_BLINK : 0);
}

/* Returns what it added to the plan's cost. */
static int put_layers(struct t6963c_chip *chip, struct plan *plan,
		      const struct t6963c_layers *layers)
{
	uint8_t display = T6963C_DISPLAY | T6963C_DISPLAY_TEXT | T6963C_DISPLAY_GRAPHICS;
	int before = plan->cost;

	/* Dots taken for attributes, or the reverse, would be garbage. */
	if ((layers->mode == T6963C_MODE_ATTRIBUTES) != (chip->mode == T6963C_MODE_ATTRIBUTES))
		set_register(plan, &chip->display, chip->display & ~T6963C_DISPLAY_GRAPHICS);
	put_glyphs(chip, plan, layers);
	put_windows(chip, plan, layers);
	set_register(plan, &chip->mode, layers->mode);
	if (layers->cursor.visible)
		display |= put_cursor(chip, plan, &layers->cursor);
	set_register(plan, &chip->display, display);
	return plan->cost - before;
}

static void place_windows(const struct t6963c_chip *chip, struct t6963c_layers *layers,
			  struct t6963c_terms *terms)
{
	layers->graphics_top = t6963c_place_window(chip, chip->graphics, layers->graphics,
						   layers->graphic_rows, terms);
	layers->text_top =
		t6963c_place_window(chip, chip->text, layers->text, layers->text_rows, terms);
}

static int64_t repaint_cost(const struct t6963c_planner *planner, struct costs costs)
{
	return (int64_t)planner->chip.stride * planner->config->module.height * costs.data;
}

/* Books a frame that cost spent, which is gain less than updating in place. */
static void book(struct t6963c_planner *planner, struct costs costs, int spent, int gain)
{
	planner->savings = MIN(planner->savings + gain + (spent + gain) / 50,
			       MOST_SAVED_REPAINTS * repaint_cost(planner, costs));
}

static void plan_untiled(struct t6963c_planner *planner, struct t6963c_layers *layers,
			 struct plan *plan)
{
	struct t6963c_terms terms = { .costs = plan->costs, .funds = MAX(planner->savings, 0) };

	place_windows(&planner->chip, layers, &terms);
	book(planner, plan->costs, put_layers(&planner->chip, plan, layers), terms.gain);
}

/* Lays the tiles in that way, unless the frame would then cost more than most. */
static bool try_tiling(struct t6963c_planner *planner, struct t6963c_layers *layers,
		       const struct plan *plan, enum tiling tiling, int64_t most)
{
	struct t6963c_tiles tiles = planner->tiles;
	struct t6963c_chip chip = planner->chip;
	struct t6963c_layers tiled = *layers;
	struct plan trial = plan_trial(plan);

	if (!t6963c_tiles_lay(&tiles, &tiled, &chip, plan->costs, tiling) ||
	    put_layers(&chip, &trial, &tiled) > most)
		return false;
	planner->tiles = tiles;
	*layers = tiled;
	return true;
}

/*
 * New tiles are laid only if that leaves no debt. What the grid takes back has to be paid for
 * whatever the savings are, so that can leave one; at a repaint's worth, all tiles go.
 */
static void choose_tiling(struct t6963c_planner *planner, struct t6963c_layers *layers,
			  const struct plan *plan, int untiled_cost)
{
	/* Tiles leave the pointer elsewhere, which may cost the next frame an address. */
	int64_t budget =
		untiled_cost + planner->savings - 2 * plan->costs.data - plan->costs.command;
	int64_t limit = MAX(budget + repaint_cost(planner, plan->costs), untiled_cost);

	if (planner->frames_unmoved >= SETTLING_FRAMES && layers->mode == T6963C_MODE_XOR &&
	    planner->chip.mode == T6963C_MODE_XOR &&
	    (try_tiling(planner, layers, plan, TILING_CHEAPEST, budget) ||
	     try_tiling(planner, layers, plan, TILING_FROZEN, limit)))
		return;
	t6963c_tiles_remove(&planner->tiles, layers);
}

/* The frame is first planned without tiles, which places the windows and sets the price to beat. */
static void plan_tiled(struct t6963c_planner *planner, struct t6963c_layers *layers,
		       struct plan *plan)
{
	struct t6963c_chip *chip = &planner->chip, *untiled = &planner->untiled;
	int removal = t6963c_sweep_cost(chip, plan->costs, areas_in(chip, untiled->ram));
	/* A move removes the tiles. One that gains less than that costs waits until it is a habit.
	 */
	struct t6963c_terms terms = {
		.costs = plan->costs,
		.least_gain = MAX(removal - planner->regret, 0),
		.funds = MAX(planner->savings, 0) - removal,
	};
	struct plan trial = plan_trial(plan);
	int untiled_cost, spent;
	int64_t regret;
	bool moves;

	place_windows(untiled, layers, &terms);
	moves = layers->graphics_top != chip->graphics.top || layers->text_top != chip->text.top;
	if (moves)
		planner->frames_unmoved = 0;
	untiled_cost = put_layers(untiled, &trial, layers);
	choose_tiling(planner, layers, plan, untiled_cost);
	spent = put_layers(chip, plan, layers);

	/* Rows that have left the window keep what was under their tiles. */
	if (moves)
		memcpy(untiled->ram, chip->ram, t6963c_glyph_address(chip, chip->first_glyph));
	planner->frames_unmoved = MIN(planner->frames_unmoved + 1, SETTLING_FRAMES);
	regret = (int64_t)planner->regret + terms.missed - MAX(untiled_cost - spent, 0);
	planner->regret = moves ? 0 : (int)MIN(MAX(regret, 0), removal);
	book(planner, plan->costs, spent, terms.gain + untiled_cost - spent);
}

void t6963c_plan_frame(struct t6963c_planner *planner, const struct frame *frame, struct plan *plan)
{
	const struct display_config *config = planner->config;
	bool invert = frame->appearance.invert && !(config->wiring.wired & SIGNAL_BIT(SIGNAL_RV));
	struct t6963c_layers layers;

	if (!frame->appearance.on) {
		set_register(plan, &planner->chip.display, T6963C_DISPLAY);
		planner->untiled.display = T6963C_DISPLAY;
		return;
	}
	t6963c_layers_compose(&layers, &planner->glyphs, &planner->chip, &config->module, frame,
			      invert);
	if (config->tiles)
		plan_tiled(planner, &layers, plan);
	else
		plan_untiled(planner, &layers, plan);
}
