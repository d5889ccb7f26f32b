/* The example layouts, with values that change as their sources' would. */
#include <err.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/array.h"
#include "common/text_file.h"
#include "daemon/scene/compose.h"
#include "daemon/scene/edit/edit.h"
#include "protocol/request.h"
#include "tests/bench/writes_workloads.h"
#include "tests/support/quotes.h"
#include "tests/support/random.h"

#define FILE_MAX_BYTES 65536
#define REQUEST_MAX_BYTES 512
#define SECOND_MS INT64_C(1000)
#define MINUTE_MS (60 * SECOND_MS)
#define START_WALL_MS (INT64_C(1700000000) * SECOND_MS)

static void apply(struct easel *easel, const char *message)
{
	struct edit edit = { .draft = &easel->scene, .now_ms = easel->now.ms };
	const struct command *command;
	struct problem problem;
	struct request request;
	int status = -EAGAIN;

	if (request_parse(&request, message, &problem) < 0 ||
	    request_decode(&request, &problem) < 0 ||
	    request_command(&request, 0, &command, &problem) < 0)
		errx(EXIT_FAILURE, "%s", problem.message);
	while (status == -EAGAIN)
		status = edit_apply(&edit, command, &problem);
	if (status < 0)
		errx(EXIT_FAILURE, "%s", problem.message);
	edit_release(&edit);
	request_release(&request);
}

/* Moves the clock on, or at first starts a scene with that file's layout. */
static void begin(struct easel *easel, const char *name, int tick, int64_t step_ms)
{
	char path[sizeof(EXAMPLE_LAYOUTS) + 32], *text;
	struct reason reason = { "out of memory" };

	easel->now =
		(struct moment){ .ms = tick * step_ms, .wall_ms = START_WALL_MS + tick * step_ms };
	if (tick > 0)
		return;
	(void)snprintf(path, sizeof(path), EXAMPLE_LAYOUTS "/%s.json", name);
	scene_release(&easel->scene);
	if (scene_init(&easel->scene, &easel->scene_config) < 0 ||
	    text_file_load(path, FILE_MAX_BYTES, &text, &reason) < 0)
		errx(EXIT_FAILURE, "%s: %s", path, reason.text);
	apply(easel, text);
	free(text);
}

/* Sets values, written with single quotes, and draws the first page. */
__attribute__((format(printf, 2, 3))) static void set(struct easel *easel, const char *format, ...)
{
	char values[REQUEST_MAX_BYTES], message[2 * REQUEST_MAX_BYTES];
	struct composer composer;
	va_list arguments;

	va_start(arguments, format);
	(void)vsnprintf(values, sizeof(values), format, arguments);
	va_end(arguments);
	(void)snprintf(message, sizeof(message), "{'cmd':'set','screen':'%s','values':{%s}}",
		       easel->scene.screens[1]->name, values);
	apply(easel, double_quoted(message).text);
	scene_seal(&easel->scene, easel->now.ms);
	composer_begin(&composer, &easel->scene, easel->scene.screens[1], 0, easel->now);
	while (!composer_step(&composer))
		continue;
	composer_finish(&composer, &easel->frame);
}

/* Between -1 and 1: a slow swing, and some noise. */
static double wander(int tick, int period)
{
	struct random random = { tick * 100 + period };

	return 0.8 * sin(tick * 2 * M_PI / period) + random_between(&random, -20, 20) / 100.0;
}

void draw_weather(struct easel *easel, int tick)
{
	static const char *const skies[] = { "partlycloudy", "cloudy", "rainy", "sunny" };

	begin(easel, "weather", tick, MINUTE_MS);
	set(easel, "'sky':'%s','outside':%.2f,'humidity':%.0f,'wind':%.1f,'rain':%.1f",
	    skies[tick / 40 % ARRAY_SIZE(skies)], 18 + 2 * wander(tick, 300),
	    63 + 6 * wander(tick, 170), 5 + 4 * wander(tick, 23), fmax(wander(tick, 90), 0));
}

void draw_monitor(struct easel *easel, int tick)
{
	begin(easel, "monitor", tick, SECOND_MS);
	set(easel, "'cpu':%.1f,'memory':%.1f,'disk':81,'heat':%.2f", 40 + 35 * wander(tick, 31),
	    62 + 3 * wander(tick, 140), 50 + 5 * wander(tick, 47));
}

void draw_now_playing(struct easel *easel, int tick)
{
	static const char *const tracks[] = { "Clair de lune", "Arabesque", "La mer" };

	begin(easel, "now-playing", tick, SECOND_MS);
	set(easel, "'track':'%s','position':%.1f", tracks[tick / 150 % ARRAY_SIZE(tracks)],
	    tick % 150 / 1.5);
}

/* A bus leaves every six minutes, and the others move up. */
void draw_departures(struct easel *easel, int tick)
{
	static const char *const buses[] = { "'12','Station'", "'7','University'", "'N3','Airport'",
					     "'12','Harbour'", "'44','Old Town'" };
	char rows[REQUEST_MAX_BYTES];
	size_t length = 0;

	begin(easel, "departures", tick, MINUTE_MS);
	for (int i = 0; i < (int)ARRAY_SIZE(buses); i++)
		length += snprintf(rows + length, sizeof(rows) - length, "%s[%s,'%d min']",
				   i ? "," : "", buses[(tick / 6 + i) % ARRAY_SIZE(buses)],
				   6 * (i + 1) - tick % 6);
	set(easel, "'board':[%s]", rows);
}

/* Something happens every ten minutes. */
void draw_clock_log(struct easel *easel, int tick)
{
	static const char *const events[] = { "Heating on", "Door opened", "Backup done" };
	char value[REQUEST_MAX_BYTES] = "";

	begin(easel, "clock-log", tick, MINUTE_MS);
	if (tick % 10 == 9)
		(void)snprintf(value, sizeof(value), "'events':'%02d:%02d %s'", 10 + tick / 60,
			       tick % 60, events[tick % ARRAY_SIZE(events)]);
	set(easel, "%s", value);
}
