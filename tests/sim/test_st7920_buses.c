/* The emulated ST7920: its buses, reads and busy times. */
#include "backends/clock.h"
#include "tests/sim/fixture.h"

static const enum bus_kind buses[] = { BUS_PARALLEL8, BUS_PARALLEL4, BUS_SERIAL, BUS_SPI };

#define PARALLEL_BUSES 2
#define NIBBLE_RULES 3

static struct host start_on(enum bus_kind bus)
{
	struct host host = st7920_host(bus);

	start(&host);
	return host;
}

static struct host power_up_with_rule(enum sim_nibble_rule rule)
{
	struct host host = st7920_host(BUS_PARALLEL4);

	host.config.nibble_rule = rule;
	power_up(&host);
	return host;
}

static bool takes_text(struct host *host)
{
	play(host, "C 20 20 0c 06 01; D 41 42");
	return character_at(host, 0, 0) == 'A' && character_at(host, 0, 1) == 'B';
}

static void shift(struct host *host, const char *bytes, size_t count)
{
	host->now_ns = sim_shift(host->sim, (const uint8_t *)bytes, count, 188000, host->now_ns);
}

START_TEST(every_bus_carries_and_counts_bytes)
{
	struct host host = start_on(buses[_i]);
	struct sim_counts counts;

	play(&host, "C 91; D 41 7e");
	ck_assert_uint_eq(dots_at(&host, 16, 16, 16), 0x417e);
	counts = take_counts(&host);
	ck_assert_uint_eq(counts.writes, 3);
	ck_assert_uint_eq(counts.commands, 1);
	ck_assert_uint_eq(counts.faults, 0);
	ck_assert_uint_eq(take_counts(&host).writes, 0);
	finish(&host);
}
END_TEST

START_TEST(status_is_the_busy_flag_and_the_counter)
{
	struct host host = start_on(buses[_i]);

	host_put(&host, false, 0x9b);
	ck_assert_uint_eq(host_read_status(&host), 0x80 | 0x1b);
	host.now_ns += 83 * NS_PER_US;
	ck_assert_uint_eq(host_read_status(&host), 0x1b);
	ck_assert_uint_eq(take_counts(&host).reads, 2);
	finish(&host);
}
END_TEST

static const struct {
	bool data;
	uint8_t byte;
	int busy_us;
} busy_times[] = { { true, 0x01, 83 }, { false, 0x02, 83 }, { false, 0x01, 1840 } };

START_TEST(busy_lasts_as_long_as_on_the_slowest_chip)
{
	struct host host = start_st7920();

	host_put(&host, busy_times[_i].data, busy_times[_i].byte);
	host.now_ns += (busy_times[_i].busy_us - 3) * NS_PER_US;
	ck_assert_uint_eq(host_read_status(&host), 0x80);
	ck_assert_uint_eq(host_read_status(&host), 0x00);
	finish(&host);
}
END_TEST

static const struct {
	const char *mode, *address;
} rams[] = { { "", "C 85" }, { "", "C 45" }, { "C 34", "C a1 8f" } };

START_TEST(ram_reads_back_after_a_dummy_byte)
{
	struct host host = start_st7920();

	play(&host, rams[_i].mode);
	play(&host, rams[_i].address);
	play(&host, "D 01 02 03 04");
	play(&host, rams[_i].address);
	ck_assert_uint_ne(host_read_data(&host), 1);
	for (unsigned int byte = 1; byte <= 4; byte++)
		ck_assert_uint_eq(host_read_data(&host), byte);
	finish(&host);
}
END_TEST

START_TEST(reading_after_writing_needs_a_new_dummy_byte)
{
	struct host host = start_on(buses[_i]);

	play(&host, "D 41 42 43 44; C 80");
	host_read_data(&host);
	play(&host, "D 45 46");
	host_read_data(&host);
	ck_assert_uint_eq(host_read_data(&host), 0x43);
	ck_assert_uint_eq(host_read_data(&host), 0x44);
	finish(&host);
}
END_TEST

