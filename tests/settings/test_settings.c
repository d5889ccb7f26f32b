#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "daemon/settings/table.h"
#include "tests/support/suite.h"

#define FILE_NAME "/etc/lcd/x.conf"
#define SERIAL "module = st7920-128x64\nbus = serial\n"
#define FLAGS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Returns NULL if the settings are refused. */
static struct settings *try_load(const char *text, const char *const *flags, struct reason *reason)
{
	struct settings *settings = settings_new();
	const char *argv[16] = { "glcdd", "--config", "none" };
	int argc = 3;

	while (flags && *flags)
		argv[argc++] = *flags++;
	if (settings_parse_text(settings, FILE_NAME, text, strlen(text), reason) == 0 &&
	    settings_load(settings, argc, argv, reason) == 0)
		return settings;
	settings_free(settings);
	return NULL;
}

static struct settings *load(const char *text, const char *const *flags)
{
	struct reason reason = { "" };
	struct settings *settings = try_load(text, flags, &reason);

	ck_assert_msg(settings, "%s", reason.text);
	return settings;
}

static void clear_environment(void)
{
	unsetenv("RUNTIME_DIRECTORY");
	unsetenv("XDG_RUNTIME_DIR");
	unsetenv("STATE_DIRECTORY");
}

START_TEST(defaults_are_the_emulator_on_loopback)
{
	struct settings *settings = load("", NULL);

	ck_assert_str_eq(settings->display.module.name, "nhd-19232wg-btmi");
	ck_assert_int_eq(settings->display.wiring.backend, BACKEND_SIM);
	ck_assert_int_eq(settings->display.wiring.bus, BUS_PARALLEL8);
	ck_assert(!settings->display.wiring.read && !settings->display.upside_down);
	ck_assert(settings->display.hardware_scroll && !settings->policy.allow_anonymous);
	ck_assert_int_eq(settings->max_fps, 20);
	ck_assert_int_eq(settings->refresh_s, 60);
	ck_assert_uint_eq(settings->policy.access.mode, 0660);
	ck_assert_uint_eq(settings->listen_count, 1);
	ck_assert_str_eq(settings->listen[0].tcp.host, "127.0.0.1");
	ck_assert_int_eq(settings->listen[0].tcp.port, 7920);
	ck_assert(!settings->http.label && !settings->lcdproc.label && !settings->state_dir);
	settings_free(settings);
}
END_TEST

START_TEST(every_key_reaches_its_field)
{
	struct settings *settings = load(
		"module = ST7920-128x64\nrom = big5\nrotate = 180\nbus = spi\nchip = gpiochip4\n"
		"pins = cs=!8\nspi-device = /dev/spidev0.1\nbyte-us = 72\ncommand-us = 99\n"
		"hardware-scroll = no\nmax-fps = 5\nrefresh = 0\nfont = big = /f/a:b.ttf:24\n"
		"state-dir = /s\nstartup = /u\nlisten = tls:[::1]:1\nsocket-mode = 600\n"
		"socket-group = 44\nhttp = localhost:2\nlcdproc = 127.0.0.1:3\nlcdproc-grid = "
		"native\n"
		"token-file = /t\nallow-anonymous = yes\ntls-cert = /c\ntls-key = /k\n",
		NULL);
	const struct wiring *wiring = &settings->display.wiring;

	ck_assert_str_eq(settings->display.module.name, "st7920-128x64");
	ck_assert_int_eq(settings->display.rom, WIDE_ROM_BIG5);
	ck_assert(settings->display.upside_down && !settings->display.hardware_scroll);
	ck_assert(wiring->backend == BACKEND_GPIOD && wiring->bus == BUS_SPI);
	ck_assert_str_eq(wiring->chip, "gpiochip4");
	ck_assert_uint_eq(wiring->inverted, SIGNAL_BIT(SIGNAL_CS));
	ck_assert_str_eq(wiring->spi_device, "/dev/spidev0.1");
	ck_assert(wiring->byte_us == 72 && wiring->command_us == 99);
	ck_assert(settings->max_fps == 5 && settings->refresh_s == 0);
	ck_assert_str_eq(settings->fonts[0].name, "big");
	ck_assert_str_eq(settings->fonts[0].path, "/f/a:b.ttf");
	ck_assert_int_eq(settings->fonts[0].pixels, 24);
	ck_assert_str_eq(settings->state_dir, "/s");
	ck_assert_str_eq(settings->startup_file, "/u");
	ck_assert(settings->listen[0].encrypted);
	ck_assert_str_eq(settings->listen[0].tcp.host, "::1");
	ck_assert(settings->policy.access.mode == 0600 && settings->policy.access.group == 44);
	ck_assert(settings->http.label && settings->http.tcp.port == 2);
	ck_assert(settings->lcdproc.label && settings->lcdproc.tcp.port == 3);
	ck_assert_int_eq(settings->lcdproc_options.grid, LCDPROC_GRID_NATIVE);
	ck_assert_str_eq(settings->token_file, "/t");
	ck_assert_str_eq(settings->tls_cert, "/c");
	ck_assert_str_eq(settings->tls_key, "/k");
	ck_assert(settings->policy.allow_anonymous && settings->policy.has_token);
	settings_free(settings);
}
END_TEST

