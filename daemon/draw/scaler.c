#include "daemon/draw/scaler.h"

#include <stdlib.h>
#include <sys/param.h>

/*
 * Resizing an icon makes its colour overshoot beside an edge, and may mix that of the ground into
 * the edge itself. So a pixel may stray from the colour by this much, and by as much as it is
 * faint.
 */
#define ICON_TOLERANCE 24
#define ICON_MIN_ALPHA 32
#define CHANNELS 3

struct span {
	uint8_t low, high;
};

/* Light is multiplied by alpha, so that the colour of what is transparent counts for nothing. */
struct sum {
	uint32_t light, alpha;
};

/*
 * Lengths are in units that divide both a pixel and a dot: across, a pixel is to.w of them and a
 * dot is from.w. So a pixel falls in one dot, or is shared by two.
 */
struct scaler {
	struct size from, to;
	struct rect window;
	struct span colors[UINT8_MAX + 1][CHANNELS]; /* By alpha; low is above high if unseen. */
	bool many_colors; /* Known early, to spare a photograph the work. */
	struct span alphas;
	struct sum sums[];
};

struct scaler *scaler_new(struct size from, struct size to, struct rect window)
{
	struct scaler *scaler =
		calloc(1, sizeof(*scaler) + (size_t)window.w * window.h * sizeof(struct sum));

	if (!scaler)
		return NULL;
	*scaler = (struct scaler){
		.from = from, .to = to, .window = window, .alphas.low = UINT8_MAX
	};
	for (int alpha = 0; alpha <= UINT8_MAX; alpha++)
		for (int channel = 0; channel < CHANNELS; channel++)
			scaler->colors[alpha][channel].low = UINT8_MAX;
	return scaler;
}

void scaler_free(struct scaler *scaler)
{
	free(scaler);
}

static void widen(struct span *span, uint8_t level)
{
	*span = (struct span){ MIN(span->low, level), MAX(span->high, level) };
}

static void note_colors(struct scaler *scaler, const struct pixel_run *run)
{
	const struct span *opaque = scaler->colors[UINT8_MAX];

	for (int i = 0; i < run->count; i++)
		widen(&scaler->alphas, run->at[i].alpha);
	for (int i = 0; i < run->count && !scaler->many_colors; i++) {
		struct span *color = scaler->colors[run->at[i].alpha];

		widen(&color[0], run->at[i].red);
		widen(&color[1], run->at[i].green);
		widen(&color[2], run->at[i].blue);
	}
	for (int channel = 0; channel < CHANNELS; channel++)
		if (opaque[channel].high - opaque[channel].low > 2 * ICON_TOLERANCE)
			scaler->many_colors = true;
}

static void add_to_column(const struct scaler *scaler, struct sum *row, int x, struct sum value,
			  uint32_t weight)
{
	x -= scaler->window.x;
	if (x >= 0 && x < scaler->window.w) {
		row[x].light += value.light * weight;
		row[x].alpha += value.alpha * weight;
	}
}

static void shrink_across(const struct scaler *scaler, const struct pixel_run *run, struct sum *row)
{
	const int pixel_width = scaler->to.w, dot_width = scaler->from.w;
	int x = 0, offset = run->x * pixel_width;

	for (int i = 0; i < run->count; i++, offset += run->step * pixel_width) {
		struct pixel pixel = run->at[i];
		struct sum value = { (pixel_luma(pixel) * pixel.alpha + 127) / 255, pixel.alpha };
		int share;

		for (; offset >= dot_width; offset -= dot_width)
			x++;
		share = MIN(pixel_width, dot_width - offset);
		add_to_column(scaler, row, x, value, share);
		if (share < pixel_width)
			add_to_column(scaler, row, x + 1, value, pixel_width - share);
	}
	/* From here on, levels are in 256ths. */
	for (x = 0; x < scaler->window.w; x++)
		row[x] = (struct sum){ row[x].light * 256 / dot_width,
				       row[x].alpha * 256 / dot_width };
}

static void add_to_row(struct scaler *scaler, int y, const struct sum *row, uint32_t weight)
{
	y -= scaler->window.y;
	for (int x = 0; y >= 0 && y < scaler->window.h && x < scaler->window.w; x++) {
		scaler->sums[y * scaler->window.w + x].light += row[x].light * weight;
		scaler->sums[y * scaler->window.w + x].alpha += row[x].alpha * weight;
	}
}

void scaler_add(struct scaler *scaler, const struct pixel_run *run)
{
	int top = run->y * scaler->to.h, y = top / scaler->from.h;
	int share = MIN(scaler->to.h, (y + 1) * scaler->from.h - top);
	struct sum row[BITMAP_MAX_WIDTH] = { 0 };

	note_colors(scaler, run);
	if (y + 1 < scaler->window.y || y >= scaler->window.y + scaler->window.h)
		return;
	shrink_across(scaler, run, row);
	add_to_row(scaler, y, row, share);
	if (share < scaler->to.h)
		add_to_row(scaler, y + 1, row, scaler->to.h - share);
}

struct shade scaler_shade(const struct scaler *scaler, int x, int y)
{
	struct sum sum = scaler->sums[y * scaler->window.w + x];

	if (!sum.alpha)
		return (struct shade){ 0 };
	return (struct shade){ ((uint64_t)sum.light * 255 + sum.alpha / 2) / sum.alpha,
			       (sum.alpha / scaler->from.h + 128) / 256 };
}

/* The highest alpha, up to a bound, that any pixel has; or -1. */
static int highest_alpha(const struct scaler *scaler, int bound)
{
	while (bound >= 0 && scaler->colors[bound][0].low > scaler->colors[bound][0].high)
		bound--;
	return bound;
}

/* Whether some level is near enough to that of every pixel. */
static bool has_one_level(const struct scaler *scaler, int channel, int strongest)
{
	int least = 0, most = UINT8_MAX;

	for (int alpha = ICON_MIN_ALPHA; alpha <= strongest; alpha++) {
		struct span span = scaler->colors[alpha][channel];
		int slack = ICON_TOLERANCE + (strongest - alpha) * UINT8_MAX / strongest;

		least = MAX(least, span.high - slack);
		most = MIN(most, span.low + slack);
	}
	return least <= most;
}

bool scaler_saw_shape(const struct scaler *scaler)
{
	return scaler->alphas.low < SHADE_OPAQUE && scaler->alphas.high >= ICON_MIN_ALPHA;
}

bool scaler_saw_icon(const struct scaler *scaler)
{
	int strongest = highest_alpha(scaler, UINT8_MAX);
	bool is_icon = !scaler->many_colors && strongest >= ICON_MIN_ALPHA &&
		       highest_alpha(scaler, ICON_MIN_ALPHA - 1) >= 0;

	for (int channel = 0; channel < CHANNELS && is_icon; channel++)
		is_icon = has_one_level(scaler, channel, strongest);
	return is_icon;
}
