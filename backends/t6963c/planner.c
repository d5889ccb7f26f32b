#include "backends/t6963c/planner.h"

#include "backends/t6963c/layers.h"
#include "backends/t6963c/sweep.h"
#include "backends/t6963c/window.h"

void t6963c_planner_init(struct t6963c_planner *planner, const struct display_config *config)
{
	planner->config = config;
	t6963c_chip_init(&planner->chip, &config->module, config->hardware_scroll);
	glyph_cache_init(&planner->glyphs, T6963C_CODE_SOLID - planner->chip.first_glyph);
}

static void set_register(struct plan *plan, uint8_t *held, uint8_t command)
{
	if (*held != command)
		t6963c_command(plan, command);
	*held = command;
}

static void put_glyphs(struct t6963c_planner *planner, struct plan *plan)
{
	const struct glyph_cache *cache = &planner->glyphs;
	uint8_t bytes[GLYPH_CACHE_MAX_SLOTS * T6963C_CELL_HEIGHT];
	int length = 0;

	for (int slot = 0; slot < cache->slot_count; slot++)
		for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
			bytes[length++] = cache->slots[slot].glyph.halves[0].rows[y] >>
					  (8 - planner->config->module.cell_width);
	t6963c_sweep(&planner->chip, plan,
		     (struct t6963c_stretch){
			     t6963c_glyph_address(&planner->chip, planner->chip.first_glyph),
			     length, bytes });
}

/* Rows are written before the windows move, so those that scroll in are ready. */
static void put_layers(struct t6963c_chip *chip, struct plan *plan,
		       const struct t6963c_layers *layers, int text_rows)
{
	int graphics_top = chip->graphics.top, text_top = chip->text.top;
	int start = chip->graphics.start, end = t6963c_glyph_address(chip, chip->first_glyph);
	uint8_t ram[T6963C_MAX_RAM];

	t6963c_place_window(chip, &chip->graphics, plan->costs, layers->graphics,
			    layers->graphic_rows);
	t6963c_place_window(chip, &chip->text, plan->costs, layers->text, text_rows);

	memcpy(ram, chip->ram, sizeof(ram));
	memcpy(&ram[t6963c_home(chip, &chip->graphics)], layers->graphics,
	       layers->graphic_rows * chip->stride);
	memcpy(&ram[t6963c_home(chip, &chip->text)], layers->text, text_rows * chip->stride);
	t6963c_sweep(chip, plan, (struct t6963c_stretch){ start, end - start, &ram[start] });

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

void t6963c_plan_frame(struct t6963c_planner *planner, const struct frame *frame, struct plan *plan)
{
	const struct display_config *config = planner->config;
	bool invert = frame->appearance.invert && !(config->wiring.wired & SIGNAL_BIT(SIGNAL_RV));
	uint8_t display = T6963C_DISPLAY | T6963C_DISPLAY_TEXT | T6963C_DISPLAY_GRAPHICS;
	struct t6963c_chip *chip = &planner->chip;
	struct t6963c_layers layers;

	if (!frame->appearance.on) {
		set_register(plan, &chip->display, T6963C_DISPLAY);
		return;
	}
	t6963c_layers_compose(&layers, &planner->glyphs, chip, &config->module, frame, invert);

	/* Dots taken for attributes, or the reverse, would be garbage. */
	if ((layers.mode == T6963C_MODE_ATTRIBUTES) != (chip->mode == T6963C_MODE_ATTRIBUTES))
		set_register(plan, &chip->display, chip->display & ~T6963C_DISPLAY_GRAPHICS);
	put_glyphs(planner, plan);
	put_layers(chip, plan, &layers, config->module.rows);
	set_register(plan, &chip->mode, layers.mode);
	if (layers.has_cursor)
		display |= put_cursor(chip, plan, &frame->cursor);
	set_register(plan, &chip->display, display);
}
