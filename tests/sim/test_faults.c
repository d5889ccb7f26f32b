/* Every fault that the emulator reports, and the nearest thing to it that is no fault. */
#include <stdio.h>
#include <string.h>

#include "tests/sim/fixture.h"

enum setup { ST7920, NIBBLES, SERIAL, SHIFTED, T6963C };

static struct host start_setup(enum setup setup)
{
	struct host host = setup == T6963C ? t6963c_host() : st7920_host(BUS_PARALLEL8);

	if (setup == NIBBLES)
		host.config.bus = BUS_PARALLEL4;
	if (setup == SERIAL)
		host.config.bus = BUS_SERIAL;
	host.config.has_shifter = setup == SHIFTED;
	start(&host);
	return host;
}

static void expect_fault(struct host *host, const char *message, bool sequence)
{
	struct sim_counts counts = take_counts(host);

	ck_assert_msg(strstr(counts.first_fault, message), "\"%s\" is not about \"%s\"",
		      counts.first_fault, message);
	ck_assert_uint_eq(counts.faults, 1);
	ck_assert_uint_eq(counts.sequence_faults, sequence);
}

/* The gap is the time between the last event of before and the first of after. */
static const struct minimum {
	enum setup setup;
	int gap_ns;
	const char *before, *after, *message;
} minimums[] = {
	{ NIBBLES, 1000, "+0 data=80; +50 e=1; +200 e=0", "e=1", "E cycle" },
	{ ST7920, 140, "+0 e=1", "e=0", "E high" },
	{ ST7920, 10, "+0 rs=1", "e=1", "RS and R/W set-up" },
	{ ST7920, 10, "+0 data=z rw=1", "e=1", "RS and R/W set-up" },
	{ ST7920, 20, "+0 e=1; +500 e=0", "rs=1", "RS and R/W hold" },
	{ ST7920, 40, "+0 e=1; +500 data=80", "e=0", "data set-up" },
	{ ST7920, 20, "+0 e=1; +500 e=0", "data=80", "data hold" },
	{ ST7920, 100, "+0 data=z rw=1; +50 e=1", "sample", "read delay" },
	{ ST7920, 100, "+0 data=z rw=1; +50 e=1; +500 e=0", "data=00", "both drive" },
	{ ST7920, 10000, "+0 reset=0", "reset=1", "reset pulse" },
	{ ST7920, 82500, "+0 e=1; +500 e=0", "e=1; +500 e=0", "while busy" },
	{ SERIAL, 200, "+0 sclk=1", "sclk=0", "SCLK high" },
	{ SERIAL, 200, "+0 sclk=1; +500 sclk=0", "sclk=1", "SCLK low" },
	{ SERIAL, 40, "+0 sid=1", "sclk=1", "SID set-up" },
	{ SERIAL, 40, "+0 sclk=1", "sid=1", "SID hold" },
	{ SERIAL, 60, "+0 cs=0; +500 cs=1", "sclk=1", "CS set-up" },
	{ SERIAL, 60, "+0 sclk=1", "cs=0", "CS hold" },
	{ T6963C, 80, "+0 cd=0; +500 wr=0", "wr=1", "strobe width" },
	{ T6963C, 100, "+0 wr=0; +500 cd=0", "wr=1", "C/D set-up" },
	{ T6963C, 10, "+0 cd=0 wr=0; +500 wr=1", "cd=1", "C/D hold" },
	{ T6963C, 80, "+0 cd=0 wr=0; +500 data=55", "wr=1", "data set-up" },
	{ T6963C, 40, "+0 cd=0 wr=0; +500 wr=1", "data=55", "data hold" },
	{ T6963C, 150, "+0 data=z rd=0", "sample", "read delay" },
	{ T6963C, 50, "+0 data=z rd=0; +500 rd=1", "data=00", "both drive" },
	{ T6963C, 1540, "+0 reset=0", "reset=1", "reset pulse" },
	{ T6963C, 39999500, "+0 cd=0 reset=0; +1540 reset=1", "wr=0; +500 wr=1", "while busy" },
	{ T6963C, 3600, "+0 cd=0 wr=0; +500 wr=1", "wr=0; +500 wr=1", "while busy" },
};

static struct host play_with_gap(const struct minimum *minimum, int gap_ns)
{
	struct host host = start_setup(minimum->setup);
	char trace[128];

	snprintf(trace, sizeof(trace), "%s; +%d %s", minimum->before, gap_ns, minimum->after);
	play(&host, trace);
	return host;
}

START_TEST(minimum_time_is_exact)
{
	struct host host = play_with_gap(&minimums[_i], minimums[_i].gap_ns);

	finish(&host);
	host = play_with_gap(&minimums[_i], minimums[_i].gap_ns - 1);
	expect_fault(&host, minimums[_i].message, false);
	finish(&host);
}
END_TEST

