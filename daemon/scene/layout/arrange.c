#include "daemon/scene/layout/arrange.h"

#include <stdlib.h>
#include <sys/param.h>

#include "daemon/scene/layout/block.h"
#include "protocol/limit.h"

#define MAX_TITLE_LINES 4

struct builder {
	struct blocks blocks;
	bool makes_tiles; /* Columns have their titles above their values. */
	size_t node, widget;
	struct problem *problem;
};

static bool has_caption(const struct block *block)
{
	const char *icon = block->widget ? widget_args(block->widget)->icon : NULL;

	return block_is_titled(block) || (icon && *icon);
}

/* Among tiles, a figure's icon does for a title. */
static bool is_tile(const struct block *block)
{
	bool has_titled_figure = false;

	if (!has_caption(block) || !block_is_column(block))
		return false;
	FOR_EACH_CHILD(other, block->parent) {
		if (!block_is_titled(other) && block->role == ROLE_TEXT)
			return false;
		has_titled_figure |= block_is_titled(other) && other->role == ROLE_FIGURE;
	}
	return block_is_titled(block) || (block->role == ROLE_FIGURE && has_titled_figure);
}

static bool is_beside_figure(const struct block *block)
{
	FOR_EACH_CHILD(other, block->parent)
		if (other->widget && other->role == ROLE_FIGURE)
			return true;
	return false;
}

/* Its caption goes where it suits the widget; or else where it fits. */
static void measure_widget(struct builder *builder, struct block *block)
{
	struct placement *placement = block->placement;
	struct size glass = builder->blocks.glass;
	int height = block->fixed.h ? block->fixed.h : glass.h;
	bool as_tile = builder->makes_tiles && is_tile(block), too_wide;

	/* A word among numbers, such as a state, looks as they do. */
	if (as_tile && block->role == ROLE_TEXT && is_beside_figure(block) &&
	    !widget_args(block->widget)->wrap.value)
		block->role = ROLE_FIGURE;
	placement->caption_above = block->role > ROLE_BAR || as_tile;
	placement->figures_below = as_tile && block->role == ROLE_PLOT &&
				   widget_args(block->widget)->type.value == WIDGET_BAR;
	placement->title_lines = MAX_TITLE_LINES;
	block_set_step(&builder->blocks, block, STEP_SMALL);
	too_wide =
		block->fixed.w ? block->own.bare.w > block->fixed.w : block->own.least.w > glass.w;
	if (!placement->caption_above && too_wide && block_is_titled(block)) {
		placement->caption_above = true;
		block_set_step(&builder->blocks, block, STEP_SMALL);
	}
	while (placement->caption_above && block->own.bare.h > (too_wide ? glass.h : height)) {
		placement->caption_above = --placement->title_lines > 0;
		placement->figures_below &= placement->caption_above;
		block_set_step(&builder->blocks, block, STEP_SMALL);
	}
}

static int take_size(struct builder *builder, struct block *block, enum node_kind direction,
		     int size)
{
	int most = *along(&builder->blocks.glass, direction);

	*along(&block->fixed, direction) = MIN(size, most);
	if (size <= most || builder->blocks.arrangement->makes_do)
		return 0;
	return problem_set(builder->problem, PROBLEM_BAD_FIELD, "size",
			   "size is %d, but the glass is only %d dots %s", size, most,
			   direction == NODE_COLUMNS ? "wide" : "high");
}

/* Adds the next node, and all that it holds, to the group. An empty group is left out. */
static int build(struct builder *builder, struct block *group)
{
	const struct arrangement *arrangement = builder->blocks.arrangement;
	const struct layout *layout = arrangement->layout;
	const struct layout_node *node = &layout->nodes[builder->node];
	struct block *block = block_new(&builder->blocks, node->kind);

	block->grow = node->grow;
	if (take_size(builder, block, group->kind, node->size.value) < 0) {
		layout_blame(layout, builder->node, builder->problem);
		return -EINVAL;
	}
	builder->node++;
	if (node->kind == NODE_WIDGET) {
		block->widget = arrangement->widgets[builder->widget];
		block->placement = &arrangement->placements[builder->widget++];
		block->role = widget_role(block->widget);
		*block->placement = (struct placement){ .by_layout = true };
	}
	while (builder->node < layout->count && layout->nodes[builder->node].depth > node->depth)
		if (build(builder, block) < 0)
			return -EINVAL;
	if (block->widget || block->first)
		block_adopt(group, block);
	return 0;
}

static int measure_widgets(struct builder *builder)
{
	const struct arrangement *arrangement = builder->blocks.arrangement;

	for (size_t i = 0; i < builder->blocks.count; i++) {
		struct block *block = &builder->blocks.all[i];

		if (!block->widget)
			continue;
		measure_widget(builder, block);
		if (block->own.bare.h <= arrangement->glass.h || arrangement->makes_do)
			continue;
		problem_describe(
			builder->problem, PROBLEM_BAD_FIELD, "font",
			"this %s needs a height of %d dots, but the glass has only %d; give it a "
			"smaller font or scale, or none",
			widget_type_name(block->widget), block->own.bare.h, arrangement->glass.h);
		layout_blame(arrangement->layout,
			     layout_node_of_widget(arrangement->layout,
						   block->placement - arrangement->placements),
			     builder->problem);
		return -EINVAL;
	}
	return 0;
}

/* Starts afresh. Returns how many pages there are, or a negative errno. */
static int paginate(struct builder *builder, bool makes_tiles, struct block **pages)
{
	struct block *root;
	int count = 0;

	builder->blocks.count = builder->node = builder->widget = 0;
	builder->makes_tiles = makes_tiles;
	root = block_new(&builder->blocks, NODE_ROWS);
	if (build(builder, root) < 0 || measure_widgets(builder) < 0)
		return -EINVAL;
	*pages = flow_into_pages(&builder->blocks, root->first ? root->first : root);
	FOR_EACH_CHILD(page, *pages)
		count++;
	return count;
}

static int arrange(struct builder *builder, struct arrangement *arrangement)
{
	struct block *pages;
	int count = paginate(builder, true, &pages);

	if (count > 1 && paginate(builder, false, &pages) >= count)
		paginate(builder, true, &pages);
	if (count < 0)
		return count;

	count = 0;
	FOR_EACH_CHILD(page, pages) {
		enlarge_page(&builder->blocks, page);
		place_page(&builder->blocks, page, count++);
	}
	arrangement->pages = MAX(count, 1);
	if (count > LIMIT_LAYOUT_PAGES && !arrangement->makes_do)
		return problem_set(builder->problem, PROBLEM_TOO_LARGE, NULL,
				   "the layout takes %d pages on this glass; the limit is %d",
				   count, LIMIT_LAYOUT_PAGES);
	return 0;
}

int layout_arrange(struct arrangement *arrangement, struct problem *problem)
{
	/* Each node may get a line and a page of its own, and three blocks only hold lists. */
	size_t capacity = 3 * arrangement->layout->count + 3;
	struct builder builder = {
		.blocks = { arrangement, arrangement->glass, calloc(capacity, sizeof(struct block)),
			    .capacity = capacity },
		.problem = problem,
	};
	int err = builder.blocks.all ? arrange(&builder, arrangement) : problem_no_memory(problem);

	free(builder.blocks.all);
	return err;
}
