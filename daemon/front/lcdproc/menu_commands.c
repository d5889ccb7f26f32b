/* The commands that make, delete and go to the items of a client's menu. */
#include <string.h>

#include "daemon/front/lcdproc/menu_options.h"

#define NO_MENU "Cannot find menu id"

static struct lp_menu *menu_of(const struct lp_call *call)
{
	return &call->client->config.shared->menu;
}

/* What the first word names, where "" is the client's own menu. It refuses the call for none. */
static struct lp_item *require_menu(const struct lp_call *call)
{
	const char *id = call->words[0];
	struct lp_item *item = lp_item_find(call->client->menu, *id ? id : LP_CLIENT_MENU);

	if (!item)
		lp_refuse(call->client, NO_MENU);
	return item;
}

/* The same for the second word. It need not lie in the menu that the first names. */
static struct lp_item *require_item(const struct lp_call *call)
{
	struct lp_item *item = lp_item_find(call->client->menu, call->words[1]);

	if (!require_menu(call))
		return NULL;
	if (!item)
		lp_refuse(call->client, "Cannot find item");
	return item;
}

/* Returns the new item's type, or refuses the call and returns a negative errno. */
static int check_new_item(const struct lp_call *call, const struct lp_item *parent)
{
	struct lp_client *client = call->client;
	int type = lp_choice(call->words[2], lp_item_types);

	if (parent->type != LP_MENU)
		lp_refuse(client, NO_MENU);
	else if (lp_item_find(client->menu, call->words[1]))
		lp_refuse(client, "Item id already in use");
	else if (type < 0)
		lp_refuse(client, "Invalid menuitem type");
	else if (lp_item_count(client->menu) > LP_LIMIT_ITEMS)
		lp_refuse(client, "The menu has the limit of %d items", LP_LIMIT_ITEMS);
	else if (lp_check_id(call, call->words[1]))
		return type;
	return -EINVAL;
}

static void add_item(const struct lp_call *call)
{
	bool has_label = call->count > 3 && *call->words[3] != '-';
	struct lp_item *item, *parent = require_menu(call);
	int type = parent ? check_new_item(call, parent) : -ENOENT;

	if (type < 0)
		return;
	item = lp_item_new(parent, call->words[1], type, has_label ? call->words[3] : "");
	if (!item) {
		lp_refuse(call->client, "Out of memory");
		return;
	}
	lp_set_options(call, item, 3 + has_label);
	lp_menu_touch(menu_of(call), item);
	lp_reply(call->client, LP_SUCCESS);
}

void lp_menu_add_item_command(const struct lp_call *call)
{
	struct lp_client *client = call->client;

	if (!client->has_name) {
		lp_refuse(client, "You need to give your client a name first");
		return;
	}
	if (!client->menu)
		client->menu =
			lp_item_new(menu_of(call)->root, LP_CLIENT_MENU, LP_MENU, client->name);
	if (!client->menu) {
		lp_refuse(client, "Out of memory");
		return;
	}
	client->menu->client = client;
	lp_menu_touch(menu_of(call), client->menu);
	add_item(call);
	if (TAILQ_EMPTY(&client->menu->children))
		lp_menu_remove(menu_of(call), client->menu);
}

void lp_menu_set_item_command(const struct lp_call *call)
{
	struct lp_item *item = require_item(call);

	if (!item)
		return;
	lp_set_options(call, item, 2);
	lp_menu_touch(menu_of(call), item);
	lp_reply(call->client, LP_SUCCESS);
}

void lp_menu_del_item_command(const struct lp_call *call)
{
	struct lp_item *item;

	if (!call->client->menu) {
		lp_refuse(call->client, "Client has no menu");
		return;
	}
	item = require_item(call);
	if (!item)
		return;
	lp_menu_remove(menu_of(call), item);
	lp_reply(call->client, LP_SUCCESS);
}

void lp_menu_goto_command(const struct lp_call *call)
{
	struct lp_item *item = require_menu(call);

	if (!item)
		return;
	if (call->count > 1)
		lp_set_way(item, LP_PREV, call->words[1]);
	lp_menu_go(menu_of(call), item);
	lp_reply(call->client, LP_SUCCESS);
}

void lp_menu_set_main_command(const struct lp_call *call)
{
	const char *id = call->words[0];
	bool is_root = strcmp(id, "_main_") == 0 || (!*id && !call->client->menu);
	struct lp_item *item = is_root ? NULL : require_menu(call);

	if (!item && !is_root)
		return;
	menu_of(call)->entry = item;
	lp_reply(call->client, LP_SUCCESS);
}
