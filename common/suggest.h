/* Finds the known word that a misspelt one most likely meant. */
#pragma once

struct suggestion {
	const char *word; /* Set this, and zero the rest. */
	const char *best; /* NULL until a candidate is near enough. */
	int distance;
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate);
