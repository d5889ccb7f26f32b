/* One item of a list such as "rs=17,e=GPIO27,backlight=!4". A plain value. */
#pragma once

#include <stdbool.h>

#include "common/reason.h"

#define PIN_NAME_MAX 65 /* Both with their NUL. */
#define PIN_LINE_MAX 128

struct pin {
	char name[PIN_NAME_MAX];
	char line[PIN_LINE_MAX]; /* As gpio_find_lines() takes it; empty if there is no pin. */
	bool inverted;
};

/*
 * Takes the next item off the list. Returns 1, 0 at its end, or -EINVAL. form is for the message,
 * as in "PIN=LINE, such as rs=17".
 */
int pin_take(struct pin *pin, const char **list, const char *form, struct reason *reason);

/* Returns -EINVAL if the line is the pin's by its very spelling, and otherwise 0. */
int pin_check_apart(const struct pin *pin, const char *name, const char *line,
		    struct reason *reason);
