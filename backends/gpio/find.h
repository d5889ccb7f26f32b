/* Finds the chips and the lines that the settings mean, or says why it cannot. */
#pragma once

#include "backends/gpio/gpio.h"
#include "common/reason.h"

#define GPIO_PATH_MAX 256

struct gpio_line {
	const char *pin;   /* What it is for, in messages. */
	const char *given; /* An offset or a name, alone or as CHIP:LINE. */
	bool may_be_held;  /* It is only to be kept apart from. */
	/* What is found: */
	char holder[GPIO_NAME_MAX]; /* Empty if it is free. */
	char path[GPIO_PATH_MAX];
	struct gpio_chip_info chip;
	unsigned int offset;
};

/* The offset that the text gives in decimal, or -1 if it is anything else. */
int gpio_parse_offset(const char *text);

/*
 * Finds the lines, and checks that they are free and all different. It claims none. chip is the
 * label, name or path for lines that give none; if it is empty, that chip is the one that has the
 * named lines, or else a Raspberry Pi's header. Returns 0; -ENODEV if a chip is not there, or
 * -EACCES if it may not be opened, either of which may pass; or another negative errno.
 */
int gpio_find_lines(const char *chip, struct gpio_line *lines, size_t count, struct reason *reason);

bool gpio_share_chip(const struct gpio_line *a, const struct gpio_line *b);
