#include "common/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/encoding.h"

#define UTF8_MARK "\xef\xbb\xbf"

static int cannot_read(int error, struct reason *reason)
{
	return reason_set(reason, -error, "cannot read the file: %s", strerror(error));
}

/* Reads to the end, or until it has more than the most. */
static int read_all(FILE *file, size_t max_size, char **bytes, size_t *size)
{
	for (size_t room = BUFSIZ; !feof(file) && *size <= max_size; room *= 2) {
		char *larger = realloc(*bytes, room);

		if (!larger)
			return -ENOMEM;
		*bytes = larger;
		*size += fread(*bytes + *size, 1, room - *size, file);
		if (ferror(file))
			return -errno;
	}
	return 0;
}

int text_file_read(const char *path, size_t max_size, char **bytes, size_t *size,
		   struct reason *reason)
{
	FILE *file = fopen(path, "re");
	int err;

	*bytes = NULL;
	*size = 0;
	if (!file)
		return cannot_read(errno, reason);

	err = read_all(file, max_size, bytes, size);
	if (err < 0)
		cannot_read(-err, reason);
	else if (*size > max_size)
		err = reason_set(reason, -EFBIG, "the file is over %zu bytes long", max_size);
	fclose(file);

	if (err < 0) {
		free(*bytes);
		*bytes = NULL;
	}
	return err;
}

/* Returns the length of the UTF-8, or -1. */
static ssize_t convert(const char *encoding, const char *bytes, size_t size, char *text,
		       size_t room)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	char *in = (char *)bytes, *out = text;
	size_t result;

	if ((intptr_t)converter == -1)
		return -1;
	result = iconv(converter, &in, &size, &out, &room);
	iconv_close(converter);
	return result == (size_t)-1 ? -1 : out - text;
}

int text_file_decode(const char *bytes, size_t size, char **text, struct reason *reason)
{
	const struct encoding *encoding = encoding_detect(bytes, size, true);
	bool wide = encoding->unit_size > 1;
	size_t room = size + size / 2; /* Two bytes of UTF-16 make at most three of UTF-8. */
	char *decoded = calloc(room + 1, 1), *start = decoded;
	ssize_t length = (ssize_t)size;

	if (!decoded)
		return reason_set(reason, -ENOMEM, "out of memory");
	if (wide)
		length = convert(encoding->name, bytes, size, decoded, room);
	else
		memcpy(decoded, bytes, size);

	if (length != (ssize_t)strlen(decoded)) {
		/* Editors name the byte order only of a file that has no mark. */
		int name_length = encoding->mark_size ? strlen("UTF-16") : strlen("UTF-16LE");

		free(decoded);
		if (wide)
			return reason_set(reason, -EINVAL,
					  "the file starts as %.*s, but cannot be read as that; "
					  "save it as UTF-8",
					  name_length, encoding->name);
		return reason_set(reason, -EINVAL, "the file holds NUL bytes; expected UTF-8 text");
	}
	while (strncmp(start, UTF8_MARK, strlen(UTF8_MARK)) == 0)
		start += strlen(UTF8_MARK);
	*text = memmove(decoded, start, strlen(start) + 1);
	return 0;
}

int text_file_load(const char *path, size_t max_size, char **text, struct reason *reason)
{
	char *bytes;
	size_t size;
	int err = text_file_read(path, max_size, &bytes, &size, reason);

	if (!bytes)
		return err;
	err = text_file_decode(bytes, size, text, reason);
	explicit_bzero(bytes, size); /* It may be a secret. */
	free(bytes);
	return err;
}
