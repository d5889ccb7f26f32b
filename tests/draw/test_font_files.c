/* Font files that change, that cannot be opened just now, or that are not in Unicode. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "daemon/draw/font.h"
#include "tests/draw/support.h"

#define X11 "/usr/share/fonts/X11/misc/"
#define TERMINUS "/usr/share/fonts/opentype/terminus/terminus-normal.otb"
#define UNIFONT "/usr/share/fonts/opentype/unifont/unifont.otf"

static struct fonts *fonts_with(const char *path, int pixels)
{
	const struct font_spec spec = { "mine", path, pixels };
	struct reason reason;
	struct fonts *fonts;

	ck_assert_msg(fonts_open(&fonts, &spec, 1, &reason) == 0, "%s", reason.text);
	return fonts;
}

static struct bitmap look_of(struct fonts *fonts, const char *font, const char *text)
{
	struct bitmap bitmap = blank(128, 32);

	draw_text(&bitmap, rect_of(&bitmap), text,
		  &(struct text_style){ .font = fonts_find(fonts, font) });
	return bitmap;
}

/* As cp does it: the file stays the same one. */
static void copy_over(int fd, const char *path)
{
	int from = open(path, O_RDONLY | O_CLOEXEC);

	ck_assert(from >= 0 && ftruncate(fd, 0) == 0 && lseek(fd, 0, SEEK_SET) == 0);
	while (sendfile(fd, from, NULL, 1 << 20) > 0)
		continue;
	close(from);
}

static const char *const replacements[] = { X11 "4x6.pcf.gz", "/dev/null", TERMINUS };

START_TEST(a_configured_font_outlives_its_file)
{
	char path[] = "/tmp/glcdd-font-XXXXXX";
	struct fonts *fonts, *untouched = fonts_with(PROPORTIONAL_FONT, 14);
	int fd = mkstemp(path);

	copy_over(fd, PROPORTIONAL_FONT);
	fonts = fonts_with(path, 14);
	unlink(path);
	copy_over(fd, replacements[_i]);
	assert_same(look_of(fonts, "mine", "Ωж new"), look_of(untouched, "mine", "Ωж new"));
	fonts_close(fonts);
	fonts_close(untouched);
	close(fd);
}
END_TEST

/* The system's fonts are read in the same way, and so is a large one that is configured. */
START_TEST(a_face_that_is_read_as_needed_notices_a_change)
{
	char path[] = "/tmp/glcdd-font-XXXXXX";
	struct glyph *before, *after;
	struct reason reason;
	struct face *face;
	int fd = mkstemp(path);

	copy_over(fd, UNIFONT);
	ck_assert_int_eq(face_open_dotted(&face, path, 16, &reason), 0);
	unlink(path);
	before = face_render(face, 'A');
	ck_assert(!face_is_spoilt(face));

	copy_over(fd, replacements[_i]);
	ck_assert_ptr_null(face_render(face, 0x6e29));
	ck_assert_int_eq(errno, ESTALE);
	ck_assert(face_is_spoilt(face));
	after = face_render(face, 'A');
	ck_assert(glyph_equal(before, after));
	free(before);
	free(after);
	face_close(face);
	close(fd);
}
END_TEST

START_TEST(a_shortage_of_descriptors_is_named_and_leaves_no_trace)
{
	struct fonts *fonts = fonts_with(TERMINUS, 16);
	struct bitmap expected = look_of(test_fonts(), "large", "Ж温क"), boxes;
	struct rlimit limit;
	struct reason reason;
	struct face *face;
	int err;

	ck_assert_int_eq(getrlimit(RLIMIT_NOFILE, &limit), 0);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 0, limit.rlim_max });
	boxes = look_of(fonts, "large", "Ж温क");
	err = face_open(&face, TERMINUS, 16, &reason);
	setrlimit(RLIMIT_NOFILE, &limit);

	ck_assert_int_eq(err, -EMFILE);
	ck_assert_str_eq(reason.text, "cannot read " TERMINUS ": Too many open files");
	ck_assert(!bitmap_equal(&boxes, &expected));
	assert_same(look_of(fonts, "large", "Ж温क"), expected);
	fonts_close(fonts);
}
END_TEST

/* Each is a part of the Unicode font of the same size. */
static const char *const encoded[][2] = {
	{ X11 "6x13-KOI8-R.pcf.gz", X11 "6x13.pcf.gz" },
	{ X11 "6x13-ISO8859-2.pcf.gz", X11 "6x13.pcf.gz" },
	{ X11 "6x13-ISO8859-5.pcf.gz", X11 "6x13.pcf.gz" },
	{ X11 "6x13-ISO8859-15.pcf.gz", X11 "6x13.pcf.gz" },
	{ X11 "7x14-JISX0201.1976-0.pcf.gz", X11 "7x14.pcf.gz" },
};

START_TEST(a_font_in_another_encoding_gives_the_right_letter_or_none)
{
	struct face *face, *unicode;
	struct reason reason;
	int beyond_ascii = 0;

	ck_assert_int_eq(face_open(&face, encoded[_i][0], 0, &reason), 0);
	ck_assert_int_eq(face_open(&unicode, encoded[_i][1], 0, &reason), 0);
	for (uint32_t code = '!'; code <= 0xffff; code++) {
		struct glyph *glyph = face_render(face, code);
		struct glyph *right = glyph ? face_render(unicode, code) : NULL;

		if (glyph && !glyph_equal(glyph, right))
			ck_abort_msg("U+%04X", code);
		beyond_ascii += glyph && code > '~';
		free(glyph);
		free(right);
	}
	ck_assert_int_gt(beyond_ascii, 60);
	face_close(face);
	face_close(unicode);
}
END_TEST

START_TEST(unifont_comes_out_as_freetype_rasterizes_it)
{
	struct face *dotted, *mono;
	struct reason reason;

	ck_assert_int_eq(face_open_dotted(&dotted, UNIFONT, 16, &reason), 0);
	ck_assert_int_eq(face_open(&mono, UNIFONT, 16, &reason), 0);
	for (uint32_t code = '!'; code < 0x10000; code += 7) {
		struct glyph *a = face_render(dotted, code), *b = face_render(mono, code);

		if (b && !glyph_is_blank(b) && !glyph_equal(a, b))
			ck_abort_msg("U+%04X", code);
		free(a);
		free(b);
	}
	face_close(dotted);
	face_close(mono);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("font files", &tests);
	const int changes = ARRAY_SIZE(replacements);

	tcase_add_loop_test(tests, a_configured_font_outlives_its_file, 0, changes);
	tcase_add_loop_test(tests, a_face_that_is_read_as_needed_notices_a_change, 0, changes);
	tcase_add_test(tests, a_shortage_of_descriptors_is_named_and_leaves_no_trace);
	tcase_add_loop_test(tests, a_font_in_another_encoding_gives_the_right_letter_or_none, 0,
			    ARRAY_SIZE(encoded));
	tcase_add_test(tests, unifont_comes_out_as_freetype_rasterizes_it);
	return suite;
}
