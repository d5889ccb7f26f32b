/* Wiring faults: what each does to the levels at the module and at the host, and contention. */
#include "backends/sim/wiring_faults.h"
#include "tests/sim/fixture.h"

#define OPEN(name)                                                                                 \
	{                                                                                          \
		.kind = SIM_LINE_OPEN, .line = (name)                                              \
	}
#define STUCK(name, level)                                                                         \
	{                                                                                          \
		.kind = SIM_LINE_STUCK, .line = (name), .high = (level)                            \
	}
#define SHORTED(a, b, winner)                                                                      \
	{                                                                                          \
		SIM_LINES_SHORTED, (a), (b), (winner)                                              \
	}
#define SWAPPED(a, b)                                                                              \
	{                                                                                          \
		.kind = SIM_LINES_SWAPPED, .line = (a), .other = (b)                               \
	}
#define SOUND                                                                                      \
	{                                                                                          \
		.kind = SIM_WIRING_SOUND                                                           \
	}
#define NO_MODULE                                                                                  \
	{                                                                                          \
		.kind = SIM_NO_MODULE                                                              \
	}
#define D(number) (SIGNAL_D0 + (number))

enum setup { ST7920, NIBBLES, SERIAL, SPI, T6963C, SHIFTED };

static struct host miswired(enum setup setup, struct sim_wiring_fault fault,
			    enum sim_floating floating)
{
	static const enum bus_kind buses[] = {
		[ST7920] = BUS_PARALLEL8, [NIBBLES] = BUS_PARALLEL4, [SERIAL] = BUS_SERIAL,
		[SPI] = BUS_SPI,	  [SHIFTED] = BUS_PARALLEL8,
	};
	struct host host = setup == T6963C ? t6963c_host() : st7920_host(buses[setup]);

	host.config.has_shifter = setup == SHIFTED;
	host.config.wiring_fault = fault;
	host.config.floating = floating;
	power_up(&host);
	return host;
}

/* An ST7920 is sent a DDRAM address, and its counter is read: a byte there, and a byte back. */
static const struct {
	struct sim_wiring_fault fault;
	enum sim_floating floating;
	uint8_t sent, read;
} echoes[] = {
	{ SOUND, SIM_FLOATS_LOW, 0x85, 0x05 },
	{ OPEN(D(1)), SIM_FLOATS_LOW, 0x87, 0x05 },
	{ OPEN(D(1)), SIM_FLOATS_HIGH, 0x85, 0x07 },
	{ STUCK(D(0), false), SIM_FLOATS_HIGH, 0x85, 0x04 },
	{ STUCK(D(7), true), SIM_FLOATS_LOW, 0x05, 0x85 },
	{ SHORTED(D(0), D(1), false), SIM_FLOATS_HIGH, 0x85, 0x04 },
	{ SHORTED(D(0), D(1), false), SIM_FLOATS_LOW, 0x87, 0x07 },
	{ SHORTED(D(0), D(1), true), SIM_FLOATS_LOW, 0x85, 0x07 },
	{ SHORTED(D(0), D(1), true), SIM_FLOATS_HIGH, 0x84, 0x04 },
	/* A swap undoes itself on the way back, unless it has changed the instruction. */
	{ SWAPPED(D(0), D(1)), SIM_FLOATS_LOW, 0x85, 0x05 },
	{ SWAPPED(D(0), D(7)), SIM_FLOATS_LOW, 0x85, 0x84 },
	/* R/W is low in the write and high in the read. */
	{ SHORTED(D(1), SIGNAL_RW, true), SIM_FLOATS_LOW, 0x85, 0x07 },
	/* With no strobe, only the pull-ups answer. */
	{ STUCK(SIGNAL_E, false), SIM_FLOATS_LOW, 0x85, 0xff },
	{ NO_MODULE, SIM_FLOATS_LOW, 0x85, 0x00 },
	{ NO_MODULE, SIM_FLOATS_HIGH, 0x85, 0xff },
};

START_TEST(fault_acts_in_both_directions)
{
	struct host host = miswired(ST7920, echoes[_i].fault, echoes[_i].floating);

	host_send(&host, false, echoes[_i].sent);
	ck_assert_uint_eq(host_read_status(&host), echoes[_i].read);
	host_close(&host);
}
END_TEST

/* The first 16 dots of the glass are the codes of two characters, here sent as 42 and 45. */
static const struct {
	enum setup setup;
	struct sim_wiring_fault fault;
	uint32_t dots;
} pictures[] = {
	{ ST7920, SOUND, 0x4245 },
	{ ST7920, OPEN(D(0)), 0x4345 },
	{ ST7920, SWAPPED(D(0), D(1)), 0x4146 },
	{ SHIFTED, SWAPPED(D(0), D(1)), 0x4146 },
	{ ST7920, OPEN(SIGNAL_E), 0 },
	{ ST7920, STUCK(SIGNAL_RESET, false), 0 },
	{ ST7920, NO_MODULE, 0 },
	{ NIBBLES, STUCK(D(0), false), 0x4245 },
	{ NIBBLES, STUCK(D(7), false), 0 },
	{ SERIAL, OPEN(SIGNAL_CS), 0x4245 },
	{ SERIAL, STUCK(SIGNAL_CS, false), 0 },
	{ SERIAL, SWAPPED(SIGNAL_SID, SIGNAL_SCLK), 0 },
	{ SPI, SOUND, 0x4245 },
	{ SPI, OPEN(SIGNAL_SID), 0 },
	{ SPI, SHORTED(SIGNAL_SID, SIGNAL_SCLK, false), 0 },
};

