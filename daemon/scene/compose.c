#include "daemon/scene/compose.h"

#include <sys/param.h>

#define BLINK_PHASE_MS 500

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

/* One that later ones cover wholly is neither painted nor waited for. */
static int64_t paint_widgets(const struct screen *screen, int page, struct moment now,
			     struct bitmap *bitmap)
{
	bool shows[LIMIT_SCREEN_WIDGETS];
	struct bitmap uncovered;
	int64_t next_ms = NEVER;

	bitmap_init(&uncovered, bitmap->width, bitmap->height);
	bitmap_invert(&uncovered);
	for (size_t i = screen->widget_count; i-- > 0;) {
		const struct placement *placement = widget_placement(screen->widgets[i]);

		shows[i] = (!placement->by_layout || placement->page == page) &&
			   has_dots_within(&uncovered, placement->box);
		if (shows[i])
			draw_fill(&uncovered, placement->box, COLOR_OFF);
	}
	for (size_t i = 0; i < screen->widget_count; i++) {
		int64_t changes_ms =
			shows[i] ? widget_paint(screen->widgets[i], bitmap, now) : NEVER;

		next_ms = MIN(next_ms, changes_ms);
	}
	return next_ms;
}

static void begin_frame(const struct scene *scene, bool may_light, struct frame *frame)
{
	frame_init(frame, scene->config->module);
	frame->appearance = scene->appearance;
	frame->brightness =
		may_light && scene->appearance.backlight ? light_level(&scene->light) : 0;
	frame->appearance.backlight = frame->brightness > 0;
}

int64_t compose_page(const struct scene *scene, const struct screen *screen, int page,
		     struct moment now, struct frame *frame)
{
	int64_t next_ms = NEVER;

	begin_frame(scene, screen->backlight, frame);
	if (screen->serial == scene->turns.current.serial && page == scene->turns.current.page)
		now.turn_ms = scene->turns.current.since_ms;
	frame->graphics = screen->canvas;
	if (screen->widget_count)
		next_ms = paint_widgets(screen, page, now, &frame->graphics);
	if (compose_grid(scene, &screen->grid, frame)) {
		int64_t phase = now.ms / BLINK_PHASE_MS;

		frame->blink_hidden = phase % 2;
		next_ms = MIN(next_ms, (phase + 1) * BLINK_PHASE_MS);
	}
	return frame->appearance.on ? next_ms : NEVER;
}

bool compose_hides_screen(const struct scene *scene, struct moment now)
{
	return scene->appearance.on &&
	       (scene->splash || notifications_current(&scene->notifications, now.ms));
}

int64_t compose_screen(const struct scene *scene, const struct screen *screen, struct moment now,
		       struct frame *frame)
{
	const struct turn *turn = &scene->turns.current;

	return compose_page(scene, screen, screen->serial == turn->serial ? turn->page : 0, now,
			    frame);
}

int64_t compose_glass(const struct scene *scene, const struct screen *screen, struct moment now,
		      struct frame *frame)
{
	const struct queued_notification *cover =
		notifications_current(&scene->notifications, now.ms);

	if (!compose_hides_screen(scene, now))
		return compose_screen(scene, screen, now, frame);

	begin_frame(scene, true, frame);
	frame->appearance.mix = MIX_XOR; /* AND with the blank grid would hide it. */
	if (cover)
		return notification_paint(cover, &frame->graphics, now.ms);
	frame->graphics = *scene->splash;
	return NEVER;
}
