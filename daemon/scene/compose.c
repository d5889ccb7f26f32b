#include "daemon/scene/compose.h"

#include <assert.h>
#include <sys/param.h>

#define BLINK_PHASE_MS 500
#define LEAST_WIDGET_DOTS 1024 /* What one costs, however small. */
#define STEP_DOTS (2L * BITMAP_MAX_WIDTH * BITMAP_MAX_HEIGHT)

static void compose_cell(const struct scene *scene, const struct grid *grid, int row, int col,
			 struct cell *cell)
{
	struct character written = grid_character(grid, row, col), shown = written;
	const struct custom_glyph *custom = glyphs_find(scene->glyphs, written.codepoint);
	struct cell_dots dots[2];
	bool right;

	character_shape(&shown);
	cell->codepoint = shown.codepoint;
	cell->flags = grid_row(grid, row)[col].flags;
	right = cell->flags & CELL_WIDE_RIGHT;
	if (custom || shown.mark_count)
		cell->flags |= CELL_CUSTOM;
	if (custom) {
		cell->dots = custom->dots[right];
	} else if (written.codepoint != ' ' || written.mark_count) {
		cell_font_draw(scene->config->cell_font, &written, dots);
		cell->dots = dots[right];
	}
}

/* Returns whether anything blinks. */
static bool compose_grid(const struct scene *scene, const struct grid *grid, struct frame *frame)
{
	bool blinks = grid->cursor.visible && grid->cursor.blink;

	frame->cursor = grid->cursor;
	for (int row = 0; row < grid->rows; row++) {
		const struct grid_cell *cells = grid_row(grid, row);

		for (int col = 0; col < grid->cols; col++) {
			if (!grid_cell_is_blank(cells[col]))
				compose_cell(scene, grid, row, col, &frame->cells[row][col]);
			blinks |= !!(cells[col].flags & CELL_BLINK);
		}
	}
	return blinks;
}

static bool has_dots_within(const struct bitmap *bitmap, struct rect area)
{
	area = rect_intersect(area, rect_of(bitmap));
	for (int y = area.y; y < area.y + area.h; y++)
		for (int x = 0; x < area.w; x += 8)
			if (bitmap_get_eight(bitmap, area.x + x, y) >> MAX(x + 8 - area.w, 0))
				return true;
	return false;
}

static long dots_of(const struct widget *widget)
{
	return MAX((long)widget_box(widget).w * widget_box(widget).h, LEAST_WIDGET_DOTS);
}

/* A widget that later ones cover wholly is neither painted nor waited for. */
static void choose_widgets(struct composer *composer, int page)
{
	const struct screen *screen = composer->screen;
	struct bitmap uncovered;

	bitmap_init(&uncovered, screen->canvas.width, screen->canvas.height);
	bitmap_invert(&uncovered);
	for (size_t i = screen->widget_count; i-- > 0;) {
		const struct placement *placement = widget_placement(screen->widgets[i]);

		composer->shows[i] = (!placement->by_layout || placement->page == page) &&
				     has_dots_within(&uncovered, placement->box);
		if (!composer->shows[i])
			continue;
		draw_fill(&uncovered, placement->box, COLOR_OFF);
		composer->dots_left += dots_of(screen->widgets[i]);
	}
}

bool compose_hides_screen(const struct scene *scene, struct moment now)
{
	return scene->appearance.on &&
	       (scene->splash || notifications_current(&scene->notifications, now.ms));
}

void composer_begin(struct composer *composer, const struct scene *scene,
		    const struct screen *screen, int page, struct moment now)
{
	const struct turn *turn = &scene->turns.current;
	bool has_turn = screen->serial == turn->serial;

	*composer = (struct composer){ .scene = scene, .now = now, .changes_ms = NEVER };
	if (page == PAGE_OR_COVER && compose_hides_screen(scene, now))
		return;
	if (page < 0)
		page = has_turn ? turn->page : 0;
	if (has_turn && page == turn->page) {
		composer->now.turn_ms = turn->since_ms;
		composer->now.round = scene->turns.round;
	}
	composer->screen = screen;
	composer->graphics = screen->canvas;
	if (screen->widget_count)
		choose_widgets(composer, page);
}

bool composer_is_slow(const struct composer *composer)
{
	return composer->dots_left > STEP_DOTS;
}

bool composer_step(struct composer *composer)
{
	long goal = MAX(composer->dots_left - STEP_DOTS, 0);

	for (; composer->dots_left > goal; composer->next++) {
		const struct widget *widget = composer->screen->widgets[composer->next];
		int64_t changes_ms;

		if (!composer->shows[composer->next])
			continue;
		changes_ms = widget_paint(widget, &composer->graphics, composer->now);
		composer->changes_ms = MIN(composer->changes_ms, changes_ms);
		composer->dots_left -= dots_of(widget);
	}
	return !composer->dots_left;
}

static void begin_frame(const struct scene *scene, bool may_light, struct frame *frame)
{
	frame_init(frame, scene->config->module);
	frame->appearance = scene->appearance;
	frame->brightness =
		may_light && scene->appearance.backlight ? light_level(&scene->light) : 0;
	frame->appearance.backlight = frame->brightness > 0;
}

static int64_t compose_cover(const struct scene *scene, int64_t now_ms, struct frame *frame)
{
	const struct queued_notification *cover =
		notifications_current(&scene->notifications, now_ms);

	begin_frame(scene, true, frame);
	frame->appearance.mix = MIX_XOR; /* AND with the blank grid would hide it. */
	if (cover)
		return notification_paint(cover, &frame->graphics, now_ms);
	frame->graphics = *scene->splash;
	return NEVER;
}

int64_t composer_finish(const struct composer *composer, struct frame *frame)
{
	int64_t next_ms = composer->changes_ms, phase = composer->now.ms / BLINK_PHASE_MS;

	assert(!composer->dots_left);
	if (!composer->screen)
		return compose_cover(composer->scene, composer->now.ms, frame);
	begin_frame(composer->scene, composer->screen->backlight, frame);
	frame->graphics = composer->graphics;
	if (compose_grid(composer->scene, &composer->screen->grid, frame)) {
		frame->blink_hidden = phase % 2;
		next_ms = MIN(next_ms, (phase + 1) * BLINK_PHASE_MS);
	}
	return frame->appearance.on ? next_ms : NEVER;
}
