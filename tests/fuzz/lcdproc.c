/*
 * An LCDproc client's stream, in pieces, with its batches run on a scene while time passes. An
 * empty line is a pause, and one such as !enter is a key. The last byte also chooses the module and
 * the grid.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/commands.h"
#include "daemon/front/lcdproc/line.h"
#include "daemon/scene/compose.h"
#include "daemon/scene/edit/edit.h"
#include "daemon/scene/state/dump.h"
#include "protocol/encode.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/scenery.h"
#include "tests/support/random.h"

#define OWNER 1
#define LONGEST_PIECE 40
#define LINE_MS 3
#define PAUSE_TIMERS 4

struct link {
	struct lp_shared *shared;
	struct lp_client *client;
	struct scene scene;
	char shown[LIMIT_NAME_BYTES + 1];
	int64_t now_ms;
};

static void on_line(void *context, const char *line)
{
	(void)context;
	require(*line && !strpbrk(line, "\r\n"), "not one line: %s", line);
}

static bool on_reserve(void *context, size_t commands)
{
	(void)context;
	require(commands <= LIMIT_BATCH_REQUESTS, "a batch has %zu commands", commands);
	return true;
}

static void on_wake(void *context)
{
	(void)context;
}

/* The scene trusts that a command is within the schema's ranges, which only decoding checks. */
static void require_within_schema(const struct command *command)
{
	char *line = encode_command(command);
	struct problem problem;
	struct request request;

	require_utf8(line);
	require(request_parse(&request, line, &problem) == 0 &&
			request_decode(&request, &problem) == 0,
		"%s: %s", line, problem.message);
	request_release(&request);
	free(line);
}

static void run_batch(struct link *link, const struct request *request)
{
	struct scene draft;
	struct edit edit = { .draft = &draft, .owner = OWNER, .now_ms = link->now_ms };
	struct problem problem;
	int err = 0;

	scene_copy(&draft, &link->scene);
	for (size_t i = 0; i < request->count && err == 0; i++) {
		require_within_schema(&request->commands[i]);
		err = edit_apply(&edit, &request->commands[i], &problem);
	}
	require(err == 0 || problem.code == PROBLEM_LIMIT, "a batch fails: %s", problem.message);
	if (err == 0)
		scene_commit(&link->scene, &draft, link->now_ms);
	scene_release(&draft);
	lp_client_done(link->client, err < 0 ? &problem : NULL, link->now_ms);
}

static void take_turns(struct link *link)
{
	const struct screen *screen = turns_advance(&link->scene, link->now_ms);

	if (strcmp(screen->name, link->shown) == 0)
		return;
	lp_client_screen_shown(link->client, link->shown, false, link->now_ms);
	lp_client_screen_shown(link->client, screen->name, true, link->now_ms);
	memcpy(link->shown, screen->name, sizeof(link->shown));
}

static void settle(struct link *link)
{
	struct request request;

	take_turns(link);
	for (int count = 0; lp_client_next_batch(link->client, &request, link->now_ms) > 0;
	     count++) {
		require(count < 3 * LIMIT_SCREENS, "batches never stop coming");
		run_batch(link, &request);
		request_release(&request);
		take_turns(link);
	}
	require(lp_client_due(link->client) > link->now_ms, "the timer is not in the future");
	require(!link->shared->menu.open == !scene_find(&link->scene, link->client->menu_screen),
		"the menu is open unseen, or shows closed");
}

static void follow_timers(struct link *link)
{
	for (int i = 0; i < PAUSE_TIMERS; i++) {
		int64_t due_ms = MIN(lp_client_due(link->client), link->scene.turns.until_ms);

		if (due_ms == NEVER)
			return;
		link->now_ms = due_ms;
		settle(link);
	}
}

static void press(struct link *link, const char *key)
{
	struct edit edit = { .draft = &link->scene, .now_ms = link->now_ms };
	const struct command command = { COMMAND_KEY, .key = { key, .is_local = true } };
	struct problem problem;

	require(edit_apply(&edit, &command, &problem) == 0, "a key fails: %s", problem.message);
	for (const struct kept_notice *kept = edit.notices.first; kept; kept = kept->next)
		lp_shared_notice(link->shared, &kept->notice);
	edit_release(&edit);
}

/* Returns false if the client has left. */
static bool run_line(struct link *link, char *line)
{
	if (*line != '!' || !schema_is_name(line + 1))
		return lp_client_run(link->client, line, link->now_ms);
	press(link, line + 1);
	return true;
}

static void run_stream(struct link *link, const char *at, size_t size)
{
	struct random pieces = { size };
	struct lp_line line = { 0 };

	for (size_t used, done = 0; done < size; done += used) {
		size_t most = random_between(&pieces, 1, LONGEST_PIECE);
		enum lp_line_result result =
			lp_line_feed(&line, at + done, MIN(size - done, most), &used);

		if (result == LP_LINE_FOREIGN ||
		    (result == LP_LINE_READY && !run_line(link, line.text)))
			return;
		link->now_ms += result == LP_LINE_READY ? LINE_MS : 0;
		settle(link);
		if (result == LP_LINE_MORE && at[done + used - 1] == '\n')
			follow_timers(link);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	unsigned int choice = size ? data[size - 1] : 0;
	struct scene_config scene_config = *scenery_scene_config(choice);
	struct link link = { lp_shared_new(false), .now_ms = SCENERY_NOW.ms };
	struct scene fresh;
	struct frame frame;

	require(link.shared, "out of memory");
	scene_config.key_claimant = &link.shared->claimant;
	link.client = lp_client_new(&(struct lp_client_config){
		.grid = lp_grid_of(&scene_config, choice & 4),
		.serial = OWNER,
		.description = "a display",
		.reply = on_line,
		.event = on_line,
		.reserve = on_reserve,
		.shared = link.shared,
		.wake = on_wake,
	});
	require(link.client && scene_init(&link.scene, &scene_config) == 0, "out of memory");
	scene_copy(&fresh, &link.scene);
	run_stream(&link, (const char *)data, size);
	follow_timers(&link);
	for (size_t i = 0; i < link.scene.screen_count; i++)
		scenery_compose(&link.scene, link.scene.screens[i], PAGE_ON_SHOW,
				(struct moment){ .ms = link.now_ms, .wall_ms = 0 }, &frame);

	lp_client_free(link.client);
	require(lp_menu_is_empty(&link.shared->menu) && !link.shared->menu.open, "its menu stays");
	lp_shared_free(link.shared);
	scene_remove_owned(&link.scene, OWNER);
	require(link.scene.screen_count == 1 && dump_is_same(&link.scene, &fresh),
		"the client left something behind");
	scene_release(&fresh);
	scene_release(&link.scene);
	return 0;
}
