/* The commands that make, change and delete widgets. */
#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "daemon/front/lcdproc/call.h"

#define INVALID_SCREEN "Invalid screen id"
#define INVALID_PLACE "Invalid coordinates"
#define NO_MEMORY "Out of memory"

static const struct {
	const char *name, *text;
} icons[] = {
	{ "BLOCK_FILLED", "█" },
	{ "HEART_OPEN", "♡" },
	{ "HEART_FILLED", "♥" },
	{ "ARROW_UP", "↑" },
	{ "ARROW_DOWN", "↓" },
	{ "ARROW_LEFT", "←" },
	{ "ARROW_RIGHT", "→" },
	{ "CHECKBOX_OFF", "□" },
	{ "CHECKBOX_ON", "▣" },
	{ "CHECKBOX_GRAY", "▒" },
	{ "SELECTOR_AT_LEFT", "▸" },
	{ "SELECTOR_AT_RIGHT", "◂" },
	{ "ELLIPSIS", "…" },
	{ "STOP", "■" },
	{ "PAUSE", "‖" },
	{ "PLAY", "▶" },
	{ "PLAYR", "◀" },
	{ "FF", "▶▶" },
	{ "FR", "◀◀" },
	{ "NEXT", "▶|" },
	{ "PREV", "|◀" },
	{ "REC", "●" },
};

/* The words that follow the ids. A reader returns the words of a refusal, or NULL. */
struct reading {
	struct lp_value *value;
	const char *const *words;
	int count;
	const struct lp_charset *charset;
};

static int number_at(const struct reading *reading, int index)
{
	return lp_number(reading->words[index], LP_MAX_PLACE);
}

static const char *read_text(const struct reading *reading, struct lp_text *text, const char *word)
{
	return lp_text_decode(text, word, reading->charset) < 0 ? NO_MEMORY : NULL;
}

static const char *read_last_as_text(const struct reading *reading)
{
	return read_text(reading, &reading->value->text, reading->words[reading->count - 1]);
}

static const char *read_bar(const struct reading *reading)
{
	reading->value->amount = number_at(reading, 2);
	return NULL;
}

static const char *read_pbar(const struct reading *reading)
{
	struct lp_value *value = reading->value;
	const char *refusal =
		reading->count > 4 ? read_text(reading, &value->text, reading->words[4]) : NULL;

	value->right = value->left + number_at(reading, 2) - 1;
	value->bottom = value->top;
	value->amount = number_at(reading, 3);
	if (!refusal && reading->count > 5)
		refusal = read_text(reading, &value->end_text, reading->words[5]);
	return refusal;
}

static const char *read_icon(const struct reading *reading)
{
	for (size_t i = 0; i < ARRAY_SIZE(icons); i++)
		if (strcasecmp(icons[i].name, reading->words[2]) == 0)
			return read_text(reading, &reading->value->text, icons[i].text);
	return "Invalid icon name";
}

/* The far corner, and then, from the index on, one of the directions and a speed. */
static const char *read_motion(const struct reading *reading, int index, const char *directions)
{
	struct lp_value *value = reading->value;

	value->right = number_at(reading, 2);
	value->bottom = number_at(reading, 3);
	value->direction = *reading->words[index];
	value->speed = number_at(reading, index + 1);
	return value->direction && strchr(directions, value->direction) ? NULL
									: "Invalid direction";
}

static const char *read_scroller(const struct reading *reading)
{
	const char *refusal = read_motion(reading, 4, "hvm");

	return refusal ? refusal : read_last_as_text(reading);
}

static const char *read_frame(const struct reading *reading)
{
	reading->value->amount = number_at(reading, 5);
	return read_motion(reading, 6, "hv");
}

static const char *read_num(const struct reading *reading)
{
	reading->value->amount = number_at(reading, 1);
	return lp_starts_with_digit(reading->words[1]) ? NULL : "Invalid number";
}

static const struct type_row {
	const char *name;
	int least, most; /* Of its words. */
	int places;	 /* How many of the first are coordinates or sizes. */
	const char *(*read)(const struct reading *reading);
} types[] = {
	[LP_STRING] = { "string", 3, 3, 2, read_last_as_text },
	[LP_TITLE] = { "title", 1, 1, 0, read_last_as_text },
	[LP_HBAR] = { "hbar", 3, 3, 2, read_bar },
	[LP_VBAR] = { "vbar", 3, 3, 2, read_bar },
	[LP_PBAR] = { "pbar", 4, 6, 3, read_pbar },
	[LP_ICON] = { "icon", 3, 3, 2, read_icon },
	[LP_SCROLLER] = { "scroller", 7, 7, 4, read_scroller },
	[LP_FRAME] = { "frame", 8, 8, 6, read_frame },
	[LP_NUM] = { "num", 2, 2, 1, read_num },
};

