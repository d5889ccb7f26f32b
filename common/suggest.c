#include "common/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#define WORD_MAX 32

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Counts the letters added, dropped, replaced or swapped with a neighbour. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
	int cost[WORD_MAX + 1][WORD_MAX + 1] = { 0 };

	for (int i = 0; i <= a_length; i++) {
		for (int j = 0; j <= b_length; j++) {
			int best = i + j;

			if (i > 0 && j > 0)
				best = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					   cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
				best = MIN(best, cost[i - 2][j - 2] + 1);
			cost[i][j] = best;
		}
	}
	return cost[a_length][b_length];
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate)
{
	int length = (int)strnlen(suggestion->word, WORD_MAX + 1);
	int candidate_length = (int)strlen(candidate);
	int shorter = MIN(length, candidate_length);
	int distance;

	if (shorter == 0 || MAX(length, candidate_length) > WORD_MAX)
		return;
	distance = edit_distance(suggestion->word, length, candidate, candidate_length);

	/* "width" for "w" and "rectangle" for "rect" are many edits away, but plainly meant. */
	if (distance > (shorter + 1) / 3 && strncasecmp(suggestion->word, candidate, shorter) != 0)
		return;
	if (!suggestion->best || distance < suggestion->distance) {
		suggestion->best = candidate;
		suggestion->distance = distance;
	}
}
