/* The emulated T6963C: its bus, status and the commands that move bytes. */
#include "backends/clock.h"
#include "tests/sim/fixture.h"

#define STATUS_READY_BITS 0x0f
#define STATUS_AIMED_OUTSIDE 0x40

static const struct {
	uint8_t write, read;
	int step;
} accesses[] = { { 0xc0, 0xc1, 1 }, { 0xc2, 0xc3, -1 }, { 0xc4, 0xc5, 0 } };

static struct host start_with_narrow_cells(void)
{
	struct host host = t6963c_host();

	host.config.cell_width = 6;
	start(&host);
	return host;
}

START_TEST(either_strobe_writes)
{
	struct host host = t6963c_host();
	struct sim_counts counts;

	host.strobes_with_ce = _i;
	start(&host);
	play(&host, "D 29 00; C 24; D a5; C c0");
	ck_assert_uint_eq(dots_at(&host, 8, 1, 8), 0xa5);
	counts = take_counts(&host);
	ck_assert_uint_eq(counts.writes, 5);
	ck_assert_uint_eq(counts.commands, 2);
	ck_assert_uint_eq(counts.faults, 0);
	finish(&host);
}
END_TEST

START_TEST(strobes_are_ignored_while_ce_is_high)
{
	struct host host = start_t6963c();

	play(&host, "+0 ce=1; D a5; C c0; +0 ce=0");
	ck_assert_uint_eq(take_counts(&host).writes, 0);
	finish(&host);
}
END_TEST

START_TEST(only_the_last_operands_count)
{
	struct host host = start_t6963c();

	play(&host, "D ff ff 01 00; C 24; D ff a5; C c0");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x00a5);
	finish(&host);
}
END_TEST

START_TEST(write_steps_the_pointer)
{
	struct host host = start_t6963c();

	play(&host, "D 01 00; C 24; D 0f");
	host_send(&host, false, accesses[_i].write);
	play(&host, "C ff");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 24), 0x000f00 | 0x80 << 8 * (1 - accesses[_i].step));
	finish(&host);
}
END_TEST

START_TEST(read_steps_the_pointer)
{
	struct host host = start_t6963c();

	play(&host, "C b0; D 0a 0b 0c; C b2; D 01 00; C 24");
	host_send(&host, false, accesses[_i].read);
	ck_assert_uint_eq(host_read_data(&host), 0x0b);
	play(&host, "C c5");
	ck_assert_uint_eq(host_read_data(&host), 0x0b + accesses[_i].step);
	finish(&host);
}
END_TEST

START_TEST(auto_write_runs_across_rows_until_either_ending)
{
	struct host host = start_t6963c();

	play(&host, "D 27 00; C 24 b0; D ff 12 34");
	host_send(&host, false, 0xb2 + _i);
	play(&host, "D 56; C c0");
	ck_assert_uint_eq(dots_at(&host, 0, 1, 24), 0x123456);
	finish(&host);
}
END_TEST

START_TEST(auto_read_needs_no_dummy_byte)
{
	struct host host = start_t6963c();

	play(&host, "C b0; D 01 02 03; C b2; D 00 00; C 24 b1");
	ck_assert_uint_eq(host_read_data(&host), 1);
	ck_assert_uint_eq(host_read_data(&host), 2);
	play(&host, "C b2 c5");
	ck_assert_uint_eq(host_read_data(&host), 3);
	finish(&host);
}
END_TEST

START_TEST(bits_are_set_and_cleared_from_the_right)
{
	struct host host = start_t6963c();

	host_send(&host, false, 0xf8 + _i);
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x100 << _i);
	play(&host, "D ff; C c4");
	host_send(&host, false, 0xf0 + _i);
	ck_assert_uint_eq(dots_at(&host, 0, 0, 8), 0xff ^ 1 << _i);
	finish(&host);
}
END_TEST

START_TEST(status_says_what_may_come_next)
{
	struct host host = start_t6963c();

	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x03);
	play(&host, "C b0");
	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x08);
	play(&host, "C b2 b1");
	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x04);
	play(&host, "C b2 b2");
	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x03);
	finish(&host);
}
END_TEST

