/* Shares a page's room among its blocks. */
#include <math.h>
#include <sys/param.h>

#include "daemon/scene/layout/block.h"
#include "protocol/limit.h"

struct page {
	const struct blocks *blocks;
	int number, row_gap;
};

/* The children of one group, along its direction. */
struct shares {
	size_t count;
	int spare;
	bool is_centred; /* What is left over goes to both ends. */
	int length[LIMIT_LAYOUT_ITEMS];
	double weight[LIMIT_LAYOUT_ITEMS];
};

enum appetite { TAKES_NONE, TAKES_LAST, TAKES_SOME, TAKES_FIRST };

/* The second of a pair, such as a temperature beside a clock, keeps with its icon at the edge. */
static bool ends_pair(const struct block *block)
{
	return block->widget && block->role == ROLE_FIGURE && block->placement->caption_w &&
	       !block->placement->caption_above && !block_is_titled(block) &&
	       block_is_column(block) && block->parent->first->next == block && !block->next;
}

static bool is_heading(const struct block *block)
{
	return block->widget && block->role <= ROLE_TEXT && block->step <= STEP_MEDIUM &&
	       !block->placement->caption_above && widget_args(block->widget)->invert.value;
}

/* How well it could use spare room in that direction. */
static enum appetite appetite_of(struct block *block, enum node_kind direction)
{
	static const enum appetite appetites[ROLE_COUNT][2] = {
		[ROLE_FIGURE] = { [NODE_ROWS] = TAKES_SOME, [NODE_COLUMNS] = TAKES_SOME },
		[ROLE_TEXT] = { [NODE_ROWS] = TAKES_SOME, [NODE_COLUMNS] = TAKES_FIRST },
		[ROLE_BAR] = { [NODE_ROWS] = TAKES_SOME, [NODE_COLUMNS] = TAKES_FIRST },
		[ROLE_DIAL] = { [NODE_ROWS] = TAKES_FIRST, [NODE_COLUMNS] = TAKES_FIRST },
		[ROLE_PLOT] = { [NODE_ROWS] = TAKES_FIRST, [NODE_COLUMNS] = TAKES_FIRST },
		[ROLE_LINES] = { [NODE_ROWS] = TAKES_FIRST, [NODE_COLUMNS] = TAKES_FIRST },
		[ROLE_ICON] = { [NODE_ROWS] = TAKES_SOME, [NODE_COLUMNS] = TAKES_LAST },
		[ROLE_IMAGE] = { [NODE_ROWS] = TAKES_FIRST, [NODE_COLUMNS] = TAKES_LAST },
	};
	enum appetite appetite = block->widget ? appetites[block->role][direction] : TAKES_NONE;

	if (direction == NODE_COLUMNS && ends_pair(block))
		appetite = TAKES_LAST;
	if (direction == NODE_ROWS && is_heading(block))
		appetite = TAKES_LAST;
	FOR_EACH_CHILD(child, block) {
		enum appetite part = appetite_of(child, direction);

		appetite = MAX(appetite, part);
	}
	return *along(&block->fixed, direction) ? TAKES_NONE : appetite;
}

/* Hands out so many of the spare dots, in proportion to the claims. */
static void hand_out(struct shares *shares, const double *claims, int dots)
{
	double total = 0, passed = 0;
	int given = 0;

	for (size_t i = 0; i < shares->count; i++)
		total += claims[i];
	for (size_t i = 0; i < shares->count && total > 0; i++) {
		int due = (int)lround(dots * (passed += claims[i]) / total);

		shares->length[i] += due - given;
		given = due;
	}
	shares->spare -= given;
}

enum goal { GOAL_LEAST, GOAL_WANTED, GOAL_WANTED_UNLESS_WEIGHTED };

static void approach(struct shares *shares, struct block *group, enum goal goal)
{
	double lacks[LIMIT_LAYOUT_ITEMS] = { 0 };
	int total = 0, i = 0;

	FOR_EACH_CHILD(child, group) {
		bool least = goal == GOAL_LEAST ||
			     (goal == GOAL_WANTED_UNLESS_WEIGHTED && shares->weight[i] > 0);
		int lack = MAX(
			*along(least ? &child->needs.least : &child->needs.wanted, group->kind) -
				shares->length[i],
			0);

		lacks[i++] = lack;
		total += lack;
	}
	hand_out(shares, lacks, MIN(total, shares->spare));
}