static const char *read_value(const struct type_row *type, const struct reading *reading)
{
	if (reading->count < type->least || reading->count > type->most)
		return "Wrong number of arguments";
	for (int i = 0; i < type->places; i++)
		if (!lp_starts_with_digit(reading->words[i]))
			return INVALID_PLACE;
	reading->value->left = type->places > 0 ? number_at(reading, 0) : 0;
	reading->value->top = type->places > 1 ? number_at(reading, 1) : 0;
	return type->read(reading);
}

static struct lp_widget *require_widget(const struct lp_call *call, struct lp_screen *screen,
					const char *refusal)
{
	struct lp_widget *widget = screen ? lp_screen_find(screen, call->words[1]) : NULL;

	if (screen && !widget)
		lp_refuse(call->client, "%s", refusal);
	return widget;
}

static void succeed(const struct lp_call *call, struct lp_screen *screen)
{
	lp_screen_touch(screen, call->now_ms);
	lp_reply(call->client, LP_SUCCESS);
}

void lp_widget_set_command(const struct lp_call *call)
{
	struct lp_screen *screen = lp_require_screen(call, "Unknown screen id");
	struct lp_widget *widget = require_widget(call, screen, "Unknown widget id");
	struct lp_value value = { 0 };
	const char *refusal;

	if (!widget)
		return;
	refusal = read_value(&types[widget->type],
			     &(struct reading){ &value, call->words + 2, call->count - 2,
						call->client->config.charset });
	if (refusal) {
		lp_value_release(&value);
		lp_refuse(call->client, "%s", refusal);
	} else if (lp_screen_set(screen, widget, &value) < 0) {
		lp_refuse(call->client,
			  "The screen would hold more than the limit of %d characters",
			  LP_LIMIT_TEXT_CELLS);
	} else {
		succeed(call, screen);
	}
}

void lp_widget_del_command(const struct lp_call *call)
{
	struct lp_screen *screen = lp_require_screen(call, INVALID_SCREEN);
	struct lp_widget *widget = require_widget(call, screen, "Invalid widget id");

	if (!widget)
		return;
	lp_screen_remove(screen, widget);
	succeed(call, screen);
}

static int find_type(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		if (strcmp(types[i].name, name) == 0)
			return (int)i;
	return -ENOENT;
}

/* Leaves the frame NULL if none is named. */
static const char *find_frame(const struct lp_call *call, const struct lp_screen *screen,
			      struct lp_widget **frame)
{
	if (call->count < 4 || strcmp(lp_option_name(call->words[3]), "in") != 0)
		return NULL;
	if (call->count < 5)
		return "Specify a frame to place widget in";
	*frame = lp_screen_find(screen, call->words[4]);
	return *frame && (*frame)->type == LP_FRAME ? NULL : "Error finding frame";
}

void lp_widget_add_command(const struct lp_call *call)
{
	struct lp_screen *screen = lp_require_screen(call, INVALID_SCREEN);
	int type = find_type(call->words[2]), err = 0;
	const char *id = call->words[1], *refusal;
	struct lp_widget *frame = NULL;

	if (!screen || !lp_check_id(call, id))
		return;
	refusal = type < 0 ? "Invalid widget type" : find_frame(call, screen, &frame);
	/* LCDd accepts an id twice, and widget_set then finds the first. */
	if (!refusal && !lp_screen_find(screen, id))
		err = lp_screen_add(screen, frame, id, type);

	if (refusal || err == -ENOMEM)
		lp_refuse(call->client, "%s", refusal ? refusal : NO_MEMORY);
	else if (err == -ELOOP)
		lp_refuse(call->client, "Frames would nest deeper than the limit of %d",
			  LP_LIMIT_FRAME_DEPTH);
	else if (err < 0)
		lp_refuse(call->client, "The screen has %d widgets, which is the limit",
			  LP_LIMIT_WIDGETS);
	else
		succeed(call, screen);
}
