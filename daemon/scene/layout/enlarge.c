/*
 * Neighbours of one kind form a family, which shares a font. Families take larger fonts in rounds,
 * while the page has room. The main figure leads, and no other passes it.
 */
#include <sys/param.h>

#include "daemon/scene/layout/block.h"
#include "protocol/limit.h"

#define MAIN_LEAD 2 /* Rounds. */

struct family {
	const struct block *scope;
	bool is_grid; /* The scope is not its members' group, but the one above. */
	enum role role;
	bool is_stressed; /* Its members ask for more room than others, or more lines. */
	int step, count;
};

struct page {
	const struct blocks *blocks;
	struct block *root;
	struct family *main; /* May be NULL. */
	size_t widget_count, family_count;
	struct member {
		struct block *block;
		struct family *family;
	} widgets[LIMIT_LAYOUT_ITEMS];
	struct family families[LIMIT_LAYOUT_ITEMS];
};

static bool is_stressed(const struct block *block)
{
	return block->grow.value > 1 ||
	       (block->role == ROLE_TEXT && widget_args(block->widget)->wrap.value) ||
	       (block->parent->grow.value > 1 && !block->parent->first->next);
}

static bool is_listed(const struct block *block)
{
	return block->role <= ROLE_BAR && block_is_titled(block) &&
	       !block->placement->caption_above && !block_is_column(block);
}

/* A figure at the end of a line of text, or in a list that holds more than figures, is like those.
 */
static enum role family_role(const struct block *block)
{
	bool follows = true;

	if (block->role > ROLE_BAR || is_stressed(block))
		return block->role;
	if (widget_args(block->widget)->invert.value && is_listed(block) && block->next)
		return ROLE_TEXT; /* A heading. */
	FOR_EACH_CHILD(other, block->parent) {
		follows &= other != block;
		if (!other->widget || other->role == ROLE_FIGURE)
			continue;
		if (is_listed(block) && is_listed(other))
			return ROLE_BAR;
		if (block->role == ROLE_FIGURE && other->role == ROLE_TEXT && follows &&
		    block_is_column(block))
			return ROLE_TEXT;
	}
	return block->role;
}

static bool is_ordinary(enum role role)
{
	return role == ROLE_TEXT || role == ROLE_BAR || role == ROLE_PLOT || role == ROLE_LINES;
}

static struct family family_of(const struct page *page, const struct block *block)
{
	struct family family = { .scope = block->parent,
				 .is_grid = true,
				 .role = family_role(block),
				 .is_stressed = is_stressed(block) };

	/* On a small glass, all ordinary text is of one size. */
	if (!is_roomy(page->blocks) && is_ordinary(family.role) && !family.is_stressed)
		return (struct family){ .role = ROLE_TEXT };
	/* Groups that hold nothing else make one family together, as the rows of a grid do. */
	FOR_EACH_CHILD(other, block->parent)
		family.is_grid &= other->widget && other->role == block->role;
	if (family.is_grid)
		family.scope = block->parent->parent;
	return family;
}

static bool is_same(const struct family *a, const struct family *b)
{
	return (a->scope == b->scope || blocks_are_alike(a->scope, b->scope)) &&
	       a->is_grid == b->is_grid && a->role == b->role && a->is_stressed == b->is_stressed;
}

static bool names_own_font(const struct block *block)
{
	return widget_args(block->widget)->font || widget_args(block->widget)->scale.given;
}

static void gather(struct page *page, struct block *block)
{
	struct family key, *family = page->families;

	FOR_EACH_CHILD(child, block)
		gather(page, child);
	if (!block->widget || (names_own_font(block) && block->role != ROLE_IMAGE))
		return;
	key = family_of(page, block);
	while (family < page->families + page->family_count && !is_same(family, &key))
		family++;
	if (family == page->families + page->family_count)
		page->families[page->family_count++] = key;
	family->count++;
	page->widgets[page->widget_count++] = (struct member){ block, family };
}

/* 0 is not at all. Text may lead only if it is stressed, or if it is all that there is. */
static int fitness_to_lead(const struct page *page, const struct family *family)
{
	if (family->role == ROLE_FIGURE)
		return 2 + (family->count == 1) + 2 * family->is_stressed;
	return family->role == ROLE_TEXT && (family->is_stressed || page->family_count == 1);
}

