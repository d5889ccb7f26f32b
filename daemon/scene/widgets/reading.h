/* What the widgets that show numbers have in common. */
#pragma once

#include "daemon/scene/widgets/kind.h"

bool has_unit_or_decimals(const struct widget_args *args);
bool is_reading(const struct widget_args *args);

/* Whether the text, which may be NULL, is a number and nothing else but spaces. */
bool spells_number(const char *text);

/* Whether a sensor would send the text to say that it has no value. */
bool spells_no_value(const char *text);

/* The end of the number in the text, if no more than the unit or % follows it; else NULL. */
const char *reading_end(const char *text, const char *unit);

/* Copies the draft's text to its scratch, less a terminal's colours, which would hide a number. */
void reading_drop_escapes(struct widget_draft *draft);

/* Makes the draft's value null or a bare number, if it spells one. Returns false if it is text. */
bool reading_take(struct widget_draft *draft);

/* The same, but text and lists are errors. Returns 0, or a negative errno with the problem set. */
int reading_require(struct widget_draft *draft);

struct range {
	double min, max;
};

/* A bar's or a gauge's: 0 to 100, unless the arguments say otherwise. */
struct range range_of(const struct widget_args *args);

/* Where a value lies, from 0 at the minimum and below to 1 at the maximum and above. */
double range_fraction(struct range range, double value);

/* Returns 0, or a negative errno with the draft's problem set. */
int range_check(const struct widget_draft *draft, struct range range);

/* Where the value of a bar or a gauge lies in its range; 0 if it has none. */
double reading_fraction(const struct widget *widget, int64_t now_ms);

/* Stripes, which stand for no value where emptiness would stand for zero. */
void paint_hatching(struct bitmap *bitmap, struct rect area);
