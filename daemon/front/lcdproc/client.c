#include "daemon/front/lcdproc/client.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/menu_view.h"
#include "daemon/front/lcdproc/paint.h"

#define REPLY_BYTES 640
#define ALLOCATION_BYTES 80 /* What the allocator adds to a widget and its two texts. */
#define REST_MS 10 /* After a batch, so that on a busy machine animation cannot starve input. */

struct lp_client *lp_client_new(const struct lp_client_config *config)
{
	struct lp_client *client = calloc(1, sizeof(*client));

	if (!client)
		return NULL;
	client->config = *config;
	TAILQ_INIT(&client->screens);
	snprintf(client->menu_screen, sizeof(client->menu_screen), "lcdproc:%" PRIu64 ":#menu",
		 config->serial);
	return client;
}

void lp_client_free(struct lp_client *client)
{
	if (!client)
		return;
	client->has_left = true;
	lp_release_key(client, NULL);
	lp_menu_forget(&client->config.shared->menu, client);
	for (struct lp_screen *next, *screen = TAILQ_FIRST(&client->screens); screen;
	     screen = next) {
		next = TAILQ_NEXT(screen, link);
		lp_screen_free(screen);
	}
	free(client);
}

static const char *one_line(char *text)
{
	for (char *at = text; *at; at++)
		if ((unsigned char)*at < ' ')
			*at = '?';
	return text;
}

void lp_reply(struct lp_client *client, const char *format, ...)
{
	char line[REPLY_BYTES];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	client->config.reply(client->config.context, one_line(line));
}

void lp_event(struct lp_client *client, const char *format, ...)
{
	char line[REPLY_BYTES];
	va_list arguments;

	if (client->has_left)
		return;
	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	client->config.event(client->config.context, one_line(line));
}

struct lp_screen *lp_find_screen(const struct lp_client *client, const char *id)
{
	struct lp_screen *screen;

	TAILQ_FOREACH(screen, &client->screens, link)
		if (strcmp(screen->id, id) == 0)
			break;
	return screen;
}

static struct lp_screen *find_named(const struct lp_client *client, const char *name)
{
	struct lp_screen *screen;

	TAILQ_FOREACH(screen, &client->screens, link)
		if (strcmp(screen->name, name) == 0)
			break;
	return screen;
}

static void show(struct lp_client *client, struct lp_screen *screen, bool shown, int64_t now_ms)
{
	if (shown == (screen->shown_ms != NEVER))
		return;
	lp_screen_show(screen, shown, now_ms);
	lp_event(client, "%s %s", shown ? "listen" : "ignore", screen->id);
}

void lp_client_screen_shown(struct lp_client *client, const char *name, bool shown, int64_t now_ms)
{
	struct lp_screen *screen = find_named(client, name);

	if (screen)
		show(client, screen, shown, now_ms);
}

/* A batch that is waiting for its turn may yet bring it back, so it is removed once more. */
void lp_client_screen_removed(struct lp_client *client, const char *name)
{
	struct lp_screen *screen = find_named(client, name);

	if (screen && screen->life == LP_LIVE)
		screen->life = LP_DELETED;
	/* Keys must not act on a menu that nobody sees. */
	if (client->shows_menu && strcmp(name, client->menu_screen) == 0)
		lp_menu_go(&client->config.shared->menu, NULL);
}

void lp_client_display_on(struct lp_client *client, bool on)
{
	client->is_dark = !on;
}

static int64_t due_of(const struct lp_client *client, const struct lp_screen *screen)
{
	int64_t due_ms = lp_screen_due(screen, !client->is_dark);

	if (screen->life != LP_LIVE || (client->awaits_noop && screen->first_change_ms != NEVER))
		return 0;
	return MAX(due_ms, client->rest_until_ms);
}

static bool owes_menu(const struct lp_client *client)
{
	const struct lp_menu *menu = &client->config.shared->menu;

	return menu->host == client && menu->is_stale;
}

int64_t lp_client_due(const struct lp_client *client)
{
	const struct lp_screen *screen;
	int64_t due_ms = owes_menu(client) ? 0 : NEVER;

	TAILQ_FOREACH(screen, &client->screens, link) {
		int64_t own_ms = due_of(client, screen);

		due_ms = MIN(due_ms, own_ms);
	}
	return due_ms;
}

