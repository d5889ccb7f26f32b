/* The table of commands, and those of them that concern no screen. */
#include "daemon/front/lcdproc/commands.h"

#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "daemon/front/lcdproc/call.h"

#define ANY LP_LIMIT_WORDS

static void hello(const struct lp_call *call)
{
	const struct lp_grid *grid = &call->client->config.grid;

	if (call->count > 0)
		lp_refuse(call->client, "extra parameters ignored");
	call->client->has_greeted = true;
	lp_reply(call->client,
		 "connect LCDproc 0.5.9 protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		 grid->cols, grid->rows, grid->cell_width, grid->cell_height);
}

static void bye(const struct lp_call *call)
{
	call->client->has_left = true;
}

static void noop(const struct lp_call *call)
{
	call->client->awaits_noop = true;
}

static void info(const struct lp_call *call)
{
	if (call->count > 0)
		lp_refuse(call->client, "Extra arguments ignored...");
	lp_reply(call->client, "%s", call->client->config.description);
}

static void agree(const struct lp_call *call)
{
	lp_reply(call->client, LP_SUCCESS);
}

static void client_set(const struct lp_call *call)
{
	if (strcmp(lp_option_name(call->words[0]), "name") == 0) {
		call->client->has_name = true;
		snprintf(call->client->name, sizeof(call->client->name), "%s", call->words[1]);
		agree(call);
		return;
	}
	for (int i = 0; i < call->count; i++)
		lp_refuse(call->client, "invalid parameter (%s)", lp_option_name(call->words[i]));
}

static void claim_key(struct lp_client *client, const char *key, bool is_exclusive)
{
	int err = lp_claim_key(client, key, is_exclusive);

	if (err == -ENOSPC)
		lp_refuse(client, "The limit is %d keys, of %d bytes each", LP_LIMIT_KEYS,
			  LIMIT_NAME_BYTES);
	else if (err < 0)
		lp_refuse(client, "Could not reserve key \"%s\"", key);
}

static void client_add_key(const struct lp_call *call)
{
	static const char *const modes[] = { "-shared", "-exclusively", NULL };
	bool has_mode = *call->words[0] == '-';
	int mode = lp_choice(call->words[0], modes);

	if (has_mode && mode < 0)
		lp_refuse(call->client, "Invalid option: %s", call->words[0]);
	for (int i = has_mode; i < call->count; i++)
		claim_key(call->client, call->words[i], mode == 1);
	agree(call);
}

static void client_del_key(const struct lp_call *call)
{
	for (int i = 0; i < call->count; i++)
		lp_release_key(call->client, call->words[i]);
	agree(call);
}

/* There are no general-purpose outputs. */
static void output(const struct lp_call *call)
{
	static const char *const states[] = { "on", "off", NULL };
	const char *state = call->words[0];

	if (lp_choice(state, states) < 0 && !lp_starts_with_digit(state + (*state == '-')))
		lp_refuse(call->client, "invalid parameter...");
	else
		agree(call);
}

/* Clients may match on the replies, so they are worded as LCDd's are. */
static const struct command_row {
	const char *name;
	lp_handler *handler;
	int least, most; /* Of the words that follow. */
	const char *usage;
} commands[] = {
	{ "widget_set", lp_widget_set_command, 3, ANY,
	  "<screenid> <widgetid> <widget-SPECIFIC-data>" },
	{ "widget_add", lp_widget_add_command, 3, 5,
	  "<screenid> <widgetid> <widgettype> [-in <id>]" },
	{ "widget_del", lp_widget_del_command, 2, 2, "<screenid> <widgetid>" },
	{ "screen_add", lp_screen_add_command, 1, 1, "<screenid>" },
	{ "screen_set", lp_screen_set_command, 1, ANY,
	  "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] "
	  "[-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] "
	  "[-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]" },
	{ "screen_del", lp_screen_del_command, 1, 1, "<screenid>" },
	{ "backlight", lp_backlight_command, 1, 1, "{on|off|toggle|blink|flash}" },
	{ "hello", hello, 0, ANY, "" },
	{ "bye", bye, 0, ANY, "" },
	{ "noop", noop, 0, ANY, "" },
	{ "info", info, 0, ANY, "" },
	{ "output", output, 1, 1, "{on|off|<num>}" },
	{ "client_set", client_set, 2, 2, "-name <name>" },
	{ "client_add_key", client_add_key, 1, ANY, "[-exclusively|-shared] {<key>}+" },
	{ "client_del_key", client_del_key, 1, ANY, "{<key>}+" },
	{ "menu_add_item", lp_menu_add_item_command, 3, ANY,
	  "<menuid> <newitemid> <type> [<text>] [<option>]+" },
	{ "menu_set_item", lp_menu_set_item_command, 3, ANY, "<menuid> <itemid> {<option>}+" },
	{ "menu_del_item", lp_menu_del_item_command, 2, 2, "<menuid> <itemid>" },
	{ "menu_goto", lp_menu_goto_command, 1, 2, "<menuid> [<predecessor_id>]" },
	{ "menu_set_main", lp_menu_set_main_command, 1, 1, "<menuid>" },
};

static const struct command_row *find_row(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
	return NULL;
}

static void dispatch(const char *name, const struct lp_call *call)
{
	const struct command_row *row = find_row(name);

	if (!row)
		lp_refuse(call->client, "Invalid command \"%.*s\"", LP_LIMIT_ID_BYTES, name);
	else if (!call->client->has_greeted && row->handler != hello && row->handler != bye)
		lp_refuse(call->client, "Function returned error \"%s\"", name);
	else if (call->count < row->least || call->count > row->most)
		lp_refuse(call->client, "Usage: %s %s", name, row->usage);
	else
		row->handler(call);
}

bool lp_client_run(struct lp_client *client, char *line, int64_t now_ms)
{
	struct lp_words words;
	int err = lp_words_split(&words, line);

	if (err == -E2BIG)
		lp_refuse(client, "The line has more than the limit of %d words", LP_LIMIT_WORDS);
	else if (err < 0)
		lp_refuse(client, "Could not parse command");
	else if (words.count > 0)
		dispatch(words.at[0],
			 &(struct lp_call){ client, words.at + 1, words.count - 1, now_ms });
	return !client->has_left;
}
