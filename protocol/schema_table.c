#include <stddef.h>

#include "protocol/limit.h"
#include "protocol/schema.h"

/* clang-format off */

/* Where a field is kept in its command's arguments. A member designator cannot take parentheses. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define OFFSET(member) (offsetof(struct command, member) - COMMAND_ARGS_OFFSET)
#define AT(member) .offset = OFFSET(member)
#define REQUIRED(member) AT(member), .required = true
#define OPTION(member) AT(member.value), .given_offset = OFFSET(member.given)
/* NOLINTEND(bugprone-macro-parentheses) */

#define INT(low, high) .type = FIELD_INT, .min = (low), .max = (high)
#define NUMBER(low, high) .type = FIELD_NUMBER, .min = (low), .max = (high)
#define CHOICE(list) .type = FIELD_CHOICE, .choices = (list)
#define TEXT(bytes) .type = FIELD_TEXT, .max = (bytes)
#define BOOL .type = FIELD_BOOL
#define NAME .type = FIELD_NAME
#define COORDINATE INT(-LIMIT_COORDINATE, LIMIT_COORDINATE)
#define GRID_INDEX INT(0, 255), .on_grid = true
#define LENGTH INT(0, LIMIT_COORDINATE)
#define PRIORITY INT(-1000000, 1000000)
#define ANY_LENGTH 0
#define YEAR_S (366 * 24 * 3600)

#define FIELDS(...) (const struct field_spec[]){ __VA_ARGS__, { 0 } }
#define CHOICES(...) { __VA_ARGS__, { 0 } }
#define WORD(text, meaning) { (text), (meaning), false }
#define ALIAS(text, meaning) { (text), (meaning), true }

static const struct choice colors[] = CHOICES(
	WORD("on", COLOR_ON), WORD("off", COLOR_OFF), WORD("invert", COLOR_INVERT));
static const struct choice aligns[] = CHOICES(
	WORD("left", ALIGN_LEFT), WORD("center", ALIGN_CENTER), WORD("right", ALIGN_RIGHT),
	ALIAS("centre", ALIGN_CENTER));
static const struct choice layers[] = CHOICES(
	WORD("all", LAYER_ALL), WORD("text", LAYER_TEXT), WORD("canvas", LAYER_CANVAS),
	WORD("widgets", LAYER_WIDGETS));
static const struct choice image_formats[] = CHOICES(
	WORD("auto", IMAGE_AUTO), WORD("png", IMAGE_PNG), WORD("pnm", IMAGE_PNM),
	WORD("raw", IMAGE_RAW), WORD("jpeg", IMAGE_JPEG), ALIAS("jpg", IMAGE_JPEG),
	ALIAS("pbm", IMAGE_PNM), ALIAS("pgm", IMAGE_PNM), ALIAS("ppm", IMAGE_PNM));
static const struct choice dithers[] = CHOICES(
	WORD("diffusion", DITHER_DIFFUSION), WORD("ordered", DITHER_ORDERED),
	WORD("none", DITHER_NONE), ALIAS("true", DITHER_DIFFUSION), ALIAS("false", DITHER_NONE),
	ALIAS("floyd-steinberg", DITHER_DIFFUSION));
static const struct choice mixes[] = CHOICES(
	WORD("xor", LAYER_MIX_XOR), WORD("or", LAYER_MIX_OR), WORD("and", LAYER_MIX_AND));
static const struct choice expiries[] = CHOICES(
	WORD("remove", EXPIRY_REMOVE), WORD("hide", EXPIRY_HIDE));
const struct choice schema_key_actions[] = CHOICES(
	WORD("press", ACTION_PRESS), WORD("hold", ACTION_HOLD), WORD("release", ACTION_RELEASE));
static const struct choice snapshot_formats[] = CHOICES(
	WORD("png", SNAPSHOT_PNG), WORD("pbm", SNAPSHOT_PBM), WORD("raw", SNAPSHOT_RAW));
static const struct choice snapshot_layers[] = CHOICES(
	WORD("all", SNAPSHOT_ALL), WORD("graphics", SNAPSHOT_GRAPHICS));
static const struct choice sources[] = CHOICES(
	WORD("model", SOURCE_MODEL), WORD("glass", SOURCE_GLASS));