struct mistake {
	enum setup setup;
	const char *trace, *message;
};

static const struct mistake mistakes[] = {
	{ ST7920, "+0 rw=1; +50 e=1; +500 data=01", "the host and the module both drive" },
	{ T6963C, "+0 rd=0", "the host and the module both drive" },
	{ SHIFTED, "+0 dir=0", "the host and the level shifter both drive" },
	{ SHIFTED, "+0 data=z rw=1; +50 e=1", "the level shifter and the module both drive" },
	{ SHIFTED, "+0 sample", "level shifter faces the module" },
	{ ST7920, "+0 sample", "outside a read" },
	{ T6963C, "+0 sample", "outside a read" },
	{ ST7920, "+0 rs=1 d3=z; +50 e=1; +500 e=0", "nothing drives the data" },
	{ T6963C, "+0 cd=0 data=z wr=0; +500 wr=1", "nothing drives the data" },
	{ ST7920, "+0 reset=0; C 0c", "reset is low" },
	{ T6963C, "+0 reset=0; C 90", "reset is low" },
	{ ST7920, "+0 e=1; +50 rs=1", "while E was high" },
	{ ST7920, "+0 data=z e=1; +50 rw=1", "while E was high" },
	{ ST7920, "+0 e=1; +500 e=0; +50 data=z rs=1 rw=1; +2000 e=1", "while busy" },
	{ ST7920, "C 34 08", "sleep" },
	{ SERIAL, "+0 cs=0; +500 sclk=1", "CS was low" },
	{ T6963C, "+0 data=z wr=0; +500 rd=0; +500 rd=1; +500 wr=1", "low together" },
	{ T6963C, "D 00; C 24", "has 1 of its 2 operands" },
	{ T6963C, "D 00; C c0 c0", "has 0 of its 1 operands" },
	{ T6963C, "C b0 90", "in auto mode" },
	{ T6963C, "C b1 b0", "in auto mode" },
	{ T6963C, "C b1; D 00", "written in auto read mode" },
	{ T6963C, "+0 cd=0 data=z rd=0; +500 rd=1", "nothing to fetch" },
	{ T6963C, "C c1 80; +0 cd=0 data=z rd=0; +500 rd=1", "nothing to fetch" },
	{ T6963C, "D ff 1f; C 24 b0; D 00 00", "address 2000 is past" },
	{ T6963C, "D 00 20; C 24 c1", "address 2000 is past" },
	{ T6963C, "D 04 00; C 22", "CG RAM at 2000 is past" },
	{ T6963C, "C e0", "needs both areas to be 32" },
	{ T6963C, "+0 fs=1; C 84 e8", "copy in attribute mode" },
};

START_TEST(mistake_is_a_fault)
{
	struct host host = start_setup(mistakes[_i].setup);

	play(&host, mistakes[_i].trace);
	expect_fault(&host, mistakes[_i].message, false);
	finish(&host);
}
END_TEST

static const struct mistake wrong_orders[] = {
	{ ST7920, "C 00", "undefined instruction 00" },
	{ ST7920, "C c0", "undefined instruction C0" },
	{ ST7920, "C 34 10", "undefined instruction 10" },
	{ ST7920, "C 34 80 34", "after half a GDRAM address" },
	{ ST7920, "C 34 80; D 00", "data after half a GDRAM address" },
	{ ST7920, "C 34 80 80 81 80; D 00 00", "a GDRAM address with no data" },
	{ ST7920, "C 34 80 80; D 00; C 80", "half a word" },
	{ ST7920, "D 41; C 80", "half a word" },
	{ ST7920, "C 34 c0", "Y is 64" },
	{ ST7920, "C 34 80 90", "X is 16" },
	{ ST7920, "+0 reset=0; +10000 reset=1; D 41", "no address" },
	{ ST7920, "C 34; D 41", "DDRAM data while RE = 1" },
	{ ST7920, "C 40 34; D 41", "CGRAM data while RE = 1" },
	{ ST7920, "C 34 80 80; D 00 00; C 30; D 00", "GDRAM data while RE = 0" },
	{ ST7920, "C 34 40", "while SR = 0" },
	{ ST7920, "C 34 03 30 40", "while SR = 1" },
	{ NIBBLES, "N 4; +0 rs=1; +50 e=1; +500 e=0", "between the nibbles" },
	{ NIBBLES, "N 4; +0 data=z rw=1; +50 e=1; +500 e=0", "between the nibbles" },
	{ T6963C, "D 0b 0c; C 42", "graphic layer ends at 2000" },
	{ T6963C, "C 98; D 00 1f; C 40 9c", "text layer ends at 2175" },
};

