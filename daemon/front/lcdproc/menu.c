#include "daemon/front/lcdproc/menu.h"

#include <string.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/client.h"

#define EVENT "menuevent %s %.40s" /* LCDd cuts an id there. */

int lp_menu_init(struct lp_menu *menu)
{
	*menu = (struct lp_menu){ .root = lp_item_new(NULL, "", LP_MENU, "LCDproc") };
	return menu->root ? 0 : -ENOMEM;
}

void lp_menu_release(struct lp_menu *menu)
{
	lp_item_free(menu->root);
}

bool lp_menu_is_empty(const struct lp_menu *menu)
{
	return TAILQ_EMPTY(&menu->root->children);
}

static void redraw(struct lp_menu *menu)
{
	if (!menu->host && menu->open)
		menu->host = TAILQ_FIRST(&menu->root->children)->client;
	menu->is_stale = menu->host;
	if (menu->host)
		menu->host->config.wake(menu->host->config.context);
}

static void tell(const struct lp_item *item, const char *kind)
{
	if (item && item->client)
		lp_event(item->client, EVENT, kind, item->id);
}

static void tell_value(const struct lp_item *item, const char *kind)
{
	if (item->type == LP_CHECKBOX)
		lp_event(item->client, EVENT " %s", kind, item->id, lp_checks[item->value]);
	else if (item->type == LP_ALPHA || item->type == LP_IP)
		lp_event(item->client, EVENT " %.40s", kind, item->id, item->texts[LP_STRINGS]);
	else
		lp_event(item->client, EVENT " %d", kind, item->id, item->value);
}

/* It starts afresh, unless the way leads back up to it. */
static void switch_to(struct lp_menu *menu, struct lp_item *item)
{
	if (item && (!menu->open || menu->open->parent != item)) {
		item->row = 0;
		item->pending = item->value;
	}
	tell(menu->open, "leave");
	tell(item, "enter");
	menu->open = item;
}

void lp_menu_go(struct lp_menu *menu, struct lp_item *item)
{
	if (!item || lp_item_opens(item)) {
		switch_to(menu, item);
	} else {
		if (menu->open != item->parent)
			switch_to(menu, item->parent);
		lp_item_select(item);
	}
	redraw(menu);
}

void lp_menu_open(struct lp_menu *menu)
{
	if (!lp_menu_is_empty(menu))
		lp_menu_go(menu, menu->entry ? menu->entry : menu->root);
}

/* Goes where the item's -prev or -next says, or else the usual way. */
static void follow(struct lp_menu *menu, const struct lp_item *item, enum lp_item_text which,
		   const char *usual)
{
	const char *way = item->texts[which] ? item->texts[which] : usual;
	struct lp_item *target;

	if (strcmp(way, LP_WAY_QUIT) == 0) {
		switch_to(menu, NULL);
	} else if (strcmp(way, LP_WAY_CLOSE) == 0) {
		switch_to(menu, menu->open == menu->entry ? NULL : menu->open->parent);
	} else if (strcmp(way, LP_WAY_NONE) != 0 &&
		   (target = lp_item_find(item->client->menu, way))) {
		lp_item_select(target);
		lp_menu_go(menu, target);
	}
}

static void turn(struct lp_item *item, int step)
{
	int states = lp_item_states(item);

	item->value = (item->value + states + step) % states;
	tell_value(item, "update");
}

static void press_in_list(struct lp_menu *menu, enum nav nav)
{
	struct lp_item *list = menu->open, *item = lp_item_selected(list);
	bool turns = item && (item->type == LP_CHECKBOX || item->type == LP_RING);
	int rows = lp_item_rows(list);

	lp_item_select(item);
	if (nav == NAV_BACK) {
		follow(menu, item && !lp_item_opens(item) && item->texts[LP_PREV] ? item : list,
		       LP_PREV, LP_WAY_CLOSE);
	} else if (!item) {
		return;
	} else if (nav == NAV_UP || nav == NAV_DOWN) {
		list->row = (list->row + (nav == NAV_UP ? rows - 1 : 1)) % rows;
	} else if (nav == NAV_ENTER ? lp_item_opens(item)
				    : nav == NAV_RIGHT && item->type == LP_MENU) {
		switch_to(menu, item);
	} else if (turns) {
		turn(item, nav == NAV_LEFT ? -1 : 1);
		if (nav == NAV_ENTER)
			follow(menu, item, LP_NEXT, LP_WAY_NONE);
	} else if (nav == NAV_ENTER) {
		tell(item, "select");
		follow(menu, item, LP_NEXT, LP_WAY_NONE);
	}
}

static int moved(const struct lp_item *item, int value, int64_t step)
{
	return (int)MAX(MIN(value + step, item->max), item->min);
}

/* A slider reports each step, and the others only the end. */
static void press_in_editor(struct lp_menu *menu, const struct key_stroke *stroke)
{
	enum nav nav = stroke->nav_in_menu;
	struct lp_item *item = menu->open;
	int64_t sign = stroke_raises(stroke) ? 1 : -1;

	if (nav == NAV_BACK) {
		follow(menu, item, LP_PREV, LP_WAY_CLOSE);
	} else if (nav == NAV_ENTER) {
		if (item->type == LP_NUMERIC)
			item->value = moved(item, item->pending, 0);
		if (item->type != LP_SLIDER)
			tell_value(item, "update");
		follow(menu, item, LP_NEXT, LP_WAY_CLOSE);
	} else if (item->type == LP_SLIDER) {
		item->value = moved(item, item->value, sign * item->step);
		tell_value(item, sign > 0 ? "plus" : "minus");
	} else {
		item->pending = moved(item, item->pending, sign);
	}
}

void lp_menu_press(struct lp_menu *menu, const struct key_stroke *stroke)
{
	if (menu->open->type == LP_MENU)
		press_in_list(menu, stroke->nav_in_menu);
	else
		press_in_editor(menu, stroke);
	redraw(menu);
}

const struct lp_item *lp_menu_list(const struct lp_menu *menu)
{
	return !menu->open || menu->open->type == LP_MENU ? menu->open : menu->open->parent;
}

void lp_menu_touch(struct lp_menu *menu, const struct lp_item *item)
{
	if (item == lp_menu_list(menu) || item->parent == lp_menu_list(menu))
		redraw(menu);
}

void lp_menu_remove(struct lp_menu *menu, struct lp_item *item)
{
	struct lp_client *client = item->client;
	bool is_all = item == client->menu;

	if (lp_item_is_within(menu->entry, item))
		menu->entry = NULL;
	if (lp_item_is_within(menu->open, item))
		switch_to(menu, item->parent);
	lp_item_free(item);
	if (is_all)
		client->menu = NULL;
	else if (TAILQ_EMPTY(&client->menu->children))
		lp_menu_remove(menu, client->menu);
	if (lp_menu_is_empty(menu))
		menu->open = NULL;
	redraw(menu);
}

void lp_menu_forget(struct lp_menu *menu, struct lp_client *client)
{
	if (menu->host == client)
		menu->host = NULL;
	if (client->menu)
		lp_menu_remove(menu, client->menu);
	else
		redraw(menu);
}
