#include "backends/t6963c/window.h"

#include <limits.h>
#include <sys/param.h>

#include "backends/t6963c/sweep.h"

struct window {
	const struct t6963c_chip *chip;
	const struct t6963c_area *area;
	struct costs costs;
	const uint8_t *wanted;
	int rows;
};

struct guess {
	int top, difference;
};

static int cost_at(const struct window *window, int top)
{
	int stride = window->chip->stride;
	struct t6963c_stretch stretch = { window->area->start + top * stride, window->rows * stride,
					  window->wanted };
	int move = top == window->area->top ? 0 : 2 * window->costs.data + window->costs.command;

	return t6963c_sweep_cost(window->chip, window->costs, stretch) + move;
}

/* Counts the groups of eight bytes that differ, or stops once there are limit of them. */
static int count_differences(const uint8_t *a, const uint8_t *b, int length, int limit)
{
	int count = 0, at = 0;

	for (; at + 8 <= length && count < limit; at += 8)
		count += memcmp(a + at, b + at, 8) != 0;
	return count + (memcmp(a + at, b + at, MIN(length - at, 8)) != 0);
}

/* A quick stand-in for the cost. Rows that would lie outside the area are taken for blank. */
static int difference_at(const struct window *window, int top, int limit)
{
	static const uint8_t blank[T6963C_MAX_STRIDE * BITMAP_MAX_HEIGHT];
	int stride = window->chip->stride;
	int first = MAX(-top, 0), end = MIN(window->rows, window->area->rows - top);
	const uint8_t *held = &window->chip->ram[window->area->start + (top + first) * stride];

	return count_differences(window->wanted + first * stride, held, (end - first) * stride,
				 limit) +
	       count_differences(window->wanted, blank, first * stride, limit) +
	       count_differences(window->wanted + end * stride, blank,
				 (window->rows - end) * stride, limit);
}

/* Returns the best top from first to last, if it beats the guess given. */
static struct guess improve(const struct window *window, struct guess best, int first, int last)
{
	for (int top = first; top <= last; top++) {
		int difference;

		if (top == window->area->top)
			continue;
		difference = difference_at(window, top, best.difference);
		if (difference < best.difference)
			best = (struct guess){ top, difference };
	}
	return best;
}

/*
 * RAM is no ring, so a scrolling window comes to the end of its area. It then starts again from
 * the other end. Returns that end's top if the picture has moved so, and otherwise -1.
 */
static int rewind_top(const struct window *window, int best_difference)
{
	int here = window->area->top, last = window->area->rows - window->rows;
	int reach = MIN(last, window->rows - 1);
	struct guess guess = { here, (best_difference + 1) / 2 };

	guess = improve(window, guess, last + 1, here + reach);
	guess = improve(window, guess, here - reach, -1);
	if (guess.top == here)
		return -1;
	return guess.top > last ? 0 : last;
}

int t6963c_place_window(const struct t6963c_chip *chip, struct t6963c_area area,
			const uint8_t *wanted, int rows, struct t6963c_terms *terms)
{
	struct window window = { chip, &area, terms->costs, wanted, rows };
	int last = area.rows - rows, in_place, gain, rewound;
	struct guess guess;

	/* The window grows when attributes give way to graphics. */
	area.top = MIN(area.top, last);
	in_place = last > 0 ? cost_at(&window, area.top) : 0;
	if (in_place == 0)
		return area.top;

	guess = improve(&window, (struct guess){ area.top, INT_MAX }, 0, last);
	rewound = rewind_top(&window,
			     MIN(guess.difference, difference_at(&window, area.top, INT_MAX)));
	if (rewound >= 0)
		guess.top = rewound;
	gain = in_place - cost_at(&window, guess.top);
	if (rewound < 0 && gain <= terms->least_gain) {
		terms->missed += MAX(gain, 0);
		return area.top;
	}
	if (terms->funds + terms->gain + gain + in_place / 50 <= 0)
		return area.top;
	terms->gain += gain;
	return guess.top;
}
