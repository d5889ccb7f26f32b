/* Whichever transfer fails, and whenever the service looks, a client that waits gets its answer. */
#include <errno.h>

#include "backends/sim/sim.h"
#include "common/array.h"
#include "daemon/panel/updater.h"
#include "daemon/service/presenter.h"
#include "tests/bus/setups.h"
#include "tests/support/suite.h"

/* What is asked with each frame. The second comes in the middle of the first one's pass. */
static const unsigned int story[] = {
	PANEL_HEAL, PANEL_READ_GLASS, PANEL_HEAL | PANEL_RESET, 0, PANEL_HEAL | PANEL_READ_GLASS,
};

struct trial {
	struct updater updater;
	struct presenter presenter;
	struct virtual_clock clock;
	struct frame frame;
	struct ticket tickets[ARRAY_SIZE(story)];
	int spare, failures; /* That many transfers work, and then these fail. */
};

static struct trial *the_trial(void)
{
	static struct trial trial;

	return &trial;
}

static bool fails(void)
{
	struct trial *trial = the_trial();

	if (trial->spare-- > 0 || trial->failures == 0)
		return false;
	trial->failures--;
	return true;
}

/* The linker sends the drivers' transfers through here. */
int sound_write(struct bus *bus, const struct bus_op *ops,
		size_t count) __asm__("__real_bus_write");
int frail_write(struct bus *bus, const struct bus_op *ops,
		size_t count) __asm__("__wrap_bus_write");

int frail_write(struct bus *bus, const struct bus_op *ops, size_t count)
{
	bool fail = fails();
	int err = sound_write(bus, ops, fail ? count / 2 : count);

	return fail ? -EIO : err;
}

static int outcome(struct trial *trial, size_t ticket)
{
	struct problem problem;

	trial->presenter.status = trial->updater.status;
	return presenter_outcome(&trial->presenter, trial->tickets[ticket], &problem);
}

/* A turn of the panel's thread. Nobody who has asked so far may be left to sit out a back-off. */
static void take_turn(struct trial *trial, size_t asked)
{
	updater_show(&trial->updater);
	updater_heal(&trial->updater);
	for (size_t i = 0; i < asked && trial->updater.status.fault.text[0]; i++)
		ck_assert_int_eq(outcome(trial, i), -EINVAL);
}

static void tell_story(struct trial *trial)
{
	struct updater *updater = &trial->updater;
	struct ticket ticket = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(story); i++) {
		trial->frame.graphics.rows[i][0] = 0xa5;
		ticket.frame++;
		if (story[i] & PANEL_HEAL)
			ticket.heal = ticket.frame;
		trial->tickets[i] = ticket;
		updater_accept(updater, &trial->frame, ticket.frame, story[i]);
		take_turn(trial, i + 1);
	}
	while (updater_due_ns(updater) != UPDATER_NEVER) {
		trial->clock.clock.wait_until(&trial->clock.clock, updater_due_ns(updater));
		take_turn(trial, ARRAY_SIZE(story));
	}
}

/* Returns false if the story ended before the first failure. */
static bool suffer(const struct display_config *config, int spare, int failures)
{
	struct trial *trial = the_trial();
	struct sim_glass glass;
	struct reason reason;

	*trial = (struct trial){ .spare = spare, .failures = failures };
	virtual_clock_init(&trial->clock);
	frame_init(&trial->frame, &config->module);
	ck_assert_int_eq(updater_open(&trial->updater, config, 0, &trial->clock.clock,
				      (struct heartbeat){ 0 }, &reason),
			 0);
	tell_story(trial);

	/* The service may have missed the fault, and there is no periodic pass to come. */
	for (size_t i = 0; i < ARRAY_SIZE(story); i++)
		ck_assert_msg(outcome(trial, i) == 0, "ticket %zu after transfer %d", i, spare);
	sim_look(bus_sim(trial->updater.bus), false, &glass);
	ck_assert(bitmap_equal(&glass.dots, &trial->frame.graphics));
	ck_assert(bitmap_equal(&trial->updater.glass, &trial->frame.graphics));
	updater_close(&trial->updater);
	return trial->failures < failures;
}

START_TEST(every_waiter_is_answered)
{
	struct display_config config;
	struct reason reason;

	setup_config(_i, BACKEND_SIM, &config);
	/* Small glass keeps it quick. */
	ck_assert_int_eq(
		module_init_custom(&config.module, config.module.controller, 32, 32, 8, &reason),
		0);
	config.wiring.byte_us = config.module.waits.byte_us;
	config.wiring.command_us = config.module.waits.command_us;
	for (int failures = 1; failures <= 3; failures += 2) {
		int spare = 0;

		while (suffer(&config, spare, failures))
			spare++;
		ck_assert_int_gt(spare, 15);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("waiters", &tests);

	tcase_add_loop_test(tests, every_waiter_is_answered, SETUP_ST_8BIT, SETUP_ST_8BIT_READ);
	return suite;
}
