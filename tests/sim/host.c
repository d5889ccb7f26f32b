#include "tests/sim/host.h"

#include <errno.h>

#include "backends/clock.h"

#define STEP_NS 500
#define SPI_HZ 1000000

int host_power_up(struct host *host)
{
	host->sim = sim_new(&host->config, 0);
	return host->sim ? 0 : -ENOMEM;
}

void host_close(struct host *host)
{
	sim_free(host->sim);
	host->sim = NULL;
}

static bool is_st7920(const struct host *host)
{
	return host->config.controller == CONTROLLER_ST7920;
}

static bool is_serial(const struct host *host)
{
	return host->config.bus == BUS_SERIAL || host->config.bus == BUS_SPI;
}

void host_apply(struct host *host)
{
	sim_drive(host->sim, host->driven, host->levels, host->now_ns);
}

static void drive(struct host *host, uint32_t signals, uint32_t levels)
{
	host->driven |= signals;
	host->levels = (host->levels & ~signals) | (levels & signals);
	host_apply(host);
	host->now_ns += STEP_NS;
}

void host_set(struct host *host, enum signal signal, bool high)
{
	drive(host, SIGNAL_BIT(signal), high ? SIGNAL_BIT(signal) : 0);
}

static enum signal write_strobe(const struct host *host)
{
	return host->strobes_with_ce ? SIGNAL_CE : SIGNAL_WR;
}

void host_claim(struct host *host)
{
	if (is_serial(host))
		drive(host, SIGNAL_BIT(SIGNAL_SID) | SIGNAL_BIT(SIGNAL_SCLK), 0);
	else if (is_st7920(host))
		drive(host, SIGNAL_BIT(SIGNAL_E) | SIGNAL_BIT(SIGNAL_RS) | SIGNALS_DATA, 0);
	else
		drive(host, SIGNAL_BIT(write_strobe(host)) | SIGNAL_BIT(SIGNAL_CD) | SIGNALS_DATA,
		      SIGNAL_BIT(write_strobe(host)));
	host->now_ns += 50 * NS_PER_MS;
}

static void pulse(struct host *host, enum signal signal, bool active)
{
	host_set(host, signal, active);
	host_set(host, signal, !active);
}

static void put_serial(struct host *host, bool data, uint8_t byte)
{
	const uint8_t frame[] = { data ? 0xfa : 0xf8, byte & 0xf0, byte << 4 };

	if (host->config.bus == BUS_SPI) {
		host->now_ns = sim_shift(host->sim, frame, sizeof(frame), SPI_HZ, host->now_ns);
		return;
	}
	for (size_t bit = 0; bit < 8 * sizeof(frame); bit++) {
		host_set(host, SIGNAL_SID, frame[bit / 8] << bit % 8 & 0x80);
		pulse(host, SIGNAL_SCLK, true);
	}
}

static void strobe_st7920(struct host *host, bool data, uint8_t lines)
{
	drive(host, SIGNAL_BIT(SIGNAL_RS) | SIGNALS_DATA,
	      (data ? SIGNAL_BIT(SIGNAL_RS) : 0) | lines);
	pulse(host, SIGNAL_E, true);
}

void host_put(struct host *host, bool data, uint8_t byte)
{
	if (is_serial(host)) {
		put_serial(host, data, byte);
	} else if (is_st7920(host)) {
		strobe_st7920(host, data, byte);
		if (host->config.bus == BUS_PARALLEL4)
			strobe_st7920(host, data, byte << 4);
	} else {
		drive(host, SIGNAL_BIT(SIGNAL_CD) | SIGNALS_DATA,
		      (data ? 0 : SIGNAL_BIT(SIGNAL_CD)) | byte);
		pulse(host, write_strobe(host), false);
	}
}

static void wait_until_ready(struct host *host)
{
	if (is_st7920(host))
		host->now_ns += 100 * NS_PER_US;
	else
		host->now_ns += 150 * NS_PER_US * 128 / host->config.height;
}

void host_send(struct host *host, bool data, uint8_t byte)
{
	host_put(host, data, byte);
	wait_until_ready(host);
	if (is_st7920(host) && !data && byte == 0x01)
		host->now_ns += 10 * NS_PER_MS;
}

void host_send_nibble(struct host *host, uint8_t nibble)
{
	strobe_st7920(host, false, nibble << 4);
	wait_until_ready(host);
}

static uint8_t sample(struct host *host, enum signal strobe, bool active)
{
	uint8_t lines;

	host_set(host, strobe, active);
	lines = sim_sample(host->sim, host->now_ns);
	host_set(host, strobe, !active);
	host->now_ns += STEP_NS;
	return lines;
}

static uint8_t read_st7920(struct host *host, bool data)
{
	uint8_t byte;

	host_set(host, SIGNAL_RS, data);
	host_set(host, SIGNAL_RW, true);
	byte = sample(host, SIGNAL_E, true);
	if (host->config.bus == BUS_PARALLEL4)
		byte |= sample(host, SIGNAL_E, true) >> 4;
	host_set(host, SIGNAL_RW, false);
	return byte;
}

static uint8_t read_t6963c(struct host *host, bool data)
{
	host_set(host, SIGNAL_CD, !data);
	return sample(host, SIGNAL_RD, false);
}

static uint8_t read_byte(struct host *host, bool data)
{
	uint8_t byte;

	host->driven &= ~SIGNALS_DATA;
	host_apply(host);
	if (host->config.has_shifter)
		host_set(host, SIGNAL_DIR, false);
	byte = is_st7920(host) ? read_st7920(host, data) : read_t6963c(host, data);
	if (host->config.has_shifter)
		host_set(host, SIGNAL_DIR, true);
	drive(host, SIGNALS_DATA, host->levels);
	return byte;
}

uint8_t host_read_data(struct host *host)
{
	uint8_t byte = read_byte(host, true);

	wait_until_ready(host);
	return byte;
}

uint8_t host_read_status(struct host *host)
{
	return read_byte(host, false);
}
