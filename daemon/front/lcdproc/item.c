#include "daemon/front/lcdproc/item.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/front/lcdproc/limit.h"

/* LCDd's. */
#define DEFAULT_MAX 100
#define DEFAULT_SLIDER 25
#define DEFAULT_ALPHA_LENGTH 10
#define DEFAULT_IP "192.168.1.245"

const char *const lp_item_types[] = { "menu",	 "action", "checkbox", "ring", "slider",
				      "numeric", "alpha",  "ip",       NULL };
const char *const lp_checks[] = { "off", "on", "gray", NULL };

struct lp_item *lp_item_new(struct lp_item *parent, const char *id, enum lp_item_type type,
			    const char *label)
{
	size_t id_size = strlen(id) + 1;
	struct lp_item *item = malloc(sizeof(*item) + id_size);

	if (!item)
		return NULL;
	*item = (struct lp_item){
		.type = type,
		.client = parent ? parent->client : NULL,
		.parent = parent,
		.value = type == LP_SLIDER ? DEFAULT_SLIDER : 0,
		.max = DEFAULT_MAX,
		.step = 1,
		.max_length = type == LP_ALPHA ? DEFAULT_ALPHA_LENGTH : LP_LIMIT_LINE_BYTES,
	};
	memcpy(item->id, id, id_size);
	TAILQ_INIT(&item->children);
	if (parent)
		TAILQ_INSERT_TAIL(&parent->children, item, link);
	if (lp_item_set_text(item, LP_LABEL, label, LP_LIMIT_LINE_BYTES) == 0 &&
	    lp_item_set_text(item, LP_STRINGS, type == LP_IP ? DEFAULT_IP : "",
			     LP_LIMIT_LINE_BYTES) == 0)
		return item;
	lp_item_free(item);
	return NULL;
}

static void free_tree(struct lp_item *item)
{
	for (struct lp_item *next, *child = TAILQ_FIRST(&item->children); child; child = next) {
		next = TAILQ_NEXT(child, link);
		free_tree(child);
	}
	for (int i = 0; i < LP_TEXT_COUNT; i++)
		free(item->texts[i]);
	free(item);
}

void lp_item_free(struct lp_item *item)
{
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, link);
	free_tree(item);
}

int lp_item_set_text(struct lp_item *item, enum lp_item_text which, const char *text, size_t most)
{
	char *copy = strndup(text, most);

	if (!copy)
		return -ENOMEM;
	item->text_bytes += strlen(copy);
	item->text_bytes -= item->texts[which] ? strlen(item->texts[which]) : 0;
	free(item->texts[which]);
	item->texts[which] = copy;
	return 0;
}

struct lp_item *lp_item_find(struct lp_item *item, const char *id)
{
	struct lp_item *child, *found = NULL;

	if (!item || strcmp(item->id, id) == 0)
		return item;
	for (child = TAILQ_FIRST(&item->children); child && !found; child = TAILQ_NEXT(child, link))
		found = lp_item_find(child, id);
	return found;
}

size_t lp_item_count(const struct lp_item *item)
{
	const struct lp_item *child;
	size_t count = 1;

	if (!item)
		return 0;
	TAILQ_FOREACH(child, &item->children, link)
		count += lp_item_count(child);
	return count;
}

size_t lp_item_bytes(const struct lp_item *item)
{
	const struct lp_item *child;
	size_t bytes = sizeof(*item) + LP_LIMIT_ID_BYTES;

	if (!item)
		return 0;
	TAILQ_FOREACH(child, &item->children, link)
		bytes += lp_item_bytes(child);
	return bytes + item->text_bytes;
}

bool lp_item_is_within(const struct lp_item *item, const struct lp_item *other)
{
	while (item && item != other)
		item = item->parent;
	return item;
}

static int rows_before(const struct lp_item *menu, const struct lp_item *end)
{
	int rows = 0;

	for (const struct lp_item *at = TAILQ_FIRST(&menu->children); at != end;
	     at = TAILQ_NEXT(at, link))
		rows += !at->is_hidden;
	return rows;
}

int lp_item_rows(const struct lp_item *menu)
{
	return rows_before(menu, NULL);
}

/* If rows have gone since it was selected, the last stands in. */
struct lp_item *lp_item_selected(const struct lp_item *menu)
{
	struct lp_item *child, *selected = NULL;
	int row = 0;

	TAILQ_FOREACH(child, &menu->children, link)
		if (!child->is_hidden && row++ <= menu->row)
			selected = child;
	return selected;
}

void lp_item_select(struct lp_item *item)
{
	if (item && item->parent && !item->is_hidden)
		item->parent->row = rows_before(item->parent, item);
}

int lp_item_states(const struct lp_item *item)
{
	int count = 1;

	if (item->type == LP_CHECKBOX)
		return LP_CHECK_GRAY + item->allows_gray;
	for (const char *at = item->texts[LP_STRINGS]; *at; at++)
		count += *at == '\t';
	return count;
}

bool lp_item_opens(const struct lp_item *item)
{
	return item->type != LP_ACTION && item->type != LP_CHECKBOX && item->type != LP_RING;
}
