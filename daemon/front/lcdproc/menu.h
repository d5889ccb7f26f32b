/* The one menu that all clients share, and the way through it, which is LCDd's. */
#pragma once

#include "daemon/front/lcdproc/item.h"
#include "protocol/key.h"

/* Where -prev and -next may lead, besides to an item. */
#define LP_WAY_NONE "_none_"
#define LP_WAY_CLOSE "_close_"
#define LP_WAY_QUIT "_quit_"

struct lp_menu {
	struct lp_item *root;  /* It holds the menu of each client that has one. */
	struct lp_item *entry; /* Where Escape opens it, if not at the root. */
	struct lp_item *open;  /* A submenu, or an item that is edited; NULL if it is closed. */

	/* One client's session carries it to the scene, whoever's items it shows. */
	struct lp_client *host;
	bool is_stale;
};

/* Returns 0 or -ENOMEM. Release it after its clients. */
int lp_menu_init(struct lp_menu *menu);
void lp_menu_release(struct lp_menu *menu);

bool lp_menu_is_empty(const struct lp_menu *menu);

/* The submenu whose rows show, or NULL if it is closed. */
const struct lp_item *lp_menu_list(const struct lp_menu *menu);

/* Opens it at its entry. */
void lp_menu_open(struct lp_menu *menu);

/* Opens an item, or else selects it in its menu. NULL closes the menu. */
void lp_menu_go(struct lp_menu *menu, struct lp_item *item);

/* The menu must be open. */
void lp_menu_press(struct lp_menu *menu, const struct key_stroke *stroke);

/* Says that an item has changed, or is new. */
void lp_menu_touch(struct lp_menu *menu, const struct lp_item *item);

/* Frees an item of a client, and the client's menu with its last one. */
void lp_menu_remove(struct lp_menu *menu, struct lp_item *item);

/* For a client that is going. */
void lp_menu_forget(struct lp_menu *menu, struct lp_client *client);
