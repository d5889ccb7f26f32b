#include "daemon/front/keys/contacts.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "backends/gpio/find.h"
#include "common/log.h"
#include "common/retry.h"

#define RATE_WINDOW_S 4
#define RATE_WINDOW_NS (RATE_WINDOW_S * UINT64_C(1000000000))
#define CHATTER_PAUSE_S 30

struct contact {
	struct gpio_input *input;
	struct event *event;
	struct gpio_edge edges[GPIO_INPUT_QUEUE];
	size_t count, taken;
};

struct contacts {
	struct contacts_config config;
	struct event_base *base;
	struct event *timer;
	struct retry retry;
	struct log_gate gate;

	unsigned int closed;
	uint64_t window_ns; /* When these two began to be counted, by the edges' clock. */
	int edges, strokes;
	struct contact each[];
};

static void close_lines(struct contacts *contacts)
{
	for (size_t i = 0; i < contacts->config.count; i++) {
		struct contact *contact = &contacts->each[i];

		if (contact->event)
			event_free(contact->event);
		gpio_input_close(contact->input);
		contact->event = NULL;
		contact->input = NULL;
		contact->count = contact->taken = 0;
	}
	contacts->edges = contacts->strokes = 0;
}

static void give_up(struct contacts *contacts, struct timeval wait)
{
	close_lines(contacts);
	contacts->config.reset(contacts->config.context, 0);
	evtimer_add(contacts->timer, &wait);
}

static void fail(struct contacts *contacts, const struct reason *reason)
{
	give_up(contacts, retry_failed(&contacts->retry, contacts->config.label, reason));
}

/* Giving the lines up also ends their interrupts. */
static void check_chatter(struct contacts *contacts)
{
	const struct contacts_config *config = &contacts->config;

	if (contacts->edges <= config->most_edges * RATE_WINDOW_S &&
	    contacts->strokes <= config->most_strokes * RATE_WINDOW_S)
		return;
	log_gated(&contacts->gate, LOG_WARNING,
		  "%s chatters, and is ignored for %d s; check its wires, and fit a resistor of "
		  "10 kOhm beside the chip's own pull-up or pull-down",
		  config->label, CHATTER_PAUSE_S);
	give_up(contacts, (struct timeval){ .tv_sec = CHATTER_PAUSE_S });
}

void contacts_count_stroke(struct contacts *contacts)
{
	contacts->strokes++;
	check_chatter(contacts);
}

/*
 * Reads until every line has come up empty in a row. Only then can no edge be unread that is older
 * than one that has been read.
 */
static int gather(struct contacts *contacts)
{
	size_t lines = contacts->config.count;

	for (size_t i = 0, empty = 0; empty < lines; i = (i + 1) % lines) {
		struct contact *contact = &contacts->each[i];
		size_t room = GPIO_INPUT_QUEUE - contact->count;
		int count = room ? gpio_input_read(contact->input, contact->edges + contact->count,
						   room)
				 : 0;

		if (count < 0)
			return count;
		contact->count += count;
		empty = count ? 0 : empty + 1;
	}
	return 0;
}

/* The one whose next edge is the oldest, or NULL if none has any left. */
static struct contact *next_to_move(struct contacts *contacts)
{
	struct contact *first = NULL;

	for (size_t i = 0; i < contacts->config.count; i++) {
		struct contact *contact = &contacts->each[i];

		if (contact->taken < contact->count &&
		    (!first || contact->edges[contact->taken].ns < first->edges[first->taken].ns))
			first = contact;
	}
	return first;
}

static void take_edge(struct contacts *contacts, size_t index, struct gpio_edge edge)
{
	const struct contacts_config *config = &contacts->config;

	if (edge.ns - contacts->window_ns > RATE_WINDOW_NS) {
		contacts->window_ns = edge.ns;
		contacts->edges = contacts->strokes = 0;
	}
	contacts->closed &= ~(1U << index);
	contacts->closed |= (unsigned int)(edge.high == config->pins[index].inverted) << index;
	contacts->edges++;
	contacts->strokes += config->edge(config->context, contacts->closed, edge.ns);
	check_chatter(contacts);
}