static void even_out(struct shares *shares)
{
	for (; shares->spare > 0; shares->spare--) {
		int *shortest = NULL;

		for (size_t i = 0; i < shares->count; i++)
			if (shares->weight[i] > 0 && (!shortest || shares->length[i] < *shortest))
				shortest = &shares->length[i];
		if (!shortest)
			return;
		++*shortest;
	}
}

static bool is_picture(const struct block *block)
{
	return block->widget && block->role >= ROLE_ICON;
}

/* Whether the edge of a box within it shows, which would look adrift in the middle of the glass. */
static bool is_framed(const struct block *block)
{
	if (block->widget)
		return widget_args(block->widget)->invert.value ||
		       widget_args(block->widget)->border.value;
	FOR_EACH_CHILD(child, block)
		if (is_framed(child))
			return true;
	return false;
}

/* Lines of text, or a picture and its figure, would lose each other if spread over any room. */
static bool stays_together(const struct block *group)
{
	if (!group->first->next || is_framed(group))
		return false;
	return group->kind == NODE_ROWS || (is_picture(group->first) && !group->first->next->next &&
					    !is_picture(group->first->next));
}

/* Returns the gap between them. */
static int share_room(const struct page *page, struct block *group, int room, struct shares *shares)
{
	int gap = group->kind == NODE_COLUMNS ? column_gap(page->blocks) : page->row_gap;
	enum appetite keenest = TAKES_LAST;
	bool grows = false;

	*shares = (struct shares){ .spare = room };
	FOR_EACH_CHILD(child, group) {
		enum appetite appetite = appetite_of(child, group->kind);

		grows |= child->grow.value > 0 && !*along(&child->fixed, group->kind);
		keenest = child->grow.given ? keenest : MAX(keenest, appetite);
		shares->spare -= shares->length[shares->count++] =
			*along(&child->needs.bare, group->kind);
	}
	shares->count = 0;
	FOR_EACH_CHILD(child, group) {
		bool takes = appetite_of(child, group->kind) == (grows ? TAKES_FIRST : keenest);

		shares->weight[shares->count++] =
			*along(&child->fixed, group->kind) ? 0 : VALUE_OR(child->grow, takes);
	}
	if (shares->count > 1)
		gap = MIN(gap, shares->spare / (int)(shares->count - 1));
	shares->spare -= gap * (int)(shares->count - 1);

	approach(shares, group, GOAL_LEAST);
	approach(shares, group, grows ? GOAL_WANTED_UNLESS_WEIGHTED : GOAL_WANTED);
	shares->is_centred = !grows && keenest == TAKES_SOME && stays_together(group);
	if (shares->is_centred)
		hand_out(shares, shares->weight,
			 MIN(shares->spare, (int)shares->count * 3 * row_gap(page->blocks)));
	else if (grows || group->kind == NODE_ROWS)
		hand_out(shares, shares->weight, shares->spare);
	else
		even_out(shares);
	return gap;
}

static bool is_bare_figure(const struct block *block)
{
	return block->widget && block->role == ROLE_FIGURE && !block->placement->caption_w;
}

/* In a line the ends go to the edges. Elsewhere a figure is centred, as is the text with it. */
static enum align alignment_without_caption(const struct block *block)
{
	bool has_figure = false, has_text = false, has_picture = false;

	FOR_EACH_CHILD(other, block->parent) {
		has_figure |= is_bare_figure(other);
		has_picture |= is_picture(other);
		has_text |= other->widget &&
			    (other->role == ROLE_TEXT ||
			     (other->placement->caption_w && !other->placement->caption_above));
	}
	if (!block_is_column(block))
		return has_figure ? ALIGN_CENTER : ALIGN_LEFT;
	if (has_text && !has_picture && !block->next)
		return ALIGN_RIGHT;
	return block->role == ROLE_TEXT || (has_text && block == block->parent->first)
		       ? ALIGN_LEFT
		       : ALIGN_CENTER;
}

static enum align alignment(const struct block *block)
{
	const struct placement *placement = block->placement;

	if (block->role == ROLE_DIAL || block->role == ROLE_IMAGE || placement->figures_below)
		return ALIGN_CENTER;
	if (block->role > ROLE_TEXT)
		return ALIGN_LEFT;
	if (!placement->caption_w)
		return alignment_without_caption(block);
	if (placement->caption_above)
		return block->role == ROLE_FIGURE ? ALIGN_CENTER : ALIGN_LEFT;
	return ends_pair(block) || (block_is_titled(block) && !block_is_column(block)) ? ALIGN_RIGHT
										       : ALIGN_LEFT;
}

