#include "daemon/scene/widgets/menu_item.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "daemon/scene/widgets/reading.h"

#define MAX_PLACES 3 /* Those of the least step. */

static bool has_range(const struct menu_item *item)
{
	return item->min.given || item->max.given || item->step.given;
}

static bool is_number(const struct menu_item *item)
{
	return has_range(item) || (item->value && !item->choices.at);
}

enum item_kind item_kind(const struct menu_item *item)
{
	if (item->items.at)
		return ITEM_SUBMENU;
	if (item->on.given)
		return ITEM_SWITCH;
	if (item->choices.at)
		return ITEM_CHOICE;
	return is_number(item) ? ITEM_NUMBER : ITEM_ACTION;
}

const char *item_id(const struct menu_item *item)
{
	return item->id ? item->id : item->text;
}

struct setting_range item_range(const struct menu_item *item)
{
	if (item->choices.at)
		return (struct setting_range){ 0, (double)item->choices.count - 1, 1 };
	return (struct setting_range){ VALUE_OR(item->min, 0), VALUE_OR(item->max, 100),
				       VALUE_OR(item->step, 1) };
}

/* A value that is none of the choices gives their count. */
double item_setting(const struct menu_item *item)
{
	size_t index = 0;

	if (!item->value)
		return item_range(item).min;
	if (!item->choices.at)
		return strtod(item->value, NULL);
	while (index < item->choices.count && strcmp(item->choices.at[index], item->value) != 0)
		index++;
	return (double)index;
}

static int places_of(double number)
{
	char spelt[DECIMAL_SPELT_BYTES], rounded[DECIMAL_SPELT_BYTES];

	decimal_spell(number, spelt);
	return decimal_round(spelt, MAX_PLACES, rounded, sizeof(rounded)) ? decimal_places(rounded)
									  : 0;
}

const char *item_spell(const struct menu_item *item, double setting,
		       char number[DECIMAL_SPELT_BYTES])
{
	struct setting_range range = item_range(item);
	const double parts[] = { range.min, range.max, range.step, item_setting(item) };
	char spelt[DECIMAL_SPELT_BYTES];
	int places = 0;

	if (item->choices.at)
		return item->choices.at[(size_t)setting];
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		places = MAX(places, places_of(parts[i]));
	decimal_spell(setting, spelt);
	decimal_round(spelt, places, number, DECIMAL_SPELT_BYTES);
	return number;
}

static int check_choices(const struct menu_item *item, struct problem *problem)
{
	if (item->choices.count == 0)
		return problem_set(problem, PROBLEM_BAD_FIELD, "choices", "choices is empty");
	for (size_t i = 0; i < item->choices.count; i++)
		if (strlen(item->choices.at[i]) > LIMIT_MENU_TEXT_BYTES)
			return problem_set(problem, PROBLEM_TOO_LARGE, "choices",
					   "choices holds one of %zu bytes; the limit is %d",
					   strlen(item->choices.at[i]), LIMIT_MENU_TEXT_BYTES);
	if (item_setting(item) > item_range(item).max)
		return problem_set(
			problem, PROBLEM_BAD_FIELD, "value",
			"value is \"%.40s\"; expected one of the choices, such as \"%.40s\"",
			item->value, item->choices.at[0]);
	return 0;
}

static int check_number(const struct menu_item *item, struct problem *problem)
{
	struct setting_range range = item_range(item);

	if (range.min > range.max)
		return problem_set(problem, PROBLEM_BAD_FIELD, "min",
				   "min is %.15g, which is above max, %.15g", range.min, range.max);
	if (item->value && (!spells_number(item->value) || item_setting(item) < range.min ||
			    item_setting(item) > range.max))
		return problem_set(
			problem, PROBLEM_BAD_FIELD, "value",
			"value is %.40s; expected a number from min to max, %.15g to %.15g",
			item->value, range.min, range.max);
	return 0;
}

static int check_item(const struct menu_item *item, int depth, struct problem *problem)
{
	if (!!item->items.at + item->on.given + !!item->choices.at + is_number(item) > 1)
		return problem_set(problem, PROBLEM_BAD_FIELD, NULL,
				   "an item has only one of items, on, choices and a number");
	if (item->items.at && depth == LIMIT_MENU_DEPTH)
		return problem_set(problem, PROBLEM_TOO_LARGE, "items",
				   "items would be a level more than the limit of %d",
				   LIMIT_MENU_DEPTH);
	if (item->choices.at)
		return check_choices(item, problem);
	return is_number(item) ? check_number(item, problem) : 0;
}

/* Adds them up as well. */
static int check_level(struct menu_items items, int depth, size_t *count, struct problem *problem)
{
	for (size_t i = 0; i < items.count; i++) {
		const struct menu_item *item = &items.at[i];
		int err = check_item(item, depth, problem);

		if (err == 0)
			err = check_level(item->items, depth + 1, count, problem);
		if (err < 0) {
			problem_within(problem, "items", (int)i);
			return err;
		}
		*count += 1 + item->choices.count;
	}
	return 0;
}

int items_check(struct menu_items items, struct problem *problem)
{
	size_t count = 0;
	int err = check_level(items, 1, &count, problem);

	if (err < 0 || count <= LIMIT_MENU_ITEMS)
		return err;
	return problem_set(problem, PROBLEM_TOO_LARGE, "items",
			   "the menu has %zu items and choices, with its submenus; the limit is %d",
			   count, LIMIT_MENU_ITEMS);
}

struct menu_items place_level(const struct menu_place *place, struct menu_items top, int depth)
{
	for (int i = 0; i < depth; i++)
		top = top.at[place->rows[i]].items;
	return top;
}

const struct menu_item *place_item(const struct menu_place *place, struct menu_items top, int depth)
{
	struct menu_items level = place_level(place, top, depth);

	return level.count ? &level.at[place->rows[depth]] : NULL;
}
