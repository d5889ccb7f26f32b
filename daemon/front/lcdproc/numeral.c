#include "daemon/front/lcdproc/numeral.h"

#include <sys/param.h>

#include "common/array.h"
#include "daemon/front/lcdproc/layout.h"

/* Each runs between two of the six joints: left or right, and top, middle or bottom. */
static const struct {
	struct point from, to;
} segments[] = {
	['a' - 'a'] = { { 0, 0 }, { 1, 0 } }, ['b' - 'a'] = { { 1, 0 }, { 1, 1 } },
	['c' - 'a'] = { { 1, 1 }, { 1, 2 } }, ['d' - 'a'] = { { 0, 2 }, { 1, 2 } },
	['e' - 'a'] = { { 0, 1 }, { 0, 2 } }, ['f' - 'a'] = { { 0, 0 }, { 0, 1 } },
	['g' - 'a'] = { { 0, 1 }, { 1, 1 } },
};

static const char *const digits[] = { "abcdef", "bc",	  "abdeg", "abcdg",   "bcfg",
				      "acdfg",	"acdefg", "abc",   "abcdefg", "abcdfg" };

/* A bar with pointed ends, which stop a dot short of the joints. */
static void draw_segment(struct lp_batch *batch, struct point from, struct point to, int reach)
{
	int dx = to.x > from.x, dy = to.y > from.y;
	struct point start = { from.x + dx, from.y + dy }, end = { to.x - dx, to.y - dy };
	const struct point outline[] = {
		start,
		{ start.x + reach, start.y + reach },
		{ end.x + (dy - dx) * reach, end.y + (dx - dy) * reach },
		end,
		{ end.x - reach, end.y - reach },
		{ start.x + (dx - dy) * reach, start.y + (dy - dx) * reach },
	};
	struct points points = { lp_batch_keep(batch, outline, sizeof(outline)),
				 ARRAY_SIZE(outline) };

	lp_batch_add(batch,
		     (struct command){ COMMAND_POLYGON, .polygon = { points, .fill = true } });
}

static void draw_colon(struct lp_batch *batch, struct rect box)
{
	int width = box.w / LP_NUM_COLS, size = MAX(width / 2, 1);

	for (int third = 1; third <= 2; third++)
		lp_batch_add_rect(batch,
				  (struct rect){ box.x + (width - size) / 2,
						 box.y + (box.h - 1) * third / 3 - size / 2, size,
						 size },
				  true, COLOR_ON);
}

void lp_numeral_draw(struct lp_batch *batch, struct rect box, int digit)
{
	int reach = box.w / 12; /* Of a segment, to each side of its middle line. */
	int margin = reach + 1;
	struct point corner = { box.x + margin, box.y + margin };
	struct point pitch = { box.w - 2 * margin - 2, (box.h - 2 * margin - 1) / 2 };

	if (digit == LP_NUM_COLON) {
		draw_colon(batch, box);
		return;
	}
	for (const char *name = digits[digit]; *name; name++) {
		struct point from = segments[*name - 'a'].from, to = segments[*name - 'a'].to;

		draw_segment(
			batch,
			(struct point){ corner.x + from.x * pitch.x, corner.y + from.y * pitch.y },
			(struct point){ corner.x + to.x * pitch.x, corner.y + to.y * pitch.y },
			reach);
	}
}
