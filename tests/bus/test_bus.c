/* The buses against the emulator. Time is virtual, so lines take none unless a test says so. */
#include <errno.h>
#include <string.h>

#include "common/array.h"
#include "tests/bus/table.h"
#include "tests/support/suite.h"

static const uint8_t line[TABLE_LINE_BYTES] = { 0x00, 0xff, 0xff, 0x80, 0x01, 0xf8, 0xfa, 0x0f,
						0xf0, 0x55, 0xaa, 0x12, 0x34, 0x34, 0xc3, 0x7e };

static void send_line(struct table *table)
{
	table_plan_line(table, line);
	table_send(table);
}

/* How long ten lines take, once under way. */
static int64_t time_lines(struct table *table)
{
	int64_t start_ns;

	send_line(table);
	start_ns = table->clock.now_ns;
	for (int i = 0; i < 10; i++)
		send_line(table);
	return table->clock.now_ns - start_ns;
}

static int64_t waits_of_lines(const struct table *table)
{
	int64_t sum_us = 0;

	for (size_t i = 0; i < table->count; i++)
		sum_us += table->ops[i].hold_us;
	return 10 * sum_us * NS_PER_US;
}

START_TEST(bytes_arrive_and_are_counted)
{
	struct table table;
	struct sim_counts counts;
	uint64_t before;

	table_open(&table, _i);
	before = bus_writes(table.bus);
	send_line(&table);
	table_expect_line(&table, line);
	counts = table_expect_no_fault(&table);
	ck_assert_uint_eq(counts.writes, table.count);
	ck_assert_uint_eq(bus_writes(table.bus) - before, table.count);
	ck_assert_int_eq(counts.reads > 0, table.config.wiring.read);
	table_close(&table);
}
END_TEST

static const int waits_us[][2] = { { 0, 0 }, { 90, 200 }, { 200, 140 }, { 3000, 3000 } };

START_TEST(writing_keeps_the_pace_of_the_waits)
{
	for (size_t i = 0; i < ARRAY_SIZE(waits_us); i++) {
		struct table table;
		struct wiring *wiring = &table.config.wiring;
		int64_t taken_ns;

		setup_config(_i, BACKEND_SIM, &table.config);
		wiring->read = false;
		wiring->byte_us = waits_us[i][0] ?: wiring->byte_us;
		wiring->command_us = waits_us[i][1] ?: wiring->command_us;
		table_start(&table);
		taken_ns = time_lines(&table);
		ck_assert_int_ge(taken_ns, waits_of_lines(&table));
		ck_assert_int_le(taken_ns, waits_of_lines(&table) * 110 / 100);
		table_close(&table);
	}
}
END_TEST

START_TEST(a_hold_outlasts_the_call)
{
	struct table table;
	int64_t start_ns;

	table_open(&table, _i);
	table_plan_line(&table, line);
	table.ops[table.count - 1].hold_us = 30000;
	start_ns = table.clock.now_ns;
	table_send(&table);
	table_plan_line(&table, line);
	table.ops[0].ready = 0;
	table_send(&table);
	ck_assert_int_ge(table.clock.now_ns - start_ns, 30 * NS_PER_MS);
	table_close(&table);
}
END_TEST

/* A host that is descheduled now and then, before and after any change. */
static int64_t unsteady_now_ns(struct clock *base)
{
	struct virtual_clock *clock = (struct virtual_clock *)base;
	struct random random = { clock->now_ns };

	clock->now_ns += random_between(&random, 0, 30) ? 1 : random_between(&random, 1, 200000);
	return clock->now_ns;
}

START_TEST(delays_never_make_a_later_byte_early)
{
	struct table table;

	table_open(&table, _i);
	table.clock.clock.now_ns = unsteady_now_ns;
	for (int i = 0; i < 50; i++)
		send_line(&table);
	table_expect_line(&table, line);
	table_close(&table);
}
END_TEST

START_TEST(more_than_one_spi_message_keeps_its_framing)
{
	struct bus_op ops[150 * TABLE_MAX_OPS];
	struct table table;
	size_t count = 0;

	table_open(&table, _i);
	table_plan_line(&table, line);
	for (int i = 0; i < 150; i++, count += table.count)
		memcpy(&ops[count], table.ops, table.count * sizeof(ops[0]));
	ck_assert_int_eq(bus_write(table.bus, ops, count), 0);
	table_expect_line(&table, line);
	ck_assert_uint_eq(table_expect_no_fault(&table).writes, count);
	table_close(&table);
}
END_TEST

