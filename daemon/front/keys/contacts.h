/*
 * The switches of one button or encoder, on GPIO lines. It waits for their chip, puts their edges
 * in order, and lets go of them for a while if they chatter.
 */
#pragma once

#include <event2/event.h>

#include "backends/wiring.h"

#define CONTACTS_MAX 2

/* All that it points to must outlive the contacts. In a set of them, bit 0 is the first pin. */
struct contacts_config {
	const char *label; /* "the encoder" */
	const struct wiring *wiring;
	const struct pin *pins;
	size_t count;
	/* In a second, and over several. More than this is no hand's doing. */
	int most_edges, most_strokes;

	/* The lines have been claimed, or with an empty set given up. It is no movement. */
	void (*reset)(void *context, unsigned int closed);
	/* One has moved. Returns whether that made a key stroke. */
	bool (*edge)(void *context, unsigned int closed, uint64_t ns);
	void *context;
};

struct contacts;

/*
 * Returns 0, even if the lines must be waited for; -EINVAL for one that the bus uses; or -ENOMEM.
 * Release *result with contacts_free() in any case.
 */
int contacts_start(struct contacts **result, struct event_base *base,
		   const struct contacts_config *config, struct reason *reason);
void contacts_free(struct contacts *contacts);

/* Asks the lines themselves, whose last edges a full queue may have lost. Negative on failure. */
int contacts_sample(struct contacts *contacts);

/* For a stroke that no edge has made. It may give the lines up. */
void contacts_count_stroke(struct contacts *contacts);
