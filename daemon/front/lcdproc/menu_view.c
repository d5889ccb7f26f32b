#include "daemon/front/lcdproc/menu_view.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "common/utf8.h"
#include "daemon/front/lcdproc/batch.h"
#include "protocol/schema.h"

#define MOST_COMMANDS 3
#define SECRET "****"
#define GRAY "--"

_Static_assert(2 * LP_LIMIT_ITEMS <= LIMIT_MENU_ITEMS, "a row may count as an item and a choice");
_Static_assert(LIMIT_CONNECTIONS <= LIMIT_MENU_ITEMS, "the root has a row for each client");

struct view {
	struct lp_batch batch;
	const struct lp_charset *charset;
	const struct lp_item *open;
};

/* The start of a client's text, as one line of at most so many bytes of UTF-8. */
static const char *recode(struct view *view, const char *text, size_t length, size_t most)
{
	char word[LIMIT_MENU_TEXT_BYTES + 1], utf8[LP_RECODED_BYTES];

	snprintf(word, sizeof(word), "%.*s", (int)length, text);
	lp_charset_read(view->charset, word, utf8);
	utf8[utf8_valid_length(utf8, strnlen(utf8, most))] = '\0';
	for (char *at = utf8; *at; at++)
		if ((unsigned char)*at < ' ')
			*at = ' ';
	return lp_batch_keep_text(&view->batch, utf8);
}

/* A value that is text is a choice of one. */
static const char *text_value(struct view *view, const struct lp_item *item)
{
	const char *text = item->texts[LP_STRINGS];

	if (item->type == LP_CHECKBOX)
		return GRAY;
	if (item->is_secret)
		return SECRET;
	for (int i = 0; item->type == LP_RING && i < item->value; i++)
		text = strchr(text, '\t') + 1;
	return recode(view, text, strcspn(text, "\t"), LIMIT_MENU_TEXT_BYTES);
}

static void describe(struct view *view, const struct lp_item *item, struct menu_item *row)
{
	const char *label = item->texts[LP_LABEL];

	row->text = recode(view, label, LIMIT_MENU_TEXT_BYTES, LIMIT_MENU_TEXT_BYTES);
	if (item->type == LP_MENU) {
		static const struct menu_item none[1];

		row->items.at = none;
	} else if (item->type == LP_CHECKBOX && item->value != LP_CHECK_GRAY) {
		row->on = (struct opt_bool)GIVEN(item->value == LP_CHECK_ON);
	} else if (item->type == LP_SLIDER || item->type == LP_NUMERIC) {
		int value = item == view->open && item->type == LP_NUMERIC ? item->pending
									   : item->value;
		char number[sizeof("-2147483648")];

		snprintf(number, sizeof(number), "%d", value);
		row->value = lp_batch_keep_text(&view->batch, number);
		row->min = (struct opt_number)GIVEN(MIN(item->min, value));
		row->max = (struct opt_number)GIVEN(MAX(item->max, value));
	} else if (item->type != LP_ACTION) {
		const char *value = text_value(view, item);

		row->choices.at = lp_batch_keep(&view->batch, &value, sizeof(value));
		row->choices.count = 1;
	}
}

static void add_layout(struct view *view, const struct lp_item *list)
{
	const struct lp_item *item,
		*selected = view->open == list ? lp_item_selected(list) : view->open;
	struct menu_item *rows =
		pool_array(view->batch.pool, lp_item_rows(list) + 1, sizeof(*rows));
	struct widget_args widget = {
		.name = "menu",
		.type = GIVEN(WIDGET_MENU),
		.title = recode(view, list->texts[LP_LABEL], LIMIT_MENU_TEXT_BYTES,
				LIMIT_TITLE_BYTES),
		.items.at = rows,
		.cursor.is_editing = view->open != list,
	};
	struct layout_item only = { 0 };

	view->batch.failed |= !rows;
	TAILQ_FOREACH(item, &list->children, link) {
		if (item == selected)
			widget.cursor.row = (struct opt_int)GIVEN((int)widget.items.count);
		if (rows && (!item->is_hidden || item == selected))
			describe(view, item, &rows[widget.items.count++]);
	}
	only.widget = lp_batch_keep(&view->batch, &widget, sizeof(widget));
	lp_batch_add(
		&view->batch,
		(struct command){
			COMMAND_LAYOUT,
			.layout.rows = { lp_batch_keep(&view->batch, &only, sizeof(only)), 1 } });
}

/*
 * Nothing may cover a menu that has the keys. Those that it is not given must not move the widget,
 * so its screen keeps them.
 */
static struct screen_args settings(const char *name, bool is_open)
{
	const struct command_spec *spec = schema_command(COMMAND_SCREEN);

	return (struct screen_args){
		.name = name,
		.priority = GIVEN((int)schema_find_field(spec, "priority")->max),
		.duration = GIVEN(schema_find_field(spec, "duration")->max),
		.transient = GIVEN(true),
		.keys = GIVEN(true),
		.remove = !is_open,
	};
}

int lp_menu_view(struct request *request, const struct lp_client *host)
{
	const struct lp_menu *menu = &host->config.shared->menu;
	const char *name = host->menu_screen;
	struct view view = { { .pool = &request->pool, .screen_name = name },
			     host->config.charset,
			     menu->open };

	*request = (struct request){ .is_batch = true };
	view.batch.commands = pool_array(&request->pool, MOST_COMMANDS, sizeof(struct command));
	lp_batch_add(&view.batch,
		     (struct command){ COMMAND_SCREEN, .screen = settings(name, menu->open) });
	if (menu->open)
		add_layout(&view, lp_menu_list(menu));
	if (menu->open && !host->shows_menu)
		lp_batch_add(&view.batch, (struct command){ COMMAND_SHOW, .show.name = name });
	if (!view.batch.commands || view.batch.failed) {
		request_release(request);
		return -ENOMEM;
	}
	request->commands = view.batch.commands;
	request->count = view.batch.count;
	return 0;
}
