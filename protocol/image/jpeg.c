/* JPEG, through libjpeg. Colour is left out as early as can be, so the pixels are grey. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <jpeglib.h>

#include <jerror.h>

#include "protocol/image/decoder.h"
#include "protocol/limit.h"

#define SIGNATURE "\xff\xd8\xff"
#define MAX_REDUCTION 8
#define CMYK_CHANNELS 4

/* What a block of 8x8 costs in each scan, and a byte of the file, in plain pixels. */
#define BLOCK_COST 6
#define ARITHMETIC_BLOCK_COST 64
#define BYTE_COST 2

enum stage { STAGE_HEADER, STAGE_SCANS, STAGE_ROWS };

struct jpeg_reader {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	jmp_buf failure;
	struct problem *problem;
	enum stage stage;
	bool ran_out;		   /* libjpeg asked for more than the file holds. */
	int scans[MAX_COMPONENTS]; /* How many each component has been in. */
};

static bool recognises(struct bytes data)
{
	return data.size >= strlen(SIGNATURE) && memcmp(data.at, SIGNATURE, strlen(SIGNATURE)) == 0;
}

static void describe_error(struct jpeg_reader *reader)
{
	struct problem *problem = reader->problem;
	char cause[JMSG_LENGTH_MAX];

	reader->errors.format_message((j_common_ptr)&reader->jpeg, cause);
	switch (reader->ran_out ? JWRN_JPEG_EOF : reader->errors.msg_code) {
	case JWRN_JPEG_EOF:
		problem_describe(problem, PROBLEM_BAD_FIELD, "data",
				 "the JPEG is damaged: it is cut short");
		break;
	case JERR_OUT_OF_MEMORY:
		(void)problem_no_memory(problem);
		break;
	case JERR_IMAGE_TOO_BIG:
		problem_describe(problem, PROBLEM_TOO_LARGE, "data",
				 "the image is %ux%u; the limit is %ld pixels, and %d on a side",
				 reader->jpeg.image_width, reader->jpeg.image_height,
				 LIMIT_IMAGE_PIXELS, LIMIT_IMAGE_SIDE);
		break;
	case JERR_BAD_PRECISION:
	case JERR_CONVERSION_NOTIMPL:
	case JERR_FRACT_SAMPLE_NOTIMPL:
	case JERR_SOF_UNSUPPORTED:
		problem_describe(problem, PROBLEM_UNSUPPORTED, "data",
				 "the JPEG is of a rare kind, such as lossless or 12-bit (%s); "
				 "save it as an ordinary JPEG",
				 cause);
		break;
	default:
		problem_describe(problem, PROBLEM_BAD_FIELD, "data", "the JPEG is damaged: %s",
				 cause);
	}
}

static void on_error(j_common_ptr jpeg)
{
	struct jpeg_reader *reader = jpeg->client_data;

	describe_error(reader);
	longjmp(reader->failure, 1);
}

/* After most warnings libjpeg makes pixels up. The others are the quirks of real cameras. */
static void on_message(j_common_ptr jpeg, int level)
{
	struct jpeg_reader *reader = jpeg->client_data;

	switch (reader->errors.msg_code) {
	case JWRN_ADOBE_XFORM:
	case JWRN_EXTRANEOUS_DATA:
	case JWRN_JFIF_MAJOR:
	case JWRN_NOT_SEQUENTIAL:
		return;
	case JWRN_JPEG_EOF:
		/* In a lone Huffman scan, another warning follows if more than the end mark is
		 * lost. */
		reader->ran_out = true;
		if (reader->stage == STAGE_ROWS && !reader->jpeg.arith_code)
			return;
		break;
	default:
		break;
	}
	if (level < 0)
		on_error(jpeg);
}

static int64_t count_blocks(const jpeg_component_info *component)
{
	return (int64_t)component->width_in_blocks * component->height_in_blocks;
}

static int read_header(struct jpeg_reader *reader, struct bytes data, struct image_header *header)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;

	if (setjmp(reader->failure))
		return -EINVAL;
	jpeg_create_decompress(jpeg);
	jpeg_mem_src(jpeg, data.at, data.size);
	jpeg_read_header(jpeg, TRUE);
	jpeg->out_color_space = jpeg->num_components == CMYK_CHANNELS ? JCS_CMYK : JCS_GRAYSCALE;
	jpeg->do_block_smoothing = FALSE;
	/* Otherwise libjpeg would read all the scans in one call. */
	jpeg->buffered_image = jpeg_has_multiple_scans(jpeg);

	*header =
		(struct image_header){ .size = { (int)jpeg->image_width, (int)jpeg->image_height },
				       .arithmetic = jpeg->arith_code };
	for (int i = 0; jpeg->buffered_image && i < jpeg->num_components; i++)
		header->buffer_bytes += count_blocks(&jpeg->comp_info[i]) * (int64_t)sizeof(JBLOCK);
	return 0;
}

static int open_jpeg(void **state, struct bytes data, struct image_header *header,
		     struct problem *problem)
{
	struct jpeg_reader *reader = calloc(1, sizeof(*reader));

	*state = reader;
	if (!reader)
		return problem_no_memory(problem);
	reader->problem = problem;
	reader->jpeg.client_data = reader;
	reader->jpeg.err = jpeg_std_error(&reader->errors);
	reader->errors.error_exit = on_error;
	reader->errors.emit_message = on_message;
	return read_header(reader, data, header);
}

