#include "daemon/front/keys/encoder.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/front/keys/contacts.h"

#define PHASES 4
#define MOST_EDGES_A_SECOND 10000
#define MOST_DETENTS_A_SECOND 250

struct encoder {
	struct keypad *keypad;
	struct contacts *contacts;
	int steps; /* From one detent to the next. */
	int phase;
	int travel; /* In steps clockwise, since the last detent. */
};

/* Clockwise from a detent with both open: a closes, b closes, a opens, b opens. */
static int phase_of(unsigned int closed)
{
	return (int)(closed ^ closed >> 1);
}

static bool on_edge(void *context, unsigned int closed, uint64_t ns)
{
	static const int moves[PHASES] = { 0, 1, 0, -1 };
	struct encoder *encoder = context;
	int phase = phase_of(closed), detents;

	(void)ns;
	encoder->travel += moves[(phase - encoder->phase + PHASES) % PHASES];
	encoder->phase = phase;
	if (phase % encoder->steps)
		return false;
	detents = encoder->travel / encoder->steps;
	encoder->travel = 0;
	keypad_turn(encoder->keypad, detents);
	return detents;
}

static void on_reset(void *context, unsigned int closed)
{
	struct encoder *encoder = context;

	encoder->phase = phase_of(closed);
	encoder->travel = 0;
}

int encoder_start(struct encoder **result, struct event_base *base, struct keypad *keypad,
		  const struct keys_options *options, struct reason *reason)
{
	struct encoder *encoder = malloc(sizeof(*encoder));

	*result = encoder;
	if (!encoder)
		return reason_set(reason, -ENOMEM, "out of memory");
	*encoder = (struct encoder){ keypad, .steps = options->encoder_steps };
	return contacts_start(&encoder->contacts, base,
			      &(struct contacts_config){ .label = "the encoder",
							 .wiring = options->wiring,
							 .pins = options->encoder,
							 .count = 2,
							 .most_edges = MOST_EDGES_A_SECOND,
							 .most_strokes = MOST_DETENTS_A_SECOND,
							 .reset = on_reset,
							 .edge = on_edge,
							 .context = encoder },
			      reason);
}

void encoder_free(struct encoder *encoder)
{
	if (!encoder)
		return;
	contacts_free(encoder->contacts);
	free(encoder);
}