START_TEST(wrong_order_is_a_sequence_fault)
{
	struct host host = start_setup(wrong_orders[_i].setup);

	play(&host, wrong_orders[_i].trace);
	expect_fault(&host, wrong_orders[_i].message, true);
	finish(&host);
}
END_TEST

static const struct {
	uint8_t bytes[5];
	bool sequence;
	const char *message;
} bad_frames[] = {
	{ { 0xf9 }, true, "padding" },
	{ { 0xf8, 0x81 }, true, "padding" },
	{ { 0xf8, 0x80, 0x08 }, true, "padding" },
	{ { 0xfc }, false, "read" },
	{ { 0xfa, 0x40, 0x10, 0x40, 0x20 }, false, "while busy" },
	{ { 0xf8, 0x80, 0x00, 0x00, 0x00 }, true, "zeros while busy" },
};

START_TEST(bad_serial_frame_is_a_fault)
{
	struct host host = start_setup(SERIAL);

	sim_shift(host.sim, bad_frames[_i].bytes, sizeof(bad_frames[_i].bytes), 1000000,
		  host.now_ns);
	expect_fault(&host, bad_frames[_i].message, bad_frames[_i].sequence);
	finish(&host);
}
END_TEST

START_TEST(st7920_is_off_limits_for_40_ms)
{
	struct host host = st7920_host(BUS_PARALLEL8);

	ck_assert_int_eq(host_power_up(&host), 0);
	play(&host, "0 rs=0 data=0c; 39999000 e=1");
	play(&host, _i ? "40000000 e=0" : "39999999 e=0");
	if (!_i)
		expect_fault(&host, "first 40 ms", false);
	ck_assert((count_dots(&host) > 0) == _i);
	finish(&host);
}
END_TEST

START_TEST(write_while_busy_is_dropped)
{
	struct host host = start_setup(_i ? T6963C : ST7920);

	play(&host, _i ? "C b0" : "");
	host_put(&host, true, 0x41);
	host_send(&host, true, 0x42);
	host_send(&host, true, 0x43);
	expect_fault(&host, "while busy", false);
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x4143);
	finish(&host);
}
END_TEST

static const char *const unset_layers[] = { "D 00 00; C 40 94", "D 1e 00; C 41 94",
					    "D 00 00; C 42 98", "D 1e 00; C 43 98" };

START_TEST(layer_needs_its_home_and_its_area)
{
	struct host host = t6963c_host();

	power_up(&host);
	play(&host, unset_layers[_i]);
	expect_fault(&host, "before its home and area are set", true);
	finish(&host);
}
END_TEST

START_TEST(t6963c_knows_exactly_its_commands)
{
	struct host host = start_setup(T6963C);
	int known = 0;

	for (int code = 0; code < 256; code++) {
		struct sim_counts counts;

		play(&host, "C b2; D 00 00");
		take_counts(&host);
		host_send(&host, false, code);
		counts = take_counts(&host);

		known += !strstr(counts.first_fault, "undefined");
	}
	/* Registers, control words, modes, display, cursor, auto, data, peek and copy, bits. */
	ck_assert_int_eq(known, 3 + 4 + 8 + 16 + 8 + 4 + 6 + 2 + 16);
	finish(&host);
}
END_TEST

START_TEST(first_fault_is_kept_and_all_are_counted)
{
	struct host host = start_t6963c();
	struct sim_counts counts;

	play(&host, "D 00 00; C 23 d0");
	counts = take_counts(&host);
	ck_assert_str_eq(counts.first_fault, "undefined command 23");
	ck_assert_uint_eq(counts.faults, 2);
	finish(&host);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("sim-faults", &tests);

	tcase_add_loop_test(tests, minimum_time_is_exact, 0, ARRAY_SIZE(minimums));
	tcase_add_loop_test(tests, mistake_is_a_fault, 0, ARRAY_SIZE(mistakes));
	tcase_add_loop_test(tests, wrong_order_is_a_sequence_fault, 0, ARRAY_SIZE(wrong_orders));
	tcase_add_loop_test(tests, bad_serial_frame_is_a_fault, 0, ARRAY_SIZE(bad_frames));
	tcase_add_loop_test(tests, st7920_is_off_limits_for_40_ms, 0, 2);
	tcase_add_loop_test(tests, write_while_busy_is_dropped, 0, 2);
	tcase_add_loop_test(tests, layer_needs_its_home_and_its_area, 0, ARRAY_SIZE(unset_layers));
	tcase_add_test(tests, t6963c_knows_exactly_its_commands);
	tcase_add_test(tests, first_fault_is_kept_and_all_are_counted);
	return suite;
}