static void on_edges(evutil_socket_t fd, short what, void *context)
{
	struct contacts *contacts = context;
	struct contact *contact;
	struct reason reason;
	int err = gather(contacts);

	(void)fd, (void)what;
	if (err < 0) {
		reason_set(&reason, err, "cannot read its line: %s", strerror(-err));
		fail(contacts, &reason);
		return;
	}
	while ((contact = next_to_move(contacts)))
		take_edge(contacts, contact - contacts->each, contact->edges[contact->taken++]);
	for (size_t i = 0; i < contacts->config.count; i++)
		contacts->each[i].count = contacts->each[i].taken = 0;
}

int contacts_sample(struct contacts *contacts)
{
	int closed = 0;

	for (size_t i = 0; i < contacts->config.count; i++) {
		int level = gpio_input_get(contacts->each[i].input);

		if (level < 0)
			return level;
		closed |= (level == contacts->config.pins[i].inverted) << i;
	}
	contacts->closed = closed;
	return closed;
}

static int open_line(struct contacts *contacts, size_t index, const struct gpio_line *line,
		     struct reason *reason)
{
	struct contact *contact = &contacts->each[index];
	int err = gpio_input_open(&contact->input, line->path, line->offset,
				  !contacts->config.pins[index].inverted);

	if (err < 0)
		return reason_set(reason, -EIO,
				  "cannot watch line %s of %s: %s; its chip must have interrupts, "
				  "and this libgpiod needs %s",
				  line->given, line->chip.name, strerror(-err), gpio_kernel_needs);
	contact->event = event_new(contacts->base, gpio_input_fd(contact->input),
				   EV_READ | EV_PERSIST, on_edges, contacts);
	if (!contact->event || event_add(contact->event, NULL) < 0)
		return reason_set(reason, -ENOMEM, "out of memory");
	return 0;
}

/* Returns -EINVAL only for a line that the bus uses. */
static int open_lines(struct contacts *contacts, struct reason *reason)
{
	const struct contacts_config *config = &contacts->config;
	struct gpio_line lines[CONTACTS_MAX];
	int err = wiring_find_beside(config->wiring, config->pins, lines, config->count, reason);

	for (size_t i = 0; i < config->count && err == 0; i++)
		err = open_line(contacts, i, &lines[i], reason);
	if (err < 0)
		return err;
	if (contacts_sample(contacts) < 0)
		return reason_set(reason, -EIO, "cannot read its line");
	retry_succeeded(&contacts->retry, config->label);
	config->reset(config->context, contacts->closed);
	return 0;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct reason reason;

	(void)fd, (void)what;
	if (open_lines(context, &reason) < 0)
		fail(context, &reason);
}

int contacts_start(struct contacts **result, struct event_base *base,
		   const struct contacts_config *config, struct reason *reason)
{
	struct contacts *contacts =
		calloc(1, sizeof(*contacts) + config->count * sizeof(*contacts->each));
	int err;

	assert(config->count <= CONTACTS_MAX);
	*result = contacts;
	if (!contacts)
		return reason_set(reason, -ENOMEM, "out of memory");
	contacts->config = *config;
	contacts->base = base;
	contacts->timer = evtimer_new(base, on_timer, contacts);
	if (!contacts->timer)
		return reason_set(reason, -ENOMEM, "out of memory");
	err = open_lines(contacts, reason);
	if (err == -EINVAL)
		return err;
	if (err < 0)
		fail(contacts, reason);
	return 0;
}

void contacts_free(struct contacts *contacts)
{
	if (!contacts)
		return;
	close_lines(contacts);
	if (contacts->timer)
		event_free(contacts->timer);
	free(contacts);
}
