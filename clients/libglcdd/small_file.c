#include "clients/libglcdd/small_file.h"

#include <stdlib.h>
#include <string.h>

#include "common/text_file.h"

#define FILE_MAX_BYTES ((size_t)4 * 1024 * 1024)
#define WHITE_SPACE " \t\r\n\v\f"

static void trim(char *text)
{
	const char *start = text + strspn(text, WHITE_SPACE);
	size_t length = strlen(start);

	while (length > 0 && strchr(WHITE_SPACE, start[length - 1]))
		length--;
	memmove(text, start, length);
	text[length] = '\0';
}

int small_file_read(char **text, const char *path, const char *kind, struct failure *failure)
{
	struct reason reason;
	char *whole;
	int err = text_file_load(path, FILE_MAX_BYTES, &whole, &reason);

	if (err == -EINVAL)
		return failure_set(failure, -EILSEQ, "the %s %s is not text", kind, path);
	if (err < 0)
		return failure_set(failure, err, "cannot read the %s %s: %s", kind, path,
				   strerror(-err));
	trim(whole);
	if (!*whole) {
		free(whole);
		return failure_set(failure, -ENODATA, "the %s %s is empty", kind, path);
	}
	*text = whole;
	return 0;
}
