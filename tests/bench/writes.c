/*
 * What the planners spend on frames drawn with real fonts, beside a full repaint and the best
 * update in place, and how long they think. No bus is involved.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "backends/driver.h"
#include "backends/st7920/planner.h"
#include "backends/t6963c/planner.h"
#include "common/array.h"
#include "daemon/draw/cell_font.h"
#include "tests/bench/writes_workloads.h"

#define FRAMES 200

static const struct setup {
	const char *module;
	int cell_width;
	bool read;
} setups[] = {
	{ "nhd-19232wg-btmi", 8, false }, { "st7920-128x64", 8, false },
	{ "nhd-240128wg", 8, true },	  { "nhd-240128wg", 8, false },
	{ "nhd-240128wg", 6, true },	  { "nhd-240128wg", 6, false },
};

struct run {
	struct display_config config;
	struct st7920_planner st7920;
	struct t6963c_planner t6963c;
	struct bus_op ops[PLAN_MAX_OPS];
	struct easel easel;
};

enum means { IN_PLACE, WINDOW, WINDOW_AND_TILES };

/* Means over the frames after the first. Cost is in data bytes. */
struct result {
	double writes, cost, plan_us;
};

static void die(const struct reason *reason)
{
	(void)fprintf(stderr, "%s\n", reason->text);
	exit(EXIT_FAILURE);
}

static double cpu_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static struct result measure(struct run *run, const struct workload *workload, enum means means)
{
	bool is_st7920 = run->config.module.controller->id == CONTROLLER_ST7920;
	struct result result = { 0 };

	run->config.hardware_scroll = means != IN_PLACE;
	run->config.tiles = means == WINDOW_AND_TILES;
	if (is_st7920)
		st7920_planner_init(&run->st7920, &run->config, NULL);
	else
		t6963c_planner_init(&run->t6963c, &run->config);
	frame_init(&run->easel.frame, &run->config.module);

	for (int tick = 0; tick <= FRAMES; tick++) {
		struct plan plan = plan_start(&run->config.wiring, run->ops);
		double start_us;

		workload->draw(&run->easel, tick);
		start_us = cpu_us();
		if (is_st7920)
			st7920_plan_frame(&run->st7920, &run->easel.frame, &plan);
		else
			t6963c_plan_frame(&run->t6963c, &run->easel.frame, &plan);
		if (tick == 0)
			continue;
		result.plan_us += (cpu_us() - start_us) / FRAMES;
		result.writes += (double)plan.count / FRAMES;
		result.cost += (double)plan.cost / plan.costs.data / FRAMES;
	}
	return result;
}

static void configure(struct display_config *config, const struct setup *setup)
{
	struct reason reason;
	const char *setting;

	*config = (struct display_config){ .wiring.read = setup->read };
	if (module_init(&config->module, module_model_find(setup->module), setup->cell_width,
			&reason) < 0 ||
	    wiring_complete(&config->wiring, &config->module, &setting, &reason) < 0)
		die(&reason);
}

static void report(struct run *run)
{
	const struct module *module = &run->config.module;
	const struct wiring *wiring = &run->config.wiring;
	unsigned int repaint = module->controller->driver->repaint_writes(module);
	double slowest_us = 0;

	printf("\n%s, %d-dot cells, %s: a full repaint is %u writes\n", module->name,
	       module->cell_width, wiring->read ? "polled" : "write-only", repaint);
	printf("%-12s %9s %9s %9s %9s %7s %9s\n", "workload", "writes", "cost", "no tiles",
	       "in place", "gain", "plan, us");
	for (const struct workload *workload = workloads; workload->name; workload++) {
		struct result in_place = measure(run, workload, IN_PLACE);
		struct result untiled = measure(run, workload, WINDOW);
		struct result best = measure(run, workload, WINDOW_AND_TILES);

		printf("%-12s %9.1f %9.1f %9.1f %9.1f %7.2f %9.0f\n", workload->name, best.writes,
		       best.cost, untiled.cost, in_place.cost, in_place.cost / best.cost,
		       best.plan_us);
		slowest_us = fmax(slowest_us, best.plan_us);
	}
	if (!wiring->read)
		printf("the slowest planning takes %.2f%% of the time that a full repaint does\n",
		       100 * slowest_us / (repaint * wiring->byte_us));
}

int main(void)
{
	struct reason reason = { "out of memory" };
	struct run *run = calloc(1, sizeof(*run));
	struct icons *icons;

	if (!run || fonts_open(&run->easel.fonts, NULL, 0, &reason) < 0)
		die(&reason);
	icons = icons_new(ICON_FONT_DEFAULT);
	if (!icons)
		die(&reason);
	printf("Means of %d frames. Cost weighs each write by its wait, in data bytes.\n", FRAMES);
	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		const struct module *module = &run->config.module;
		struct cell_font *cell_font;

		configure(&run->config, &setups[i]);
		if (cell_font_open(&cell_font, module->cell_width, module->cell_height, &reason) <
		    0)
			die(&reason);
		run->easel.module = module;
		run->easel.glyphs = cell_font_source(cell_font);
		run->easel.scene_config = (struct scene_config){
			.module = module,
			.fonts = run->easel.fonts,
			.icons = icons,
			.cell_font = cell_font,
		};
		report(run);
		scene_release(&run->easel.scene);
		cell_font_close(cell_font);
	}
	icons_free(icons);
	fonts_close(run->easel.fonts);
	free(run);
	return EXIT_SUCCESS;
}