static const struct choice widget_types[] = CHOICES(
	WORD("label", WIDGET_LABEL), WORD("bar", WIDGET_BAR), WORD("graph", WIDGET_GRAPH),
	WORD("gauge", WIDGET_GAUGE), WORD("clock", WIDGET_CLOCK), WORD("image", WIDGET_IMAGE),
	WORD("icon", WIDGET_ICON), WORD("table", WIDGET_TABLE), WORD("log", WIDGET_LOG),
	WORD("menu", WIDGET_MENU));
static const struct choice overflows[] = CHOICES(
	WORD("scroll", OVERFLOW_SCROLL), WORD("bounce", OVERFLOW_BOUNCE),
	WORD("clip", OVERFLOW_CLIP), WORD("ellipsis", OVERFLOW_ELLIPSIS));
static const struct choice directions[] = CHOICES(
	WORD("right", DIRECTION_RIGHT), WORD("left", DIRECTION_LEFT), WORD("up", DIRECTION_UP),
	WORD("down", DIRECTION_DOWN), ALIAS("horizontal", DIRECTION_RIGHT),
	ALIAS("vertical", DIRECTION_UP));
static const struct choice graph_styles[] = CHOICES(
	WORD("line", GRAPH_LINE), WORD("bars", GRAPH_BARS));

static const struct field_spec no_fields[] = { { 0 } };

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define COLOR(command) \
	{ "color", CHOICE(colors), AT(command.color), .help = "what happens to the dots; default on" }
#define AREA(command) \
	{ "x", COORDINATE, OPTION(command.area.x), .help = "left edge; default 0" }, \
	{ "y", COORDINATE, OPTION(command.area.y), .help = "top edge; default 0" }, \
	{ "w", LENGTH, OPTION(command.area.w), .help = "width; default up to the right edge" }, \
	{ "h", LENGTH, OPTION(command.area.h), .help = "height; default down to the bottom" }
/* NOLINTEND(bugprone-macro-parentheses) */
#define GROUP \
	{ "rows", .type = FIELD_ITEMS, AT(layout.rows), .help = "items, from the top down" }, \
	{ "columns", .type = FIELD_ITEMS, AT(layout.columns), .help = "items, from the left" }

#define READINGS "label, bar, graph, gauge"
#define WITH_VALUE READINGS ", image, icon, table, log"
#define BUT_ICON READINGS ", clock, image, table, log, menu"

static const struct command_spec layout_item = { "an item", "", FIELDS(
	GROUP,
	{ "size", INT(1, LIMIT_COORDINATE), OPTION(layout.size), .help = "dots, along its group" },
	{ "grow", NUMBER(0, 1000), OPTION(layout.grow), .help = "its share of the spare room" }) };

#define OF_ITEM(member) .offset = offsetof(struct menu_item, member)
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define OPTION_OF_ITEM(member) OF_ITEM(member.value), .given_offset = offsetof(struct menu_item, member.given)

static const struct command_spec menu_item = { "a menu item", "", FIELDS(
	{ "text", TEXT(LIMIT_MENU_TEXT_BYTES), OF_ITEM(text) },
	{ "id", TEXT(LIMIT_MENU_TEXT_BYTES), OF_ITEM(id) },
	{ "items", .type = FIELD_MENU, OF_ITEM(items) },
	{ "on", BOOL, OPTION_OF_ITEM(on) },
	{ "choices", .type = FIELD_STRINGS, .max = LIMIT_MENU_ITEMS, OF_ITEM(choices) },
	{ "value", TEXT(LIMIT_MENU_TEXT_BYTES), OF_ITEM(value) },
	{ "min", NUMBER(-1e12, 1e12), OPTION_OF_ITEM(min) },
	{ "max", NUMBER(-1e12, 1e12), OPTION_OF_ITEM(max) },
	{ "step", NUMBER(0.001, 1e12), OPTION_OF_ITEM(step) }) };

