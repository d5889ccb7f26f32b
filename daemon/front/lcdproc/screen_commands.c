/* The commands that make, change and delete screens. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "daemon/front/lcdproc/call.h"

#define UNKNOWN_SCREEN "Unknown screen id"
#define PLAIN_ID_BYTES 32
#define LAST_FOREGROUND 64
#define LAST_INFO 192

static bool is_plain(const char *id)
{
	size_t length = 0;

	while (id[length] > ' ' && id[length] <= '~' && id[length] != '#')
		length++;
	return !id[length] && length <= PLAIN_ID_BYTES;
}

/* An id may be any bytes, and longer than a name. */
static void name_screen(struct lp_client *client, struct lp_screen *screen)
{
	char number[sizeof("#4294967295")];

	snprintf(number, sizeof(number), "#%u", ++client->screens_made);
	snprintf(screen->name, sizeof(screen->name), "lcdproc:%" PRIu64 ":%.*s",
		 client->config.serial, PLAIN_ID_BYTES, is_plain(screen->id) ? screen->id : number);
}

/* The reply waits until the scene, which has the limit on screens, has had its say. */
void lp_screen_add_command(const struct lp_call *call)
{
	struct lp_client *client = call->client;
	const char *id = call->words[0];
	struct lp_screen *screen;

	if (!lp_check_id(call, id))
		return;
	if (lp_find_screen(client, id)) {
		lp_refuse(client, "Screen already exists");
		return;
	}
	screen = lp_screen_new(id, client->config.grid.cols, client->config.grid.rows);
	if (!screen) {
		lp_refuse(client, "Out of memory");
		return;
	}
	name_screen(client, screen);
	TAILQ_INSERT_TAIL(&client->screens, screen, link);
}

void lp_screen_del_command(const struct lp_call *call)
{
	struct lp_screen *screen = lp_require_screen(call, UNKNOWN_SCREEN);

	if (!screen)
		return;
	screen->life = LP_DELETED;
	lp_reply(call->client, LP_SUCCESS);
}

/* Returns false, and leaves the light alone, if the word is no mode. */
static bool change_light(enum lp_light *light, const char *word)
{
	static const char *const modes[] = { "open", "on", "off", "blink", "flash", NULL };
	int mode = lp_choice(word, modes);

	if (strcmp(word, "toggle") == 0)
		mode = *light == LP_LIGHT_OFF ? LP_LIGHT_ON : LP_LIGHT_OFF;
	if (mode >= 0)
		*light = mode;
	return mode >= 0;
}

void lp_backlight_command(const struct lp_call *call)
{
	struct lp_client *client = call->client;
	enum lp_light before = client->light;
	struct lp_screen *screen;

	change_light(&client->light, call->words[0]);
	if (client->light != before && client->config.grid.has_backlight)
		TAILQ_FOREACH(screen, &client->screens, link)
			lp_screen_touch(screen, call->now_ms);
	lp_reply(client, LP_SUCCESS);
}

/* One option of screen_set. Its setter returns the words of a refusal, or NULL. */
struct option {
	const struct lp_call *call;
	struct lp_screen *screen;
	const char *word;
};

static const char *set_nothing(const struct option *option)
{
	(void)option;
	return NULL;
}

static const char *set_priority(const struct option *option)
{
	static const char *const classes[] = { "hidden", "background", "info", "foreground",
					       "alert",	 "input",      NULL };
	int number = lp_number(option->word, LP_MAX_PLACE);
	int class = lp_choice(option->word, classes);

	if (number > LAST_INFO)
		class = LP_BACKGROUND;
	else if (number > 0)
		class = number > LAST_FOREGROUND ? LP_INFO : LP_FOREGROUND;
	if (class < 0)
		return "invalid argument at -priority";
	option->screen->priority = class;
	return NULL;
}

static const char *set_if_positive(int *place, const char *word, int bound)
{
	int number = lp_number(word, bound);

	if (number > 0)
		*place = number;
	return NULL;
}

static const char *set_width(const struct option *option)
{
	return set_if_positive(&option->screen->cols, option->word, LP_MAX_PLACE);
}

static const char *set_height(const struct option *option)
{
	return set_if_positive(&option->screen->rows, option->word, LP_MAX_PLACE);
}

static const char *set_duration(const struct option *option)
{
	return set_if_positive(&option->screen->duration_ticks, option->word, LP_MAX_TICKS);
}

static const char *set_timeout(const struct option *option)
{
	struct lp_screen *screen = option->screen;
	int64_t ticks = lp_number(option->word, LP_MAX_TICKS);

	if (ticks > 0)
		screen->ends_at_age_ms =
			lp_screen_age(screen, option->call->now_ms) + ticks * LP_TICK_MS;
	return NULL;
}

/* LCDd follows this refusal with a success. */
static const char *set_backlight(const struct option *option)
{
	if (!change_light(&option->screen->light, option->word))
		lp_refuse(option->call->client, "unknown backlight mode");
	return NULL;
}

static const char *set_cursor(const struct option *option)
{
	static const char *const shapes[] = { "off", "on", "under", "block", NULL };
	int shape = lp_choice(option->word, shapes);

	if (shape >= 0)
		option->screen->cursor = shape;
	return NULL;
}

static const char *move_cursor(int *place, const char *word, int last)
{
	int number = lp_number(word, LP_MAX_PLACE + 1);

	if (number < 1 || number > last)
		return "Cursor position outside screen";
	*place = number;
	return NULL;
}

static const char *set_cursor_x(const struct option *option)
{
	return move_cursor(&option->screen->cursor_x, option->word, option->screen->cols);
}

static const char *set_cursor_y(const struct option *option)
{
	return move_cursor(&option->screen->cursor_y, option->word, option->screen->rows);
}

static const struct option_row {
	const char *name;
	const char *(*set)(const struct option *option);
} options[] = {
	{ "name", set_nothing },      { "heartbeat", set_nothing },   { "wid", set_width },
	{ "hgt", set_height },	      { "priority", set_priority },   { "duration", set_duration },
	{ "timeout", set_timeout },   { "backlight", set_backlight }, { "cursor", set_cursor },
	{ "cursor_x", set_cursor_x }, { "cursor_y", set_cursor_y },
};

static const struct option_row *find_option(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		if (strcmp(options[i].name, lp_option_name(word)) == 0)
			return &options[i];
	return NULL;
}

/* Each option gets a reply of its own. */
void lp_screen_set_command(const struct lp_call *call)
{
	struct lp_screen *screen;

	if (call->count == 1) {
		lp_refuse(call->client, "What do you want to set?");
		return;
	}
	screen = lp_require_screen(call, UNKNOWN_SCREEN);
	if (!screen)
		return;
	for (int i = 1; i < call->count; i++) {
		const struct option_row *row = find_option(call->words[i]);
		const char *refusal = "invalid parameter";

		if (row && ++i == call->count) {
			lp_refuse(call->client, "-%s requires a parameter", row->name);
			break;
		}
		if (row)
			refusal = row->set(&(struct option){ call, screen, call->words[i] });
		lp_reply(call->client, "%s%s", refusal ? "huh? " : "",
			 refusal ? refusal : LP_SUCCESS);
	}
	lp_screen_touch(screen, call->now_ms);
}
