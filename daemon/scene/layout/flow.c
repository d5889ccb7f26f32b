/* What fits the glass stays together. Other columns wrap, and other rows go on to further pages. */
#include "daemon/scene/layout/block.h"

#define LONG_LINE_FIGURES 4

struct packing {
	enum node_kind kind; /* Of the groups that it makes. */
	int room, gap;
};

static int count_groups(struct block *first, const struct block *end, struct packing packing)
{
	int count = 0, used = 0;

	for (struct block *block = first; block != end; block = block->next) {
		int length = *along(&block->needs.least, packing.kind);

		used += packing.gap + length;
		if (!count || used > packing.room) {
			count++;
			used = length;
		}
	}
	return count;
}

/* Puts siblings into the fewest groups, as even as can be, and adds those to the list. */
static void pack(struct blocks *blocks, struct block *first, const struct block *end,
		 struct packing packing, struct block *list)
{
	int fewest = count_groups(first, end, packing), used = 0;
	struct block *group = NULL, *next;

	while (fewest > 1 && packing.room > 0 && count_groups(first, end, packing) == fewest)
		packing.room--;
	packing.room += fewest > 1;

	for (struct block *block = first; block != end; block = next) {
		int length = *along(&block->needs.least, packing.kind);

		next = block->next;
		used += packing.gap + length;
		if (!group || used > packing.room) {
			group = block_new(blocks, packing.kind);
			block_adopt(list, group);
			used = length;
		}
		block_adopt(group, block);
	}
}

/* On a large glass that is nearly empty, a long line of figures wraps as it would in medium. */
static int line_room(const struct blocks *blocks, const struct block *group)
{
	struct size glass = blocks->glass;
	int figures = 0;

	if (group->kind != NODE_COLUMNS || !is_roomy(blocks) || !blocks->is_sparse)
		return glass.w;
	FOR_EACH_CHILD(child, group) {
		if (!child->widget || child->role != ROLE_FIGURE || child->fixed.w ||
		    widget_args(child->widget)->font)
			return glass.w;
		figures++;
	}
	return figures >= LONG_LINE_FIGURES ? glass.w * 3 / 4 : glass.w;
}

static bool fits(const struct blocks *blocks, const struct block *block)
{
	return block->widget || (block->needs.least.w <= line_room(blocks, block) &&
				 block->needs.least.h <= blocks->glass.h);
}

/* Adds what the group holds to a list of rows that each fit the glass. */
static void break_up(struct blocks *blocks, struct block *group, struct block *rows)
{
	const struct packing lines = { NODE_COLUMNS, line_room(blocks, group), column_gap(blocks) };
	struct block *child = group->first, *end;

	for (; child; child = end) {
		end = child->next;
		if (!fits(blocks, child)) {
			break_up(blocks, child, rows);
		} else if (group->kind == NODE_ROWS) {
			block_adopt(rows, child);
		} else {
			while (end && fits(blocks, end))
				end = end->next;
			pack(blocks, child, end, lines, rows);
		}
	}
}

struct block *flow_into_pages(struct blocks *blocks, struct block *root)
{
	struct block *rows = block_new(blocks, NODE_ROWS), *pages = block_new(blocks, NODE_ROWS);

	block_sum(blocks, root, 0);
	blocks->is_sparse =
		root->needs.least.w * root->needs.least.h <= blocks->glass.w * blocks->glass.h / 4;
	break_up(blocks, root, rows);
	block_sum(blocks, rows, 0);
	pack(blocks, rows->first, NULL, (struct packing){ NODE_ROWS, blocks->glass.h, 0 }, pages);
	return pages;
}
