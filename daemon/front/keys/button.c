#include "daemon/front/keys/button.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "common/monotonic.h"
#include "daemon/front/keys/contacts.h"

#define BOUNCE_US 20000
#define BOUNCE_NS (BOUNCE_US * NS_PER_US)
#define MOST_EDGES_A_SECOND 1000
#define MOST_PRESSES_A_SECOND 15

struct button {
	struct keypad *keypad;
	const char *key;
	char label[PIN_NAME_MAX + 16];
	struct contacts *contacts;
	struct event *timer;
	struct log_gate gate;
	bool is_pressed, is_closed;
	uint64_t changed_ns; /* It may bounce for a while from then on. */
};

/* Returns whether this is a press. */
static bool change(struct button *button, bool is_pressed, uint64_t ns)
{
	struct timeval wait = timeval_of_us(BOUNCE_US);

	if (is_pressed == button->is_pressed)
		return false;
	button->is_pressed = is_pressed;
	button->changed_ns = ns;
	evtimer_add(button->timer, &wait);
	if (is_pressed)
		keypad_press(button->keypad, button, button->key);
	else
		keypad_release(button->keypad, button, button->key);
	return is_pressed;
}

/* An edge may be older than the change, if that was made by the timer. */
static bool is_bounce(const struct button *button, uint64_t ns)
{
	return llabs((int64_t)(ns - button->changed_ns)) < BOUNCE_NS;
}

/* The edges' own times decide, so that presses which have waited in the kernel all count. */
static bool on_edge(void *context, unsigned int closed, uint64_t ns)
{
	struct button *button = context;
	bool is_press = false;

	if (!is_bounce(button, ns))
		is_press = change(button, button->is_closed, button->changed_ns + BOUNCE_NS);
	button->is_closed = closed;
	if (!is_bounce(button, ns))
		is_press |= change(button, closed, ns);
	return is_press;
}

static void on_settled(evutil_socket_t fd, short what, void *context)
{
	struct button *button = context;
	int closed = contacts_sample(button->contacts);

	(void)fd, (void)what;
	if (closed >= 0)
		button->is_closed = closed;
	if (change(button, button->is_closed, button->changed_ns + BOUNCE_NS))
		contacts_count_stroke(button->contacts);
}

static void on_reset(void *context, unsigned int closed)
{
	struct button *button = context;

	keypad_release(button->keypad, button, NULL);
	evtimer_del(button->timer);
	button->is_pressed = button->is_closed = closed;
	if (closed)
		log_gated(&button->gate, LOG_WARNING,
			  "%s is down from the start, which is no press; if nobody holds it, it is "
			  "stuck, or its line needs a ! added or taken away",
			  button->label);
}

int button_start(struct button **result, struct event_base *base, struct keypad *keypad,
		 const struct wiring *wiring, const struct pin *pin, struct reason *reason)
{
	struct button *button = calloc(1, sizeof(*button));

	*result = button;
	if (button)
		button->timer = evtimer_new(base, on_settled, button);
	if (!button || !button->timer)
		return reason_set(reason, -ENOMEM, "out of memory");
	button->keypad = keypad;
	button->key = pin->name;
	snprintf(button->label, sizeof(button->label), "the key %s", pin->name);
	return contacts_start(&button->contacts, base,
			      &(struct contacts_config){ .label = button->label,
							 .wiring = wiring,
							 .pins = pin,
							 .count = 1,
							 .most_edges = MOST_EDGES_A_SECOND,
							 .most_strokes = MOST_PRESSES_A_SECOND,
							 .reset = on_reset,
							 .edge = on_edge,
							 .context = button },
			      reason);
}

void button_free(struct button *button)
{
	if (!button)
		return;
	contacts_free(button->contacts);
	if (button->timer)
		event_free(button->timer);
	free(button);
}
