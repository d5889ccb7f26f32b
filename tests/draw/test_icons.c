#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/draw/icon_dots.h"
#include "daemon/draw/icons.h"
#include "tests/draw/support.h"

static const char *const weather_conditions[] = {
	"clear-night", "cloudy",	  "exceptional",  "fog",     "hail",
	"lightning",   "lightning-rainy", "partlycloudy", "pouring", "rainy",
	"snowy",       "snowy-rainy",	  "sunny",	  "windy",   "windy-variant",
};

static struct bitmap drawn(const struct icon *icon, int side)
{
	struct bitmap dots = blank(side, side);

	icon_draw(icon, &dots, rect_of(&dots));
	return dots;
}

static struct bitmap look(struct icons *icons, const char *name, int side)
{
	struct problem problem;
	struct icon icon;

	ck_assert_msg(icons_find(icons, name, "value", &icon, &problem) == 0, "%s",
		      problem.message);
	return drawn(&icon, side);
}

static bool look_alike(struct bitmap a, struct bitmap b)
{
	return bitmap_equal(&a, &b);
}

static void assert_refused(struct icons *icons, const char *name, enum problem_code code,
			   const char *words)
{
	struct problem problem;
	struct icon icon;

	ck_assert_int_lt(icons_find(icons, name, "icon", &icon, &problem), 0);
	assert_problem(&problem, code, "icon", words);
}

START_TEST(every_weather_condition_shows_with_and_without_the_font)
{
	struct icons *with = icons_new(ICON_FONT_DEFAULT), *without = icons_new(NULL);
	const char *name = weather_conditions[_i];
	struct bitmap small = look(without, name, 8);

	ck_assert_int_gt(count_dots(&small), 10);
	assert_same(look(with, name, 8), small);
	ck_assert(!look_alike(look(with, name, 24), look(without, name, 24)));
	icons_free(with);
	icons_free(without);
}
END_TEST

START_TEST(our_own_icons_all_differ)
{
	struct icons *icons = icons_new(NULL);

	for (size_t i = 0; icon_dots_name(i); i++) {
		struct bitmap dots = look(icons, icon_dots_name(i), 8);

		for (size_t j = 0; j < i; j++)
			if (look_alike(dots, look(icons, icon_dots_name(j), 8)))
				ck_abort_msg("%s is %s", icon_dots_name(i), icon_dots_name(j));
	}
	icons_free(icons);
}
END_TEST

START_TEST(no_alias_leads_in_a_circle)
{
	for (size_t i = 0; icon_alias_at(i); i++) {
		struct icon_name name;
		int steps = 0;

		snprintf(name.text, sizeof(name.text), "%s", icon_alias_at(i));
		while (icon_name_simplify(&name))
			ck_assert_msg(++steps < 10, "%s never ends", icon_alias_at(i));
	}
}
END_TEST

START_TEST(names_that_the_old_font_lacks_have_stand_ins)
{
	static const char *const pairs[][2] = {
		{ "mdi:home", "home" },
		{ "mdi:cog-outline", "settings" },
		{ "mdi:lightning-bolt", "flash" },
		{ "mdi:weather-partly-cloudy", "weather-partlycloudy" },
		{ "humidity", "water-percent" },
	};
	struct icons *icons = icons_new(ICON_FONT_DEFAULT);
	struct bitmap small = look(icons, "garage", 8), large = look(icons, "garage", 24);

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		assert_same(look(icons, pairs[i][0], 24), look(icons, pairs[i][1], 24));
	ck_assert_int_eq(count_dots(&large), 9 * count_dots(&small));
	ck_assert(!look_alike(look(icons, "tram", 24), look(icons, "train", 24)));
	assert_refused(icons, "fan-off", PROBLEM_NOT_FOUND, "\"fan-off\"");
	icons_free(icons);
}
END_TEST

