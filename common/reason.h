/* Why something failed, in words that tell the user what to do about it. */
#pragma once

struct reason {
	char text[512];
};

/* Writes the text and returns err, so that a failure takes one statement. */
int reason_set(struct reason *reason, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* Adds to the text; what does not fit is cut off. */
void reason_append(struct reason *reason, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/*
 * Puts the culprit and a colon before the reason, and returns err. If both do not fit, the culprit
 * is cut short, so that the advice stays whole.
 */
int reason_blame(struct reason *reason, int err, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
