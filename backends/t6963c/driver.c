#include "backends/t6963c/driver.h"

#include <stdlib.h>

#include "backends/t6963c/planner.h"
#include "backends/t6963c/readback.h"
#include "backends/t6963c/recovery.h"

/* Setting the pointer, and entering and leaving auto mode. */
#define STREAM_OVERHEAD_WRITES 5

struct t6963c {
	struct channel *channel;
	struct t6963c_planner planner;
	bool reversed; /* By the RV pin. */
};

static void *create(struct channel *channel)
{
	struct t6963c *t6963c = calloc(1, sizeof(*t6963c));

	if (t6963c)
		t6963c->channel = channel;
	return t6963c;
}

static int reverse(struct t6963c *t6963c, bool reversed)
{
	t6963c->reversed = reversed;
	return bus_set_level(t6963c->channel->bus, SIGNAL_RV, reversed);
}

static int start(void *state)
{
	struct t6963c *t6963c = state;
	int err = reverse(t6963c, false);

	if (err < 0)
		return err;
	t6963c_planner_init(&t6963c->planner, t6963c->channel->config);
	t6963c_plan_start(&t6963c->planner.chip, &t6963c->channel->config->module,
			  &t6963c->channel->plan);
	return channel_send(t6963c->channel);
}

static int show(void *state, const struct frame *frame)
{
	struct t6963c *t6963c = state;
	const struct appearance *appearance = &frame->appearance;
	bool reversed =
		appearance->on && appearance->invert && channel_has(t6963c->channel, SIGNAL_RV);
	int err;

	t6963c_plan_frame(&t6963c->planner, frame, &t6963c->channel->plan);
	err = channel_send(t6963c->channel);
	return err < 0 || reversed == t6963c->reversed ? err : reverse(t6963c, reversed);
}

static int heal(void *state, int step)
{
	struct t6963c *t6963c = state;
	struct channel *channel = t6963c->channel;
	bool more = t6963c_plan_heal(&t6963c->planner.chip, &channel->config->module, step,
				     &channel->plan);
	int err = channel_send(channel);

	return err < 0 ? err : more;
}

static int read_picture(void *state, bool blink_hidden, struct bitmap *picture)
{
	struct t6963c *t6963c = state;
	int err =
		t6963c_read_picture(&t6963c->planner.chip, t6963c->channel, blink_hidden, picture);

	if (t6963c->reversed)
		bitmap_invert(picture);
	return err;
}

static unsigned int repaint_writes(const struct module *module)
{
	return t6963c_stride(module) * module->height + STREAM_OVERHEAD_WRITES;
}

const struct driver t6963c_driver = {
	.create = create,
	.destroy = free,
	.start = start,
	.show = show,
	.heal = heal,
	.read = read_picture,
	.repaint_writes = repaint_writes,
};