size_t lp_client_held_bytes(const struct lp_client *client)
{
	const size_t widget_bytes = sizeof(struct lp_widget) + LP_LIMIT_ID_BYTES + ALLOCATION_BYTES;
	const struct lp_screen *screen;
	size_t bytes = lp_item_bytes(client->menu) +
		       (size_t)client->key_count * (LIMIT_NAME_BYTES + ALLOCATION_BYTES);

	TAILQ_FOREACH(screen, &client->screens, link)
		bytes +=
			screen->widget_count * widget_bytes + screen->text_cells * sizeof(uint32_t);
	return bytes;
}

static int make_batch(struct lp_client *client, struct lp_screen *screen, struct request *request,
		      int64_t now_ms)
{
	const struct lp_grid *grid = &client->config.grid;
	int64_t age_ms = lp_screen_age(screen, now_ms);
	struct lp_batch batch = { 0 };
	struct lp_layout layout;

	if (age_ms >= screen->ends_at_age_ms)
		screen->life = LP_DELETED;
	lp_lay_out(&layout, grid, screen, client->light, age_ms / LP_TICK_MS);
	lp_paint(&batch, grid, screen, &layout);
	if (!client->config.reserve(client->config.context, batch.count))
		return -EAGAIN;

	*request = (struct request){ .count = batch.count, .is_batch = true };
	batch = (struct lp_batch){ .pool = &request->pool, .screen_name = screen->name };
	batch.commands = pool_array(batch.pool, request->count, sizeof(*batch.commands));
	if (batch.commands)
		lp_paint(&batch, grid, screen, &layout);
	if (!batch.commands || batch.failed) {
		request_release(request);
		return -ENOMEM;
	}
	request->commands = batch.commands;

	screen->first_change_ms = NEVER;
	screen->label_count = layout.ticker_count;
	screen->moves_at_age_ms = layout.next_tick == NEVER ? NEVER : layout.next_tick * LP_TICK_MS;
	client->in_flight = screen;
	client->is_removing = screen->life == LP_DELETED;
	return 1;
}

static int make_menu_batch(struct lp_client *client, struct request *request)
{
	struct lp_menu *menu = &client->config.shared->menu;
	int err;

	if (!client->config.reserve(client->config.context,
				    menu->open ? lp_item_rows(lp_menu_list(menu)) : 1))
		return -EAGAIN;
	err = lp_menu_view(request, client);
	if (err < 0)
		return err;
	menu->is_stale = false;
	client->will_show_menu = menu->open;
	return 1;
}

int lp_client_next_batch(struct lp_client *client, struct request *request, int64_t now_ms)
{
	struct lp_screen *screen;

	if (owes_menu(client))
		return make_menu_batch(client, request);
	TAILQ_FOREACH(screen, &client->screens, link)
		if (due_of(client, screen) <= now_ms)
			return make_batch(client, screen, request, now_ms);
	if (client->awaits_noop)
		lp_reply(client, "noop complete");
	client->awaits_noop = false;
	return 0;
}

static void forget(struct lp_client *client, struct lp_screen *screen, int64_t now_ms)
{
	show(client, screen, false, now_ms);
	TAILQ_REMOVE(&client->screens, screen, link);
	lp_screen_free(screen);
}

static void end_menu_batch(struct lp_client *client, const struct problem *problem)
{
	struct lp_menu *menu = &client->config.shared->menu;

	if (!problem)
		client->shows_menu = client->will_show_menu;
	else if (client->will_show_menu)
		lp_menu_go(menu, NULL);
	if (!client->shows_menu && !menu->open) {
		menu->host = NULL;
		menu->is_stale = false;
	}
}

void lp_client_done(struct lp_client *client, const struct problem *problem, int64_t now_ms)
{
	struct lp_screen *screen = client->in_flight;

	client->in_flight = NULL;
	if (!screen) {
		end_menu_batch(client, problem);
		return;
	}
	if (client->is_removing) {
		forget(client, screen, now_ms);
		return;
	}
	if (problem)
		lp_refuse(client, "Cannot show the screen %s: %s", screen->id, problem->message);
	if (screen->life != LP_NEW) {
		if (screen->moves_at_age_ms != NEVER)
			client->rest_until_ms = now_ms + REST_MS;
	} else if (problem) {
		forget(client, screen, now_ms);
	} else {
		screen->life = LP_LIVE;
		lp_screen_touch(screen, now_ms);
		lp_reply(client, LP_SUCCESS);
	}
}