START_TEST(status_shows_the_blink_phase)
{
	struct host host = start_t6963c();

	host.now_ns = 10 * NS_PER_S;
	ck_assert_uint_eq(host_read_status(&host), 0xa3);
	host.now_ns += 500 * NS_PER_MS;
	ck_assert_uint_eq(host_read_status(&host), 0x23);
	finish(&host);
}
END_TEST

static const struct {
	bool data;
	uint8_t byte;
	int busy_ns;
} busy_times[] = { { true, 0x24, 4100 }, { false, 0x80, 8200 }, { false, 0x24, 130000 } };

START_TEST(busy_lasts_as_long_as_on_the_slowest_chip)
{
	struct host host = start_t6963c();

	play(&host, "D 00 00");
	host_put(&host, busy_times[_i].data, busy_times[_i].byte);
	host.now_ns += busy_times[_i].busy_ns - 1600;
	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x00);
	ck_assert_uint_eq(host_read_status(&host) & STATUS_READY_BITS, 0x03);
	finish(&host);
}
END_TEST

START_TEST(peek_fetches_both_layers_combined)
{
	struct host host = start_with_narrow_cells();

	play(&host, "D 01 18; C 24; D 21; C c0; D 01 00; C 24; D c3; C c4 e0");
	ck_assert_uint_eq(host_read_status(&host) & STATUS_AIMED_OUTSIDE, 0);
	ck_assert_uint_eq(host_read_data(&host), 0x10 | 0x03);
	finish(&host);
}
END_TEST

START_TEST(peek_or_copy_outside_the_graphics_shows_in_the_status)
{
	struct host host = start_with_narrow_cells();

	play(&host, "D 00 14; C 24");
	host_send(&host, false, _i ? 0xe8 : 0xe0);
	ck_assert_uint_eq(host_read_status(&host) & STATUS_AIMED_OUTSIDE, STATUS_AIMED_OUTSIDE);
	play(&host, "D ff 13; C 24 e0");
	ck_assert_uint_eq(host_read_status(&host) & STATUS_AIMED_OUTSIDE, 0);
	finish(&host);
}
END_TEST

START_TEST(copy_turns_one_row_of_text_into_graphics)
{
	struct host host = start_with_narrow_cells();

	/* U+20A7, whose look-alike has dots in two rows. */
	play(&host, "D 27 18; C 24; D 7e; C c0; D 00 00; C 24 e8 98");
	ck_assert_uint_eq(dots_at(&host, 234, 0, 6), 0xa7 >> 2);
	ck_assert_uint_eq(dots_at(&host, 234, 1, 6), 0);
	finish(&host);
}
END_TEST

START_TEST(reset_blanks_the_glass_and_keeps_all_else)
{
	struct host host = start_t6963c();

	play(&host, "C b0; D 12; +0 reset=0; +1540 reset=1; +40000000");
	ck_assert_uint_eq(count_dots(&host), 0);
	play(&host, "D 34; C b2 98");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x1234);
	finish(&host);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("sim-t6963c-commands", &tests);

	tcase_add_loop_test(tests, either_strobe_writes, 0, 2);
	tcase_add_test(tests, strobes_are_ignored_while_ce_is_high);
	tcase_add_test(tests, only_the_last_operands_count);
	tcase_add_loop_test(tests, write_steps_the_pointer, 0, ARRAY_SIZE(accesses));
	tcase_add_loop_test(tests, read_steps_the_pointer, 0, ARRAY_SIZE(accesses));
	tcase_add_loop_test(tests, auto_write_runs_across_rows_until_either_ending, 0, 2);
	tcase_add_test(tests, auto_read_needs_no_dummy_byte);
	tcase_add_loop_test(tests, bits_are_set_and_cleared_from_the_right, 0, 8);
	tcase_add_test(tests, status_says_what_may_come_next);
	tcase_add_test(tests, status_shows_the_blink_phase);
	tcase_add_loop_test(tests, busy_lasts_as_long_as_on_the_slowest_chip, 0,
			    ARRAY_SIZE(busy_times));
	tcase_add_test(tests, peek_fetches_both_layers_combined);
	tcase_add_loop_test(tests, peek_or_copy_outside_the_graphics_shows_in_the_status, 0, 2);
	tcase_add_test(tests, copy_turns_one_row_of_text_into_graphics);
	tcase_add_test(tests, reset_blanks_the_glass_and_keeps_all_else);
	return suite;
}
