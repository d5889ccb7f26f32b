#include "backends/st7920/planner.h"

#include <limits.h>

#include "common/hash.h"

/* A change of this share of a full frame would tear visibly, so it is drawn out of sight. */
#define FLIP_PERCENT 80
/* Pictures that differ by less are one picture with something blinking in it. */
#define TURN_PERCENT 10
#define MOVE_MAX_COMMANDS 4
#define IMPOSSIBLE (INT_MAX / 2)

/* One frame, as it would be at each scroll offset. */
struct choices {
	struct st7920_page at_zero; /* Only here can CGRAM be loaded and healed, and so be used. */
	struct st7920_page elsewhere;
};

struct placing {
	int scroll, cost;
};

void st7920_planner_init(struct st7920_planner *planner, const struct display_config *config,
			 struct st7920_wide_rom *rom)
{
	*planner = (struct st7920_planner){ .config = config, .rom = rom };
	st7920_chip_init(&planner->chip, &config->module, config->wiring.bus);
	glyph_cache_init(&planner->glyphs, ST7920_GLYPHS);
}

static bool suits_text(int scroll)
{
	return scroll % ST7920_LINE_ROWS == 0;
}

static void put_text(struct st7920_chip *chip, struct plan *plan, const struct st7920_page *page,
		     int scroll)
{
	/* Between lines the window shows parts of three, and the page's are all blank. */
	int lines = ST7920_WINDOW_LINES + !suits_text(scroll);

	for (int line = 0; line < lines; line++)
		st7920_update_row(chip, plan, ST7920_DDRAM,
				  (scroll / ST7920_LINE_ROWS + line) % ST7920_RAM_LINES,
				  page->text[line % ST7920_WINDOW_LINES]);
}

static void put_page(struct st7920_chip *chip, struct plan *plan, const struct st7920_page *page,
		     int scroll)
{
	bool moves = scroll != chip->scroll;
	/* Text is in place before a move, unless it would show astride two rows until then. */
	bool text_first = moves ? suits_text(chip->scroll) || !page->has_text : !chip->extended;

	if (text_first)
		put_text(chip, plan, page, scroll);
	for (int row = 0; row < ST7920_WINDOW_ROWS; row++)
		st7920_update_row(chip, plan, ST7920_GDRAM, (scroll + row) % ST7920_RAM_ROWS,
				  page->dots[row]);
	if (moves)
		st7920_scroll(chip, plan, scroll);
	if (!text_first)
		put_text(chip, plan, page, scroll);
	st7920_confirm_scroll(chip, plan);
}

static const struct st7920_page *page_at(const struct choices *choices, int scroll)
{
	return scroll == 0 ? &choices->at_zero : &choices->elsewhere;
}

static struct placing try_offset(const struct st7920_chip *chip, const struct plan *plan,
				 const struct choices *choices, int scroll)
{
	const struct st7920_page *page = page_at(choices, scroll);
	struct plan trial = plan_trial(plan);
	struct st7920_chip copy;

	if (page->has_text && !suits_text(scroll))
		return (struct placing){ scroll, IMPOSSIBLE };
	copy = *chip;
	put_page(&copy, &trial, page, scroll);
	return (struct placing){ scroll, trial.cost };
}

/* A quick lower bound of the cost, which spares most offsets their trial. */
static bool may_cost_under(const struct st7920_chip *chip, struct costs costs,
			   const struct st7920_page *page, int scroll, int limit)
{
	int bound = 0;

	for (int row = 0; row < ST7920_WINDOW_ROWS && bound < limit; row++) {
		const uint16_t *held = chip->gdram[(scroll + row) % ST7920_RAM_ROWS];
		int changes = 0;

		for (int word = 0; word < ST7920_WORDS; word++)
			changes += held[word] != page->dots[row][word];
		bound += changes ? 2 * (costs.command + changes * costs.data) : 0;
	}
	return bound < limit;
}