START_TEST(fault_shows_on_the_glass)
{
	struct host host = miswired(pictures[_i].setup, pictures[_i].fault, SIM_FLOATS_LOW);

	if (pictures[_i].setup == NIBBLES)
		play(&host, "C 20 20");
	play(&host, "C 0c 01; D 42 45");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 16), pictures[_i].dots);
	host_close(&host);
}
END_TEST

START_TEST(t6963c_has_no_pull_up_on_an_open_data_line)
{
	struct sim_wiring_fault fault = OPEN(D(6));
	struct host host = miswired(T6963C, fault, _i ? SIM_FLOATS_HIGH : SIM_FLOATS_LOW);

	play(&host, "C b0");
	/* With D6 high that is F0, which leaves the chip outside auto mode. */
	ck_assert_uint_eq(host_read_status(&host) & 0x4f, _i ? 0x43 : 0x08);
	host_close(&host);
}
END_TEST

START_TEST(t6963c_runs_with_its_reset_open)
{
	struct sim_wiring_fault fault = OPEN(SIGNAL_RESET);
	struct host host = miswired(T6963C, fault, SIM_FLOATS_LOW);

	play(&host, "+0 reset=0; C b0");
	ck_assert_uint_eq(host_read_status(&host) & 0x0f, 0x08);
	finish(&host);
}
END_TEST

static uint32_t read_floating_bus(uint32_t seed)
{
	struct host host = t6963c_host();
	uint32_t bytes = 0;

	host.config.wiring_fault.kind = SIM_NO_MODULE;
	host.config.seed = seed;
	power_up(&host);
	for (int i = 0; i < 4; i++)
		bytes = bytes << 8 | host_read_status(&host);
	finish(&host);
	return bytes;
}

START_TEST(floating_noise_changes_and_follows_the_seed)
{
	uint32_t bytes = read_floating_bus(1);

	ck_assert_uint_ne(bytes >> 16, bytes & 0xffff);
	ck_assert_uint_eq(read_floating_bus(1), bytes);
	ck_assert_uint_ne(read_floating_bus(2), bytes);
}
END_TEST

/* The data lines are inputs, and the rest is as in a write. A T6963C's blink bit is left out. */
static const struct {
	enum setup setup;
	struct sim_wiring_fault fault;
	uint8_t read;
} answers[] = {
	{ ST7920, SOUND, 0x7f },
	{ ST7920, STUCK(SIGNAL_RW, true), 0x00 },
	{ ST7920, OPEN(SIGNAL_RW), 0x00 },
	{ T6963C, SOUND, 0x7f },
	{ T6963C, STUCK(SIGNAL_RD, false), 0x23 },
	{ T6963C, SWAPPED(SIGNAL_WR, SIGNAL_RD), 0x23 },
};

START_TEST(module_that_drives_unasked_answers_a_write_strobe)
{
	struct host host = miswired(answers[_i].setup, answers[_i].fault, SIM_FLOATS_HIGH);
	bool st7920 = answers[_i].setup == ST7920;

	play(&host, st7920 ? "+0 data=z" : "+0 data=z cd=1");
	take_counts(&host);
	play(&host, st7920 ? "+500 e=1" : "+500 wr=0");
	ck_assert_uint_eq(sim_sample(host.sim, host.now_ns + 500) & 0x7f, answers[_i].read);
	ck_assert_uint_eq(take_counts(&host).contentions, 0);
	host_close(&host);
}
END_TEST

/* Counted from the claim of the lines, over two writes and a read. */
static const struct {
	enum setup setup;
	struct sim_wiring_fault fault;
	unsigned int contentions, crossed;
} clashes[] = {
	{ ST7920, SOUND, 0, 0 },
	{ SHIFTED, SOUND, 0, 0 },
	{ T6963C, SOUND, 0, 0 },
	{ ST7920, STUCK(D(0), true), 0, 0 },
	{ ST7920, SHORTED(D(0), D(1), true), 0, 0 },
	{ ST7920, NO_MODULE, 0, 0 },
	{ ST7920, STUCK(SIGNAL_RW, true), 2, 0 },
	{ NIBBLES, OPEN(SIGNAL_RW), 4, 0 },
	{ SHIFTED, STUCK(SIGNAL_RW, true), 2, 0 },
	{ SHIFTED, STUCK(SIGNAL_DIR, true), 1, 0 },
	{ SHIFTED, STUCK(SIGNAL_DIR, false), 2, 0 },
	{ T6963C, STUCK(SIGNAL_RD, false), 2, 0 },
	{ ST7920, SHORTED(D(0), SIGNAL_RS, false), 0, 1 },
	{ ST7920, SWAPPED(D(0), SIGNAL_RS), 0, 1 },
};

