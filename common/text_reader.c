#include "common/text_reader.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "common/encoding.h"

#define CHUNK_BYTES (TEXT_READER_MAX_BYTES / 2) /* Two bytes become three at most. */
#define REPLACEMENT "\xef\xbf\xbd"

struct text_reader {
	int fd;
	bool ended;
	const struct encoding *encoding; /* NULL until enough has been read to tell. */
	iconv_t converter;		 /* Only for units wider than a byte. */
	size_t start, end;		 /* Of the raw bytes that are not yet passed on. */
	char raw[CHUNK_BYTES];
	char converted[TEXT_READER_MAX_BYTES];
};

int text_reader_open(struct text_reader **reader, const char *path)
{
	int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	*reader = calloc(1, sizeof(**reader));
	if (!*reader) {
		close(fd);
		return -ENOMEM;
	}
	(*reader)->fd = fd;
	return 0;
}

void text_reader_close(struct text_reader *reader)
{
	if (!reader)
		return;
	if (reader->converter)
		iconv_close(reader->converter);
	close(reader->fd);
	free(reader);
}

int text_reader_fd(const struct text_reader *reader)
{
	return reader->fd;
}

static int fill(struct text_reader *reader)
{
	ssize_t size;

	reader->end -= reader->start;
	memmove(reader->raw, reader->raw + reader->start, reader->end);
	reader->start = 0;
	do
		size = read(reader->fd, reader->raw + reader->end, CHUNK_BYTES - reader->end);
	while (size < 0 && errno == EINTR);

	if (size < 0)
		return -errno;
	reader->end += size;
	reader->ended = size == 0;
	return 0;
}

static int choose_encoding(struct text_reader *reader)
{
	const struct encoding *encoding = encoding_detect(reader->raw, reader->end, reader->ended);

	if (!encoding)
		return 0;
	if (encoding->unit_size > 1) {
		iconv_t converter = iconv_open("UTF-8", encoding->name);

		if ((intptr_t)converter == -1)
			return -errno;
		reader->converter = converter;
	}
	reader->encoding = encoding;
	reader->start = encoding->mark_size;
	return 0;
}

/* Leaves the start of a character for later, unless nothing more will come. */
static size_t convert(struct text_reader *reader)
{
	char *in = reader->raw + reader->start, *out = reader->converted;
	size_t left = reader->end - reader->start, room = sizeof(reader->converted);

	while (iconv(reader->converter, &in, &left, &out, &room) == (size_t)-1 &&
	       (errno == EILSEQ || reader->ended)) {
		size_t skipped = MIN(left, reader->encoding->unit_size);

		in += skipped;
		left -= skipped;
		out = mempcpy(out, REPLACEMENT, strlen(REPLACEMENT));
		room -= strlen(REPLACEMENT);
	}
	reader->start = reader->end - left;
	return out - reader->converted;
}

ssize_t text_reader_read(struct text_reader *reader, const char **text)
{
	size_t size = 0;

	while (size == 0 && !reader->ended) {
		int err = fill(reader);

		if (err == 0 && !reader->encoding)
			err = choose_encoding(reader);
		if (err < 0)
			return err;

		if (reader->converter) {
			*text = reader->converted;
			size = convert(reader);
		} else if (reader->encoding) {
			*text = reader->raw + reader->start;
			size = reader->end - reader->start;
			reader->start = reader->end;
		}
	}
	return (ssize_t)size;
}
