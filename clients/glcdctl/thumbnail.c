#include "clients/glcdctl/thumbnail.h"

#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "protocol/base64.h"

#define INK_MAX_SIDE 1024 /* Without greys, it takes more pixels to say as much. */
#define PBM_HEADER_BYTES 32

/* Grey is multiplied by alpha, so that what is transparent has no say about it. */
struct sum {
	uint64_t grey;
	uint32_t alpha, count;
};

struct shade {
	uint8_t grey, alpha;
};

struct thumbnail {
	struct orientation orientation;
	bool ink;
	int factor; /* Each sum is of a square with this side. */
	struct size stored, upright;
	struct sum sums[];
};

struct thumbnail *thumbnail_new(struct size size, struct orientation orientation, bool ink)
{
	int max_side = ink ? INK_MAX_SIDE : THUMBNAIL_MAX_SIDE;
	int factor = howmany(MAX(size.w, size.h), max_side);
	struct size stored = { howmany(size.w, factor), howmany(size.h, factor) };
	struct thumbnail *thumbnail =
		calloc(1, sizeof(*thumbnail) + (size_t)stored.w * stored.h * sizeof(struct sum));

	if (thumbnail)
		*thumbnail = (struct thumbnail){ orientation, ink, factor, stored,
						 orientation_size(orientation, stored) };
	return thumbnail;
}

void thumbnail_free(struct thumbnail *thumbnail)
{
	free(thumbnail);
}

void thumbnail_add(struct thumbnail *thumbnail, const struct pixel_run *run)
{
	struct sum *row =
		thumbnail->sums + (size_t)(run->y / thumbnail->factor) * thumbnail->stored.w;

	for (int i = 0; i < run->count; i++) {
		struct sum *sum = &row[(run->x + i * run->step) / thumbnail->factor];

		sum->grey += (uint64_t)pixel_luma(run->at[i]) * run->at[i].alpha;
		sum->alpha += run->at[i].alpha;
		sum->count++;
	}
}

static struct shade shade_at(const struct thumbnail *thumbnail, int x, int y)
{
	struct rect at = orientation_to_stored(thumbnail->orientation, thumbnail->upright,
					       (struct rect){ x, y, 1, 1 });
	struct sum sum = thumbnail->sums[at.y * thumbnail->stored.w + at.x];

	if (!sum.alpha)
		return (struct shade){ 0 };
	return (struct shade){ sum.grey / sum.alpha, sum.alpha / sum.count };
}

/* stb_image_write hands over a PNG in one piece. */
static void on_png(void *base64, void *png, int size)
{
	*(char **)base64 = base64_encode(png, size);
}

static char *encode_png(const struct thumbnail *thumbnail)
{
	struct size size = thumbnail->upright;
	struct shade *shades = calloc((size_t)size.w * size.h, sizeof(*shades));
	char *base64 = NULL;

	if (!shades)
		return NULL;
	for (int y = 0; y < size.h; y++)
		for (int x = 0; x < size.w; x++)
			shades[y * size.w + x] = shade_at(thumbnail, x, y);
	stbi_write_png_to_func(on_png, &base64, size.w, size.h, sizeof(*shades), shades, 0);
	free(shades);
	return base64;
}

/* What rounding loses goes to the next pixel, so that the daemon's averages come out right. */
static char *encode_pbm(const struct thumbnail *thumbnail)
{
	struct size size = thumbnail->upright;
	size_t stride = howmany(size.w, 8);
	uint8_t *file = calloc(1, PBM_HEADER_BYTES + stride * size.h), *row;
	char *base64;
	int owed = 0;

	if (!file)
		return NULL;
	row = file + snprintf((char *)file, PBM_HEADER_BYTES, "P4 %d %d\n", size.w, size.h);
	for (int y = 0; y < size.h; y++, row += stride) {
		for (int x = 0; x < size.w; x++) {
			owed += shade_at(thumbnail, x, y).grey;
			if (owed > UINT8_MAX / 2) {
				row[x / 8] |= 0x80 >> x % 8;
				owed -= UINT8_MAX;
			}
		}
	}
	base64 = base64_encode(file, row - file);
	free(file);
	return base64;
}

char *thumbnail_encode(const struct thumbnail *thumbnail)
{
	if (thumbnail->ink)
		return encode_pbm(thumbnail);
	return encode_png(thumbnail);
}