static const struct command_spec commands[COMMAND_COUNT] = {
	[COMMAND_PRINT] = { "print", "Print a line on the text grid, wrapping and scrolling", FIELDS(
		{ "text", TEXT(ANY_LENGTH), REQUIRED(print.text), .help = "what to print" }) },
	[COMMAND_WRITE] = { "write", "Put text at a place on the text grid", FIELDS(
		{ "row", GRID_INDEX, REQUIRED(write.row), .help = "the row, from 0" },
		{ "text", TEXT(ANY_LENGTH), REQUIRED(write.text), .help = "what to write" },
		{ "col", GRID_INDEX, OPTION(write.col),
		  .help = "the first column; without it, the whole row is replaced" },
		{ "width", LENGTH, OPTION(write.width), .help = "cells to pad or clip the text to" },
		{ "align", CHOICE(aligns), AT(write.align), .help = "within the width; default left" },
		{ "invert", BOOL, AT(write.invert), .help = "swap ink and ground" },
		{ "blink", BOOL, AT(write.blink), .help = "blink the cells" }) },
	[COMMAND_CURSOR] = { "cursor", "Show, hide or move the controller's cursor", FIELDS(
		{ "visible", BOOL, OPTION(cursor.visible), .help = "default true" },
		{ "row", GRID_INDEX, OPTION(cursor.row), .help = "its row" },
		{ "col", GRID_INDEX, OPTION(cursor.col), .help = "its column" },
		{ "blink", BOOL, OPTION(cursor.blink), .help = "blink it" },
		{ "height", INT(1, 16), OPTION(cursor.height), .help = "in dots" }) },
	[COMMAND_GLYPH] = { "glyph", "Define the look of a character on the text grid", FIELDS(
		{ "char", TEXT(16), REQUIRED(glyph.character), .help = "the character" },
		{ "rows", .type = FIELD_STRINGS, .max = 16, REQUIRED(glyph.rows),
		  .help = "its dots as # and ., top row first; none restores the font's" }) },
	[COMMAND_CLEAR] = { "clear", "Clear the screen, or a layer or part of it", FIELDS(
		{ "layer", CHOICE(layers), AT(clear.layer), .help = "default all" },
		AREA(clear)) },
	[COMMAND_PIXEL] = { "pixel", "Draw one dot", FIELDS(
		{ "x", COORDINATE, REQUIRED(pixel.x), .help = "from the left" },
		{ "y", COORDINATE, REQUIRED(pixel.y), .help = "from the top" },
		COLOR(pixel)) },
	[COMMAND_LINE] = { "line", "Draw a line, both ends included", FIELDS(
		{ "x1", COORDINATE, REQUIRED(line.x1), .help = "the start's x" },
		{ "y1", COORDINATE, REQUIRED(line.y1), .help = "the start's y" },
		{ "x2", COORDINATE, REQUIRED(line.x2), .help = "the end's x" },
		{ "y2", COORDINATE, REQUIRED(line.y2), .help = "the end's y" },
		COLOR(line)) },
	[COMMAND_RECT] = { "rect", "Draw a rectangle", FIELDS(
		{ "x", COORDINATE, REQUIRED(rect.x), .help = "left edge" },
		{ "y", COORDINATE, REQUIRED(rect.y), .help = "top edge" },
		{ "w", LENGTH, REQUIRED(rect.w), .help = "width" },
		{ "h", LENGTH, REQUIRED(rect.h), .help = "height" },
		{ "fill", BOOL, AT(rect.fill), .help = "fill it" },
		{ "radius", LENGTH, AT(rect.radius), .help = "of the corners" },
		COLOR(rect)) },
	[COMMAND_CIRCLE] = { "circle", "Draw a circle", FIELDS(
		{ "x", COORDINATE, REQUIRED(circle.x), .help = "the centre's x" },
		{ "y", COORDINATE, REQUIRED(circle.y), .help = "the centre's y" },
		{ "r", LENGTH, REQUIRED(circle.r), .help = "radius" },
		{ "fill", BOOL, AT(circle.fill), .help = "fill it" },
		COLOR(circle)) },
	[COMMAND_POLYGON] = { "polygon", "Draw lines through a list of points", FIELDS(
		{ "points", .type = FIELD_POINTS, REQUIRED(polygon.points), .help = "the corners" },
		{ "closed", BOOL, OPTION(polygon.closed),
		  .help = "join the last point to the first; default true" },
		{ "fill", BOOL, AT(polygon.fill), .help = "fill it" },
		COLOR(polygon)) },
	[COMMAND_TEXT] = { "text", "Draw text on the canvas, in any font", FIELDS(
		{ "text", TEXT(ANY_LENGTH), REQUIRED(text.text), .help = "what to draw" },
		{ "x", COORDINATE, OPTION(text.area.x), .help = "left edge; default 0" },
		{ "y", COORDINATE, OPTION(text.area.y), .help = "top edge; default 0" },
		{ "w", LENGTH, OPTION(text.area.w), .help = "width of a box that is cleared first" },
		{ "h", LENGTH, OPTION(text.area.h), .help = "height of the box" },
		{ "font", NAME, AT(text.font), .help = "one that info lists; default small" },
		{ "scale", INT(1, 16), OPTION(text.scale), .help = "magnification" },
		{ "align", CHOICE(aligns), AT(text.align), .help = "default left" },
		{ "wrap", BOOL, AT(text.wrap), .help = "break long lines between words" },
		COLOR(text)) },
	[COMMAND_IMAGE] = { "image", "Draw a picture, scaled down to fit", FIELDS(
		{ "data", .type = FIELD_BYTES, REQUIRED(image.data), .help = "the file" },
		{ "format", CHOICE(image_formats), AT(image.format),
		  .help = "raw needs w and h; default auto" },
		AREA(image),
		{ "scale", INT(1, 16), AT(image.scale), .help = "magnification, as far as it fits" },
		{ "dither", CHOICE(dithers), AT(image.dither),
		  .help = "how greys become dots; default diffusion" },
		{ "invert", BOOL, AT(image.invert), .help = "swap on and off" }) },
	[COMMAND_QR] = { "qr", "Draw a QR code", FIELDS(
		{ "text", TEXT(ANY_LENGTH), REQUIRED(qr.text), .help = "what it says" },
		{ "x", COORDINATE, OPTION(qr.x), .help = "left edge; default 0" },
		{ "y", COORDINATE, OPTION(qr.y), .help = "top edge; default 0" },
		{ "scale", INT(1, 16), OPTION(qr.scale),
		  .help = "dots a square; default the most that fit" }) },
	[COMMAND_SCROLL] = { "scroll", "Move the canvas, or a part of it", FIELDS(
		{ "dx", COORDINATE, AT(scroll.dx), .help = "dots to the right" },
		{ "dy", COORDINATE, AT(scroll.dy), .help = "dots down" },
		AREA(scroll)) },
	[COMMAND_DISPLAY] = { "display", "Switch the display, its backlight or its modes, or ask for them", FIELDS(
		{ "on", BOOL, OPTION(display.on), .help = "show the picture" },
		{ "backlight", BOOL, OPTION(display.backlight), .help = "needs a backlight pin or a dimmer" },
		{ "invert", BOOL, OPTION(display.invert), .help = "swap on and off everywhere" },
		{ "mix", CHOICE(mixes), OPTION(display.mix),
		  .help = "how the text grid combines with the dots" },
		{ "brightness", INT(0, 100), OPTION(display.brightness),
		  .help = "of the backlight; without a dimmer, above 0 is on" },
		{ "idle", NUMBER(0, YEAR_S), OPTION(display.idle),
		  .help = "seconds until the backlight sleeps; 0 is never" },
		{ "idle_brightness", INT(0, 100), OPTION(display.idle_brightness),
		  .help = "of the backlight while it sleeps" }) },
	[COMMAND_TEST] = { "test", "Draw a pattern that shows wrong wiring, size or cell width",
		no_fields },
	[COMMAND_SCREEN] = { "screen", "Create, change or remove a screen", FIELDS(
		{ "name", NAME, REQUIRED(screen.name), .help = "the screen" },
		{ "priority", PRIORITY, OPTION(screen.priority),
		  .help = "the highest shows; default 0" },
		{ "duration", NUMBER(0.1, YEAR_S), OPTION(screen.duration),
		  .help = "seconds of its turn among equals; default 5" },
		{ "ttl", NUMBER(0, YEAR_S), OPTION(screen.ttl),
		  .help = "it expires this many seconds after its last change; 0 is never" },
		{ "expire", CHOICE(expiries), OPTION(screen.expire),
		  .help = "what its ttl does to it; default remove" },
		{ "transient", BOOL, OPTION(screen.transient),
		  .help = "remove it when this connection closes" },
		{ "backlight", BOOL, OPTION(screen.backlight),
		  .help = "false keeps the backlight off while it shows" },
		{ "keys", BOOL, OPTION(screen.keys),
		  .help = "while it shows, keys only send events" },
		{ "hide", BOOL, AT(screen.hide), .help = "hide it now, until its next change" },
		{ "remove", BOOL, AT(screen.remove), .help = "remove it now" }) },
	[COMMAND_SCREENS] = { "screens", "List the screens and notifications, and say which is visible",
		no_fields },
	[COMMAND_SHOW] = { "show", "Start the turn of a screen, or of the next page or screen", FIELDS(
		{ "name", NAME, AT(show.name), .help = "a screen of the highest priority" },
		{ "step", INT(-1, 1), OPTION(show.step), .help = "1 is the next, -1 the one before" }) },
	[COMMAND_NOTIFY] = { "notify", "Show a message over everything for a while", FIELDS(
		{ "text", TEXT(LIMIT_NOTIFICATION_BYTES), REQUIRED(notify.text),
		  .help = "the message" },
		{ "seconds", NUMBER(0.1, 3600), OPTION(notify.seconds),
		  .help = "default long enough to read, and at least 5" },
		{ "name", NAME, AT(notify.name), .help = "it replaces the notification of this name" },
		{ "priority", PRIORITY, AT(notify.priority),
		  .help = "a higher one shows at once; default 0" },
		{ "hold", BOOL, AT(notify.hold), .help = "stay until dismissed" },
		{ "icon", NAME, AT(notify.icon), .help = "one of Material Design Icons, such as bell" },
		{ "beep", BOOL, AT(notify.beep), .help = "sound the buzzer, if there is one" }) },
	[COMMAND_DISMISS] = { "dismiss", "End the notification that shows, a named one, or all", FIELDS(
		{ "name", NAME, AT(dismiss.name), .help = "the notification to end" },
		{ "all", BOOL, AT(dismiss.all), .help = "end those that wait too" }) },
	[COMMAND_BEEP] = { "beep", "Sound the buzzer", FIELDS(
		{ "seconds", NUMBER(0, 5), OPTION(beep.seconds),
		  .help = "default 0.2; 0 silences it" }) },
	[COMMAND_KEY] = { "key", "Press and release a key", FIELDS(
		{ "key", NAME, REQUIRED(key.key),
		  .help = "up, down, left, right, enter, back, or any other name" },
		{ "action", CHOICE(schema_key_actions), OPTION(key.action),
		  .help = "do only this much of it" }) },
	[COMMAND_WIDGET] = { "widget", "Create, change or remove a widget", FIELDS(
		{ "name", NAME, REQUIRED(widget.name), .help = "the widget" },
		{ "type", CHOICE(widget_types), OPTION(widget.type), .help = "a new widget needs it" },
		{ "x", COORDINATE, OPTION(widget.area.x), .help = "left edge; a new widget needs it" },
		{ "y", COORDINATE, OPTION(widget.area.y), .help = "top edge; a new widget needs it" },
		{ "w", INT(1, 256), OPTION(widget.area.w), .help = "width; a new widget needs it" },
		{ "h", INT(1, 128), OPTION(widget.area.h), .help = "height; a new widget needs it" },
		{ "value", .type = FIELD_VALUE, AT(widget.value),
		  .only = WITH_VALUE, .help = "what it shows; null is no value" },
		{ "remove", BOOL, AT(widget.remove), .help = "remove it" },
		{ "border", BOOL, OPTION(widget.border), .help = "draw a frame" },
		{ "invert", BOOL, OPTION(widget.invert), .help = "swap on and off in its box" },
		{ "title", TEXT(LIMIT_TITLE_BYTES), AT(widget.title),
		  .only = BUT_ICON, .help = "says what it shows" },
		{ "icon", TEXT(LIMIT_NAME_BYTES), AT(widget.icon),
		  .only = BUT_ICON, .help = "the name of one, to go before the title" },
		{ "stale", NUMBER(0, YEAR_S), OPTION(widget.stale),
		  .only = WITH_VALUE, .help = "seconds that a value lasts; default 0, for ever" },
		{ "topic", TEXT(LIMIT_TOPIC_BYTES), AT(widget.topic),
		  .only = WITH_VALUE, .help = "the MQTT topic that its values come from" },
		{ "pointer", TEXT(LIMIT_TOPIC_BYTES), AT(widget.pointer),
		  .only = WITH_VALUE, .help = "a JSON Pointer to the value in that topic's messages" },
		{ "font", NAME, AT(widget.font),
		  .only = READINGS ", clock, table, log, menu", .help = "one that info lists" },
		{ "scale", INT(1, 16), OPTION(widget.scale),
		  .only = "label, clock, image", .help = "magnification" },
		{ "align", CHOICE(aligns), OPTION(widget.align),
		  .only = "label, clock", .help = "default left" },
		{ "wrap", BOOL, OPTION(widget.wrap),
		  .only = "label, log", .help = "break lines between words" },
		{ "overflow", CHOICE(overflows), OPTION(widget.overflow),
		  .only = "label", .help = "what text that is too long does; default scroll" },
		{ "speed", INT(1, 200), OPTION(widget.speed),
		  .only = "label", .help = "dots a second" },
		{ "unit", TEXT(16), AT(widget.unit),
		  .only = READINGS, .help = "text after the value" },
		{ "decimals", INT(0, 6), OPTION(widget.decimals),
		  .only = READINGS, .help = "places to round to, and always show" },
		{ "min", NUMBER(-1e15, 1e15), OPTION(widget.min), .nullable = true,
		  .only = READINGS, .help = "the low end of the range" },
		{ "max", NUMBER(-1e15, 1e15), OPTION(widget.max), .nullable = true,
		  .only = READINGS, .help = "the high end of the range" },
		{ "direction", CHOICE(directions), OPTION(widget.direction),
		  .only = "bar", .help = "the way it grows" },
		{ "style", CHOICE(graph_styles), OPTION(widget.style),
		  .only = "graph", .help = "default line" },
		{ "header", BOOL, OPTION(widget.header),
		  .only = "table", .help = "set off the first row" },
		{ "items", .type = FIELD_MENU, AT(widget.items),
		  .only = "menu",
		  .help = "each has text, id, and items, on, choices or value, min, max, step" },
		{ "format", TEXT(128), AT(widget.format),
		  .only = "clock, image", .help = "as strftime; raw, for data of w by h dots" },
		{ "data", .type = FIELD_BYTES, AT(widget.data),
		  .only = "image", .help = "the file" },
		{ "dither", CHOICE(dithers), OPTION(widget.dither),
		  .only = "image", .help = "how greys become dots" }) },
	[COMMAND_WIDGETS] = { "widgets", "List a screen's widgets, with their boxes and values",
		no_fields },
	[COMMAND_LAYOUT] = { "layout", "Replace a screen's widgets, and choose their boxes", FIELDS(
		GROUP) },
	[COMMAND_SET] = { "set", "Give widgets new values, all or none", FIELDS(
		{ "values", .type = FIELD_VALUES, REQUIRED(set.values), .help = "by widget name" }) },
	[COMMAND_SUBSCRIBE] = { "subscribe", "Receive events about screens, keys and the panel",
		no_fields },
	[COMMAND_BATCH] = { "batch", "Run several requests as one: all of them, or none", FIELDS(
		{ "commands", .type = FIELD_REQUESTS, .required = true, .help = "the requests" }) },
	[COMMAND_SYNC] = { "sync", "Wait until everything so far is on the glass", no_fields },
	[COMMAND_REFRESH] = { "refresh", "Start a healing pass now", FIELDS(
		{ "reset", BOOL, AT(refresh.reset), .help = "pulse the reset pin first, and redraw" }) },
	[COMMAND_SNAPSHOT] = { "snapshot", "Fetch the picture and the grid's text", FIELDS(
		{ "format", CHOICE(snapshot_formats), AT(snapshot.format), .help = "default png" },
		{ "layer", CHOICE(snapshot_layers), AT(snapshot.layer),
		  .help = "graphics leaves out the text grid; default all" },
		{ "source", CHOICE(sources), AT(snapshot.source),
		  .help = "glass is the emulator's picture, or RAM read back; default model" },
		{ "page", INT(0, 255), OPTION(snapshot.page),
		  .help = "of the screen's layout, from 0; default the one on show" }) },
	[COMMAND_SAVE] = { "save", "Write the display's content to disk", no_fields },
	[COMMAND_INFO] = { "info", "Describe the daemon, the module, the fonts and the limits",
		no_fields },
	[COMMAND_STATS] = { "stats", "Report counters and the panel's health", no_fields },
	[COMMAND_HELP] = { "help", "List the commands, or describe one", FIELDS(
		{ "command", NAME, AT(help.command), .help = "the command to describe" }) },
	[COMMAND_PING] = { "ping", "Do nothing, and reply", no_fields },
};

/* clang-format on */

const struct command_spec *schema_command(enum command_id id)
{
	return &commands[id];
}

const struct command_spec *schema_layout_item(void)
{
	return &layout_item;
}

const struct command_spec *schema_menu_item(void)
{
	return &menu_item;
}