START_TEST(polling_replaces_the_waits)
{
	struct table table;
	int64_t taken_ns;

	setup_config(_i, BACKEND_SIM, &table.config);
	table.config.wiring.byte_us = table.config.wiring.command_us = 1000;
	table_start(&table);
	taken_ns = time_lines(&table);
	ck_assert_int_lt(taken_ns, waits_of_lines(&table) / 9);
	table_close(&table);
}
END_TEST

START_TEST(ram_reads_back_with_or_without_polling)
{
	for (int polls = 0; polls < 2; polls++) {
		uint8_t bytes[1 + TABLE_LINE_BYTES], ready;
		struct table table;
		size_t junk;

		table_open(&table, _i);
		ready = table_is_t6963c(&table) ? 0x04 : 0x80;
		junk = !table_is_t6963c(&table);
		send_line(&table);
		table_plan_read(&table);
		table_send(&table);
		ck_assert_int_eq(
			bus_read_data(table.bus, polls ? ready : 0, bytes, junk + sizeof(line)), 0);
		ck_assert_mem_eq(bytes + junk, line, sizeof(line));
		table_close(&table);
	}
}
END_TEST

START_TEST(status_shows_busy_and_then_ready)
{
	struct table table;
	uint8_t busy, ready;

	table_open(&table, _i);
	send_line(&table);
	ck_assert_int_eq(bus_read_status(table.bus, &busy), 0);
	bus_pause(table.bus, NS_PER_MS);
	ck_assert_int_eq(bus_read_status(table.bus, &ready), 0);
	if (table_is_t6963c(&table))
		ck_assert((busy & 0x03) == 0 && (ready & 0x03) == 0x03);
	else
		ck_assert(busy & 0x80 && !(ready & 0x80));
	table_close(&table);
}
END_TEST

START_TEST(nothing_is_read_without_leave_even_if_the_pins_are_there)
{
	struct table table;
	uint8_t byte;

	setup_config(_i, BACKEND_SIM, &table.config);
	table.config.wiring.read = false;
	table_start(&table);
	send_line(&table);
	ck_assert_int_eq(bus_read_status(table.bus, &byte), -ENOTSUP);
	ck_assert_int_eq(bus_read_data(table.bus, 0, &byte, 1), -ENOTSUP);
	ck_assert_uint_eq(table_expect_no_fault(&table).reads, 0);
	table_close(&table);
}
END_TEST

START_TEST(polling_gives_up_and_sends_nothing)
{
	/* Ready for auto write, which a T6963C outside that mode never is. */
	struct bus_op op = { BUS_DATA, 0, 0x08, 10 };
	struct table table;
	int64_t start_ns;

	table_open(&table, SETUP_T_READ);
	start_ns = table.clock.now_ns;
	ck_assert_int_eq(bus_write(table.bus, &op, 1), -ETIMEDOUT);
	ck_assert_int_lt(table.clock.now_ns - start_ns, 100 * NS_PER_MS);
	ck_assert_uint_eq(table_expect_no_fault(&table).writes, 0);

	ck_assert_int_eq(bus_recover(table.bus), 0);
	send_line(&table);
	table_expect_line(&table, line);
	table_close(&table);
}
END_TEST

static int64_t slow_now_ns(struct clock *clock)
{
	return ((struct virtual_clock *)clock)->now_ns += 10 * NS_PER_US;
}

START_TEST(a_tight_command_says_when_it_was_not)
{
	struct bus_op op = { BUS_TIGHT_COMMAND, 0x26, 0, 100 };
	struct table table;

	table_open(&table, SETUP_ST_4BIT);
	ck_assert_int_eq(bus_write(table.bus, &op, 1), 0);
	ck_assert_int_eq(bus_write(table.bus, &op, 1), 0);
	table.clock.clock.now_ns = slow_now_ns;
	ck_assert_int_eq(bus_write(table.bus, &op, 1), -ETIME);
	table_close(&table);
}
END_TEST

