#include "daemon/front/lcdproc/menu_options.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"

#define LONGEST_ALPHA 1000

/* Returns 0; -EINVAL for a word that it cannot read; -ERANGE; or -ENOMEM. */
typedef int setter(struct lp_item *item, int *place, const char *word);

static int set_choice(int *place, const char *word, const char *const *choices)
{
	int choice = lp_choice(word, choices);

	if (choice < 0)
		return -EINVAL;
	*place = choice;
	return 0;
}

static int set_truth(struct lp_item *item, int *place, const char *word)
{
	(void)item;
	return set_choice(place, word, (const char *const[]){ "false", "true", NULL });
}

static int set_check(struct lp_item *item, int *place, const char *word)
{
	(void)item;
	return set_choice(place, word, lp_checks);
}

static int set_number(struct lp_item *item, int *place, const char *word)
{
	char *end;
	long long number = strtoll(word, &end, 0);

	if (!*word || *end)
		return -EINVAL;
	*place = (int)MAX(MIN(number, INT_MAX), INT_MIN);
	item->pending = item->value;
	return 0;
}

static int set_length(struct lp_item *item, int *place, const char *word)
{
	int length, err = set_number(item, &length, word);

	if (err < 0)
		return err;
	if (length < 0 || length > LONGEST_ALPHA)
		return -ERANGE;
	*place = length;
	return lp_item_set_text(item, LP_STRINGS, item->texts[LP_STRINGS], length);
}

/* Takes any text, and keeps only whether there is some. */
static int set_presence(struct lp_item *item, int *place, const char *word)
{
	(void)item;
	*place = *word != '\0';
	return 0;
}

/* NOLINTBEGIN(readability-non-const-parameter): they are setters like the rest. */
static int set_label(struct lp_item *item, int *place, const char *word)
{
	(void)place;
	return lp_item_set_text(item, LP_LABEL, word, LP_LIMIT_LINE_BYTES);
}

static int set_strings(struct lp_item *item, int *place, const char *word)
{
	(void)place;
	return lp_item_set_text(item, LP_STRINGS, word, item->max_length);
}

static int set_prev(struct lp_item *item, int *place, const char *word)
{
	(void)place;
	lp_set_way(item, LP_PREV, word);
	return 0;
}

static int set_next(struct lp_item *item, int *place, const char *word)
{
	(void)place;
	lp_set_way(item, LP_NEXT, word);
	return 0;
}
/* NOLINTEND(readability-non-const-parameter) */

static int set_result(struct lp_item *item, int *place, const char *word)
{
	static const char *const ways[] = { LP_WAY_NONE, LP_WAY_CLOSE, LP_WAY_QUIT };
	int err = set_choice(place, word, (const char *const[]){ "none", "close", "quit", NULL });

	return err < 0 ? err : set_next(item, place, ways[*place]);
}

#define OF(type) (1U << (type))
#define ALL (~0U)
#define RANGES (OF(LP_SLIDER) | OF(LP_NUMERIC))
#define AT(member) offsetof(struct lp_item, member)