static const char *const spellings[] = {
	"max-fps=7\nstartup=/a b",
	"\xef\xbb\xbfmax-fps = 7\r\nstartup = /a b\r\n",
	"max-fps = 7\rstartup = /a b\r",
	"[glcdd] ; heading\n\tmax-fps\t=\t7\t\n\n[more]\n    startup : /a b  \n",
	"# caf\xe9\n; max-fps = 1\nmax-fps = 7 # seven\nstartup = /a b ; two words\n",
	"max-fps = \"7\"\nstartup = '/a b' # quoted\n",
};

START_TEST(spellings_of_a_file_mean_the_same)
{
	struct settings *settings = load(spellings[_i], NULL);

	ck_assert_int_eq(settings->max_fps, 7);
	ck_assert_str_eq(settings->startup_file, "/a b");
	settings_free(settings);
}
END_TEST

START_TEST(comment_marks_inside_a_value_are_kept)
{
	struct settings *settings =
		load("module = nhd-19232wg-bggh-v#t\nstartup = \"/a #1\"", NULL);

	ck_assert_str_eq(settings->display.module.name, "nhd-19232wg-bggh");
	ck_assert_str_eq(settings->startup_file, "/a #1");
	settings_free(settings);
}
END_TEST

START_TEST(no_length_of_line_is_cut)
{
	for (int padding = 0; padding < 700; padding++) {
		struct settings *settings;
		char text[2048];

		snprintf(text, sizeof(text),
			 SERIAL "#%*s read = yes\npins = sid=1,%*ssclk=GPIO27\n", padding, "",
			 padding, "");
		settings = load(text, NULL);
		ck_assert_str_eq(settings->display.wiring.lines[SIGNAL_SCLK], "GPIO27");
		settings_free(settings);
	}
}
END_TEST

START_TEST(pins_add_up_over_lines)
{
	struct settings *settings = load(SERIAL "pins = sid=1, # data\n  # clock\n  sclk=2\n"
						"  max-fps = 3\npins = cs=3\n",
					 NULL);

	ck_assert_uint_eq(settings->display.wiring.wired,
			  SIGNAL_BIT(SIGNAL_SID) | SIGNAL_BIT(SIGNAL_SCLK) | SIGNAL_BIT(SIGNAL_CS));
	ck_assert_int_eq(settings->max_fps, 3);
	settings_free(settings);
}
END_TEST

START_TEST(flags_win_and_the_last_of_them)
{
	struct settings *settings =
		load("max-fps = 1\nrefresh = 9\ntoken-file = /t\nhttp = localhost:80\n",
		     FLAGS("--max-fps", "2", "--max-fps=3", "--token-file", "none", "--http=none"));

	ck_assert(settings->max_fps == 3 && settings->refresh_s == 9);
	ck_assert(!settings->token_file && !settings->http.label);
	settings_free(settings);
}
END_TEST

