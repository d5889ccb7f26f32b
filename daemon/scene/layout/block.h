/* A group or a widget while it is being arranged. For this folder only. */
#pragma once

#include "daemon/scene/layout/arrange.h"
#include "daemon/scene/widgets/measure.h"

#define FOR_EACH_CHILD(child, group)                                                               \
	for (struct block * (child) = (group)->first; (child); (child) = (child)->next)

struct block {
	enum node_kind kind;
	struct block *parent, *first, *next;
	struct size fixed; /* What its item asks for, or 0. */
	struct opt_number grow;
	struct needs needs; /* As block_sum() found them. */

	/* Of a widget. */
	const struct widget *widget;
	struct placement *placement;
	enum role role;
	int step; /* Of its font: 0 is small, 1 medium, and so on. */
	struct needs own;
};

/* All the blocks of one arrangement. */
struct blocks {
	const struct arrangement *arrangement;
	struct size glass;
	struct block *all;
	size_t count, capacity;
	bool is_sparse; /* In small, they would leave most of one page empty. */
};

enum { STEP_SMALL, STEP_MEDIUM, STEP_LARGE, STEP_HUGE, STEP_LAST = STEP_HUGE + 4 };

struct block *block_new(struct blocks *blocks, enum node_kind kind);

/* Makes the child, which loses its siblings, the last of the group. */
void block_adopt(struct block *group, struct block *child);

/* Gives a widget the fonts of that step, and measures it. */
void block_set_step(const struct blocks *blocks, struct block *block, int step);

/*
 * Adds up the needs of all within the block, with this gap between rows. Returns by how many dots
 * what they want exceeds their fixed sizes.
 */
int block_sum(const struct blocks *blocks, struct block *block, int gap_between_rows);

bool block_is_titled(const struct block *block);

/* Whether it has others beside it. */
bool block_is_column(const struct block *block);

/* Whether two groups hold the same kinds of widget in the same order, as a forecast's days do. */
bool blocks_are_alike(const struct block *a, const struct block *b);

/* A glass on which ordinary text may be medium. */
static inline bool is_roomy(const struct blocks *blocks)
{
	return blocks->glass.h >= 96;
}

/* It shrinks where rows are short of room. */
static inline int row_gap(const struct blocks *blocks)
{
	return is_roomy(blocks) ? 4 : 2;
}

static inline int column_gap(const struct blocks *blocks)
{
	return is_roomy(blocks) ? 8 : 4;
}

static inline int *along(struct size *size, enum node_kind group)
{
	return group == NODE_COLUMNS ? &size->w : &size->h;
}

/* flow.c: wraps columns and breaks pages. Returns a block whose children are the pages. */
struct block *flow_into_pages(struct blocks *blocks, struct block *root);

/* enlarge.c: gives a page the largest fonts that it has room for. */
void enlarge_page(const struct blocks *blocks, struct block *root);

/* place.c: gives its widgets their boxes. */
void place_page(const struct blocks *blocks, struct block *root, int number);
