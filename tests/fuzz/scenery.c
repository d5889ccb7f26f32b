#include "tests/fuzz/scenery.h"

#include <stdlib.h>
#include <zlib.h>

#include "common/array.h"
#include "daemon/draw/cell_font.h"
#include "daemon/scene/compose.h"
#include "daemon/scene/state/format.h"
#include "daemon/scene/widgets/kind.h"
#include "protocol/encode.h"
#include "tests/fuzz/fuzz.h"

#define CHANGES_FOLLOWED 3

const struct scene_config *scenery_scene_config(unsigned int choice)
{
	static const struct {
		const char *model;
		int cell_width;
		bool has_backlight;
	} layouts[] = {
		{ "nhd-19232wg-btmi", 8, false },
		{ "nhd-240128wg", 6, false },
		{ "nhd-240128wg", 8, true },
		{ "st7920-128x64", 8, true },
	};
	/* Fonts take far longer to open than an input takes to run. */
	static struct scene_config configs[ARRAY_SIZE(layouts)];
	static struct module modules[ARRAY_SIZE(layouts)];
	size_t i = choice % ARRAY_SIZE(layouts);
	struct cell_font *font;
	struct reason reason;

	if (configs[i].module)
		return &configs[i];
	require(module_init(&modules[i], module_model_find(layouts[i].model), layouts[i].cell_width,
			    &reason) == 0 &&
			fonts_open(&configs[i].fonts, NULL, 0, &reason) == 0 &&
			cell_font_open(&font, modules[i].cell_width, modules[i].cell_height,
				       &reason) == 0,
		"%s", reason.text);
	configs[i].icons = icons_new(ICON_FONT_DEFAULT);
	require(configs[i].icons, "out of memory");
	configs[i].module = &modules[i];
	configs[i].has_backlight = layouts[i].has_backlight;
	configs[i].cell_font = font;
	return &configs[i];
}

int64_t scenery_compose(const struct scene *scene, const struct screen *screen, int page,
			struct moment now, struct frame *frame)
{
	struct composer composer;

	composer_begin(&composer, scene, screen, page, now);
	while (!composer_step(&composer))
		continue;
	return composer_finish(&composer, frame);
}

struct view {
	uint32_t crc; /* Of all in the frame that a driver would send. */
	int64_t changes_ms;
};

static struct view look(int page, const struct scene *scene, const struct screen *screen,
			int64_t at_ms)
{
	const struct module *module = scene->config->module;
	struct moment now = { .ms = at_ms,
			      .wall_ms = SCENERY_NOW.wall_ms + at_ms - SCENERY_NOW.ms };
	struct frame frame;
	struct view view = { .changes_ms = scenery_compose(scene, screen, page, now, &frame) };
	const struct cursor *cursor = &frame.cursor;
	const struct appearance *appearance = &frame.appearance;
	const int modes[] = {
		cursor->visible, cursor->blink,	     cursor->row,	    cursor->col,
		cursor->height,	 appearance->on,     appearance->backlight, appearance->invert,
		appearance->mix, frame.blink_hidden,
	};

	view.crc = crc32_z(0, (const Bytef *)modes, sizeof(modes));
	view.crc = crc32_z(view.crc, frame.graphics.rows[0], sizeof(frame.graphics.rows));
	for (int row = 0; row < module->rows; row++)
		view.crc = crc32_z(view.crc, (const Bytef *)frame.cells[row],
				   module->cols * sizeof(struct cell));
	return view;
}

static uint32_t add_widget(uint32_t crc, const struct widget *widget)
{
	char *line =
		encode_command(&(struct command){ COMMAND_WIDGET, .widget = *widget_args(widget) });

	require(line, "out of memory");
	crc = crc32_z(crc, (const Bytef *)line, strlen(line));
	free(line);
	return crc32_z(crc, (const Bytef *)widget_placement(widget), sizeof(struct placement));
}