START_TEST(flags_replace_the_listeners_and_pins_of_the_file)
{
	struct settings *settings = load(
		SERIAL "pins = sid=!1,sclk=2,cs=3\nlisten = unix:/a\nlisten = unix:/b\n",
		FLAGS("--pins=sid=2", "--listen=unix:/c", "--pins=sclk=1", "--listen=unix:/d"));

	ck_assert_uint_eq(settings->display.wiring.wired,
			  SIGNAL_BIT(SIGNAL_SID) | SIGNAL_BIT(SIGNAL_SCLK));
	ck_assert_uint_eq(settings->display.wiring.inverted, 0);
	ck_assert_uint_eq(settings->listen_count, 2);
	ck_assert_str_eq(settings->listen[0].path, "/c");
	settings_free(settings);
}
END_TEST

START_TEST(a_flag_replaces_only_the_font_of_its_name)
{
	struct settings *settings = load("font = a=/1:9\nfont = b=/2\n", FLAGS("--font", "a=/3"));

	ck_assert_uint_eq(settings->font_count, 2);
	ck_assert_str_eq(settings->fonts[0].path, "/3");
	ck_assert_int_eq(settings->fonts[0].pixels, 0);
	settings_free(settings);
}
END_TEST

static const struct {
	const char *text, *flag, *module;
} modules[] = {
	{ "module = NHD-240128WG-AFTI-VZ#-C5", "--cell-width=6", "nhd-240128wg t6963c 240x128/6" },
	{ "controller = T6963C\nsize = 240 X 64", NULL, "custom t6963c 240x64/8" },
	{ "size = 160\u00d732", NULL, "custom st7920 160x32/8" },
	{ "controller = st7920\nsize = 192x32\nbus = serial", NULL, "custom st7920 192x32/8" },
	{ "module = cfag14432c\ncontroller = st7920\nsize = 144x32", NULL,
	  "cfag14432c st7920 144x32/8" },
	{ "controller = t6963c\nsize = 240x64", "--module=cfag14432c",
	  "cfag14432c st7920 144x32/8" },
	{ "module = nhd-240128wg", "--size=240x64", "custom t6963c 240x64/8" },
};

START_TEST(the_module_follows_from_its_name_or_its_layout)
{
	struct settings *settings = load(modules[_i].text, FLAGS(modules[_i].flag));
	const struct module *module = &settings->display.module;
	char found[64];

	snprintf(found, sizeof(found), "%s %s %dx%d/%d", module->name, module->controller->name,
		 module->width, module->height, module->cell_width);
	ck_assert_str_eq(found, modules[_i].module);
	settings_free(settings);
}
END_TEST

START_TEST(relative_paths_start_from_the_file_but_not_in_flags)
{
	struct settings *settings = load("token-file = token\nlisten = unix:s\nfont = a=f/a.ttf:9",
					 FLAGS("--startup=u"));

	ck_assert_str_eq(settings->token_file, "/etc/lcd/token");
	ck_assert_str_eq(settings->listen[0].path, "/etc/lcd/s");
	ck_assert_str_eq(settings->fonts[0].path, "/etc/lcd/f/a.ttf");
	ck_assert_str_eq(settings->startup_file, "u");
	settings_free(settings);
}
END_TEST

START_TEST(the_environment_gives_the_default_folders)
{
	struct settings *user, *system, *stateless;

	setenv("XDG_RUNTIME_DIR", "/x", 1);
	user = load("", NULL);
	setenv("RUNTIME_DIRECTORY", "/r:/other", 1);
	setenv("STATE_DIRECTORY", "/s:/other", 1);
	system = load("", NULL);
	stateless = load("state-dir = none", NULL);

	ck_assert_str_eq(user->listen[1].path, "/x/glcdd/glcdd.sock");
	ck_assert(user->listen[1].make_folder);
	ck_assert_str_eq(system->listen[1].path, "/r/glcdd.sock");
	ck_assert_str_eq(system->state_dir, "/s");
	ck_assert_ptr_null(stateless->state_dir);
	settings_free(user);
	settings_free(system);
	settings_free(stateless);
}
END_TEST

