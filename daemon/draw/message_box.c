#include "daemon/draw/message_box.h"

#include <string.h>
#include <sys/param.h>
#include <utf8proc.h>

#include "protocol/limit.h"

#define FRAME_MARGIN 3
#define FRAME_RADIUS 3
#define LOW_GLASS_ROWS 32
#define FONT_OF_ALL_SCRIPTS "medium"

/* Subtitles allow some 15 letters a second, or 5 Chinese characters. */
#define GLANCE_MS 1000
#define LETTER_MS 70
#define WIDE_CHARACTER_MS 200

/* What is to be placed. */
struct content {
	struct size glass;
	struct fonts *fonts;
	struct font *smallest;
	bool is_legible; /* In that font, and so perhaps in larger ones. */
	const char *text;
	struct icon icon;
};

/* Nothing below the default font will do: it is too hard to read at a glance. */
static void find_smallest_font(struct content *content)
{
	size_t index = 0;

	while (fonts_by_size(content->fonts, index) != fonts_find(content->fonts, FONT_DEFAULT))
		index++;
	do {
		content->smallest = fonts_by_size(content->fonts, index);
		content->is_legible = font_can_show(content->smallest, content->text);
	} while (!content->is_legible && index-- > 0);
	if (!content->is_legible)
		content->smallest = fonts_find(content->fonts, FONT_OF_ALL_SCRIPTS);
}

/* Whether all of it is on one page, with no word broken and no character lost. */
static bool fits(const struct content *content, const struct text_style *style, struct rect area)
{
	return measure_text_height(content->text, area.w, style) <= area.h &&
	       measure_text(content->text, area.w, style).w <= area.w &&
	       measure_longest_word(content->text, style) <= area.w &&
	       (!content->is_legible || font_can_show(style->font, content->text));
}

static struct message_box place_text(const struct content *content, struct rect area)
{
	struct message_box box = {
		.text = content->text,
		.style = { .scale = 1, .align = ALIGN_CENTER, .wrap = true },
		.icon = content->icon,
	};
	const struct font *usual = fonts_find(content->fonts, FONT_DEFAULT);
	size_t index = 0;
	int line, page;

	do
		box.style.font = fonts_by_size(content->fonts, index++);
	while (box.style.font != content->smallest && !fits(content, &box.style, area));
	if (box.style.font == usual && area.y == 0)
		area = rect_inset(area, 0, FRAME_MARGIN);

	line = font_height(box.style.font);
	box.text_height = measure_text(box.text, area.w, &box.style).h;
	page = MIN(MAX(area.h / line, 1) * line, box.text_height);
	box.pages = howmany(box.text_height, page);
	box.window = (struct rect){ area.x, area.y + (area.h - page) / 2, area.w, page };
	/* Latin letters leave rows blank above and below; other scripts fill them. */
	box.is_open = box.window.y < FRAME_MARGIN && content->smallest != usual;
	return box;
}

static struct rect inside_frame(struct size glass)
{
	return rect_inset((struct rect){ 0, 0, glass.w, glass.h }, FRAME_MARGIN,
			  glass.h > LOW_GLASS_ROWS ? FRAME_MARGIN : 0);
}

/* Icons are drawn on a grid that suits multiples of their least size. */
static int icon_side(int room)
{
	return MAX(room / ICON_MIN_SIDE, 1) * ICON_MIN_SIDE;
}

static struct message_box place_icon_beside(const struct content *content, int side)
{
	struct rect area = inside_frame(content->glass);
	int gap = side / 8, taken = side + gap;
	struct message_box box = place_text(
		content, (struct rect){ area.x + taken, area.y, MAX(area.w - taken, 0), area.h });
	int spare = MAX(box.window.w - measure_text(box.text, box.window.w, &box.style).w, 0);

	/* The text is centred in what is left, and the icon keeps it company. */
	box.icon_area = (struct rect){ area.x + MAX(spare / 2 - gap, 0),
				       (content->glass.h - side) / 2, side, side };
	return box;
}

