#include <stdlib.h>
#include <sys/param.h>

#include "daemon/scene/widgets/kind.h"
#include "daemon/scene/widgets/menu.h"

bool menu_takes(const struct widget *menu, enum nav nav)
{
	return nav == NAV_LEFT || nav == NAV_RIGHT ? menu->menu.place.is_editing : nav != NAV_NONE;
}

/* Choices are a list, in which down is the next. */
static void adjust(struct menu_place *place, const struct menu_item *item,
		   const struct key_stroke *stroke)
{
	struct setting_range range = item_range(item);
	bool rises = item->choices.at ? stroke->nav == NAV_DOWN || stroke->nav == NAV_RIGHT
				      : stroke_raises(stroke);
	double setting = place->setting + (rises ? range.step : -range.step);
	char number[DECIMAL_SPELT_BYTES];

	/* Errors of rounding must not add up. */
	if (!item->choices.at)
		setting = strtod(item_spell(item, setting, number), NULL);
	place->setting = MAX(MIN(setting, range.max), range.min);
}

static int edit(struct menu_state *state, struct menu_item *item, const struct key_stroke *stroke,
		struct menu_choice *choice)
{
	struct menu_place *place = &state->place;
	enum nav nav = stroke->nav_in_menu;

	place->is_editing = nav != NAV_ENTER && nav != NAV_BACK;
	if (place->is_editing)
		adjust(place, item, stroke);
	if (nav != NAV_ENTER)
		return 0;
	decimal_spell(place->setting, state->number);
	item->value = item->choices.at ? item->choices.at[(size_t)place->setting] : state->number;
	*choice = (struct menu_choice){ item_id(item),
					.value = { item->value, .is_number = !item->choices.at } };
	return MENU_CHOSE;
}

static int choose(struct menu_place *place, struct menu_item *item, struct menu_choice *choice)
{
	switch (item_kind(item)) {
	case ITEM_SUBMENU:
		place->rows[++place->depth] = 0;
		return 0;
	case ITEM_CHOICE:
	case ITEM_NUMBER:
		place->is_editing = true;
		place->setting = item_setting(item);
		return 0;
	default:
		item->on.value = item->on.given && !item->on.value;
		*choice = (struct menu_choice){ item_id(item), .on = item->on };
		return MENU_CHOSE;
	}
}

/* Nobody else has the menu yet, so its own copy of the items may be changed. */
static int act(struct widget *menu, const struct key_stroke *stroke, struct menu_choice *choice)
{
	enum nav nav = stroke->nav_in_menu;
	struct menu_place *place = &menu->menu.place;
	struct menu_items top = menu->args.items;
	struct menu_item *item = (struct menu_item *)place_item(place, top, place->depth);
	int *row = &place->rows[place->depth];

	if (place->is_editing)
		return edit(&menu->menu, item, stroke, choice);
	if (nav == NAV_ENTER && item)
		return choose(place, item, choice);
	if (nav == NAV_BACK && place->depth == 0) {
		*choice = (struct menu_choice){ 0 };
		return MENU_CHOSE;
	}
	if (nav == NAV_BACK)
		place->depth--;
	else if (nav == NAV_UP && *row > 0)
		--*row;
	else if (nav == NAV_DOWN && *row + 1 < (int)place_level(place, top, place->depth).count)
		++*row;
	return 0;
}

int menu_press(struct widget **menu, const struct widget *old, const struct key_stroke *stroke,
	       int64_t now_ms, struct menu_choice *choice, struct problem *problem)
{
	const struct widget_change none = { &(struct widget_args){ 0 }, .config = old->config,
					    .now_ms = now_ms };
	int err = widget_derive(menu, old, &none, problem);

	return err < 0 ? err : act(*menu, stroke, choice);
}
