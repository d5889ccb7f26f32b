/* The buses through libgpiod and spidev, against the stand-in for the kernel. */
#include <errno.h>
#include <string.h>

#include "common/array.h"
#include "tests/bus/desk.h"
#include "tests/support/suite.h"

/* Harmless on either controller, and between them they move every line. */
static const struct bus_op ops[] = {
	{ BUS_DATA, 0xa5, 0, 200 },
	{ BUS_COMMAND, 0x80, 0, 200 },
};

static int try_to_open(struct desk *desk, struct bus **bus, struct reason *reason)
{
	const struct display_config *config = &desk->config;

	return bus_open(bus, &config->module, &config->wiring, config->rom, config->glyphs, reason);
}

static struct bus *open_bus(struct desk *desk, enum setup_id id)
{
	struct reason reason;
	struct bus *bus;

	desk_init(desk, id);
	desk_plug_in(desk);
	ck_assert_msg(try_to_open(desk, &bus, &reason) == 0, "%s", reason.text);
	return bus;
}

static int exercise(struct desk *desk, struct bus *bus)
{
	int err = bus_write(bus, ops, 2);
	uint8_t status;

	return err < 0 || !desk->config.wiring.read ? err : bus_read_status(bus, &status);
}

START_TEST(lines_rest_once_claimed_and_again_once_closed)
{
	struct desk desk;
	struct bus *bus = open_bus(&desk, _i);

	ck_assert(desk_is_parked(&desk));
	ck_assert_int_eq(bus_write(bus, ops, 1), 0);
	bus_close(bus);
	ck_assert(desk_is_parked(&desk));
	desk_free(&desk);
}
END_TEST

START_TEST(whichever_call_fails_recovery_never_fights_the_module)
{
	struct desk desk;
	struct bus *bus = open_bus(&desk, _i);
	int spared, err;

	for (spared = 0;; spared++) {
		desk_set(&desk, BOARD_SPARE, spared);
		desk_set(&desk, BOARD_FAIL, 1);
		err = exercise(&desk, bus);
		if (*board_knob(desk.board, BOARD_FAIL))
			break;
		ck_assert_int_eq(err, -EIO);
		ck_assert_int_eq(exercise(&desk, bus), -EIO);

		/* The first attempt to recover may be cut short as well. */
		desk_set(&desk, BOARD_SPARE, spared % 6);
		desk_set(&desk, BOARD_FAIL, 1);
		bus_recover(bus);
		desk_set(&desk, BOARD_FAIL, 0);
		ck_assert_int_eq(bus_recover(bus), 0);
		ck_assert_msg(desk_is_parked(&desk), "after call %d", spared);
	}
	ck_assert_int_eq(err, 0);
	ck_assert_int_gt(spared, 0);
	bus_close(bus);
	desk_free(&desk);
}
END_TEST

START_TEST(a_claim_that_fails_half_way_holds_nothing)
{
	struct reason reason;
	struct desk desk;
	struct bus *bus;

	desk_init(&desk, SETUP_T_READ);
	desk_plug_in(&desk);
	desk_set(&desk, BOARD_SPARE, _i);
	desk_set(&desk, BOARD_FAIL, 1);
	ck_assert_int_eq(try_to_open(&desk, &bus, &reason), -EIO);
	ck_assert_ptr_nonnull(strstr(reason.text, "cannot claim"));
	ck_assert_int_eq(try_to_open(&desk, &bus, &reason), 0);
	bus_close(bus);
	desk_free(&desk);
}
END_TEST

START_TEST(a_device_that_has_gone_says_so)
{
	struct desk desk;
	struct bus *bus = open_bus(&desk, _i);

	desk_set(&desk, BOARD_UNPLUGGED, 1);
	ck_assert_int_eq(bus_write(bus, ops, 2), -ENODEV);
	bus_close(bus);
	desk_free(&desk);
}
END_TEST

/* Calls for each byte of a frame of noise, in hundredths. */
static const struct {
	enum setup_id id;
	unsigned int limit;
} budgets[] = { { SETUP_ST_8BIT, 320 }, { SETUP_T, 320 }, { SETUP_SPI, 1 } };

START_TEST(a_frame_takes_few_calls)
{
	struct random random = { 1 };
	struct board_state state;
	struct display *display;
	struct frame frame;
	struct desk desk;
	struct bus *bus = open_bus(&desk, budgets[_i].id);

	display = display_new(&desk.config, bus);
	for (int i = 0; i < 2; i++) {
		setup_noise(&desk.config.module, &random, &frame);
		ck_assert_int_eq(display_show(display, &frame), 0);
		board_look(desk.board, &state);
	}
	ck_assert(desk_shows(&desk, &frame));
	ck_assert_msg(state.counts.faults == 0, "%s", state.counts.first_fault);
	ck_assert_uint_le(state.calls * 100, state.counts.writes * budgets[_i].limit);
	display_free(display);
	bus_close(bus);
	desk_free(&desk);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("gpio", &tests);

	tcase_add_loop_test(tests, lines_rest_once_claimed_and_again_once_closed, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, whichever_call_fails_recovery_never_fights_the_module, 0,
			    SETUP_COUNT);
	tcase_add_loop_test(tests, a_claim_that_fails_half_way_holds_nothing, 0, 6);
	tcase_add_loop_test(tests, a_device_that_has_gone_says_so, 0, SETUP_COUNT);
	tcase_add_loop_test(tests, a_frame_takes_few_calls, 0, ARRAY_SIZE(budgets));
	return suite;
}
