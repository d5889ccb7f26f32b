/* Runs a fuzz target on each of the files given, or of those in a folder, without libFuzzer. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/text_file.h"
#include "tests/fuzz/fuzz.h"

#define OPEN_FOLDERS 4

static size_t replayed; /* nftw() passes no context. */

static int replay(const char *path, const struct stat *status, int type, struct FTW *place)
{
	struct reason reason;
	char *bytes, *input;
	size_t size;

	(void)place;
	if (type == FTW_D)
		return 0;
	fprintf(stderr, "%s\n", path);
	require(text_file_read(path, status->st_size, &bytes, &size, &reason) == 0, "%s",
		reason.text);
	input = exact_copy(bytes, size);
	LLVMFuzzerTestOneInput((const uint8_t *)input, size);
	free(input);
	free(bytes);
	replayed++;
	return 0;
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (nftw(argv[i], replay, OPEN_FOLDERS, 0) != 0) {
			perror(argv[i]);
			return EXIT_FAILURE;
		}
	}
	if (replayed == 0)
		fprintf(stderr, "no inputs; usage: %s FILE|FOLDER...\n", argv[0]);
	return replayed ? EXIT_SUCCESS : EXIT_FAILURE;
}