static const struct {
	const char *text, *flag, *culprit, *advice;
} refusals[] = {
	{ "\n\nmodul = x", NULL, FILE_NAME ":3: modul = x: ", "did you mean module?" },
	{ "\r\nMAX_FPS = 3", NULL, ":2: MAX_FPS = 3: ", "did you mean max-fps?" },
	{ "--rotate = 0", NULL, ":1: --rotate", "did you mean rotate?" },
	{ "zzz = 1", NULL, ":1: zzz = 1: ", "--help" },
	{ "read\nread = no", NULL, ":1: read: ", "KEY = VALUE" },
	{ "read = no\nread yes", NULL, ":2: read yes: ", "KEY = VALUE" },
	{ "[glcdd", NULL, ":1: [glcdd: ", "KEY = VALUE" },
	{ "[glcdd] read = yes", NULL, ":1: [glcdd] read", "KEY = VALUE" },
	{ "read = # later", NULL, ":1: read = \"\": ", "yes|no" },
	{ "read = \"no", NULL, ":1: read = \"no: ", "quote" },
	{ "read = no\nread = yes", NULL, ":2: read = yes: ", "line 1 already" },
	{ "config = other", NULL, ":1: config = other: ", "--config" },
	{ "pins = sid=1\n  sclk=2", NULL, ":2: sclk=2: ", "after a comma" },
	{ "read =\u00a0no", NULL, ":1: ", "no-break" },
	{ "startup = \u201c/a\u201d", NULL, ":1: ", "curly quotes" },
	{ "startup = /caf\xe9", NULL, ":1: startup = /caf?: ", "UTF-8" },
	{ "startup = ~/a", NULL, "~/a: ", "without ~" },
	{ "max-fps = 0", "--max-fps=1", ":1: max-fps = 0: ", "from 1 to 1000" },
	{ "font = a=/1\nfont = a=/2", NULL, ":2: font = a=/2: ", "line 1 already" },
	{ "", "--modlue=x", "--modlue=x: ", "did you mean --module?" },
	{ "", "--chekc", "--chekc: ", "did you mean --check?" },
	{ "", "-module", "-module: ", "did you mean --module?" },
	{ "", "x.conf", "x.conf: ", "expected a flag" },
	{ "", "--check=yes", "--check=yes: ", "no value" },
	{ "", "--read", "--read: ", "yes|no" },
	{ "", "--read=maybe", "--read maybe: ", "yes or no" },
	{ "", "--bus=i2c", "--bus i2c: ", "parallel8, parallel4, serial or spi" },
	{ "", "--rotate=90", "--rotate 90: ", "0 or 180" },
	{ "", "--module=x", "--module x: ", "cfag14432c" },
	{ "", "--refresh=-1", "--refresh -1: ", "from 0 to" },
	{ "", "--refresh=1.5", "--refresh 1.5: ", "whole number" },
	{ "", "--refresh=4294967297", "--refresh 4294967297: ", "whole number" },
	{ "", "--size=128", "--size 128: ", "128x64" },
	{ "", "--size=192x64", "--size 192x64: ", "cannot address" },
	{ "", "--controller=t6963c", "--controller t6963c: ", "set size" },
	{ "", "--cell-width=6", "--cell-width 6: ", "8 would work" },
	{ "", "--ram=8", "--ram 8: ", "leave ram out" },
	{ "module = nhd-240128wg", "--ram=4", "--ram 4: ", "8 would work" },
	{ "module = nhd-240128wg", "--ram=32", "--ram 32: ", "4 or 8" },
	{ "", "--font=/a.ttf", "--font /a.ttf: ", "NAME=PATH" },
	{ "", "--font=a=/a.ttf:12px", "12px: ", "PIXELS" },
	{ "", "--listen=7920", "--listen 7920: ", "127.0.0.1:7920" },
	{ "", "--listen=*:80", "--listen *:80: ", "0.0.0.0:80" },
	{ "", "--listen=127.1:80", "--listen 127.1:80: ", "127.0.0.1:80" },
	{ "", "--listen=::1:80", "--listen ::1:80: ", "[::1]:80" },
	{ "", "--listen=localhost:65536", "65536: ", "1 to 65535" },
	{ "", "--listen=/run/s", "--listen /run/s: ", "unix:/run/s" },
	{ "", "--http=yes", "--http yes: ", "a host and a port" },
	{ "", "--socket-mode=0680", "--socket-mode 0680: ", "octal" },
	{ "", "--tls-cert=/c", "--tls-cert /c: ", "tls-key" },
	{ "", "--backend=gpiod", "pins is not set: ", "PIN=LINE" },
	{ "module = cfag14432c\ncontroller = t6963c", NULL, ":2: controller = t6963c: ", "either" },
	{ "size = 128x64\nmodule = cfag14432c", NULL, ":1: size = 128x64: ", "either" },
	{ "rom = big5", "--module=nhd-240128wg", ":1: rom = big5: ", "none would work" },
	{ SERIAL "read = yes", NULL, ":3: read = yes: ", "set read to no" },
};

