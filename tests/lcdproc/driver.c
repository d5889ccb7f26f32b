#include "tests/lcdproc/driver.h"

#include <check.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/limit.h"
#include "daemon/scene/edit/edit.h"

#define SCREEN_NAME "lcdproc:1:s"

static void on_reply(void *context, const char *line)
{
	struct driver *driver = context;

	snprintf(driver->last_reply, sizeof(driver->last_reply), "%s", line);
}

static void on_event(void *context, const char *line)
{
	struct driver *driver = context;

	snprintf(driver->last_event, sizeof(driver->last_event), "%s", line);
}

static bool on_reserve(void *context, size_t commands)
{
	struct driver *driver = context;

	driver->largest_batch = MAX(driver->largest_batch, commands);
	return true;
}

static void run_due_batches(struct driver *driver)
{
	struct request request;

	while (lp_client_next_batch(driver->client, &request, driver->now_ms) > 0) {
		struct edit edit = { .draft = &driver->scene,
				     .owner = 1,
				     .now_ms = driver->now_ms };
		struct problem problem;

		for (size_t i = 0; i < request.count; i++)
			if (edit_apply(&edit, &request.commands[i], &problem) < 0)
				ck_abort_msg("command %zu: %s", i, problem.message);
		scene_seal(&driver->scene, driver->now_ms);
		lp_client_done(driver->client, NULL, driver->now_ms);
		request_release(&request);
		driver->batches++;
	}
}

struct driver *driver_new(const char *module, bool native, bool has_backlight)
{
	struct driver *driver = calloc(1, sizeof(*driver));
	struct reason reason;

	ck_assert_ptr_nonnull(driver);
	ck_assert_int_eq(module_init(&driver->module, module_model_find(module), 8, &reason), 0);
	driver->scene_config =
		(struct scene_config){ .module = &driver->module, .has_backlight = has_backlight };
	ck_assert_int_eq(fonts_open(&driver->scene_config.fonts, NULL, 0, &reason), 0);
	ck_assert_int_eq(scene_init(&driver->scene, &driver->scene_config), 0);
	driver->client = lp_client_new(&(struct lp_client_config){
		lp_grid_of(&driver->scene_config, native), 1, "", on_reply, on_event, on_reserve,
		driver, NULL, lp_shared_new(false), NULL });
	driver_say(driver, "hello");
	ck_assert_str_eq(driver_say(driver, "screen_add s"), "success");
	return driver;
}

void driver_free(struct driver *driver)
{
	struct lp_shared *shared = driver->client->config.shared;

	lp_client_free(driver->client);
	lp_shared_free(shared);
	scene_release(&driver->scene);
	fonts_close(driver->scene_config.fonts);
	free(driver);
}

const char *driver_say(struct driver *driver, const char *format, ...)
{
	char line[LP_LIMIT_LINE_BYTES + 1];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	driver->last_reply[0] = '\0';
	lp_client_run(driver->client, line, driver->now_ms);
	run_due_batches(driver);
	return driver->last_reply;
}

void driver_wait(struct driver *driver, int64_t ms)
{
	int64_t end_ms = driver->now_ms + ms, due_ms;

	while ((due_ms = lp_client_due(driver->client)) <= end_ms) {
		driver->now_ms = MAX(driver->now_ms, due_ms);
		run_due_batches(driver);
	}
	driver->now_ms = end_ms;
}

void driver_show(struct driver *driver, bool shown)
{
	lp_client_screen_shown(driver->client, SCREEN_NAME, shown, driver->now_ms);
}

const struct screen *driver_screen(const struct driver *driver)
{
	return scene_find(&driver->scene, SCREEN_NAME);
}