uint32_t scenery_fingerprint(const struct scene *scene)
{
	uint32_t crc = crc32_z(0, (const Bytef *)scene, sizeof(*scene));
	const struct custom_glyph *glyph;

	for (size_t i = 0; (glyph = glyphs_at(scene->glyphs, i)); i++)
		crc = crc32_z(crc, (const Bytef *)glyph, sizeof(*glyph));
	for (size_t i = 0; i < scene->screen_count; i++) {
		const struct screen *screen = scene->screens[i];

		crc = crc32_z(crc, (const Bytef *)screen, sizeof(*screen));
		for (size_t j = 0; j < screen->widget_count; j++)
			crc = add_widget(crc, screen->widgets[j]);
	}
	return crc;
}

static void follow_changes(int page, const struct scene *scene, const struct screen *screen)
{
	int64_t now_ms = SCENERY_NOW.ms;

	for (int i = 0; i < CHANGES_FOLLOWED && now_ms != NEVER; i++) {
		struct view view = look(page, scene, screen, now_ms);
		int64_t last_ms = view.changes_ms == NEVER ? now_ms + 1000001 : view.changes_ms - 1;

		require(view.changes_ms > now_ms, "the timer of %s is not in the future",
			screen->name);
		require(!scene->appearance.on || look(page, scene, screen, last_ms).crc == view.crc,
			"%s changes before its timer", screen->name);
		now_ms = view.changes_ms;
	}
}

void require_honest_timers(const struct scene *scene)
{
	for (size_t i = 0; i < scene->screen_count; i++)
		follow_changes(PAGE_ON_SHOW, scene, scene->screens[i]);
	if (notifications_current(&scene->notifications, SCENERY_NOW.ms))
		follow_changes(PAGE_OR_COVER, scene, scene->screens[0]);
}

/* The caller frees the text. */
static char *save(const struct scene *scene, size_t *size)
{
	char *text;
	FILE *file = open_memstream(&text, size);
	uint32_t crc;

	require(file && state_write(scene, file, &crc) == 0 && fclose(file) == 0,
		"the scene cannot be saved");
	return text;
}

/* A menu's values are saved, but it starts again on its first item. */
static bool has_menu_in_use(const struct screen *screen)
{
	for (size_t i = 0; i < screen->widget_count; i++) {
		const struct menu_place *place = &screen->widgets[i]->menu.place;

		if (screen->widgets[i]->kind == &menu_kind &&
		    (place->depth || place->rows[0] || place->is_editing))
			return true;
	}
	return false;
}

static void require_same_screen(const struct scene *scene, const struct screen *screen,
				const struct scene *restored)
{
	const struct screen *twin = scene_find(restored, screen->name);

	require(twin, "the screen %s is lost", screen->name);
	if (has_menu_in_use(screen))
		return;
	require(twin->empty == screen->empty &&
			look(PAGE_ON_SHOW, restored, twin, SCENERY_NOW.ms).crc ==
				look(PAGE_ON_SHOW, scene, screen, SCENERY_NOW.ms).crc,
		"the screen %s looks different once restored", screen->name);
}

/* Returns the state's text, which the caller frees. */
static char *restart(const struct scene *scene, struct scene *restored)
{
	struct reason reason;
	size_t size;
	char *text = save(scene, &size);

	require(scene_init(restored, scene->config) == 0, "out of memory");
	require(state_read(restored, text, size, SCENERY_NOW.ms, &reason) == STATE_RESTORED,
		"%s\n%s", reason.text, text);
	return text;
}

static bool may_go_stale(const struct scene *scene)
{
	for (size_t i = 0; i < scene->screen_count; i++)
		for (size_t j = 0; j < scene->screens[i]->widget_count; j++)
			if (widget_args(scene->screens[i]->widgets[j])->stale.value > 0)
				return true;
	return false;
}

static void require_same_after_restart(const struct scene *scene)
{
	struct scene restored;
	size_t size;
	char *text = restart(scene, &restored), *again;

	for (size_t i = 0; i < scene->screen_count; i++)
		require_same_screen(scene, scene->screens[i], &restored);

	again = save(&restored, &size);
	require(strcmp(text, again) == 0, "this state:\n%swas saved again as:\n%s", text, again);
	free(again);
	free(text);
	scene_release(&restored);
}

/* The first restart is meant to lose the values that can go stale. */
void require_survives_restart(const struct scene *scene)
{
	struct scene first = { 0 };

	if (may_go_stale(scene))
		free(restart(scene, &first));
	require_same_after_restart(first.config ? &first : scene);
	scene_release(&first);
}