START_TEST(a_refusal_names_the_culprit_and_what_would_work)
{
	struct reason reason;
	const char *culprit;

	ck_assert_ptr_null(try_load(refusals[_i].text, FLAGS(refusals[_i].flag), &reason));
	culprit = strstr(reason.text, refusals[_i].culprit);
	ck_assert_msg(culprit &&
			      strstr(culprit + strlen(refusals[_i].culprit), refusals[_i].advice),
		      "%s", reason.text);
}
END_TEST

START_TEST(a_long_value_leaves_room_for_the_advice)
{
	for (size_t i = 0; i < setting_count(); i++) {
		const char *name = setting_at(i)->name;
		struct reason reason = { "" };
		char text[4096];

		snprintf(text, sizeof(text), "%s = %03000d!", name, 0);
		settings_free(try_load(text, NULL, &reason));
		ck_assert_msg(strlen(reason.text) < sizeof(reason.text) - 1, "%s", reason.text);
	}
}
END_TEST

START_TEST(lists_have_a_limit)
{
	char listeners[2048] = "", fonts[2048] = "";
	struct reason reason;

	for (int i = 0; i < 33; i++) {
		sprintf(strchr(listeners, '\0'), "listen = unix:/%d\n", i);
		sprintf(strchr(fonts, '\0'), "font = f%d=/f\n", i);
	}
	ck_assert_ptr_null(try_load(listeners, NULL, &reason));
	ck_assert_ptr_nonnull(strstr(reason.text, ":33: listen = unix:/32: expected at most 32"));
	ck_assert_ptr_null(try_load(fonts, NULL, &reason));
	ck_assert_ptr_nonnull(strstr(reason.text, ":33: font = f32=/f: expected at most 32"));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("settings", &tests);

	tcase_add_checked_fixture(tests, clear_environment, NULL);
	tcase_add_test(tests, defaults_are_the_emulator_on_loopback);
	tcase_add_test(tests, every_key_reaches_its_field);
	tcase_add_loop_test(tests, spellings_of_a_file_mean_the_same, 0, ARRAY_SIZE(spellings));
	tcase_add_test(tests, comment_marks_inside_a_value_are_kept);
	tcase_add_test(tests, no_length_of_line_is_cut);
	tcase_add_test(tests, pins_add_up_over_lines);
	tcase_add_test(tests, flags_win_and_the_last_of_them);
	tcase_add_test(tests, flags_replace_the_listeners_and_pins_of_the_file);
	tcase_add_test(tests, a_flag_replaces_only_the_font_of_its_name);
	tcase_add_loop_test(tests, the_module_follows_from_its_name_or_its_layout, 0,
			    ARRAY_SIZE(modules));
	tcase_add_test(tests, relative_paths_start_from_the_file_but_not_in_flags);
	tcase_add_test(tests, the_environment_gives_the_default_folders);
	tcase_add_loop_test(tests, a_refusal_names_the_culprit_and_what_would_work, 0,
			    ARRAY_SIZE(refusals));
	tcase_add_test(tests, a_long_value_leaves_room_for_the_advice);
	tcase_add_test(tests, lists_have_a_limit);
	return suite;
}
