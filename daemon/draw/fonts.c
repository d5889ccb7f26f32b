#include "daemon/draw/fonts.h"

#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "daemon/draw/font.h"

static const struct {
	const char *name;
	enum system_face face;
} built_in[] = {
	{ "tiny", FACE_FIXED_4X6 },	  { "small", FACE_CLEAN_6X8 },
	{ "medium", FACE_TERMINUS_8X16 }, { "large", FACE_TERMINUS_12X24 },
	{ "huge", FACE_TERMINUS_16X32 },
};

struct fonts {
	struct system_faces system;
	size_t count;
	struct font *all[]; /* The built-in names come first. */
};

/* Returns the count if there is no such font. */
static size_t index_of(const struct fonts *fonts, const char *name)
{
	size_t index = 0;

	while (index < fonts->count && strcmp(font_name(fonts->all[index]), name) != 0)
		index++;
	return index;
}

static int add(struct fonts *fonts, const char *name, struct font_source source,
	       struct reason *reason)
{
	size_t index = index_of(fonts, name);
	struct font *font;

	source.system = &fonts->system;
	font = font_new(name, &source);
	if (!font)
		return reason_set(reason, -ENOMEM, "out of memory for the font %s", name);
	if (index == fonts->count)
		fonts->count++;
	font_free(fonts->all[index]);
	fonts->all[index] = font;
	return 0;
}

static int add_built_in(struct fonts *fonts, size_t index, struct reason *reason)
{
	struct font_source source = { .system_face = built_in[index].face };
	int err = system_face_check(source.system_face, reason);

	return err < 0 ? err : add(fonts, built_in[index].name, source, reason);
}

static int add_configured(struct fonts *fonts, const struct font_spec *spec, struct reason *reason)
{
	struct font_source source = { 0 };
	struct reason cause;
	int err;

	if (spec->pixels < 0 || spec->pixels > FONT_MAX_PIXELS)
		return reason_set(reason, -EINVAL, "font %s: the size is %d; 1 to %d would work",
				  spec->name, spec->pixels, FONT_MAX_PIXELS);
	err = face_open(&source.face, spec->path, spec->pixels, &cause);
	if (err < 0)
		return reason_set(reason, err, "font %s: %s", spec->name, cause.text);
	return add(fonts, spec->name, source, reason);
}

int fonts_open(struct fonts **fonts, const struct font_spec *specs, size_t count,
	       struct reason *reason)
{
	int err = 0;

	*fonts =
		calloc(1, sizeof(**fonts) + (ARRAY_SIZE(built_in) + count) * sizeof(struct font *));
	if (!*fonts)
		return reason_set(reason, -ENOMEM, "out of memory for the fonts");
	for (size_t i = 0; err == 0 && i < ARRAY_SIZE(built_in); i++)
		err = add_built_in(*fonts, i, reason);
	for (size_t i = 0; err == 0 && i < count; i++)
		err = add_configured(*fonts, &specs[i], reason);
	if (err < 0) {
		fonts_close(*fonts);
		*fonts = NULL;
	}
	return err;
}

void fonts_close(struct fonts *fonts)
{
	if (!fonts)
		return;
	for (size_t i = 0; i < fonts->count; i++)
		font_free(fonts->all[i]);
	system_faces_close(&fonts->system);
	free(fonts);
}

struct font *fonts_at(struct fonts *fonts, size_t index)
{
	return index < fonts->count ? fonts->all[index] : NULL;
}

struct font *fonts_find(struct fonts *fonts, const char *name)
{
	return fonts_at(fonts, index_of(fonts, name));
}

int fonts_require(struct fonts *fonts, const char *name, struct font **font,
		  struct problem *problem)
{
	if (!name)
		name = FONT_DEFAULT;
	*font = fonts_find(fonts, name);
	if (*font)
		return 0;
	problem_describe(problem, PROBLEM_NOT_FOUND, "font", "there is no font \"%s\"; there are",
			 name);
	for (size_t i = 0; i < fonts->count; i++)
		problem_append(problem, "%s %s", i ? "," : "", font_name(fonts->all[i]));
	return -EINVAL;
}

struct font *fonts_by_size(struct fonts *fonts, size_t index)
{
	return index < ARRAY_SIZE(built_in) ? fonts->all[ARRAY_SIZE(built_in) - 1 - index] : NULL;
}

unsigned int fonts_failures(const struct fonts *fonts)
{
	return fonts->system.shortages;
}
