#include "daemon/scene/state/dump.h"

#include <utf8proc.h>

#include "protocol/topic.h"

#define UTF8_MAX_BYTES 4
#define FIRST_COMBINING_MARK 0x300

/* Keeps the first error and drops later commands, so that the dump reads straight. */
struct writer {
	dump_sink *sink;
	void *context;
	const char *screen_name;
	int err;
};

static void emit(struct writer *writer, struct command command)
{
	command.screen_name = writer->screen_name;
	if (writer->err == 0)
		writer->err = writer->sink(writer->context, &command);
}

static char *append_character(char *end, uint32_t codepoint)
{
	end += utf8proc_encode_char((utf8proc_int32_t)codepoint, (utf8proc_uint8_t *)end);
	*end = '\0';
	return end;
}

static void write_appearance(struct writer *writer, const struct appearance *appearance)
{
	static const enum layer_mix mixes[] = {
		[MIX_XOR] = LAYER_MIX_XOR, [MIX_OR] = LAYER_MIX_OR, [MIX_AND] = LAYER_MIX_AND
	};

	emit(writer, (struct command){ COMMAND_DISPLAY,
				       .display = { .on = GIVEN(appearance->on),
						    .invert = GIVEN(appearance->invert) } });
	/* Each apart, as another module or wiring may refuse it. */
	if (!appearance->backlight)
		emit(writer,
		     (struct command){ COMMAND_DISPLAY, .display.backlight = GIVEN(false) });
	if (appearance->mix != MIX_XOR)
		emit(writer, (struct command){ COMMAND_DISPLAY,
					       .display.mix = GIVEN(mixes[appearance->mix]) });
}

static void write_light(struct writer *writer, const struct light *light)
{
	if (!light_same_settings(light, &(struct light){ .brightness = FULL_BRIGHTNESS }))
		emit(writer, (struct command){ COMMAND_DISPLAY,
					       .display = { .brightness = GIVEN(light->brightness),
							    .idle = GIVEN(light->idle_ms / 1e3),
							    .idle_brightness = GIVEN(
								    light->idle_brightness) } });
}

static void write_glyph(struct writer *writer, const struct custom_glyph *glyph,
			const struct module *module)
{
	char character[UTF8_MAX_BYTES + 1], dots[CELL_MAX_HEIGHT][2 * 8 + 1] = { 0 };
	const char *rows[CELL_MAX_HEIGHT];
	int width = module->cell_width;

	append_character(character, glyph->codepoint);
	for (int y = 0; y < module->cell_height; y++) {
		for (int x = 0; x < width * glyph->cells; x++)
			dots[y][x] = glyph->dots[x / width].rows[y] & 0x80 >> x % width ? '#' : '.';
		rows[y] = dots[y];
	}
	emit(writer, (struct command){ COMMAND_GLYPH,
				       .glyph = { character, { rows, module->cell_height } } });
}

static unsigned int attributes(struct grid_cell cell)
{
	return cell.flags & (CELL_INVERT | CELL_BLINK);
}

/* Whether it reads the same whatever is written beside it. */
static bool is_plain(struct grid_cell cell)
{
	return cell.codepoint < FIRST_COMBINING_MARK && !cell.level && !cell.marked;
}

/*
 * Writes a run of plain cells that share their attributes, or any other character by itself.
 * Returns the column after it.
 */
static int write_run(struct writer *writer, const struct grid *grid, int row, int first)
{
	const struct grid_cell *cells = grid_row(grid, row);
	char text[GRID_ROW_BYTES], *end = text;
	unsigned int flags = attributes(cells[first]);
	int col = first;

	do {
		struct character character = grid_character(grid, row, col);

		end = bidi_spell(end, &character);
		col += character.cells;
	} while (col < grid->cols && attributes(cells[col]) == flags && is_plain(cells[first]) &&
		 is_plain(cells[col]));

	emit(writer, (struct command){ COMMAND_WRITE, .write = { .row = row,
								 .col = GIVEN(first),
								 .text = text,
								 .invert = flags & CELL_INVERT,
								 .blink = flags & CELL_BLINK } });
	return col;
}

static void write_grid(struct writer *writer, const struct grid *grid)
{
	const struct cursor *cursor = &grid->cursor;

	for (int row = 0; row < grid->printed; row++)
		emit(writer, (struct command){ COMMAND_PRINT, .print.text = "" });
	for (int row = 0; row < grid->rows; row++)
		for (int col = 0; col < grid->cols;)
			col = grid_cell_is_blank(grid_row(grid, row)[col])
				      ? col + 1
				      : write_run(writer, grid, row, col);
	emit(writer,
	     (struct command){ COMMAND_CURSOR, .cursor = { .visible = GIVEN(cursor->visible),
							   .blink = GIVEN(cursor->blink),
							   .row = GIVEN(cursor->row),
							   .col = GIVEN(cursor->col),
							   .height = GIVEN(cursor->height) } });
}

static void write_canvas(struct writer *writer, const struct bitmap *canvas)
{
	uint8_t packed[BITMAP_MAX_BYTES];

	if (bitmap_is_blank(canvas))
		return;
	emit(writer, (struct command){ COMMAND_IMAGE,
				       .image = { .data = { packed, bitmap_pack(canvas, packed) },
						  .format = IMAGE_RAW,
						  .area.w = GIVEN(canvas->width),
						  .area.h = GIVEN(canvas->height) } });
}