static struct message_box place_icon_above(const struct content *content, int side)
{
	struct rect area = inside_frame(content->glass);
	int taken = side + side / 16;
	struct message_box box = place_text(
		content, (struct rect){ area.x, area.y + taken, area.w, MAX(area.h - taken, 0) });

	box.icon_area =
		(struct rect){ (content->glass.w - side) / 2, box.window.y - taken, side, side };
	return box;
}

static bool reads_better(const struct message_box *a, const struct message_box *b)
{
	if (a->pages != b->pages)
		return a->pages < b->pages;
	return font_height(a->style.font) > font_height(b->style.font);
}

struct message_box message_box_plan(struct size glass, struct fonts *fonts, const char *text,
				    struct icon icon)
{
	struct content content = { .glass = glass, .fonts = fonts, .text = text, .icon = icon };
	struct message_box beside, above;

	find_smallest_font(&content);
	if (!icon.icons)
		return place_text(&content, inside_frame(glass));

	beside = place_icon_beside(&content,
				   icon_side(MIN(glass.h - 2 * FRAME_MARGIN, glass.w / 5)));
	if (glass.h <= LOW_GLASS_ROWS)
		return beside;
	above = place_icon_above(&content, icon_side(glass.h * 3 / 8));
	return reads_better(&beside, &above) ? beside : above;
}

static int64_t text_reading_ms(const char *text)
{
	const utf8proc_uint8_t *at = (const utf8proc_uint8_t *)text;
	utf8proc_int32_t codepoint;
	utf8proc_ssize_t length;
	int64_t ms = 0;

	for (; *at && (length = utf8proc_iterate(at, -1, &codepoint)) > 0; at += length)
		ms += utf8proc_charwidth(codepoint) > 1 ? WIDE_CHARACTER_MS : LETTER_MS;
	return ms;
}

int64_t message_box_reading_ms(const struct message_box *box)
{
	char paragraph[LIMIT_NOTIFICATION_BYTES + 1];
	int64_t page_ms = 0; /* Of a page that is all as dense as the densest paragraph. */

	for (const char *at = box->text; *at; at += strspn(at, "\n")) {
		size_t length = MIN(strcspn(at, "\n"), sizeof(paragraph) - 1);
		int height;

		*(char *)mempcpy(paragraph, at, length) = '\0';
		height = measure_text_height(paragraph, box->window.w, &box->style);
		page_ms = MAX(page_ms, text_reading_ms(paragraph) * box->window.h / height);
		at += length;
	}
	return GLANCE_MS + MIN(page_ms, text_reading_ms(box->text));
}

static void draw_frame(const struct message_box *box, struct bitmap *bitmap)
{
	struct rect middle = rect_inset(rect_of(bitmap), FRAME_MARGIN, 0);

	draw_rect(bitmap, rect_of(bitmap), FRAME_RADIUS, false, COLOR_ON);
	if (box->is_open)
		draw_fill(bitmap, middle, COLOR_OFF);
}

/* It thickens a part of the frame: of its bottom, or where there is none, of its right side. */
static void draw_page_mark(const struct message_box *box, struct bitmap *bitmap, int page)
{
	int length = MAX((box->is_open ? bitmap->height : bitmap->width) - 2 * FRAME_MARGIN, 0);
	int start = length * page / box->pages;
	int size = MAX(length * (page + 1) / box->pages - start, 1);
	struct rect mark = { FRAME_MARGIN + start, bitmap->height - 2, size, 1 };

	if (box->is_open)
		mark = (struct rect){ bitmap->width - 2, FRAME_MARGIN + start, 1, size };
	draw_fill(bitmap, mark, COLOR_ON);
}

void message_box_draw(const struct message_box *box, struct bitmap *bitmap, int page)
{
	struct rect all = box->window;

	all.y -= page * box->window.h;
	all.h = box->text_height;
	draw_frame(box, bitmap);
	if (box->icon.icons)
		icon_draw(&box->icon, bitmap, box->icon_area);
	draw_text_within(bitmap, box->window, all, box->text, &box->style);
	if (box->pages > 1)
		draw_page_mark(box, bitmap, page);
}