START_TEST(datasheet_start_works_under_every_nibble_rule)
{
	struct host host = power_up_with_rule(_i);

	ck_assert(takes_text(&host));
	finish(&host);
}
END_TEST

START_TEST(pause_in_the_first_pair_misaligns_only_where_a_nibble_is_lost_to_busy)
{
	struct host host = power_up_with_rule(_i);

	play(&host, "N 2 0");
	ck_assert(takes_text(&host) == (_i != SIM_NIBBLE_LOST_TO_BUSY));
	host_close(&host);
}
END_TEST

START_TEST(nibble_is_surely_lost_to_busy_for_only_30_us)
{
	struct host host = power_up_with_rule(SIM_NIBBLE_LOST_TO_BUSY);

	play(&host, "+0 data=20 e=1; +500 e=0; +500 data=00; +1000 e=1");
	play(&host, _i ? "+28501 e=0; +100000" : "+28500 e=0; +100000");
	ck_assert_uint_eq(take_counts(&host).faults, _i);
	ck_assert(takes_text(&host) == !_i);
	host_close(&host);
}
END_TEST

START_TEST(hd44780_start_misaligns_only_where_a_low_nibble_follows)
{
	struct host host = power_up_with_rule(_i);

	play(&host, "N 3 3 3 2");
	ck_assert(takes_text(&host) == (_i != SIM_NIBBLE_LOW_FOLLOWS));
	host_close(&host);
}
END_TEST

START_TEST(slow_start_works_from_either_width_unless_a_low_nibble_follows)
{
	struct host host = power_up_with_rule(_i);

	for (int round = 0; round < 2; round++) {
		play(&host, "N 3 3 3 3 3 3 3 3 3 3 3 2");
		if (_i == SIM_NIBBLE_LOW_FOLLOWS) {
			ck_assert(!takes_text(&host));
			break;
		}
		ck_assert(takes_text(&host));
	}
	host_close(&host);
}
END_TEST

START_TEST(lone_nibbles_cure_an_odd_phase_unless_it_is_free_running)
{
	struct host host = power_up_with_rule(_i);

	play(&host, "C 20 20; N 8; N 3 3 3 3 3 3 3 3 3 3; C 20");
	ck_assert(takes_text(&host) == (_i != SIM_NIBBLE_FREE_RUNNING));
	host_close(&host);
}
END_TEST

START_TEST(open_lower_lines_read_as_ones)
{
	struct host host = power_up_with_rule(SIM_NIBBLE_LOST_TO_BUSY);

	play(&host, "N 9; +0 data=z rw=1; +500 e=1");
	ck_assert_uint_eq(sim_sample(host.sim, host.now_ns + 500), 0x10);
	play(&host, "+1000 e=0; +500 rw=0 data=00; N 0");
	/* That was 0F, which switches the display on; 00 would be a fault. */
	ck_assert_int_gt(count_dots(&host), 0);
	finish(&host);
}
END_TEST

START_TEST(many_serial_bytes_may_follow_one_start_byte)
{
	struct host host = start_on(BUS_SPI);

	shift(&host, "\xf8\x90\x00\xfa\x40\x10\x40\x20\x40\x30\x40\x40", 12);
	ck_assert_uint_eq(dots_at(&host, 0, 16, 32), 0x41424344);
	finish(&host);
}
END_TEST

START_TEST(shifting_takes_a_period_a_bit)
{
	struct host host = start_on(BUS_SPI);
	const uint8_t start_byte = 0xf8;

	ck_assert_int_eq(sim_shift(host.sim, &start_byte, 1, 2500000, host.now_ns),
			 host.now_ns + 3200);
	finish(&host);
}
END_TEST

START_TEST(five_ones_restart_the_frame)
{
	struct host host = start_on(BUS_SPI);

	shift(&host, "\xf8\x90\xfa\x40\x10\x40\x20", 7);
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x4142);
	finish(&host);
}
END_TEST