START_TEST(contention_is_counted)
{
	struct host host = miswired(clashes[_i].setup, clashes[_i].fault, SIM_FLOATS_LOW);
	struct sim_counts counts;

	play(&host, "C 80 80");
	host_read_status(&host);
	counts = take_counts(&host);
	ck_assert_uint_eq(counts.contentions, clashes[_i].contentions);
	ck_assert_uint_eq(counts.crossed_contentions, clashes[_i].crossed);
	host_close(&host);
}
END_TEST

START_TEST(st7920_with_e_stuck_high_drives_while_rw_is_high)
{
	struct sim_wiring_fault fault = STUCK(SIGNAL_E, true);
	struct host host = miswired(ST7920, fault, SIM_FLOATS_HIGH);

	play(&host, "+0 data=z rw=1");
	ck_assert_uint_eq(sim_sample(host.sim, host.now_ns), 0x00);
	play(&host, "+500 rw=0");
	ck_assert_uint_eq(sim_sample(host.sim, host.now_ns + 500), 0xff);
	host_close(&host);
}
END_TEST

START_TEST(wrong_fs_level_loses_two_dots_of_each_byte)
{
	struct sim_wiring_fault fault = STUCK(SIGNAL_FS, true);
	struct host host = miswired(T6963C, fault, SIM_FLOATS_LOW);

	play(&host, "+0 fs=0; D 00 00; C 42; D 1e 00; C 43 80 98; D 00 00; C 24 b0; D c1 02");
	ck_assert_uint_eq(dots_at(&host, 0, 0, 12), 0x01 << 6 | 0x02);
	finish(&host);
}
END_TEST

START_TEST(faults_are_listed_and_named)
{
	static const char *const names[] = {
		"no module",
		"d3 open",
		"d3 stuck low",
		"d3 stuck high",
		"d3 and rs shorted, low wins",
		"d3 and rs shorted, high wins",
		"d3 and rs swapped",
		"rs open",
		"rs stuck low",
		"rs stuck high",
	};
	struct sim_wiring_fault faults[WIRING_FAULTS_MAX];

	ck_assert_uint_eq(wiring_faults_list(UINT32_MAX, faults), WIRING_FAULTS_MAX);
	ck_assert_uint_eq(wiring_faults_list(SIGNAL_BIT(D(3)) | PIN(RS), faults),
			  ARRAY_SIZE(names));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct wiring_fault_name name = wiring_fault_name(&faults[i]);

		ck_assert_str_eq(name.text, names[i]);
	}
}
END_TEST

START_TEST(every_fault_changes_its_own_lines_and_no_others)
{
	const uint32_t lines = (SIGNAL_BIT(SIGNAL_COUNT) - 1) & ~PIN(DIR);
	struct sim_wiring_fault faults[WIRING_FAULTS_MAX];
	size_t count = wiring_faults_list(lines, faults);

	for (const struct sim_wiring_fault *fault = faults; fault < faults + count; fault++) {
		struct wiring_fault_name name = wiring_fault_name(fault);
		uint32_t changed = 0;

		for (enum signal line = 0; line < SIGNAL_COUNT; line++) {
			struct sim_lines sent = { lines, lines & SIGNAL_BIT(line) };
			struct sim_lines arrived = sim_wires_carry(fault, sent);

			changed |= (sent.driven ^ arrived.driven) | (sent.levels ^ arrived.levels);
		}
		ck_assert_msg(changed == sim_wires_at_fault(fault), "%s", name.text);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("sim-wiring", &tests);

	tcase_add_loop_test(tests, fault_acts_in_both_directions, 0, ARRAY_SIZE(echoes));
	tcase_add_loop_test(tests, fault_shows_on_the_glass, 0, ARRAY_SIZE(pictures));
	tcase_add_loop_test(tests, t6963c_has_no_pull_up_on_an_open_data_line, 0, 2);
	tcase_add_test(tests, t6963c_runs_with_its_reset_open);
	tcase_add_test(tests, floating_noise_changes_and_follows_the_seed);
	tcase_add_loop_test(tests, module_that_drives_unasked_answers_a_write_strobe, 0,
			    ARRAY_SIZE(answers));
	tcase_add_loop_test(tests, contention_is_counted, 0, ARRAY_SIZE(clashes));
	tcase_add_test(tests, st7920_with_e_stuck_high_drives_while_rw_is_high);
	tcase_add_test(tests, wrong_fs_level_loses_two_dots_of_each_byte);
	tcase_add_test(tests, faults_are_listed_and_named);
	tcase_add_test(tests, every_fault_changes_its_own_lines_and_no_others);
	return suite;
}
