/*
 * Typed commands: what every front end produces. A field that is all zeroes has its default.
 * A command owns nothing that it points to. Text is valid UTF-8.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/geometry.h"

/* For fields where leaving out differs from 0. Choices that may be left out are opt_int. */
struct opt_int {
	int value;
	bool given;
};

struct opt_bool {
	bool value;
	bool given;
};

struct opt_number {
	double value;
	bool given;
};

/* clang-format off */
#define GIVEN(x) { .value = (x), .given = true }
/* clang-format on */
#define VALUE_OR(option, fallback) ((option).given ? (option).value : (fallback))

struct bytes {
	const uint8_t *at;
	size_t size;
};

struct points {
	const struct point *at;
	size_t count;
};

struct strings {
	const char *const *at;
	size_t count;
};

/* A widget's value: null, text or a list. */
struct value {
	const char *text; /* A number too, as it was spelt. */
	bool is_number;	  /* It was not in quotes. */
	bool is_null;
	const struct value *items; /* Not NULL if it is a list, even an empty one. */
	const double *list;	   /* A graph's history is a list in this form. NAN is null. */
	size_t count;		   /* Of either. */
};

static inline bool value_is_given(const struct value *value)
{
	return value->text || value->is_null || value->items || value->list;
}

struct named_value {
	const char *name;
	struct value value;
	struct bytes file; /* Or else an image widget's, from a front end that needs no base64. */
	/* In place of a name: the widget at this place, if it still has this one's source. */
	const struct widget_args *follower;
	size_t place;
};

struct named_values {
	const struct named_value *at;
	size_t count;
};

enum color { COLOR_ON, COLOR_OFF, COLOR_INVERT };
enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum layer { LAYER_ALL, LAYER_TEXT, LAYER_CANVAS, LAYER_WIDGETS };
enum image_format { IMAGE_AUTO, IMAGE_PNG, IMAGE_PNM, IMAGE_RAW, IMAGE_JPEG };
enum dither { DITHER_DIFFUSION, DITHER_ORDERED, DITHER_NONE };
enum layer_mix { LAYER_MIX_XOR, LAYER_MIX_OR, LAYER_MIX_AND };
enum expiry { EXPIRY_REMOVE, EXPIRY_HIDE };
enum key_action { ACTION_PRESS, ACTION_HOLD, ACTION_RELEASE };
enum snapshot_format { SNAPSHOT_PNG, SNAPSHOT_PBM, SNAPSHOT_RAW };
enum snapshot_layer { SNAPSHOT_ALL, SNAPSHOT_GRAPHICS };
enum snapshot_source { SOURCE_MODEL, SOURCE_GLASS };
enum widget_type {
	WIDGET_LABEL,
	WIDGET_BAR,
	WIDGET_GRAPH,
	WIDGET_GAUGE,
	WIDGET_CLOCK,
	WIDGET_IMAGE,
	WIDGET_ICON,
	WIDGET_TABLE,
	WIDGET_LOG,
	WIDGET_MENU,
};
enum overflow { OVERFLOW_SCROLL, OVERFLOW_BOUNCE, OVERFLOW_CLIP, OVERFLOW_ELLIPSIS };
enum direction { DIRECTION_RIGHT, DIRECTION_LEFT, DIRECTION_UP, DIRECTION_DOWN };
enum graph_style { GRAPH_LINE, GRAPH_BARS };

/* A part of the glass. What is left out reaches to the edge. */
struct area {
	struct opt_int x, y, w, h;
};

struct print_args {
	const char *text;
};

struct write_args {
	int row;
	const char *text;
	struct opt_int col, width;
	enum align align;
	bool invert, blink;
};

struct cursor_args {
	struct opt_bool visible, blink;
	struct opt_int row, col, height;
};

struct glyph_args {
	const char *character;
	struct strings rows;
};

struct clear_args {
	enum layer layer;
	struct area area;
};

struct pixel_args {
	int x, y;
	enum color color;
};

struct line_args {
	int x1, y1, x2, y2;
	enum color color;
};

struct rect_args {
	int x, y, w, h, radius;
	bool fill;
	enum color color;
};

struct circle_args {
	int x, y, r;
	bool fill;
	enum color color;
};

struct polygon_args {
	struct points points;
	struct opt_bool closed;
	bool fill;
	enum color color;
};

struct text_args {
	const char *text, *font;
	struct area area;
	struct opt_int scale;
	enum align align;
	bool wrap;
	enum color color;
};

struct image_args {
	struct bytes data;
	enum image_format format;
	struct area area;
	int scale;
	enum dither dither;
	bool invert;
};

struct qr_args {
	const char *text;
	struct opt_int x, y, scale;
};

struct scroll_args {
	int dx, dy;
	struct area area;
};

struct display_args {
	struct opt_bool on, backlight, invert;
	struct opt_int mix; /* enum layer_mix */
	struct opt_int brightness, idle_brightness;
	struct opt_number idle;
};