static struct placing cheapest(const struct st7920_chip *chip, const struct plan *plan,
			       const struct choices *choices, struct placing best)
{
	for (int scroll = 0; scroll < ST7920_RAM_ROWS; scroll++) {
		struct placing other;

		if (!may_cost_under(chip, plan->costs, page_at(choices, scroll), scroll, best.cost))
			continue;
		other = try_offset(chip, plan, choices, scroll);
		if (other.cost < best.cost)
			best = other;
	}
	return best;
}

/* Notes the page, and returns true if it is the one that was shown before the last. */
static bool comes_back(struct st7920_planner *planner, const struct st7920_page *page)
{
	uint32_t hash = hash_bytes(page, sizeof(*page)), before_last = planner->shown[1];

	if (hash == planner->shown[0])
		return false;
	planner->shown[1] = planner->shown[0];
	planner->shown[0] = hash;
	return hash == before_last;
}

static int choose_scroll(struct st7920_planner *planner, const struct plan *plan,
			 const struct choices *choices)
{
	const struct st7920_chip *chip = &planner->chip;
	int row_cost = 2 * (plan->costs.command + chip->words * plan->costs.data);
	int frame_cost = row_cost * ST7920_WINDOW_ROWS;
	int flip_cost = (int)((int64_t)frame_cost * FLIP_PERCENT / 100);
	struct placing here = try_offset(chip, plan, choices, chip->scroll);
	struct placing hidden = try_offset(chip, plan, choices,
					   (chip->scroll + ST7920_WINDOW_ROWS) % ST7920_RAM_ROWS);
	struct placing best =
		cheapest(chip, plan, choices, hidden.cost < here.cost ? hidden : here);
	bool takes_turns = comes_back(planner, &choices->elsewhere);

	if (here.cost == IMPOSSIBLE || here.cost == 0)
		return best.scroll;
	/* A true scroll saves most of a row at least. Less is a few words that match by chance. */
	if (here.cost >= flip_cost && here.cost - best.cost < row_cost / 2)
		best = hidden;
	/* Two pictures that take turns get a page each, after which a turn is only a move. */
	if (takes_turns && here.cost >= frame_cost * TURN_PERCENT / 100 &&
	    best.cost > MOVE_MAX_COMMANDS * plan->costs.command &&
	    hidden.cost - here.cost <= planner->savings)
		best = hidden;
	planner->savings = plan_savings(planner->savings, here.cost, best.cost, frame_cost);
	return best.scroll;
}

static void plan_picture(struct st7920_planner *planner, const struct frame *frame,
			 struct plan *plan)
{
	struct st7920_chip *chip = &planner->chip;
	struct glyph_cache glyphs = planner->glyphs;
	struct st7920_glyph_requests requests;
	struct choices choices;
	int scroll;

	st7920_page_compose(&choices.elsewhere, &requests, frame, &planner->config->module,
			    planner->rom);
	glyph_cache_assign(&glyphs, requests.items, requests.count, chip->scroll == 0);
	choices.at_zero = choices.elsewhere;
	st7920_page_use_glyphs(&choices.at_zero, &requests);

	scroll = planner->config->hardware_scroll ? choose_scroll(planner, plan, &choices) : 0;
	if (scroll == 0) {
		planner->glyphs = glyphs;
		for (int i = 0; i < requests.count; i++)
			if (requests.items[i].load)
				st7920_load_glyph(chip, plan, requests.items[i].slot,
						  &requests.items[i].glyph);
	}
	put_page(chip, plan, page_at(&choices, scroll), scroll);
}

void st7920_plan_frame(struct st7920_planner *planner, const struct frame *frame, struct plan *plan)
{
	struct st7920_chip *chip = &planner->chip;

	if (frame->appearance.on)
		plan_picture(planner, frame, plan);
	if (frame->appearance.on == chip->on)
		return;
	/* Any instruction ends standby. With the display off as well, that does not show. */
	st7920_switch(chip, plan, frame->appearance.on);
	st7920_confirm_scroll(chip, plan);
	if (!chip->on)
		st7920_standby(chip, plan);
}