static bool has_caption_beside(const struct block *block)
{
	return block->widget && block->role <= ROLE_BAR && !block->placement->caption_above;
}

/* In a list, all take the widest caption and the widest figures, if all have room for them. */
static void line_up(struct block *list, int width)
{
	int caption_w = 0, figures_w = 0;

	FOR_EACH_CHILD(child, list) {
		if (has_caption_beside(child) &&
		    (block_is_titled(child) || child->role == ROLE_BAR)) {
			caption_w = MAX(caption_w, child->placement->caption_w);
			figures_w = MAX(figures_w, child->placement->figures_w);
		}
	}
	for (int pass = 0; pass < 2; pass++) {
		FOR_EACH_CHILD(child, list) {
			struct placement *placement = child->placement;
			int more_caption, more_figures;

			if (!has_caption_beside(child) ||
			    (!block_is_titled(child) && child->role != ROLE_BAR))
				continue;
			more_caption = placement->caption_w ? caption_w - placement->caption_w : 0;
			more_figures = placement->figures_w ? figures_w - placement->figures_w : 0;
			if (pass == 0 && child->own.bare.w + more_caption + more_figures > width)
				return;
			placement->caption_w += pass * more_caption;
			placement->figures_w += pass * more_figures;
		}
	}
}

/* In a grid, each column is as wide as any line needs it, if there is room for that. */
static void line_up_columns(const struct page *page, struct block *first_line, int width)
{
	int least[LIMIT_LAYOUT_ITEMS] = { 0 }, total = -column_gap(page->blocks), i;
	struct block *line, *end;

	for (end = first_line; blocks_are_alike(first_line, end); end = end->next) {
		i = 0;
		FOR_EACH_CHILD(cell, end) {
			least[i] = MAX(least[i], cell->needs.least.w);
			i++;
		}
	}
	for (i = 0; i < LIMIT_LAYOUT_ITEMS && least[i]; i++)
		total += column_gap(page->blocks) + least[i];
	for (line = first_line; line != end && total <= width; line = line->next) {
		i = 0;
		FOR_EACH_CHILD(cell, line) {
			cell->needs.least.w = cell->fixed.w ? cell->needs.least.w : least[i];
			i++;
		}
	}
}

static void place_widget(const struct page *page, struct block *block, struct rect box)
{
	struct placement *placement = block->placement;
	bool has_own_height =
		block->fixed.h || (block->grow.value > 0 && block->parent->kind == NODE_ROWS);

	/* With no gaps, what has ink to its edge leaves a row blank, as a line of text does. */
	if (!page->row_gap && block->role >= ROLE_DIAL && block->role != ROLE_LINES &&
	    !block->fixed.h && box.y + box.h < page->blocks->glass.h && box.h > block->own.bare.h)
		box.h--;
	/* A title that is too long for the glass gives way to the value. */
	if (!placement->caption_above)
		placement->caption_w =
			MAX(placement->caption_w - MAX(block->own.bare.w - box.w, 0), 0);
	placement->box = box;
	placement->page = page->number;
	placement->align = alignment(block);
	placement->is_compact = block->role <= ROLE_TEXT || block->role == ROLE_DIAL ||
				(block->role == ROLE_BAR && !has_own_height);
}

static void place(const struct page *page, struct block *block, struct rect box)
{
	bool across = block->kind == NODE_COLUMNS;
	const struct block *before = NULL;
	struct shares shares;
	int gap, i = 0;

	if (block->widget) {
		place_widget(page, block, box);
		return;
	}
	if (!across)
		line_up(block, box.w);
	gap = share_room(page, block, across ? box.w : box.h, &shares);
	if (shares.is_centred)
		*(across ? &box.x : &box.y) += shares.spare / 2;
	FOR_EACH_CHILD(child, block) {
		*(across ? &box.w : &box.h) = shares.length[i];
		if (!across && child->kind == NODE_COLUMNS && !blocks_are_alike(before, child))
			line_up_columns(page, child, box.w);
		place(page, child, box);
		before = child;
		*(across ? &box.x : &box.y) += shares.length[i++] + gap;
	}
}

void place_page(const struct blocks *blocks, struct block *root, int number)
{
	struct page page = { blocks, number, row_gap(blocks) };

	block_sum(blocks, root, page.row_gap);
	while (page.row_gap && root->needs.least.h > blocks->glass.h)
		block_sum(blocks, root, --page.row_gap);
	place(&page, root, (struct rect){ 0, 0, blocks->glass.w, blocks->glass.h });
}