#define BEEP_DEFAULT_MS 200

struct beep_args {
	struct opt_number seconds;
};

struct key_args {
	const char *key;
	struct opt_int action; /* enum key_action */
	bool is_local;	       /* No request can say so: only buttons and input devices are. */
	bool is_turned;	       /* Nor this: it is a detent of a knob. */
};

struct snapshot_args {
	enum snapshot_format format;
	enum snapshot_layer layer;
	enum snapshot_source source;
	struct opt_int page;
	struct bitmap *picture; /* If not NULL, it gets the dots and the reply gets nothing. */
};

struct refresh_args {
	bool reset;
};

struct help_args {
	const char *command;
};

struct screen_args {
	const char *name;
	struct opt_int priority;
	struct opt_number duration, ttl;
	struct opt_int expire; /* enum expiry */
	struct opt_bool transient, backlight, keys;
	bool hide, remove;
};

struct show_args {
	const char *name;
	struct opt_int step;
};

struct notify_args {
	const char *text, *name, *icon;
	struct opt_number seconds;
	int priority;
	bool hold, beep;
};

struct dismiss_args {
	const char *name;
	bool all;
};

struct menu_items {
	const struct menu_item *at; /* Not NULL if they are given, even if there are none. */
	size_t count;
};

/* A submenu, a switch, a choice, a number or else an action, by which members it has. */
struct menu_item {
	const char *text, *id;
	struct menu_items items;
	struct opt_bool on;
	struct strings choices;
	const char *value; /* One of those, or a number as it was spelt. */
	struct opt_number min, max, step;
};

struct widget_args {
	const char *name;
	struct opt_int type; /* enum widget_type */
	struct area area;
	struct value value;
	bool remove;
	/* Which of the rest a widget takes depends on its type. */
	struct opt_bool border, invert, wrap, header;
	const char *font, *format, *unit, *title, *icon;
	const char *topic, *pointer;
	struct opt_int scale, speed, decimals;
	struct opt_int align, overflow, direction, style, dither; /* The enums above. */
	struct opt_number min, max;				  /* NAN is null. */
	struct opt_number stale;
	struct bytes data;
	struct menu_items items;
	/* No request can say this: it is for a front end that works a menu by rules of its own. */
	struct {
		struct opt_int row;
		bool is_editing;
	} cursor;
};

struct layout_items {
	const struct layout_item *at; /* Not NULL if they are given, even if there are none. */
	size_t count;
};

/* A group, which has rows or columns; or else a widget. The layout command is a group. */
struct layout_item {
	struct layout_items rows, columns;
	const struct widget_args *widget;
	struct opt_int size;
	struct opt_number grow;
};

struct set_args {
	struct named_values values;
};

enum command_id {
	COMMAND_PRINT,
	COMMAND_WRITE,
	COMMAND_CURSOR,
	COMMAND_GLYPH,
	COMMAND_CLEAR,
	COMMAND_PIXEL,
	COMMAND_LINE,
	COMMAND_RECT,
	COMMAND_CIRCLE,
	COMMAND_POLYGON,
	COMMAND_TEXT,
	COMMAND_IMAGE,
	COMMAND_QR,
	COMMAND_SCROLL,
	COMMAND_DISPLAY,
	COMMAND_TEST,
	COMMAND_SCREEN,
	COMMAND_SCREENS,
	COMMAND_SHOW,
	COMMAND_NOTIFY,
	COMMAND_DISMISS,
	COMMAND_BEEP,
	COMMAND_KEY,
	COMMAND_WIDGET,
	COMMAND_WIDGETS,
	COMMAND_LAYOUT,
	COMMAND_SET,
	COMMAND_SUBSCRIBE,
	COMMAND_BATCH,
	COMMAND_SYNC,
	COMMAND_REFRESH,
	COMMAND_SNAPSHOT,
	COMMAND_SAVE,
	COMMAND_INFO,
	COMMAND_STATS,
	COMMAND_HELP,
	COMMAND_PING,
	COMMAND_COUNT,
};

struct command {
	enum command_id id;
	const char *screen_name; /* NULL is the default. */
	union {
		struct print_args print;
		struct write_args write;
		struct cursor_args cursor;
		struct glyph_args glyph;
		struct clear_args clear;
		struct pixel_args pixel;
		struct line_args line;
		struct rect_args rect;
		struct circle_args circle;
		struct polygon_args polygon;
		struct text_args text;
		struct image_args image;
		struct qr_args qr;
		struct scroll_args scroll;
		struct display_args display;
		struct refresh_args refresh;
		struct snapshot_args snapshot;
		struct help_args help;
		struct screen_args screen;
		struct show_args show;
		struct notify_args notify;
		struct dismiss_args dismiss;
		struct beep_args beep;
		struct key_args key;
		struct widget_args widget;
		struct layout_item layout;
		struct set_args set;
	};
};