START_TEST(an_icon_of_any_size_is_centred_and_stays_in_its_square)
{
	struct icons *icons = icons_new(ICON_FONT_DEFAULT);
	struct icon icon = icons_recall(icons, "checkbox-blank-circle");
	struct random random = { 1 };

	for (int side = ICON_MIN_SIDE; side <= ICON_MAX_SIDE; side++) {
		struct bitmap alone = drawn(&icon, side), before = noise(&random, 200, 128);
		struct bitmap after = before;
		struct rect ink = ink_bounds(&alone);

		ck_assert_int_le(abs(2 * ink.x + ink.w - side), 1);
		ck_assert_int_le(abs(2 * ink.y + ink.h - side), 1);
		ck_assert_int_gt(2 * ink.w, side);
		icon_draw(&icon, &after, (struct rect){ -3, 0, side + 20, side });
		draw_copy(&before, (struct point){ 7, 0 }, &alone, rect_of(&alone));
		assert_same(after, before);
	}
	icons_free(icons);
}
END_TEST

START_TEST(an_unknown_name_is_refused_with_the_nearest)
{
	struct icons *icons = icons_new(ICON_FONT_DEFAULT);
	struct icon gone = icons_recall(icons, "qqqq");

	assert_refused(icons, "mdi:thermometre", PROBLEM_NOT_FOUND, "mean \"thermometer\"?");
	assert_refused(icons, "saxofone", PROBLEM_NOT_FOUND, "mean \"saxophone\"?");
	assert_refused(icons, "partly-cloudy", PROBLEM_NOT_FOUND, "mean \"partlycloudy\"?");
	assert_refused(icons, "qqqq", PROBLEM_NOT_FOUND, "Material Design Icons");
	assert_refused(icons, "mdi:", PROBLEM_NOT_FOUND, "Material Design Icons");
	assert_refused(icons, "home-outline-outline-outline-outline-outline-outline-outline",
		       PROBLEM_NOT_FOUND, "there is no icon");
	assert_same(drawn(&gone, 8), look(icons, "help", 8));
	icons_free(icons);
}
END_TEST

START_TEST(a_font_that_is_missing_is_named_and_used_once_it_is_there)
{
	char folder[] = "/tmp/glcdd-XXXXXX", path[64] = "";
	struct icons *icons = icons_new(path), *usual = icons_new(ICON_FONT_DEFAULT);

	snprintf(path, sizeof(path), "%s/icons.ttf", mkdtemp(folder));
	assert_refused(icons, "saxophone", PROBLEM_UNSUPPORTED, "package " ICON_FONT_PACKAGE);
	ck_assert(!look_alike(look(icons, "home", 24), look(usual, "home", 24)));

	ck_assert_int_eq(symlink(ICON_FONT_DEFAULT, path), 0);
	assert_same(look(icons, "saxophone", 24), look(usual, "saxophone", 24));
	assert_same(look(icons, "home", 24), look(usual, "home", 24));
	unlink(path);
	rmdir(folder);
	icons_free(icons);
	icons_free(usual);
}
END_TEST

START_TEST(a_shortage_of_descriptors_is_named_and_passes)
{
	struct icons *icons = icons_new(ICON_FONT_DEFAULT), *usual = icons_new(ICON_FONT_DEFAULT);
	struct icon home = icons_recall(icons, "home"), icon;
	struct problem problem;
	struct bitmap meanwhile;
	struct rlimit limit;
	int err;

	getrlimit(RLIMIT_NOFILE, &limit);
	setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 0, limit.rlim_max });
	err = icons_find(icons, "saxophone", "icon", &icon, &problem);
	meanwhile = drawn(&home, 24);
	setrlimit(RLIMIT_NOFILE, &limit);

	ck_assert_int_lt(err, 0);
	assert_problem(&problem, PROBLEM_LIMIT, "icon", "open files");
	ck_assert_int_gt(count_dots(&meanwhile), 0);
	assert_same(drawn(&home, 24), look(usual, "home", 24));
	icons_free(icons);
	icons_free(usual);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("icons", &tests);

	tcase_add_loop_test(tests, every_weather_condition_shows_with_and_without_the_font, 0,
			    ARRAY_SIZE(weather_conditions));
	tcase_add_test(tests, our_own_icons_all_differ);
	tcase_add_test(tests, no_alias_leads_in_a_circle);
	tcase_add_test(tests, names_that_the_old_font_lacks_have_stand_ins);
	tcase_add_test(tests, an_icon_of_any_size_is_centred_and_stays_in_its_square);
	tcase_add_test(tests, an_unknown_name_is_refused_with_the_nearest);
	tcase_add_test(tests, a_font_that_is_missing_is_named_and_used_once_it_is_there);
	tcase_add_test(tests, a_shortage_of_descriptors_is_named_and_passes);
	return suite;
}
