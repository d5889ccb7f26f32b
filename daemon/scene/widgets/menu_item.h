/* What a menu's items are, and where its user is among them. For this folder only. */
#pragma once

#include "common/decimal.h"
#include "protocol/command.h"
#include "protocol/limit.h"
#include "protocol/problem.h"

enum item_kind { ITEM_ACTION, ITEM_SUBMENU, ITEM_SWITCH, ITEM_CHOICE, ITEM_NUMBER };

enum item_kind item_kind(const struct menu_item *item);
const char *item_id(const struct menu_item *item);

/* Returns 0, or a negative errno with a problem whose field starts at "items". */
int items_check(struct menu_items items, struct problem *problem);

/* What can be edited is a number within a range. A choice's number is its index. */
struct setting_range {
	double min, max, step;
};

struct setting_range item_range(const struct menu_item *item);
double item_setting(const struct menu_item *item);

/* The text of a setting: one of the item's choices, or else the number, spelt into the buffer. */
const char *item_spell(const struct menu_item *item, double setting,
		       char number[DECIMAL_SPELT_BYTES]);

struct menu_place {
	int depth;		    /* How many submenus are open. */
	int rows[LIMIT_MENU_DEPTH]; /* The one that is selected at each level. */
	bool is_editing;
	double setting; /* What the edit has come to. */
};

struct menu_state {
	struct menu_place place;
	bool needs_large_font;
	char number[DECIMAL_SPELT_BYTES]; /* The value of the item that was last edited. */
};

/* The items at a depth that the place has open. */
struct menu_items place_level(const struct menu_place *place, struct menu_items top, int depth);

/* The item that is selected there, or NULL if there are none. */
const struct menu_item *place_item(const struct menu_place *place, struct menu_items top,
				   int depth);
