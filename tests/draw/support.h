/* What the tests of drawing share. */
#pragma once

#include "common/array.h"
#include "daemon/draw/text.h"
#include "daemon/scene/widgets/widget.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

#define PROPORTIONAL_FONT "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"

/* Like suite_with_case(). In each test, test_fonts() are the built-in ones and "sans". */
Suite *suite_with_fonts(const char *name, TCase **tests);
const struct scene_config *test_config(void);
struct fonts *test_fonts(void);
struct text_style style_in(const char *font);

struct bitmap blank(int width, int height);
struct bitmap noise(struct random *random, int width, int height);

/* The text as draw_text() puts it at a point, in the default font, on a blank bitmap. */
struct bitmap with_text(int width, int height, struct point at, const char *text);

int count_dots(const struct bitmap *bitmap);
struct rect ink_bounds(const struct bitmap *bitmap);
bool rect_holds(struct rect area, int x, int y);

void assert_rect(struct rect actual, struct rect expected);
void assert_same(struct bitmap actual, struct bitmap expected);
void assert_same_outside(struct bitmap actual, struct bitmap expected, struct rect area);
void assert_problem(const struct problem *problem, enum problem_code code, const char *field,
		    const char *words);

/* Decodes to the end. Returns 0, or a negative errno with *image NULL. */
int decode_image(struct image **image, struct image_source source, struct problem *problem);

/* clang-format off */
#define CHARACTER(code, width) ((struct character){ .codepoint = (code), .cells = (width) })
#define BYTES(literal) { (const uint8_t *)(literal), sizeof(literal) - 1 }
#define NUMBER(x) { .text = #x, .is_number = true }
#define LIST(array) { .list = (array), .count = ARRAY_SIZE(array) }
#define ARGS(...) ((struct widget_args){ .name = "w", __VA_ARGS__ })
#define NEW(kind, w, h, ...) \
	ARGS(.type = GIVEN(kind), .area = { GIVEN(0), GIVEN(0), GIVEN(w), GIVEN(h) }, __VA_ARGS__)
/* clang-format on */

/* The change must succeed. The old widget, if there is one, is released. */
struct widget *change_at(struct widget *old, struct widget_args args, int64_t now_ms);
struct widget *make(struct widget_args args);

/* Paints on a blank bitmap the size of its box. changes_ms may be NULL. */
struct bitmap look_at(const struct widget *widget, struct moment now, int64_t *changes_ms);

/* The look of a new widget, which must be still. */
struct bitmap still_look(struct widget_args args);
