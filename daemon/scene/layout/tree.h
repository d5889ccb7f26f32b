/* The shape of a screen's layout. Its leaves are the screen's first widgets, in order. */
#pragma once

#include "common/pool.h"
#include "protocol/command.h"
#include "protocol/problem.h"

enum node_kind { NODE_ROWS, NODE_COLUMNS, NODE_WIDGET };

struct layout_node {
	enum node_kind kind;
	int depth;
	struct opt_int size;
	struct opt_number grow;
};

/* It never changes, so screens share it. */
struct layout {
	unsigned int refs;
	size_t widget_count, count;
	struct layout_node
		nodes[]; /* Each group is followed by what it holds. The root is first. */
};

/*
 * Makes the shape of what a request describes, and lists its widgets, of which there are at most
 * LIMIT_LAYOUT_ITEMS. Returns 0, or a negative errno with the problem set.
 */
int layout_new(struct layout **layout, const struct layout_item *root,
	       const struct widget_args **widgets, struct problem *problem);

/* A copy that lacks the widget at the index. NULL if out of memory. */
struct layout *layout_without(const struct layout *layout, size_t widget_index);

/* Both are harmless on NULL. */
struct layout *layout_ref(struct layout *layout);
void layout_unref(struct layout *layout);

/* The reverse of layout_new(), in the pool's memory. Returns 0 or -ENOMEM. */
int layout_describe(const struct layout *layout, const struct widget_args *widgets,
		    struct layout_item *root, struct pool *pool);

size_t layout_node_of_widget(const struct layout *layout, size_t widget_index);

/* Puts the node's path before the problem. */
void layout_blame(const struct layout *layout, size_t node, struct problem *problem);
