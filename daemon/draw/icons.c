#include "daemon/draw/icons.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "common/hash.h"
#include "common/suggest.h"
#include "daemon/draw/face.h"
#include "daemon/draw/icon_dots.h"

#define PREFIX "mdi:"
#define UNKNOWN_ICON "help"
#define CACHED_ICONS 61

struct cached_icon {
	struct icon_name name;
	struct bitmap dots; /* Its width is the side. */
};

struct icons {
	const char *font_path;
	struct face *face;
	int open_error; /* Of the last try. */
	struct cached_icon *cache[CACHED_ICONS];
};

struct icons *icons_new(const char *font_path)
{
	struct icons *icons = calloc(1, sizeof(*icons));

	if (icons)
		icons->font_path = font_path;
	return icons;
}

static void empty_cache(struct icons *icons)
{
	for (size_t i = 0; i < ARRAY_SIZE(icons->cache); i++) {
		free(icons->cache[i]);
		icons->cache[i] = NULL;
	}
}

void icons_free(struct icons *icons)
{
	if (!icons)
		return;
	empty_cache(icons);
	face_close(icons->face);
	free(icons);
}

static bool is_shortage(int err)
{
	return err == -ENOMEM || err == -EMFILE || err == -ENFILE;
}

static int open_font(struct icons *icons, struct reason *reason)
{
	if (icons->face)
		return 0;
	if (!icons->font_path)
		return reason_set(reason, -ENOENT, "icon-font is none");
	icons->open_error = face_open(&icons->face, icons->font_path, 0, reason);
	if (icons->face)
		empty_cache(icons); /* It holds stand-ins. */
	return icons->open_error;
}

/* Returns the index among our own icons, or -1. */
static int find_own(struct icon_name name)
{
	int index = icon_dots_find(name.text);

	while (index < 0 && icon_name_simplify(&name))
		index = icon_dots_find(name.text);
	return index;
}

/* Returns the glyph's index, or 0. */
static unsigned int find_in_font(struct face *face, struct icon_name name)
{
	unsigned int index;

	if (!face || !name.text[0])
		return 0;
	index = face_find_name(face, name.text);
	while (!index && icon_name_simplify(&name))
		index = face_find_name(face, name.text);
	return index;
}

/* Returns false if no name is near. */
static bool find_nearest(struct face *face, const char *word, struct icon_name *nearest)
{
	struct suggestion suggestion = { .word = word };
	struct icon_name name;

	for (size_t i = 0; icon_dots_name(i); i++)
		suggestion_consider(&suggestion, icon_dots_name(i));
	for (size_t i = 0; icon_alias_at(i); i++) {
		snprintf(name.text, sizeof(name.text), "%s", icon_alias_at(i));
		if (find_own(name) >= 0 || find_in_font(face, name))
			suggestion_consider(&suggestion, icon_alias_at(i));
	}
	if (suggestion.best)
		snprintf(nearest->text, sizeof(nearest->text), "%s", suggestion.best);
	for (unsigned int i = 1; face && face_name_at(face, i, name.text, sizeof(name.text)); i++) {
		suggestion_consider(&suggestion, name.text);
		if (suggestion.best == name.text) {
			*nearest = name;
			suggestion.best = nearest->text;
		}
	}
	return suggestion.best;
}

static const char *without_prefix(const char *name)
{
	return strncmp(name, PREFIX, strlen(PREFIX)) == 0 ? name + strlen(PREFIX) : name;
}

struct icon icons_recall(struct icons *icons, const char *name)
{
	struct icon icon = { .icons = icons };

	name = without_prefix(name);
	if (strlen(name) <= ICON_NAME_MAX)
		snprintf(icon.name.text, sizeof(icon.name.text), "%s", name);
	return icon;
}

int icons_find(struct icons *icons, const char *name, const char *field, struct icon *icon,
	       struct problem *problem)
{
	struct icon found = icons_recall(icons, name);
	bool is_own = find_own(found.name) >= 0;
	struct icon_name nearest;
	struct reason reason;
	int err = is_own ? 0 : open_font(icons, &reason);

