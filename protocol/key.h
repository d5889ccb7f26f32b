/* What a key does, as the scene has understood it. */
#pragma once

#include "protocol/command.h"

/* The six keys that act by themselves. The prefix keeps them apart from evdev's KEY_UP. */
enum nav { NAV_NONE, NAV_UP, NAV_DOWN, NAV_LEFT, NAV_RIGHT, NAV_ENTER, NAV_BACK, NAV_COUNT };

struct key_stroke {
	const char *key;
	enum key_action action;
	bool is_local;	/* It is from a button or an input device, and not from a client. */
	bool is_turned; /* It is a detent of a knob. */
	enum nav nav;	/* What it acts as: a press as its key, and a hold of enter as back. */
	enum nav nav_in_menu; /* The same, but for enter, which acts on its release. */
};

/* NAV_NONE for any other key. */
enum nav nav_of_key(const char *key);
const char *nav_key(enum nav nav);

/* Whether it makes a number in a menu larger: up and right do, and a knob that turns clockwise. */
bool stroke_raises(const struct key_stroke *stroke);
