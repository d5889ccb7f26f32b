#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "backends/gpio/find.h"
#include "backends/wiring.h"
#include "common/array.h"
#include "tests/support/suite.h"

#define HIGH_DATA "d4=24,d5=25,d6=26,d7=27"
#define DATA "d0=20,d1=21,d2=22,d3=23," HIGH_DATA
#define ST7920 "st7920-128x64"
#define T6963C "nhd-240128wg"

static struct module module_named(const char *name)
{
	struct module module;
	struct reason reason;

	ck_assert_int_eq(module_init(&module, module_model_find(name), 8, &reason), 0);
	return module;
}

static void complete(struct wiring *wiring, const char *name)
{
	struct module module = module_named(name);
	struct reason reason;
	const char *setting;

	ck_assert_msg(wiring_complete(wiring, &module, &setting, &reason) == 0, "%s", reason.text);
}

START_TEST(pins_are_offsets_or_names_and_may_be_inverted)
{
	struct wiring wiring = { 0 };
	struct reason reason;

	ck_assert_int_eq(wiring_parse_pins(&wiring, " RS = 17, e=GPIO27,", &reason), 0);
	ck_assert_int_eq(wiring_parse_pins(&wiring, "backlight=! PIN 4", &reason), 0);

	ck_assert_uint_eq(wiring.wired, SIGNAL_BIT(SIGNAL_RS) | SIGNAL_BIT(SIGNAL_E) |
						SIGNAL_BIT(SIGNAL_BACKLIGHT));
	ck_assert_uint_eq(wiring.inverted, SIGNAL_BIT(SIGNAL_BACKLIGHT));
	ck_assert_int_eq(gpio_parse_offset(wiring.lines[SIGNAL_RS]), 17);
	ck_assert_int_eq(gpio_parse_offset(wiring.lines[SIGNAL_E]), -1);
	ck_assert_str_eq(wiring.lines[SIGNAL_E], "GPIO27");
	ck_assert_str_eq(wiring.lines[SIGNAL_BACKLIGHT], "PIN 4");
}
END_TEST

START_TEST(every_signal_has_a_name_that_leads_back_to_it)
{
	struct wiring wiring = { 0 };
	struct reason reason;
	char list[32];

	snprintf(list, sizeof(list), "%s=1", wiring_pin_name(_i));
	ck_assert_int_eq(wiring_parse_pins(&wiring, list, &reason), 0);
	ck_assert_uint_eq(wiring.wired, SIGNAL_BIT(_i));
}
END_TEST

static const struct {
	const char *list, *complaint;
} bad_lists[] = {
	{ "rs=1,17", "\"17\" is not PIN=LINE" },
	{ "rs=1,en=2", "no pin \"en\"; the pins are d0, " },
	{ "=2", "no pin \"\"" },
	{ "rs=1,e=", "the line of e is \"\"" },
	{ "e=!", "the line of e is \"\"" },
	{ "e=a-name-of-thirty-two-characters!", "up to 31 characters" },
	{ "e=chip:a-name-of-thirty-two-characters!", "up to 31 characters" },
	{ "rs=1 e=2", "put a comma between pins" },
	{ "rs=1,e=2,rs=3", "rs is given twice" },
	{ "rs=7,e=!07", "rs and e are both on line 07" },
	{ "rs=GPIO7,e=GPIO7", "rs and e are both on line GPIO7" },
};

START_TEST(a_bad_list_says_why_and_adds_nothing)
{
	struct wiring wiring = { 0 };
	struct reason reason;

	ck_assert_int_eq(wiring_parse_pins(&wiring, bad_lists[_i].list, &reason), -EINVAL);
	ck_assert_msg(strstr(reason.text, bad_lists[_i].complaint), "%s", reason.text);
	ck_assert_uint_eq(wiring.wired, 0);
}
END_TEST

static const struct {
	const char *module;
	struct wiring wiring;
	const char *pins, *setting, *complaint;
} bad_wirings[] = {
	{ ST7920, { .bus = BUS_PARALLEL8 }, "", "pins", "also needs d0, d1," },
	{ ST7920, { .bus = BUS_PARALLEL8 }, "rs=1," DATA, "pins", "also needs e;" },
	{ ST7920, { .bus = BUS_PARALLEL8 }, "rs=1,e=2," HIGH_DATA, "pins", "suit bus parallel4" },
	{ ST7920, { .bus = BUS_PARALLEL8 }, "sid=1,sclk=2,cs=3", "pins", "suit bus serial" },
	{ ST7920, { .bus = BUS_PARALLEL4 }, "rs=1,e=2," DATA, "pins", "not use d0, d1, d2, d3;" },
	{ T6963C, { .bus = BUS_PARALLEL8 }, "rs=1,wr=2," DATA, "pins", "does not use rs;" },
	{ ST7920, { .bus = BUS_SPI, .spi_device = "x" }, "sid=1", "pins", "does not use sid;" },
	{ ST7920, { .bus = BUS_SPI }, "cs=1", "bus", "needs spi-device" },
	{ ST7920, { .spi_device = "x" }, "", "spi-device", "set bus to spi" },
	{ T6963C, { .bus = BUS_PARALLEL4 }, "", "bus", "use parallel8" },
	{ "cfag14432c", { .bus = BUS_SERIAL }, "sid=1,sclk=2", "bus", "no PSB pin" },
	{ ST7920, { .read = true }, "rs=1,e=2," DATA, "read", "needs the pin rw" },
	{ T6963C, { .read = true }, "cd=1,wr=2," DATA, "read", "needs the pin rd" },
	{ ST7920, { .bus = BUS_SERIAL, .read = true }, "sid=1,sclk=2", "read", "cannot be read" },
	{ T6963C, { .byte_us = 65536 }, "cd=1,wr=2," DATA, "byte-us", "1 to 65535" },
	{ T6963C, { .command_us = -1 }, "cd=1,wr=2," DATA, "command-us", "1 to 65535" },
};

