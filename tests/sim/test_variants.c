/* How one module differs from the next: its RAM, its speed, its reset and its scrolling. */
#include "tests/sim/fixture.h"

static void point_at(struct host *host, int address)
{
	host_send(host, true, address & 0xff);
	host_send(host, true, address >> 8);
	host_send(host, false, 0x24);
}

static void store(struct host *host, int address, uint8_t byte)
{
	point_at(host, address);
	host_send(host, true, byte);
	host_send(host, false, 0xc4);
}

static uint8_t load(struct host *host, int address)
{
	point_at(host, address);
	host_send(host, false, 0xc5);
	return host_read_data(host);
}

static struct host power_up_with_ram(int ram_kib, enum sim_past_ram past_ram)
{
	struct host host = t6963c_host();

	host.config.ram_kib = ram_kib;
	host.config.past_ram = past_ram;
	power_up(&host);
	return host;
}

START_TEST(all_fitted_ram_holds_its_own_bytes)
{
	int ram_kib = 4 << _i;
	struct host host = power_up_with_ram(ram_kib, SIM_PAST_RAM_REPEATS);

	for (int kib = 1; kib <= ram_kib; kib++)
		store(&host, kib * 1024 - 1, kib);
	for (int kib = 1; kib <= ram_kib; kib++)
		ck_assert_uint_eq(load(&host, kib * 1024 - 1), kib);
	finish(&host);
}
END_TEST

START_TEST(past_the_ram_is_the_same_ram_or_nothing)
{
	struct host host = power_up_with_ram(4, _i);
	bool repeats = _i == SIM_PAST_RAM_REPEATS;
	struct sim_counts counts;

	store(&host, 0x0000, 0x12);
	store(&host, 0x1000, 0x34);
	ck_assert_uint_eq(load(&host, 0x0000), repeats ? 0x34 : 0x12);
	ck_assert_uint_eq(load(&host, 0x1000), repeats ? 0x34 : 0xff);
	play(&host, "D 00 10; C 42; D 1e 00; C 43 80 98");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 8), repeats ? 0x34 : 0xff);
	counts = take_counts(&host);
	ck_assert_str_eq(counts.first_fault, "address 1000 is past the 4 KiB of RAM");
	ck_assert_uint_eq(counts.faults, 3);
	finish(&host);
}
END_TEST

static const struct {
	enum controller_id controller;
	int height, slower_percent;
	uint8_t command;
	int busy_ns;
} speeds[] = {
	{ CONTROLLER_ST7920, 32, 50, 0x80, 124500 }, { CONTROLLER_ST7920, 32, 100, 0x01, 3680000 },
	{ CONTROLLER_T6963C, 128, 50, 0x80, 12300 }, { CONTROLLER_T6963C, 64, 0, 0x80, 16400 },
	{ CONTROLLER_T6963C, 64, 0, 0x24, 260000 },  { CONTROLLER_T6963C, 32, 10, 0x24, 572000 },
};

START_TEST(busy_time_follows_the_chip)
{
	bool st7920 = speeds[_i].controller == CONTROLLER_ST7920;
	struct host host = st7920 ? st7920_host(BUS_PARALLEL8) : t6963c_host();

	host.config.height = speeds[_i].height;
	host.config.slower_percent = speeds[_i].slower_percent;
	power_up(&host);
	if (!st7920)
		play(&host, "D 00 00");
	host_put(&host, false, speeds[_i].command);
	host.now_ns += speeds[_i].busy_ns - 1600;
	ck_assert_uint_eq(host_read_status(&host) & (st7920 ? 0x80 : 0x03), st7920 ? 0x80 : 0x00);
	ck_assert_uint_eq(host_read_status(&host) & (st7920 ? 0x80 : 0x03), st7920 ? 0x00 : 0x03);
	finish(&host);
}
END_TEST

START_TEST(t6963c_reset_pulse_follows_its_height)
{
	struct host host = t6963c_host();

	host.config.height = 64;
	power_up(&host);
	play(&host, "+0 reset=0; +3079 reset=1");
	ck_assert_uint_eq(take_counts(&host).faults, 1);
	play(&host, "+500 reset=0; +3080 reset=1");
	finish(&host);
}
END_TEST

static void expect_dead_until_reset(struct host *host)
{
	play(host, "C 90");
	ck_assert_uint_eq(host_read_status(host), 0);
	ck_assert_uint_eq(take_counts(host).faults, 1);
	play(host, "+0 reset=0; +1000000 reset=1; +50000000; C 90");
	ck_assert_uint_eq(host_read_status(host) & 0x03, 0x03);
}

START_TEST(t6963c_without_a_power_on_reset_needs_a_pulse_each_time)
{
	struct host host = t6963c_host();

	host.config.lacks_power_on_reset = true;
	power_up(&host);
	expect_dead_until_reset(&host);
	sim_power_cycle(host.sim, 2, host.now_ns);
	expect_dead_until_reset(&host);
	finish(&host);
}
END_TEST

START_TEST(basic_set_may_drop_the_scroll_offset)
{
	struct host host = st7920_host(BUS_PARALLEL8);

	host.config.basic_set_drops_scroll = _i;
	start(&host);
	play(&host, "C 34 36 a0 80; D 56 78; C 03 60 36");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x5678);
	play(&host, "C 32 36");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), _i ? 0 : 0x5678);
	play(&host, "C 60");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), 0x5678);
	finish(&host);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("sim-variants", &tests);

	tcase_add_loop_test(tests, all_fitted_ram_holds_its_own_bytes, 0, 5);
	tcase_add_loop_test(tests, past_the_ram_is_the_same_ram_or_nothing, 0, 2);
	tcase_add_loop_test(tests, busy_time_follows_the_chip, 0, ARRAY_SIZE(speeds));
	tcase_add_test(tests, t6963c_reset_pulse_follows_its_height);
	tcase_add_test(tests, t6963c_without_a_power_on_reset_needs_a_pulse_each_time);
	tcase_add_loop_test(tests, basic_set_may_drop_the_scroll_offset, 0, 2);
	return suite;
}