START_TEST(cs_low_discards_a_partial_frame)
{
	struct host host = start_on(BUS_SPI);

	shift(&host, "\xfa\x40", 2);
	play(&host, "+500 cs=0; +500 cs=1");
	shift(&host, "\x10\x40\x20", 3);
	ck_assert_uint_eq(take_counts(&host).writes, 0);
	finish(&host);
}
END_TEST

START_TEST(serial_bus_works_in_mode_3)
{
	struct host host = start_on(BUS_SERIAL);
	const uint64_t bits = UINT64_C(0xfa40104020);

	play(&host, "+500 sclk=1");
	for (int bit = 39; bit >= 0; bit--) {
		play(&host, bits >> bit & 1 ? "+3000 sclk=0 sid=1" : "+3000 sclk=0 sid=0");
		play(&host, "+3000 sclk=1");
	}
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x4142);
	finish(&host);
}
END_TEST

START_TEST(serial_bus_ignores_dl)
{
	struct host host = start_on(BUS_SERIAL);

	play(&host, "C 24 26 80 80; D 12 34");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x1234);
	finish(&host);
}
END_TEST

START_TEST(reset_restores_the_modes_and_keeps_the_ram)
{
	struct host host = start_st7920();

	play(&host, "D 41 42; C 1c 04 34 36 04 03 45 26; +0 reset=0; +10000 reset=1");
	ck_assert_uint_eq(count_dots(&host), 0);
	play(&host, "C 0c 81; D 43 44");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 32), 0x41424344);
	ck_assert_uint_eq(host_read_status(&host), 2);
	finish(&host);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("sim-st7920-buses", &tests);

	tcase_add_loop_test(tests, every_bus_carries_and_counts_bytes, 0, ARRAY_SIZE(buses));
	tcase_add_loop_test(tests, status_is_the_busy_flag_and_the_counter, 0, PARALLEL_BUSES);
	tcase_add_loop_test(tests, busy_lasts_as_long_as_on_the_slowest_chip, 0,
			    ARRAY_SIZE(busy_times));
	tcase_add_loop_test(tests, ram_reads_back_after_a_dummy_byte, 0, ARRAY_SIZE(rams));
	tcase_add_loop_test(tests, reading_after_writing_needs_a_new_dummy_byte, 0, PARALLEL_BUSES);
	tcase_add_loop_test(tests, datasheet_start_works_under_every_nibble_rule, 0, NIBBLE_RULES);
	tcase_add_loop_test(tests,
			    pause_in_the_first_pair_misaligns_only_where_a_nibble_is_lost_to_busy,
			    0, NIBBLE_RULES);
	tcase_add_loop_test(tests, hd44780_start_misaligns_only_where_a_low_nibble_follows, 0,
			    NIBBLE_RULES);
	tcase_add_loop_test(tests, lone_nibbles_cure_an_odd_phase_unless_it_is_free_running, 0,
			    NIBBLE_RULES);
	tcase_add_loop_test(tests, slow_start_works_from_either_width_unless_a_low_nibble_follows,
			    0, NIBBLE_RULES);
	tcase_add_loop_test(tests, nibble_is_surely_lost_to_busy_for_only_30_us, 0, 2);
	tcase_add_test(tests, open_lower_lines_read_as_ones);
	tcase_add_test(tests, many_serial_bytes_may_follow_one_start_byte);
	tcase_add_test(tests, shifting_takes_a_period_a_bit);
	tcase_add_test(tests, five_ones_restart_the_frame);
	tcase_add_test(tests, cs_low_discards_a_partial_frame);
	tcase_add_test(tests, serial_bus_works_in_mode_3);
	tcase_add_test(tests, serial_bus_ignores_dl);
	tcase_add_test(tests, reset_restores_the_modes_and_keeps_the_ram);
	return suite;
}