	errno = 0; /* FreeType reads the names when first asked, and tells of no failure. */
	if (is_own || find_in_font(icons->face, found.name)) {
		*icon = found;
		return 0;
	}
	if (errno == ENOMEM) {
		face_close(icons->face); /* FreeType would never try the names again. */
		icons->face = NULL;
		return problem_no_memory(problem);
	}
	if (is_shortage(err))
		return problem_set(problem, PROBLEM_LIMIT, field,
				   "the icon font cannot be opened just now: %s", reason.text);
	if (err < 0)
		problem_describe(problem, PROBLEM_UNSUPPORTED, field,
				 "\"%.60s\" is not built in, and there is no icon font (%s); "
				 "install the package " ICON_FONT_PACKAGE ", or set icon-font",
				 name, reason.text);
	else
		problem_describe(problem, PROBLEM_NOT_FOUND, field, "there is no icon \"%.60s\"",
				 name);
	if (find_nearest(icons->face, without_prefix(name), &nearest))
		problem_append(problem, "; did you mean \"%s\"?", nearest.text);
	else if (err == 0)
		problem_append(problem, "; expected a name of Material Design Icons, such as "
					"\"home\" (the newer ones need a current icon-font)");
	return -EINVAL;
}

/* Magnified by a whole number, and centred. */
static void render_own(int index, struct bitmap *dots)
{
	int scale = MAX(dots->width / ICON_DOTS_SIDE, 1);
	int margin = MAX(dots->width - scale * ICON_DOTS_SIDE + 1, 0) / 2;

	for (int y = 0; y < ICON_DOTS_SIDE; y++) {
		for (int x = 0; x < ICON_DOTS_SIDE; x++) {
			struct rect dot = { margin + x * scale, margin + y * scale, scale, scale };

			if (icon_dots_get(index, x, y))
				draw_fill(dots, dot, COLOR_ON);
		}
	}
}

static bool render_from_font(struct face *face, unsigned int index, struct bitmap *dots)
{
	struct glyph *glyph = face_render_em(face, index, dots->width);
	struct rect placed, visible;

	if (!glyph)
		return false;
	placed = (struct rect){ glyph->left, -glyph->top, glyph->width, glyph->height };
	visible = rect_intersect(placed, rect_of(dots));
	for (int y = visible.y; y < visible.y + visible.h; y++)
		for (int x = visible.x; x < visible.x + visible.w; x++)
			bitmap_set(dots, x, y, glyph_get(glyph, x - placed.x, y - placed.y));
	free(glyph);
	return true;
}

/* Returns false if it had to make do, and another try may do better. */
static bool render(struct icons *icons, struct icon_name name, struct bitmap *dots)
{
	int own = find_own(name);
	unsigned int index;
	struct reason reason;

	if (own >= 0 && dots->width < ICON_FONT_MIN_SIDE) {
		render_own(own, dots);
		return true;
	}
	(void)open_font(icons, &reason);
	index = find_in_font(icons->face, name);
	if (index && render_from_font(icons->face, index, dots))
		return true;
	render_own(own >= 0 ? own : icon_dots_find(UNKNOWN_ICON), dots);
	return !index && !is_shortage(icons->open_error);
}

/* The dots last until the next call. They may be the spare's. */
static const struct bitmap *dots_of(const struct icon *icon, int side, struct cached_icon *spare)
{
	const char *name = icon->name.text;
	struct cached_icon **slot =
		&icon->icons->cache[(hash_bytes(name, strlen(name)) + side) % CACHED_ICONS];

	if (*slot && (*slot)->dots.width == side && strcmp((*slot)->name.text, name) == 0)
		return &(*slot)->dots;
	spare->name = icon->name;
	bitmap_init(&spare->dots, side, side);
	if (render(icon->icons, icon->name, &spare->dots)) {
		if (!*slot)
			*slot = malloc(sizeof(**slot));
		if (*slot)
			**slot = *spare;
	}
	return &spare->dots;
}

int icon_least_side(const struct icon *icon)
{
	return find_own(icon->name) >= 0 ? ICON_MIN_SIDE : ICON_FONT_MIN_SIDE;
}

void icon_draw(const struct icon *icon, struct bitmap *bitmap, struct rect area)
{
	int side = MIN(MIN(area.w, area.h), ICON_MAX_SIDE);
	struct point at = { area.x + (area.w - side) / 2, area.y + (area.h - side) / 2 };
	struct cached_icon spare;

	if (icon->icons && side > 0)
		draw_copy(bitmap, at, dots_of(icon, side, &spare),
			  (struct rect){ 0, 0, side, side });
}