static struct size reduce_jpeg(void *state, struct size least)
{
	struct jpeg_decompress_struct *jpeg = &((struct jpeg_reader *)state)->jpeg;
	int w = (int)jpeg->image_width, h = (int)jpeg->image_height, factor = MAX_REDUCTION;

	while (factor > 1 && (w / factor < least.w || h / factor < least.h))
		factor /= 2;
	jpeg->scale_num = 1;
	jpeg->scale_denom = factor;
	return (struct size){ howmany(w, factor), howmany(h, factor) };
}

/* A scan of a few bytes can take a walk through the whole picture. */
static int count_scan(struct jpeg_reader *reader)
{
	for (int i = 0; i < reader->jpeg.comps_in_scan; i++)
		if (++reader->scans[reader->jpeg.cur_comp_info[i]->component_index] >
		    LIMIT_JPEG_SCANS)
			return problem_set(reader->problem, PROBLEM_TOO_LARGE, "data",
					   "the JPEG has more than the limit of %d scans for one "
					   "colour; save it as a baseline JPEG",
					   LIMIT_JPEG_SCANS);
	return 1;
}

static int start(struct jpeg_reader *reader)
{
	jpeg_start_decompress(&reader->jpeg);
	reader->stage = reader->jpeg.buffered_image ? STAGE_SCANS : STAGE_ROWS;
	return count_scan(reader);
}

/* What one row of blocks costs in the present scan. */
static int cost_of_blocks(const struct jpeg_decompress_struct *jpeg)
{
	int blocks = 0;

	for (int i = 0; i < jpeg->comps_in_scan; i++)
		blocks += (int)jpeg->cur_comp_info[i]->width_in_blocks *
			  jpeg->cur_comp_info[i]->v_samp_factor;
	return blocks * (jpeg->arith_code ? ARITHMETIC_BLOCK_COST : BLOCK_COST);
}

static int read_blocks(struct jpeg_reader *reader, struct pixel_run *run)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	int reached = jpeg_consume_input(jpeg);

	run->overhead = cost_of_blocks(jpeg);
	if (reached == JPEG_REACHED_SOS)
		return count_scan(reader);
	if (reached == JPEG_REACHED_EOI) {
		jpeg_start_output(jpeg, jpeg->input_scan_number);
		reader->stage = STAGE_ROWS;
	}
	return 1;
}

/* Adobe's files, which are nearly all that there are, hold what the inks leave of the light. */
static struct pixel from_cmyk(const uint8_t inks[CMYK_CHANNELS], bool adobe)
{
	int flip = adobe ? 0 : UINT8_MAX, white = inks[3] ^ flip;

	return (struct pixel){ (inks[0] ^ flip) * white / 255, (inks[1] ^ flip) * white / 255,
			       (inks[2] ^ flip) * white / 255, UINT8_MAX };
}

static int read_row(struct jpeg_reader *reader, struct pixel *pixels, struct pixel_run *run)
{
	struct jpeg_decompress_struct *jpeg = &reader->jpeg;
	JDIMENSION block_row = jpeg->output_iMCU_row;
	uint8_t *samples = (uint8_t *)pixels;

	run->count = (int)jpeg->output_width;
	run->y = (int)jpeg->output_scanline;
	jpeg_read_scanlines(jpeg, &samples, 1);
	if (jpeg->output_iMCU_row != block_row)
		run->overhead = cost_of_blocks(jpeg);

	/* From the right, as the pixels take the place of the samples. */
	for (int x = run->count - 1; x >= 0; x--) {
		if (jpeg->out_color_space == JCS_CMYK)
			pixels[x] = from_cmyk((uint8_t *)&pixels[x], jpeg->saw_Adobe_marker);
		else
			pixels[x] = (struct pixel){ samples[x], samples[x], samples[x], UINT8_MAX };
	}
	return jpeg->output_scanline < jpeg->output_height;
}

static int advance(struct jpeg_reader *reader, struct pixel *pixels, struct pixel_run *run)
{
	if (setjmp(reader->failure))
		return -EINVAL;
	if (reader->stage == STAGE_HEADER)
		return start(reader);
	if (reader->stage == STAGE_SCANS)
		return read_blocks(reader, run);
	return read_row(reader, pixels, run);
}

static int read_jpeg(void *state, struct pixel *pixels, struct pixel_run *run,
		     struct problem *problem)
{
	struct jpeg_reader *reader = state;
	const struct jpeg_source_mgr *source = reader->jpeg.src;
	size_t unread = source->bytes_in_buffer;
	int more;

	reader->problem = problem;
	*run = (struct pixel_run){ .step = 1 };
	more = advance(reader, pixels, run);
	if (source->bytes_in_buffer < unread)
		run->overhead += (int)(unread - source->bytes_in_buffer) * BYTE_COST;
	return more;
}

static void close_jpeg(void *state)
{
	struct jpeg_reader *reader = state;

	if (reader)
		jpeg_destroy_decompress(&reader->jpeg);
	free(reader);
}

const struct image_decoder image_jpeg = {
	.format = IMAGE_JPEG,
	.name = "JPEG",
	.recognises = recognises,
	.open = open_jpeg,
	.reduce = reduce_jpeg,
	.read = read_jpeg,
	.close = close_jpeg,
};
