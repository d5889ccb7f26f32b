#include "daemon/draw/splash.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "common/utf8.h"

#define CAPTION "glcdd listens on"
#define SHORT_CAPTION "on "
#define ROOMY_ROWS 64 /* From this height on, there is room for the caption and for gaps. */
#define BAR_SHARE 4   /* The host's name takes at most this fraction of the height. */

/* Lines that are centred one below the other. */
struct block {
	struct text_style style;
	int height;
	char text[2 * SPLASH_MAX_LINES * SPLASH_LINE_BYTES];
};

struct body {
	struct rect area;
	struct block address, other_addresses, listeners;
};

void splash_add_line(struct splash_lines *lines, const char *text, size_t length)
{
	length = utf8_valid_length(text, MIN(length, SPLASH_LINE_BYTES - 1));
	if (lines->count < SPLASH_MAX_LINES)
		*(char *)mempcpy(lines->at[lines->count++], text, length) = '\0';
}

/* Falls back on the default font. */
static struct font *largest_font(struct fonts *fonts, const char *line, struct size room)
{
	struct text_style style = { .scale = 1 };
	struct size size;
	size_t index = 0;

	do {
		style.font = fonts_by_size(fonts, index++);
		size = measure_text(line, TEXT_UNBOUNDED, &style);
	} while (style.font != fonts_find(fonts, FONT_DEFAULT) &&
		 (size.w > room.w || size.h > room.h));
	return style.font;
}

/* Returns the row below it. */
static int draw_host_in_bar(struct bitmap *bitmap, struct fonts *fonts, struct text_style style,
			    const char *host)
{
	struct size room = { bitmap->width - 2, bitmap->height / BAR_SHARE - 1 };
	int line;

	style.font = largest_font(fonts, host, room);
	style.color = COLOR_OFF;
	line = font_height(style.font);
	draw_fill(bitmap, (struct rect){ 0, 0, bitmap->width, line + 3 }, COLOR_ON);
	draw_text(bitmap, (struct rect){ 1, 2, room.w, line }, host, &style);
	return line + 4;
}

/* A bar would cost low glass one of its four lines. Returns the row below it. */
static int draw_host_in_rule(struct bitmap *bitmap, struct text_style style, const char *host)
{
	struct size size = measure_text(host, TEXT_UNBOUNDED, &style);
	int wing = MAX((bitmap->width - size.w) / 2 - font_width(style.font) / 2, 0);

	draw_fill(bitmap, (struct rect){ 0, size.h / 2 - 2, wing, 3 }, COLOR_ON);
	draw_fill(bitmap, (struct rect){ bitmap->width - wing, size.h / 2 - 2, wing, 3 }, COLOR_ON);
	draw_text(bitmap, (struct rect){ 0, 0, bitmap->width, size.h }, host, &style);
	return size.h;
}

/* Where a line that is too long goes on: after a colon or a slash, and near its middle. */
static size_t first_part(const char *line, size_t columns)
{
	size_t length = strlen(line), best = length;

	for (size_t i = 1; length > columns && i <= columns; i++)
		if (strchr(":/", line[i - 1]) && !strchr(":/", line[i]) &&
		    (best == length || length - best > MIN(columns, i)))
			best = i;
	return best;
}

static int spare_height(const struct body *body)
{
	return body->area.h - body->address.height - body->other_addresses.height -
	       body->listeners.height;
}

/* A part of an address would mislead, so it is left out if there is no room for all of it. */
static void add_line(struct body *body, struct block *block, const char *prefix, const char *line)
{
	size_t columns = body->area.w / MAX(font_width(block->style.font), 1);
	size_t before = strlen(block->text), first = first_part(line, columns);
	int height;

	snprintf(block->text + before, sizeof(block->text) - before, "%s%s%.*s%s%s",
		 before ? "\n" : "", strlen(prefix) + first <= columns ? prefix : "", (int)first,
		 line, line[first] ? "\n" : "", line + first);
	height = measure_text_height(block->text, body->area.w, &block->style);
	if (height - block->height <= spare_height(body))
		block->height = height;
	else
		block->text[before] = '\0';
}

static void add_lines(struct body *body, const struct splash_text *text, int index, bool is_roomy)
{
	if (index < text->addresses.count)
		add_line(body, index ? &body->other_addresses : &body->address, "",
			 text->addresses.at[index]);
	if (index < text->listeners.count && (is_roomy || index < MAX(text->network_listeners, 1)))
		add_line(body, &body->listeners, is_roomy ? "" : SHORT_CAPTION,
			 text->listeners.at[index]);
}

/* The first address is what people come for, so it takes what room is left. */
static void enlarge_address(struct body *body, struct fonts *fonts, int gaps)
{
	struct block *block = &body->address;
	struct size room = { body->area.w - 2, block->height + spare_height(body) - gaps };

	if (!block->height || block->height > font_height(block->style.font))
		return;
	block->style.font = largest_font(fonts, block->text, room);
	block->height = font_height(block->style.font);
}

/* Returns the row below it. */
static int draw_block(struct bitmap *bitmap, const struct block *block, int top)
{
	draw_text(bitmap, (struct rect){ 0, top, bitmap->width, block->height }, block->text,
		  &block->style);
	return top + block->height;
}

static void draw_body(struct bitmap *bitmap, const struct body *body, bool is_roomy)
{
	int gap = spare_height(body) / 4;
	int y = draw_block(bitmap, &body->address, body->area.y + gap);

	y = draw_block(bitmap, &body->other_addresses, y) + gap;
	if (is_roomy && gap > 1)
		for (int x = 0; x < bitmap->width; x += 2)
			draw_fill(bitmap, (struct rect){ x, y - 1, 1, 1 }, COLOR_ON);
	draw_block(bitmap, &body->listeners, y + gap);
}

void draw_splash(struct bitmap *bitmap, struct fonts *fonts, const struct splash_text *text)
{
	struct text_style style = { .font = fonts_find(fonts, FONT_DEFAULT),
				    .scale = 1,
				    .align = ALIGN_CENTER,
				    .ellipsis = true };
	bool is_roomy = bitmap->height >= ROOMY_ROWS;
	int top = is_roomy ? draw_host_in_bar(bitmap, fonts, style, text->host)
			   : draw_host_in_rule(bitmap, style, text->host);
	struct body body = { .area = { 0, top, bitmap->width, bitmap->height - top } };

	style.ellipsis = false;
	style.wrap = true;
	body.address.style = body.other_addresses.style = body.listeners.style = style;
	if (!text->addresses.count)
		add_line(&body, &body.other_addresses, "", "no network yet");
	if (is_roomy)
		add_line(&body, &body.listeners, "", CAPTION);
	for (int i = 0; i < SPLASH_MAX_LINES; i++)
		add_lines(&body, text, i, is_roomy);
	enlarge_address(&body, fonts, is_roomy ? bitmap->height / 8 : 0);
	draw_body(bitmap, &body, is_roomy);
}