static void choose_main(struct page *page)
{
	int best = 0;

	for (struct family *family = page->families; family < page->families + page->family_count;
	     family++) {
		if (fitness_to_lead(page, family) > best) {
			best = fitness_to_lead(page, family);
			page->main = family;
		}
	}
}

/* By how much the page wants more than it has; or -1 if it cannot hold its widgets at all. */
static int find_excess(const struct page *page, const struct family *family)
{
	struct size glass = page->blocks->glass;
	const struct needs *needs = &page->root->needs;
	/* Only for the main figure and its like do rows move closer together. */
	int gap = is_ordinary(family->role) && family != page->main ? row_gap(page->blocks)
								    : MAX(glass.h / 32 - 1, 0);
	int excess;

	block_sum(page->blocks, page->root, 0);
	if (needs->least.w > glass.w || needs->least.h > glass.h)
		return -1;
	excess = block_sum(page->blocks, page->root, gap);
	return excess + MAX(needs->wanted.w - glass.w, 0) + MAX(needs->wanted.h - glass.h, 0);
}

/* lifts puts titles above their values. It changes nothing if there is no room. */
static bool try_next_step(struct page *page, struct family *family, bool lifts)
{
	struct {
		struct placement placement;
		struct needs own;
	} before[LIMIT_LAYOUT_ITEMS];
	int allowed = find_excess(page, family), excess;

	for (size_t i = 0; i < page->widget_count; i++) {
		struct block *block = page->widgets[i].block;

		before[i].placement = *block->placement;
		before[i].own = block->own;
		if (page->widgets[i].family != family)
			continue;
		block->placement->caption_above |= lifts && block_is_titled(block);
		block_set_step(page->blocks, block, family->step + 1);
	}
	excess = find_excess(page, family);
	if (excess >= 0 && excess <= allowed) {
		family->step++;
		return true;
	}
	for (size_t i = 0; i < page->widget_count; i++) {
		*page->widgets[i].block->placement = before[i].placement;
		page->widgets[i].block->own = before[i].own;
		page->widgets[i].block->step = page->widgets[i].family->step;
	}
	return false;
}

static void raise_to(struct page *page, struct family *family, int step)
{
	while (family->step < MIN(step, STEP_LAST) &&
	       (try_next_step(page, family, false) ||
		(family->role == ROLE_FIGURE && try_next_step(page, family, true))))
		continue;
}

/* A picture that has company takes up to two fifths of the width, or half of the height. */
static void raise_image(struct page *page, struct family *family)
{
	static const int sides[STEP_LAST + 1] = { 8, 16, 24, 32, 48, 64, 96, 128 };
	struct size glass = page->blocks->glass;
	int most = !family->is_grid && family->scope->kind == NODE_COLUMNS ? glass.w * 2 / 5
									   : glass.h / 2,
	    step = 0;

	while (step < STEP_LAST && sides[step + 1] <= most)
		step++;
	raise_to(page, family, page->family_count > 1 ? step : STEP_LAST);
}

/* The step that a family other than the main one may have. */
static int ceiling(const struct page *page, const struct family *family, int round)
{
	int lead = page->main ? page->main->step : STEP_LAST;

	if (family->role == ROLE_ICON)
		return page->main ? lead + 1 : round + MAIN_LEAD;
	if (family->role == ROLE_DIAL)
		return MIN(round, lead);
	if (family->role == ROLE_FIGURE)
		return MIN(round, lead - (lead >= STEP_LARGE));
	return MIN(MIN(round, STEP_MEDIUM),
		   lead - (lead == STEP_MEDIUM && !is_roomy(page->blocks)));
}

void enlarge_page(const struct blocks *blocks, struct block *root)
{
	struct page page = { .blocks = blocks, .root = root };
	struct family *end;

	gather(&page, root);
	choose_main(&page);
	end = page.families + page.family_count;
	for (struct family *family = page.families; family < end; family++)
		if (family->role == ROLE_IMAGE)
			raise_image(&page, family);
	for (int round = 0; round <= STEP_LAST; round++) {
		if (page.main)
			raise_to(&page, page.main,
				 MIN(round + MAIN_LEAD,
				     page.main->role == ROLE_TEXT ? STEP_LARGE : STEP_LAST));
		for (struct family *family = page.families; family < end; family++)
			if (family != page.main && family->role != ROLE_IMAGE)
				raise_to(&page, family, ceiling(&page, family, round));
	}
}
