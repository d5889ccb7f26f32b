#include "daemon/front/keys/keypad.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "common/monotonic.h"
#include "daemon/service/session.h"

#define HOLD_MS 700
#define REPEAT_MS 125
#define STUCK_MS 20000 /* A key that is down for longer stops repeating. */
#define QUEUE_LENGTH 512
#define CROWDED_LENGTH 64

struct queued_key {
	char key[LIMIT_NAME_BYTES + 1];
	struct opt_int action;
	int times;
	bool is_turned;
};

struct pressed_key {
	struct keypad *keypad;
	const void *source; /* NULL if the place is free. */
	char key[LIMIT_NAME_BYTES + 1];
	int down_ms; /* At the timer's next call. */
	struct event *timer;
};

struct keypad {
	struct session *session;
	struct command command;
	struct pressed_key pressed[KEYS_DOWN_MAX];
	struct log_gate gate;

	void (*on_room)(void *context);
	void *context;
	bool was_crowded;
	size_t first, count;
	struct queued_key queue[QUEUE_LENGTH];
};

/* detents is 0 for a key that is no knob. */
static void enqueue(struct keypad *keypad, const char *key, struct opt_int action, int detents)
{
	struct queued_key *queued = &keypad->queue[(keypad->first + keypad->count) % QUEUE_LENGTH];

	if (keypad->count == QUEUE_LENGTH) {
		log_gated(&keypad->gate, LOG_WARNING,
			  "%d keys wait for their turn, which is the limit; dropping %s",
			  QUEUE_LENGTH, key);
		return;
	}
	*queued = (struct queued_key){ .action = action,
				       .times = detents ? detents : 1,
				       .is_turned = detents };
	snprintf(queued->key, sizeof(queued->key), "%s", key);
	keypad->count++;
	session_wake(keypad->session);
}

static bool on_step(void *context)
{
	struct keypad *keypad = context;
	const struct queued_key *queued = &keypad->queue[keypad->first];

	if (!keypad->count)
		return false;
	keypad->command = (struct command){ COMMAND_KEY,
					    .key = { queued->key, queued->action, .is_local = true,
						     .is_turned = queued->is_turned } };
	session_submit(keypad->session,
		       &(struct request){ .commands = &keypad->command, .count = 1 });
	return true;
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	struct keypad *keypad = context;

	(void)request, (void)reply;
	if (problem)
		log_gated(&keypad->gate, LOG_WARNING, "a key is lost: %s", problem->message);
	if (--keypad->queue[keypad->first].times > 0)
		return;
	keypad->first = (keypad->first + 1) % QUEUE_LENGTH;
	if (--keypad->count == 0 && keypad->was_crowded) {
		keypad->was_crowded = false;
		keypad->on_room(keypad->context);
	}
}

static void send_action(const struct pressed_key *pressed, enum key_action action)
{
	enqueue(pressed->keypad, pressed->key, (struct opt_int)GIVEN(action), 0);
}

static void look_again(struct pressed_key *pressed, int wait_ms)
{
	struct timeval wait = timeval_of_us(wait_ms * INT64_C(1000));

	pressed->down_ms += wait_ms;
	evtimer_add(pressed->timer, &wait);
}

static void on_still_down(evutil_socket_t fd, short what, void *context)
{
	struct pressed_key *pressed = context;
	enum nav nav = nav_of_key(pressed->key);

	(void)fd, (void)what;
	send_action(pressed, pressed->down_ms == HOLD_MS ? ACTION_HOLD : ACTION_PRESS);
	if (nav != NAV_UP && nav != NAV_DOWN)
		return;
	if (pressed->down_ms < STUCK_MS)
		look_again(pressed, REPEAT_MS);
	else
		log_gated(&pressed->keypad->gate, LOG_WARNING,
			  "the key %s has been down for %d s, and repeats no more; is it stuck?",
			  pressed->key, STUCK_MS / 1000);
}

/* A key that is pressed while all places are taken is only tapped. */
void keypad_press(struct keypad *keypad, const void *source, const char *key)
{
	struct pressed_key *pressed = keypad->pressed;

	keypad_release(keypad, source, key);
	while (pressed < keypad->pressed + KEYS_DOWN_MAX && pressed->source)
		pressed++;
	if (pressed == keypad->pressed + KEYS_DOWN_MAX) {
		enqueue(keypad, key, (struct opt_int){ 0 }, 0);
		return;
	}
	pressed->source = source;
	pressed->down_ms = 0;
	snprintf(pressed->key, sizeof(pressed->key), "%s", key);
	send_action(pressed, ACTION_PRESS);
	look_again(pressed, HOLD_MS);
}

void keypad_release(struct keypad *keypad, const void *source, const char *key)
{
	for (size_t i = 0; i < KEYS_DOWN_MAX; i++) {
		struct pressed_key *pressed = &keypad->pressed[i];

		if (pressed->source != source || (key && strcmp(pressed->key, key) != 0))
			continue;
		pressed->source = NULL;
		evtimer_del(pressed->timer);
		send_action(pressed, ACTION_RELEASE);
	}
}

void keypad_turn(struct keypad *keypad, int detents)
{
	if (detents)
		enqueue(keypad, nav_key(detents > 0 ? NAV_DOWN : NAV_UP), (struct opt_int){ 0 },
			abs(detents));
}

bool keypad_is_crowded(struct keypad *keypad)
{
	keypad->was_crowded |= keypad->count >= CROWDED_LENGTH;
	return keypad->was_crowded;
}

struct keypad *keypad_new(struct event_base *base, struct service *service,
			  void (*on_room)(void *context), void *context)
{
	static const struct session_ops ops = { .step = on_step, .done = on_done };
	struct keypad *keypad = calloc(1, sizeof(*keypad));
	bool whole;

	if (!keypad)
		return NULL;
	keypad->on_room = on_room;
	keypad->context = context;
	keypad->session = session_new(service, &ops, keypad, false);
	whole = keypad->session;
	for (size_t i = 0; i < KEYS_DOWN_MAX && whole; i++) {
		keypad->pressed[i].keypad = keypad;
		keypad->pressed[i].timer = evtimer_new(base, on_still_down, &keypad->pressed[i]);
		whole = keypad->pressed[i].timer;
	}
	if (whole)
		return keypad;
	keypad_free(keypad);
	return NULL;
}

void keypad_free(struct keypad *keypad)
{
	if (!keypad)
		return;
	for (size_t i = 0; i < KEYS_DOWN_MAX && keypad->pressed[i].timer; i++)
		event_free(keypad->pressed[i].timer);
	session_free(keypad->session);
	free(keypad);
}
