#include "clients/glcdctl/picture.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "clients/glcdctl/foreign_image.h"
#include "clients/glcdctl/thumbnail.h"
#include "common/text_file.h"
#include "protocol/base64.h"
#include "protocol/limit.h"

#define FILE_MAX_MIB 256
#define DECODED_MAX_PIXELS (1 << 28)
#define OTHER_FIELDS_BYTES 4096
#define SENT_MAX_BYTES ((size_t)(LIMIT_MESSAGE_BYTES - OTHER_FIELDS_BYTES) / 4 * 3)

struct file {
	const char *name;
	uint8_t *bytes;
	size_t size;
};

/* A file whose header has been read. */
struct reading {
	struct bytes data;
	const struct image_decoder *decoder;
	void *state;
	struct image_header header;
};

static int read_stream(FILE *in, struct file *file)
{
	for (size_t capacity = 1 << 16; !feof(in); capacity *= 2) {
		uint8_t *grown =
			capacity > FILE_MAX_MIB << 20 ? NULL : realloc(file->bytes, capacity);

		if (!grown)
			return -EFBIG;
		file->bytes = grown;
		file->size += fread(grown + file->size, 1, capacity - file->size, in);
		if (ferror(in))
			return -errno;
	}
	return 0;
}

static enum status read_file(const char *path, struct file *file)
{
	FILE *in = path ? fopen(path, "rbe") : stdin;
	int err = in ? read_stream(in, file) : -errno;

	if (in && path)
		fclose(in);
	if (err < 0)
		return fail(STATUS_FAILED, "cannot read %s: %s", file->name, strerror(-err));
	return file->size ? STATUS_OK : fail(STATUS_FAILED, "%s is empty", file->name);
}

static struct bytes bytes_of(const struct file *file)
{
	return (struct bytes){ file->bytes, file->size };
}

static const struct image_decoder *recognise(const struct file *file)
{
	const struct image_decoder *decoder = image_decoder_for(bytes_of(file));

	return decoder ? decoder : foreign_decoder_for(bytes_of(file));
}

/* A PBM, PGM or PPM that is written as text may have come through an editor. */
static void reread_as_text(const char *path, struct file *file)
{
	struct reason reason;
	struct stat about;
	char *text;

	if (!path || stat(path, &about) < 0 || !S_ISREG(about.st_mode) ||
	    text_file_load(path, (size_t)FILE_MAX_MIB << 20, &text, &reason) < 0)
		return;
	free(file->bytes);
	file->bytes = (uint8_t *)text;
	file->size = strlen(text);
}

static bool daemon_takes(const struct reading *reading)
{
	struct problem problem;

	return reading->data.size <= SENT_MAX_BYTES && image_decoder_for(reading->data) &&
	       image_check_limits(&reading->header, &problem) == 0;
}

/* Returns the size in which the pixels will come. */
static struct size reduce(const struct reading *reading)
{
	struct size size = reading->header.size;

	if (!reading->decoder->reduce)
		return size;
	if (size.w > size.h)
		return reading->decoder->reduce(reading->state,
						(struct size){ THUMBNAIL_MAX_SIDE, 1 });
	return reading->decoder->reduce(reading->state, (struct size){ 1, THUMBNAIL_MAX_SIDE });
}

static int read_rows(const struct reading *reading, struct pixel *row, struct thumbnail *thumbnail,
		     struct problem *problem)
{
	struct pixel_run run;
	int more;

	do {
		more = reading->decoder->read(reading->state, row, &run, problem);
		run.at = row;
		if (more >= 0)
			thumbnail_add(thumbnail, &run);
	} while (more > 0);
	return more;
}

/* Without memory, *base64 stays NULL. */
static int convert(char **base64, const struct reading *reading, struct problem *problem)
{
	struct size size = reading->header.size;
	struct thumbnail *thumbnail;
	struct pixel *row;
	int err = 0;

	if ((int64_t)size.w * size.h > DECODED_MAX_PIXELS)
		return problem_set(problem, PROBLEM_TOO_LARGE, "data",
				   "the image is %dx%d, which is more than the limit of %d pixels",
				   size.w, size.h, DECODED_MAX_PIXELS);
	size = reduce(reading);
	thumbnail = thumbnail_new(size, exif_orientation(reading->data.at, reading->data.size),
				  reading->header.ink);
	row = calloc(size.w, sizeof(*row));
	if (thumbnail && row) {
		err = read_rows(reading, row, thumbnail, problem);
		if (err == 0)
			*base64 = thumbnail_encode(thumbnail);
	}
	free(row);
	thumbnail_free(thumbnail);
	return err;
}

static enum status encode_picture(char **base64, const struct file *file)
{
	struct reading reading = { .data = bytes_of(file), .decoder = recognise(file) };
	struct problem problem;
	int err;

	if (!reading.decoder)
		return fail(STATUS_FAILED, "%s is not a PNG, JPEG, GIF, BMP, PBM, PGM or PPM file",
			    file->name);
	err = reading.decoder->open(&reading.state, reading.data, &reading.header, &problem);
	if (err == 0 && daemon_takes(&reading))
		*base64 = base64_encode(file->bytes, file->size);
	else if (err == 0)
		err = convert(base64, &reading, &problem);
	reading.decoder->close(reading.state);
	if (err == 0)
		return STATUS_OK;
	if (problem.code == PROBLEM_LIMIT)
		return fail_no_memory();
	return fail(STATUS_FAILED, "%s: %s", file->name, problem.message);
}

static enum status encode_raw(char **base64, const struct file *file)
{
	if (file->size > SENT_MAX_BYTES)
		return fail(STATUS_FAILED, "%s is longer than the %zu bytes that a request holds",
			    file->name, SENT_MAX_BYTES);
	*base64 = base64_encode(file->bytes, file->size);
	return STATUS_OK;
}

enum status picture_load(char **base64, const char *argument, bool raw)
{
	struct file file = { .name = input_name(argument) };
	enum status status = read_file(input_path(argument), &file);

	*base64 = NULL;
	if (status == STATUS_OK && !raw && !recognise(&file))
		reread_as_text(input_path(argument), &file);
	if (status == STATUS_OK)
		status = raw ? encode_raw(base64, &file) : encode_picture(base64, &file);
	free(file.bytes);
	return status == STATUS_OK && !*base64 ? fail_no_memory() : status;
}