/* Those with no offset are only checked, or keep their value elsewhere. */
static const struct option {
	const char *name;
	unsigned int types;
	setter *set;
	size_t offset;
} options[] = {
	{ "text", ALL, set_label, 0 },
	{ "is_hidden", ALL, set_truth, AT(is_hidden) },
	{ "prev", ALL, set_prev, 0 },
	{ "next", ALL, set_next, 0 },
	{ "menu_result", OF(LP_ACTION), set_result, 0 },
	{ "value", OF(LP_CHECKBOX), set_check, AT(value) },
	{ "allow_gray", OF(LP_CHECKBOX), set_truth, AT(allows_gray) },
	{ "value", OF(LP_RING) | RANGES, set_number, AT(value) },
	{ "strings", OF(LP_RING), set_strings, 0 },
	{ "minvalue", RANGES, set_number, AT(min) },
	{ "maxvalue", RANGES, set_number, AT(max) },
	{ "stepsize", OF(LP_SLIDER), set_number, AT(step) },
	{ "mintext", OF(LP_SLIDER), set_presence, 0 },
	{ "maxtext", OF(LP_SLIDER), set_presence, 0 },
	{ "value", OF(LP_ALPHA) | OF(LP_IP), set_strings, 0 },
	{ "minlength", OF(LP_ALPHA), set_number, 0 },
	{ "maxlength", OF(LP_ALPHA), set_length, AT(max_length) },
	{ "password_char", OF(LP_ALPHA), set_presence, AT(is_secret) },
	{ "allow_caps", OF(LP_ALPHA), set_truth, 0 },
	{ "allow_noncaps", OF(LP_ALPHA), set_truth, 0 },
	{ "allow_numbers", OF(LP_ALPHA), set_truth, 0 },
	{ "allowed_extra", OF(LP_ALPHA), set_presence, 0 },
	{ "v6", OF(LP_IP), set_truth, 0 },
};

void lp_set_way(struct lp_item *item, enum lp_item_text which, const char *way)
{
	static const char *const special[] = { LP_WAY_NONE, LP_WAY_CLOSE, LP_WAY_QUIT, NULL };
	struct lp_client *client = item->client;

	if (lp_choice(way, special) < 0 && !lp_item_find(client->menu, way))
		lp_refuse(client, "Cannot find %s '%s' for item '%s'",
			  which == LP_PREV ? "predecessor" : "successor", way, item->id);
	else if (which == LP_NEXT && item->type == LP_MENU)
		lp_refuse(client, "Cannot set successor of '%s': wrong type 'menu'", item->id);
	else if (lp_item_set_text(item, which, way, LP_LIMIT_ID_BYTES) < 0)
		lp_refuse(client, "Out of memory");
}

static void refuse(const struct lp_item *item, const char *why, const char *word)
{
	lp_refuse(item->client, "%s: \"%.40s\"", why, word);
}

/* Refuses the word and returns NULL if it is no option of the item. */
static const struct option *require_option(const struct lp_item *item, const char *word)
{
	const char *why = *word == '-' ? "Unknown option" : "Found non-option";

	for (size_t i = 0; i < ARRAY_SIZE(options) && *word == '-'; i++) {
		if (strcmp(options[i].name, word + 1) != 0)
			continue;
		if (options[i].types & OF(item->type))
			return &options[i];
		why = "Option not valid for menuitem type";
	}
	refuse(item, why, word);
	return NULL;
}

/* LCDd does this after each option, so their order matters. */
static void keep_in_range(struct lp_item *item)
{
	if (item->type == LP_SLIDER)
		item->value = item->value < item->min ? item->min : MIN(item->value, item->max);
	else if (item->type == LP_RING)
		item->value = MAX(item->value, 0) % lp_item_states(item);
}

/* Returns whether the value is spent. LCDd reads a wrong result again, as an option. */
static bool set_option(struct lp_item *item, const struct option *option, const char *const *words)
{
	int unused, *place = option->offset ? (int *)((char *)item + option->offset) : &unused;
	int err = option->set(item, place, words[1]);

	if (err == -EINVAL)
		refuse(item, "Could not interpret value at option", words[0]);
	else if (err == -ERANGE)
		refuse(item, "Value out of range at option", words[0]);
	else if (err < 0)
		refuse(item, "Out of memory at option", words[0]);
	keep_in_range(item);
	return err == 0 || option->set != set_result;
}

void lp_set_options(const struct lp_call *call, struct lp_item *item, int first)
{
	for (int i = first; i < call->count; i++) {
		const struct option *option = require_option(item, call->words[i]);

		if (option && i + 1 == call->count)
			refuse(item, "Missing value at option", call->words[i]);
		else if (option)
			i += set_option(item, option, &call->words[i]);
	}
}