/* It comes last, as any change would show a hidden screen again. */
static void write_expiry(struct writer *writer, const struct screen *screen)
{
	writer->screen_name = NULL;
	if (screen->expiry != EXPIRY_REMOVE || screen->hidden)
		emit(writer,
		     (struct command){ COMMAND_SCREEN, .screen = { .name = screen->name,
								   .expire = GIVEN(screen->expiry),
								   .hide = screen->hidden } });
}

/* A value that can go stale is not saved, as nothing tells its age. A graph keeps its past. */
static struct widget_args lasting_args(const struct widget *widget)
{
	struct widget_args args = *widget_args(widget);

	if (args.stale.value > 0 && widget_was_set(widget) && !args.value.list) {
		args.value = (struct value){ .is_null = true };
		args.data = (struct bytes){ 0 };
	}
	return args;
}

/*
 * Named widgets get their values afterwards, or the request might be over the limits. For that
 * reason one that has only a topic gets none: it waits for the broker.
 */
static void write_layout(struct writer *writer, const struct screen *screen)
{
	struct pool pool = { 0 };
	struct widget_args *widgets =
		pool_array(&pool, screen->layout->widget_count, sizeof(*widgets));
	struct command command = { .id = COMMAND_LAYOUT };

	for (size_t i = 0; widgets && i < screen->layout->widget_count; i++) {
		widgets[i] = lasting_args(screen->widgets[i]);
		if (widgets[i].name || topic_is_given(&widgets[i])) {
			widgets[i].value = (struct value){ 0 };
			widgets[i].data = (struct bytes){ 0 };
			widgets[i].items = (struct menu_items){ 0 };
		}
	}
	if (widgets && layout_describe(screen->layout, widgets, &command.layout, &pool) == 0)
		emit(writer, command);
	else if (writer->err == 0)
		writer->err = -ENOMEM;
	pool_release(&pool);
}

static void write_widgets(struct writer *writer, const struct screen *screen)
{
	if (screen->layout)
		write_layout(writer, screen);
	for (size_t i = 0; i < screen->widget_count; i++) {
		const struct widget *widget = screen->widgets[i];
		struct widget_args args = lasting_args(widget);

		if (!widget_placement(widget)->by_layout)
			emit(writer, (struct command){ COMMAND_WIDGET, .widget = args });
		else if (args.name && args.items.at)
			emit(writer,
			     (struct command){ COMMAND_WIDGET,
					       .widget = { args.name, .items = args.items } });
		else if (args.name && widget_was_set(widget))
			emit(writer,
			     (struct command){
				     COMMAND_WIDGET,
				     .widget = { args.name, .value = args.value, .data = args.data,
						 .format = args.data.at ? args.format : NULL } });
		if (args.name && args.stale.value > 0 && args.value.list && !args.value.is_null)
			emit(writer,
			     (struct command){ COMMAND_WIDGET,
					       .widget = { args.name, .value.is_null = true } });
	}
}

static void write_screen(struct writer *writer, const struct screen *screen)
{
	writer->screen_name = NULL;
	emit(writer,
	     (struct command){ COMMAND_SCREEN,
			       .screen = { .name = screen->name,
					   .priority = GIVEN(screen->priority),
					   .duration = GIVEN(screen->duration_ms / 1e3),
					   .ttl = GIVEN(screen->ttl_ms / 1e3),
					   .keys = { screen->takes_keys, screen->takes_keys } } });
	if (!screen->backlight)
		emit(writer,
		     (struct command){ COMMAND_SCREEN, .screen = { .name = screen->name,
								   .backlight = GIVEN(false) } });

	writer->screen_name = screen->name;
	write_canvas(writer, &screen->canvas);
	write_grid(writer, &screen->grid);
	write_widgets(writer, screen);
	write_expiry(writer, screen);
}

/* The first screen from *index on that outlasts its connection, or NULL. */
static const struct screen *next_lasting(const struct scene *scene, size_t *index)
{
	while (*index < scene->screen_count) {
		const struct screen *screen = scene->screens[(*index)++];

		if (screen->owner == NO_OWNER)
			return screen;
	}
	return NULL;
}

int dump_write(const struct scene *scene, dump_sink *sink, void *context)
{
	struct writer writer = { .sink = sink, .context = context };
	const struct screen *screen;
	const struct custom_glyph *glyph;

	write_appearance(&writer, &scene->appearance);
	write_light(&writer, &scene->light);
	for (size_t i = 0; (glyph = glyphs_at(scene->glyphs, i)); i++)
		write_glyph(&writer, glyph, scene->config->module);
	for (size_t i = 0; (screen = next_lasting(scene, &i));)
		write_screen(&writer, screen);
	return writer.err;
}

bool dump_is_same(const struct scene *a, const struct scene *b)
{
	const struct screen *screen;
	size_t i = 0, j = 0;

	do {
		screen = next_lasting(a, &i);
		if (screen != next_lasting(b, &j))
			return false;
	} while (screen);
	return scene_same_style(a, b) && a->startup.is_known == b->startup.is_known &&
	       a->startup.crc == b->startup.crc;
}
