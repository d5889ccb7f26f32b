/* The snapshot command. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/draw/export.h"
#include "daemon/scene/compose.h"
#include "daemon/service/queries.h"
#include "protocol/base64.h"
#include "protocol/json.h"

static cJSON *encode_picture(const struct bitmap *picture, enum snapshot_format format,
			     const struct module *module)
{
	size_t size;
	uint8_t *file = export_bitmap(picture, format, module->look, &size);
	char *text = file ? base64_encode(file, size) : NULL;
	cJSON *string = text ? cJSON_CreateString(text) : NULL;

	free(text);
	free(file);
	return string;
}

/* With no grid, they are blank. */
static cJSON *encode_rows(const struct grid *grid, const struct module *module)
{
	cJSON *rows = cJSON_CreateArray();
	bool whole = true;

	for (int row = 0; row < module->rows && whole; row++) {
		char text[GRID_ROW_BYTES];

		if (grid)
			grid_spell_row(grid, row, text);
		else
			snprintf(text, sizeof(text), "%*s", module->cols, "");
		whole = json_add(rows, NULL, cJSON_CreateString(text));
	}
	return json_whole(rows, whole);
}

static int answer_with(const struct query *query, const struct bitmap *picture,
		       const struct grid *grid)
{
	const struct module *module = service_module(query->service);
	int err;

	if (query->command->snapshot.picture) {
		*query->command->snapshot.picture = *picture;
		return 0;
	}
	err = query_add_size(query, module->width, module->height);
	if (err == 0 &&
	    !(json_add(query->result, "data",
		       encode_picture(picture, query->command->snapshot.format, module)) &&
	      json_add(query->result, "rows", encode_rows(grid, module))))
		err = problem_no_memory(query->problem);
	return err;
}

int query_snapshot(const struct query *query)
{
	const struct snapshot_args *args = &query->command->snapshot;
	const char *name = query->command->screen_name;
	struct moment now = service_now(query->service);
	const struct screen *screen;
	struct bitmap picture;
	const struct grid *grid;
	struct frame frame;
	bool covered;

	if (args->source == SOURCE_GLASS) {
		panel_glass(query->service->config.panel, &picture);
		covered = compose_hides_screen(&query->service->announced, now);
		return answer_with(query, &picture,
				   covered ? NULL : &query->service->visible->grid);
	}

	screen = name ? scene_require(query->draft, name, "screen", query->problem)
		      : query_visible(query);
	if (!screen)
		return -EINVAL;
	covered = !name && !args->page.given && compose_hides_screen(query->draft, now);
	grid = covered ? NULL : &screen->grid;
	if (args->page.value >= screen->pages)
		return problem_set(query->problem, PROBLEM_BAD_FIELD, "page",
				   "page is %d; the screen \"%s\" has pages 0 to %d",
				   args->page.value, screen->name, screen->pages - 1);
	if (args->page.given)
		compose_page(query->draft, screen, args->page.value, now, &frame);
	else if (name)
		compose_screen(query->draft, screen, now, &frame);
	else
		compose_glass(query->draft, screen, now, &frame);
	if (args->layer == SNAPSHOT_GRAPHICS)
		return answer_with(query, &frame.graphics, grid);
	frame.blink_hidden = false;
	frame_render(&frame, service_module(query->service), &picture);
	return answer_with(query, &picture, grid);
}