START_TEST(a_wiring_that_cannot_work_names_the_setting_and_the_cure)
{
	struct module module = module_named(bad_wirings[_i].module);
	struct wiring wiring = bad_wirings[_i].wiring;
	struct reason reason;
	const char *setting;

	wiring.backend = BACKEND_GPIOD;
	ck_assert_int_eq(wiring_parse_pins(&wiring, bad_wirings[_i].pins, &reason), 0);
	ck_assert_int_eq(wiring_complete(&wiring, &module, &setting, &reason), -EINVAL);
	ck_assert_str_eq(setting, bad_wirings[_i].setting);
	ck_assert_msg(strstr(reason.text, bad_wirings[_i].complaint), "%s", reason.text);
}
END_TEST

START_TEST(waits_default_to_the_safe_figures)
{
	struct wiring st7920 = { 0 }, t6963c = { 0 }, chosen = { .byte_us = 30 };

	complete(&st7920, ST7920);
	complete(&t6963c, T6963C);
	complete(&chosen, ST7920);
	ck_assert(st7920.byte_us == 85 && st7920.command_us == 85);
	ck_assert(t6963c.byte_us == 10 && t6963c.command_us == 150);
	ck_assert(chosen.byte_us == 30 && chosen.command_us == 85);
}
END_TEST

static const struct {
	int width, height, cell_width;
	int ram_kib, byte_us, command_us;
} unlisted[] = {
	{ 240, 128, 8, 8, 10, 150 }, { 224, 128, 8, 4, 10, 150 }, { 232, 128, 8, 8, 10, 150 },
	{ 240, 64, 6, 4, 20, 300 },  { 128, 64, 8, 4, 20, 300 },  { 240, 48, 8, 4, 27, 400 },
};

START_TEST(a_t6963cs_waits_and_ram_follow_its_glass)
{
	struct wiring wiring = { 0 };
	struct module module;
	struct reason reason;
	const char *setting;

	ck_assert_int_eq(module_init_custom(&module, &t6963c_controller, unlisted[_i].width,
					    unlisted[_i].height, unlisted[_i].cell_width, &reason),
			 0);
	ck_assert_int_eq(wiring_complete(&wiring, &module, &setting, &reason), 0);
	ck_assert_int_eq(module.ram_kib, unlisted[_i].ram_kib);
	ck_assert_int_eq(wiring.byte_us, unlisted[_i].byte_us);
	ck_assert_int_eq(wiring.command_us, unlisted[_i].command_us);
}
END_TEST

START_TEST(an_emulator_gets_the_pins_that_its_module_has)
{
	struct wiring plain = { 0 }, reading = { .read = true };
	uint32_t common = SIGNALS_DATA | SIGNAL_BIT(SIGNAL_BACKLIGHT);

	complete(&plain, "cfag14432c");
	complete(&reading, T6963C);
	ck_assert_uint_eq(plain.wired, common | SIGNAL_BIT(SIGNAL_RS) | SIGNAL_BIT(SIGNAL_E));
	ck_assert_uint_eq(reading.wired, common | SIGNAL_BIT(SIGNAL_CD) | SIGNAL_BIT(SIGNAL_WR) |
						 SIGNAL_BIT(SIGNAL_RD) | SIGNAL_BIT(SIGNAL_RESET));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("wiring", &tests);

	tcase_add_test(tests, pins_are_offsets_or_names_and_may_be_inverted);
	tcase_add_loop_test(tests, every_signal_has_a_name_that_leads_back_to_it, 0, SIGNAL_COUNT);
	tcase_add_loop_test(tests, a_bad_list_says_why_and_adds_nothing, 0, ARRAY_SIZE(bad_lists));
	tcase_add_loop_test(tests, a_wiring_that_cannot_work_names_the_setting_and_the_cure, 0,
			    ARRAY_SIZE(bad_wirings));
	tcase_add_test(tests, waits_default_to_the_safe_figures);
	tcase_add_loop_test(tests, a_t6963cs_waits_and_ram_follow_its_glass, 0,
			    ARRAY_SIZE(unlisted));
	tcase_add_test(tests, an_emulator_gets_the_pins_that_its_module_has);
	return suite;
}
