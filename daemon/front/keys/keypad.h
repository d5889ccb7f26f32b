/* Where all local keys meet: it adds holds and repeats, and hands them to the service in order. */
#pragma once

#include "daemon/service/service.h"

struct keypad;

/* on_room is called when a queue that was crowded has emptied. Returns NULL if out of memory. */
struct keypad *keypad_new(struct event_base *base, struct service *service,
			  void (*on_room)(void *context), void *context);
void keypad_free(struct keypad *keypad);

/* source tells apart those that have a key of the same name. Releasing NULL releases all of its. */
void keypad_press(struct keypad *keypad, const void *source, const char *key);
void keypad_release(struct keypad *keypad, const void *source, const char *key);

/* Each detent is a press and a release: of down if they are positive, and otherwise of up. */
void keypad_turn(struct keypad *keypad, int detents);

/* A source that can wait should do so while this holds. Those that cannot still find room. */
bool keypad_is_crowded(struct keypad *keypad);