START_TEST(two_lone_nibbles_make_a_command)
{
	struct bus_op ops[] = { { BUS_NIBBLE, 0x2, 0, 100 }, { BUS_NIBBLE, 0x4, 0, 100 } };
	static const uint8_t blank[TABLE_LINE_BYTES];
	struct table table;

	table_open(&table, SETUP_ST_4BIT);
	send_line(&table);
	ck_assert_int_eq(bus_write(table.bus, ops, ARRAY_SIZE(ops)), 0);
	table_expect_line(&table, blank); /* 24 turns graphics off. */
	table_close(&table);
}
END_TEST

START_TEST(reselecting_a_healthy_controller_writes_nothing)
{
	struct bus_op op = { .kind = BUS_RESELECT };
	struct table table;

	table_open(&table, _i);
	send_line(&table);
	table_expect_no_fault(&table);
	ck_assert_int_eq(bus_write(table.bus, &op, 1), 0);
	ck_assert_uint_eq(table_expect_no_fault(&table).writes, 0);
	table_close(&table);
}
END_TEST

START_TEST(reselecting_restores_the_framing_whichever_clock_was_lost)
{
	static const uint8_t blank[TABLE_LINE_BYTES];
	struct bus_op reselect = { .kind = BUS_RESELECT };

	for (unsigned int clock = 1; clock <= 32; clock++) {
		struct sim_counts excused;
		struct table table;

		table_open(&table, _i);
		/* Within the last two bytes, after the start bytes, the address and 14 more. */
		sim_drop_strobe(table.sim, 2 * 8 + 16 * 16 + clock);
		table_plan_line(&table, blank);
		table_send(&table);
		ck_assert_int_eq(bus_write(table.bus, &reselect, 1), 0);
		send_line(&table);
		table_expect_line(&table, line);
		sim_take_counts(table.sim, &excused);
		table_close(&table);
	}
}
END_TEST

START_TEST(steady_pins_keep_their_levels_through_recovery)
{
	struct table lit, inverted;
	struct sim_glass glass;

	table_open(&lit, SETUP_ST_8BIT);
	sim_look(lit.sim, false, &glass);
	ck_assert(!glass.backlight);
	ck_assert_int_eq(bus_set_level(lit.bus, SIGNAL_BACKLIGHT, true), 0);
	ck_assert_int_eq(bus_set_level(lit.bus, SIGNAL_RESET, false), 0); /* Not wired. */
	ck_assert_int_eq(bus_recover(lit.bus), 0);
	sim_look(lit.sim, false, &glass);
	ck_assert(glass.backlight);
	table_close(&lit);

	table_open(&inverted, SETUP_T);
	send_line(&inverted);
	ck_assert_int_eq(bus_set_level(inverted.bus, SIGNAL_RV, true), 0);
	ck_assert_int_eq(bus_recover(inverted.bus), 0);
	sim_look(inverted.sim, false, &glass);
	ck_assert_uint_eq(glass.dots.rows[0][3], line[3] ^ 0xff);
	table_close(&inverted);
}
END_TEST

Suite *test_suite(void)
{
	const int reading = SETUP_ST_8BIT_READ, serial = SETUP_SERIAL;
	TCase *tests;
	Suite *suite = suite_with_case("bus", &tests);

	tcase_add_loop_test(tests, bytes_arrive_and_are_counted, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, writing_keeps_the_pace_of_the_waits, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, a_hold_outlasts_the_call, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, delays_never_make_a_later_byte_early, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, more_than_one_spi_message_keeps_its_framing, SETUP_SPI,
			    SETUP_COUNT);
	tcase_add_loop_test(tests, polling_replaces_the_waits, reading, serial);
	tcase_add_loop_test(tests, ram_reads_back_with_or_without_polling, reading, serial);
	tcase_add_loop_test(tests, status_shows_busy_and_then_ready, reading, serial);
	tcase_add_loop_test(tests, nothing_is_read_without_leave_even_if_the_pins_are_there,
			    reading, serial);
	tcase_add_test(tests, polling_gives_up_and_sends_nothing);
	tcase_add_test(tests, a_tight_command_says_when_it_was_not);
	tcase_add_test(tests, two_lone_nibbles_make_a_command);
	tcase_add_loop_test(tests, reselecting_a_healthy_controller_writes_nothing, serial,
			    SETUP_COUNT);
	tcase_add_loop_test(tests, reselecting_restores_the_framing_whichever_clock_was_lost,
			    serial, SETUP_COUNT);
	tcase_add_test(tests, steady_pins_keep_their_levels_through_recovery);
	return suite;
}
