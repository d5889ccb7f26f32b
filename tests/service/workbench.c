#include "tests/service/workbench.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/scene/state/store.h"
#include "tests/support/quotes.h"

static struct moment read_clock(void *bench)
{
	return ((struct workbench *)bench)->now;
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	const char *mark = notice->kind == NOTICE_SHOWN	   ? "+"
			   : notice->kind == NOTICE_HIDDEN ? "-"
							   : "!";
	struct workbench *bench = observer->context;
	size_t length = strlen(bench->events);

	bench->frames += notice->kind == NOTICE_FRAME;
	if (notice->screen && notice->kind != NOTICE_KEY)
		snprintf(bench->events + length, sizeof(bench->events) - length, "%s%s ", mark,
			 notice->screen);
}

static bool on_step(void *context)
{
	struct workbench *bench = context;
	const char *message = bench->message;

	bench->message = NULL;
	return message &&
	       session_take_json(bench->session, double_quoted(message).text, strlen(message));
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	(void)request, (void)reply;
	ck_assert_msg(!problem, "%s", problem ? problem->message : "");
	((struct workbench *)context)->answered = true;
}

static void start_panel(struct workbench *bench)
{
	struct display_config *display = &bench->display;
	struct reason reason;
	const char *setting;

	ck_assert_int_eq(module_init(&display->module, module_model_at(0), 8, &reason), 0);
	ck_assert_int_eq(wiring_complete(&display->wiring, &display->module, &setting, &reason), 0);
	ck_assert_int_eq(cell_font_open(&bench->panel_font, 8, 16, &reason), 0);
	display->glyphs = cell_font_source(bench->panel_font);
	ck_assert_int_eq(panel_start(&bench->panel, display, 0, &reason), 0);
}

struct workbench *workbench_new(bool saves)
{
	static const struct session_ops ops = { .step = on_step, .done = on_done };
	struct workbench *bench = calloc(1, sizeof(*bench));
	struct service_config config = { .max_fps = 20, .clock = read_clock };
	struct reason reason;

	ck_assert_ptr_nonnull(bench);
	bench->now = (struct moment){ .ms = 1000000, .wall_ms = INT64_C(1700000000) * 1000 };
	bench->base = event_base_new();
	start_panel(bench);
	bench->icons = icons_new(ICON_FONT_DEFAULT);
	ck_assert_int_eq(fonts_open(&bench->fonts, NULL, 0, &reason), 0);
	ck_assert_int_eq(cell_font_open(&bench->grid_font, 8, 16, &reason), 0);
	if (saves) {
		config.state_dir = mkdtemp(strcpy(bench->state_dir, "/tmp/glcdd-XXXXXX"));
		snprintf(bench->state_path, sizeof(bench->state_path), "%s/" STORE_FILE_NAME,
			 bench->state_dir);
	}

	config.display = &bench->display;
	config.panel = bench->panel;
	config.fonts = bench->fonts;
	config.icons = bench->icons;
	config.cell_font = bench->grid_font;
	config.clock_context = bench;
	ck_assert_int_eq(service_start(&bench->service, bench->base, &config, &reason), 0);
	bench->session = session_new(bench->service, &ops, bench, true);
	bench->observer = (struct observer){ .notice = on_notice, .context = bench };
	service_observe(bench->service, &bench->observer);
	return bench;
}

void workbench_free(struct workbench *bench)
{
	session_free(bench->session);
	service_stop(bench->service);
	panel_stop(bench->panel);
	cell_font_close(bench->panel_font);
	cell_font_close(bench->grid_font);
	icons_free(bench->icons);
	fonts_close(bench->fonts);
	event_base_free(bench->base);
	if (bench->state_dir[0]) {
		unlink(bench->state_path);
		rmdir(bench->state_dir);
	}
	free(bench);
}

void workbench_send(struct workbench *bench, const char *message)
{
	bench->message = message;
	bench->answered = false;
	session_wake(bench->session);
	while (!bench->answered)
		event_base_loop(bench->base, EVLOOP_ONCE);
	service_tick(bench->service);
}

int64_t workbench_timer(struct workbench *bench)
{
	int64_t due_ms = service_tick(bench->service);

	return due_ms == NEVER ? NEVER : due_ms - bench->now.ms;
}

void workbench_wait(struct workbench *bench, int64_t ms)
{
	while (ms > 0) {
		int64_t timer_ms = workbench_timer(bench), step_ms = timer_ms < ms ? timer_ms : ms;

		ck_assert_int_gt(timer_ms, 0);
		bench->now.ms += step_ms;
		bench->now.wall_ms += step_ms;
		ms -= step_ms;
	}
	service_tick(bench->service);
}

struct bitmap workbench_glass(struct workbench *bench)
{
	struct bitmap glass;

	workbench_send(bench, "{'cmd':'snapshot','source':'glass'}");
	panel_glass(bench->panel, &glass);
	return glass;
}
