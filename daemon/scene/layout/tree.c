#include "daemon/scene/layout/tree.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/limit.h"

#define MAX_NODES (LIMIT_LAYOUT_ITEMS + 1)

static struct layout *allocate(size_t count)
{
	struct layout *layout = malloc(sizeof(*layout) + count * sizeof(layout->nodes[0]));

	if (layout)
		*layout = (struct layout){ .refs = 1 };
	return layout;
}

static const struct layout_items *items_of(const struct layout_item *item)
{
	return item->rows.at ? &item->rows : &item->columns;
}

static size_t count_nodes(const struct layout_item *item)
{
	size_t count = 1;

	for (size_t i = 0; i < items_of(item)->count; i++)
		count += count_nodes(&items_of(item)->at[i]);
	return count;
}

static void add_nodes(struct layout *layout, const struct layout_item *item, int depth,
		      const struct widget_args **widgets)
{
	enum node_kind kind = item->rows.at	 ? NODE_ROWS
			      : item->columns.at ? NODE_COLUMNS
						 : NODE_WIDGET;

	layout->nodes[layout->count++] =
		(struct layout_node){ kind, depth, item->size, item->grow };
	if (kind == NODE_WIDGET)
		widgets[layout->widget_count++] = item->widget;
	for (size_t i = 0; i < items_of(item)->count; i++)
		add_nodes(layout, &items_of(item)->at[i], depth + 1, widgets);
}

int layout_new(struct layout **layout, const struct layout_item *root,
	       const struct widget_args **widgets, struct problem *problem)
{
	size_t count = count_nodes(root);

	if (!root->rows.at == !root->columns.at)
		return problem_set(problem, PROBLEM_BAD_FIELD, "rows",
				   "layout needs either rows or columns: a list of items, as "
				   "[{\"type\":\"clock\"},{\"name\":\"note\"}]");
	if (count > MAX_NODES)
		return problem_set(problem, PROBLEM_TOO_LARGE, root->rows.at ? "rows" : "columns",
				   "the layout has %zu items, with its groups; the limit is %d",
				   count - 1, LIMIT_LAYOUT_ITEMS);
	*layout = allocate(count);
	if (!*layout)
		return problem_no_memory(problem);
	add_nodes(*layout, root, 0, widgets);
	count = (*layout)->widget_count;
	if (count <= LIMIT_SCREEN_WIDGETS)
		return 0;
	layout_unref(*layout);
	return problem_set(problem, PROBLEM_TOO_LARGE, root->rows.at ? "rows" : "columns",
			   "the layout has %zu widgets; the limit is %d", count,
			   LIMIT_SCREEN_WIDGETS);
}

size_t layout_node_of_widget(const struct layout *layout, size_t widget_index)
{
	size_t node = 0;

	assert(widget_index < layout->widget_count);
	while (layout->nodes[node].kind != NODE_WIDGET || widget_index-- > 0)
		node++;
	return node;
}

struct layout *layout_without(const struct layout *layout, size_t widget_index)
{
	size_t gone = layout_node_of_widget(layout, widget_index);
	struct layout *copy = allocate(layout->count - 1);

	if (!copy)
		return NULL;
	copy->widget_count = layout->widget_count - 1;
	for (size_t node = 0; node < layout->count; node++)
		if (node != gone)
			copy->nodes[copy->count++] = layout->nodes[node];
	return copy;
}

struct layout *layout_ref(struct layout *layout)
{
	if (layout)
		layout->refs++;
	return layout;
}

void layout_unref(struct layout *layout)
{
	if (layout && --layout->refs == 0)
		free(layout);
}

struct reader {
	const struct layout_node *node, *end;
	const struct widget_args *widget;
	struct pool *pool;
};

static int describe_item(struct reader *reader, struct layout_item *item)
{
	const struct layout_node *node = reader->node++;
	struct layout_item *children;
	size_t count = 0;

	*item = (struct layout_item){ .size = node->size, .grow = node->grow };
	if (node->kind == NODE_WIDGET) {
		item->widget = reader->widget++;
		return 0;
	}
	for (const struct layout_node *at = node + 1; at < reader->end && at->depth > node->depth;
	     at++)
		count += at->depth == node->depth + 1;
	children = pool_array(reader->pool, count, sizeof(*children));
	if (!children)
		return -ENOMEM;
	*(node->kind == NODE_ROWS ? &item->rows : &item->columns) =
		(struct layout_items){ children, count };
	for (size_t i = 0; i < count; i++)
		if (describe_item(reader, &children[i]) < 0)
			return -ENOMEM;
	return 0;
}

int layout_describe(const struct layout *layout, const struct widget_args *widgets,
		    struct layout_item *root, struct pool *pool)
{
	struct reader reader = { layout->nodes, layout->nodes + layout->count, widgets, pool };

	return describe_item(&reader, root);
}

void layout_blame(const struct layout *layout, size_t node, struct problem *problem)
{
	while (node > 0) {
		int depth = layout->nodes[node].depth, index = 0;

		while (layout->nodes[--node].depth >= depth)
			index += layout->nodes[node].depth == depth;
		problem_within(problem, layout->nodes[node].kind == NODE_ROWS ? "rows" : "columns",
			       index);
	}
}
