#include "backends/st7920/driver.h"

#include <errno.h>
#include <stdlib.h>

#include "backends/st7920/readback.h"
#include "backends/st7920/recovery.h"

/* An attempt is spoilt if the thread is preempted between two strobes. */
#define ALIGN_ATTEMPTS 8

struct st7920 {
	struct channel *channel;
	struct st7920_wide_rom *rom;
	struct st7920_planner planner;
	enum st7920_entry entry; /* The first that has not failed since start-up. */
};

static void *create(struct channel *channel)
{
	struct st7920 *st7920 = calloc(1, sizeof(*st7920));

	if (!st7920)
		return NULL;
	st7920->channel = channel;
	st7920->rom = st7920_wide_rom_open(channel->config->rom);
	return st7920;
}

static void destroy(void *state)
{
	struct st7920 *st7920 = state;

	st7920_wide_rom_close(st7920->rom);
	free(st7920);
}

/* Returns 0 if the chip pairs nibbles as we do, -EAGAIN if not, or another negative errno. */
static int probe(struct st7920 *st7920)
{
	uint8_t status = 0;
	int err;

	st7920_plan_probe(&st7920->planner.chip, &st7920->channel->plan);
	err = channel_send(st7920->channel);
	if (err < 0)
		return err;
	bus_pause(st7920->channel->bus, st7920->channel->plan.command_us * NS_PER_US);
	err = bus_read_status(st7920->channel->bus, &status);
	if (err < 0)
		return err;
	return (status & ~ST7920_STATUS_BUSY) == ST7920_PROBE_ADDRESS ? 0 : -EAGAIN;
}

static int try_entry(struct st7920 *st7920)
{
	struct channel *channel = st7920->channel;
	int err = 0;

	for (int attempt = 0; attempt < ALIGN_ATTEMPTS; attempt++) {
		st7920_plan_nibbles(&channel->plan, st7920->entry, err == -EAGAIN && attempt % 2);
		err = channel_send(channel);
		if (err == 0 && channel->config->wiring.read)
			err = probe(st7920);
		if (err != -EAGAIN && err != -ETIME)
			break;
	}
	return err;
}

static bool calls_for_another_entry(int err)
{
	return err == -EAGAIN || err == -ETIME || err == -ENOTSUP;
}

static int align_nibbles(struct st7920 *st7920)
{
	int err = try_entry(st7920);

	while (calls_for_another_entry(err) && st7920->entry < ST7920_LOOSE_PAIR) {
		st7920->entry++;
		err = try_entry(st7920);
	}
	return err == -EAGAIN ? -ETIMEDOUT : err;
}

static int start(void *state)
{
	struct st7920 *st7920 = state;
	int err;

	st7920_planner_init(&st7920->planner, st7920->channel->config, st7920->rom);
	st7920->entry = ST7920_TIGHT_PAIR;
	err = st7920->planner.chip.four_bit ? align_nibbles(st7920) : 0;
	if (err < 0)
		return err;
	st7920_plan_start(&st7920->planner, &st7920->channel->plan);
	return channel_send(st7920->channel);
}

static int show(void *state, const struct frame *frame)
{
	struct st7920 *st7920 = state;

	st7920_plan_frame(&st7920->planner, frame, &st7920->channel->plan);
	return channel_send(st7920->channel);
}

/* Realigning may show for a millisecond, so it is left out where the chip can vouch for itself. */
static int heal_nibbles(struct st7920 *st7920)
{
	int err = st7920->channel->config->wiring.read ? probe(st7920) : -EAGAIN;

	return err == -EAGAIN ? align_nibbles(st7920) : err;
}

static int heal(void *state, int step)
{
	struct st7920 *st7920 = state;
	int err = step == 0 && st7920->planner.chip.four_bit ? heal_nibbles(st7920) : 0;
	bool more;

	if (err < 0)
		return err;
	more = st7920_plan_heal(&st7920->planner, step, &st7920->channel->plan);
	err = channel_send(st7920->channel);
	return err < 0 ? err : more;
}

static int read_picture(void *state, bool blink_hidden, struct bitmap *picture)
{
	struct st7920 *st7920 = state;

	(void)blink_hidden; /* Nothing blinks by itself here. */
	return st7920_read_picture(&st7920->planner, st7920->channel, picture);
}

static unsigned int repaint_writes(const struct module *module)
{
	return ST7920_WINDOW_ROWS * (2 + 2 * st7920_glass_words(module));
}

const struct driver st7920_driver = {
	.create = create,
	.destroy = destroy,
	.start = start,
	.show = show,
	.heal = heal,
	.read = read_picture,
	.repaint_writes = repaint_writes,
};
