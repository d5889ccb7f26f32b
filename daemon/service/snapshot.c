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

static int answer_with_glass(const struct query *query)
{
	const struct service *service = query->service;
	bool covered = compose_hides_screen(&service->announced, service_now(service));
	struct bitmap picture;

	panel_glass(service->config.panel, &picture);
	return answer_with(query, &picture, covered ? NULL : &service->visible->grid);
}

static int begin_composing(const struct query *query)
{
	const struct snapshot_args *args = &query->command->snapshot;
	const char *name = query->command->screen_name;
	const struct screen *screen =
		name ? scene_require(query->draft, name, "screen", query->problem)
		     : query_visible(query);

	if (!screen)
		return -EINVAL;
	if (args->page.value >= screen->pages)
		return problem_set(query->problem, PROBLEM_BAD_FIELD, "page",
				   "page is %d; the screen \"%s\" has pages 0 to %d",
				   args->page.value, screen->name, screen->pages - 1);
	query->snapshot->composer = malloc(sizeof(struct composer));
	if (!query->snapshot->composer)
		return problem_no_memory(query->problem);
	composer_begin(query->snapshot->composer, query->draft, screen,
		       VALUE_OR(args->page, name ? PAGE_ON_SHOW : PAGE_OR_COVER),
		       service_now(query->service));
	return 0;
}

static int answer_with_model(const struct query *query, const struct composer *composer)
{
	const struct grid *grid = composer->screen ? &composer->screen->grid : NULL;
	struct bitmap picture;
	struct frame frame;

	composer_finish(composer, &frame);
	if (query->command->snapshot.layer == SNAPSHOT_GRAPHICS)
		return answer_with(query, &frame.graphics, grid);
	frame.blink_hidden = false;
	frame_render(&frame, service_module(query->service), &picture);
	return answer_with(query, &picture, grid);
}

int query_snapshot(const struct query *query)
{
	struct snapshot_work *work = query->snapshot;
	int err = 0;

	if (query->command->snapshot.source == SOURCE_GLASS)
		return answer_with_glass(query);
	if (!work->composer)
		err = begin_composing(query);
	if (err < 0)
		return err;
	if (work->must_be_quick && composer_is_slow(work->composer))
		work->was_left_out = true;
	else if (composer_step(work->composer))
		err = answer_with_model(query, work->composer);
	else
		return -EAGAIN;
	free(work->composer);
	work->composer = NULL;
	return err;
}
