#include "daemon/scene/layout/block.h"

#include <assert.h>
#include <sys/param.h>

struct block *block_new(struct blocks *blocks, enum node_kind kind)
{
	assert(blocks->count < blocks->capacity);
	blocks->all[blocks->count] = (struct block){ .kind = kind };
	return &blocks->all[blocks->count++];
}

void block_adopt(struct block *group, struct block *child)
{
	struct block **end = &group->first;

	while (*end)
		end = &(*end)->next;
	*end = child;
	child->parent = group;
	child->next = NULL;
}

bool block_is_titled(const struct block *block)
{
	const char *title = block->widget ? widget_args(block->widget)->title : NULL;

	return title && *title;
}

bool block_is_column(const struct block *block)
{
	return block->parent->kind == NODE_COLUMNS && block->parent->first->next;
}

bool blocks_are_alike(const struct block *a, const struct block *b)
{
	if (!a || !b || a->kind != b->kind)
		return false;
	for (a = a->first, b = b->first; a && b; a = a->next, b = b->next)
		if (!a->widget || !b->widget || a->role != b->role)
			return false;
	return !a && !b;
}

/* A title is as large as text beside it, and smaller than a figure. */
static bool has_medium_caption(const struct blocks *blocks, const struct block *block)
{
	bool heads_value = block->placement->caption_above && block->role <= ROLE_TEXT;

	if (block->role == ROLE_IMAGE)
		return false;
	if (block->step >= STEP_LARGE)
		return is_roomy(blocks);
	return block->step == STEP_MEDIUM && !heads_value && block->role != ROLE_DIAL;
}

static struct size at_most(struct size size, struct size most)
{
	return (struct size){ MIN(size.w, most.w), MIN(size.h, most.h) };
}

void block_set_step(const struct blocks *blocks, struct block *block, int step)
{
	static const struct {
		const char *font;
		int scale;
	} steps[STEP_LAST + 1] = { { "small", 1 }, { "medium", 1 }, { "large", 1 }, { "huge", 1 },
				   { "large", 2 }, { "huge", 2 },   { "huge", 3 },  { "huge", 4 } };
	struct fonts *fonts = blocks->arrangement->fonts;
	struct placement *placement = block->placement;
	struct size glass = blocks->glass;
	struct needs *own = &block->own;

	block->step = step;
	placement->font = fonts_find(fonts, steps[step].font);
	placement->scale = steps[step].scale;
	placement->caption_font = has_medium_caption(blocks, block)
					  ? fonts_find(fonts, "medium")
					  : widget_caption_font(block->widget);
	/* Nothing may wrap for the sake of a larger font. */
	*own = widget_measure(block->widget, placement,
			      (struct size){ step ? 4 * glass.w : glass.w, glass.h });
	/* Under a title in a column, text is a word or a number, and no sentence. */
	if (block->role <= ROLE_TEXT && placement->caption_above && block_is_column(block))
		own->wanted.w = own->least.w;
	if (step)
		return;
	/* What has no smaller font to take leaves others some room, if it can. */
	own->wanted = at_most(own->wanted, (struct size){ MAX(own->least.w, glass.w * 3 / 5),
							  MAX(own->least.h, glass.h / 2) });
}

static void add_size(struct size *sum, struct size part, enum node_kind group, int gap)
{
	if (group == NODE_COLUMNS)
		*sum = (struct size){ sum->w + gap + part.w, MAX(sum->h, part.h) };
	else
		*sum = (struct size){ MAX(sum->w, part.w), sum->h + gap + part.h };
}

static int fix_length(struct block *block, enum node_kind direction)
{
	struct needs *needs = &block->needs;
	int fixed = *along(&block->fixed, direction), *bare = along(&needs->bare, direction);
	int excess = MAX(*along(&needs->wanted, direction) - fixed, 0) + MAX(*bare - fixed, 0);

	if (!fixed)
		return 0;
	*along(&needs->least, direction) = *along(&needs->wanted, direction) = *bare =
		MAX(*bare, fixed);
	return excess;
}

int block_sum(const struct blocks *blocks, struct block *block, int gap_between_rows)
{
	struct needs *needs = &block->needs;
	int excess = 0;

	*needs = block->own;
	if (block->widget && block->step == STEP_SMALL)
		*needs = (struct needs){ at_most(needs->bare, blocks->glass),
					 at_most(needs->least, blocks->glass),
					 at_most(needs->wanted, blocks->glass) };
	FOR_EACH_CHILD(child, block) {
		int gap = block->kind == NODE_COLUMNS ? column_gap(blocks) : gap_between_rows;

		if (child == block->first)
			gap = 0;
		excess += block_sum(blocks, child, gap_between_rows);
		add_size(&needs->bare, child->needs.bare, block->kind,
			 block->kind == NODE_COLUMNS ? gap : 0);
		add_size(&needs->least, child->needs.least, block->kind, gap);
		add_size(&needs->wanted, child->needs.wanted, block->kind, gap);
	}
	return excess + fix_length(block, NODE_COLUMNS) + fix_length(block, NODE_ROWS);
}
