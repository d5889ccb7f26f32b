#include "backends/driver.h"

/* Ample for either controller. A much longer reset would put DC on a T6963C's glass. */
#define RESET_LOW_NS NS_PER_MS
/* No datasheet gives a figure; drivers that have met glass wait 40 ms or more. */
#define RESET_SETTLE_NS (50 * NS_PER_MS)

int channel_send(struct channel *channel)
{
	struct plan plan = channel->plan;

	channel->plan = plan_start(&channel->config->wiring, plan.ops);
	return plan.count ? bus_write(channel->bus, plan.ops, plan.count) : 0;
}

bool channel_has(const struct channel *channel, enum signal signal)
{
	return channel->config->wiring.wired & SIGNAL_BIT(signal);
}

int channel_reset(struct channel *channel)
{
	int err;

	if (!channel_has(channel, SIGNAL_RESET))
		return 0;
	err = bus_set_level(channel->bus, SIGNAL_RESET, false);
	if (err < 0)
		return err;
	bus_pause(channel->bus, RESET_LOW_NS);
	err = bus_set_level(channel->bus, SIGNAL_RESET, true);
	bus_pause(channel->bus, RESET_SETTLE_NS);
	return err;
}
