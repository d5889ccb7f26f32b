#include "daemon/panel/pilot.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "backends/sim/sim.h"

#define BACKOFF_MIN_NS (100 * NS_PER_MS)
#define BACKOFF_MAX_NS (5 * NS_PER_S)

/* A fault that comes and goes is logged this often, then once a minute until it has been calm. */
#define NEWS_BURST 8
#define NEWS_CALM_NS (600 * NS_PER_S)

static int64_t now_ns(const struct pilot *pilot)
{
	return pilot->clock->now_ns(pilot->clock);
}

static bool has_fault(const struct pilot *pilot)
{
	return pilot->status.fault.text[0];
}

static void announce(struct pilot *pilot, struct log_gate *gate, int level, const char *text)
{
	if (now_ns(pilot) >= pilot->news_reset_ns)
		pilot->news_left = NEWS_BURST;
	pilot->news_reset_ns = now_ns(pilot) + NEWS_CALM_NS;
	if (pilot->news_left > 0) {
		pilot->news_left--;
		log_message(level, "%s", text);
	} else {
		log_gated(gate, level, "%s", text);
	}
}

static void set_fault(struct pilot *pilot, const struct reason *fault)
{
	if (strcmp(pilot->status.fault.text, fault->text) != 0) {
		struct reason news = *fault;

		reason_append(&news, " (will keep trying)");
		announce(pilot, &pilot->fault_gate, LOG_ERR, news.text);
	}
	pilot->status.fault = *fault;
	pilot->status.failed = pilot->number;
	pilot->started = false;
	pilot->healing = false;

	pilot->retry_due_ns = now_ns(pilot) + pilot->backoff_ns;
	pilot->backoff_ns *= 2;
	if (pilot->backoff_ns > BACKOFF_MAX_NS)
		pilot->backoff_ns = BACKOFF_MAX_NS;
}

static void clear_fault(struct pilot *pilot)
{
	if (has_fault(pilot))
		announce(pilot, &pilot->recovery_gate, LOG_INFO, "the display is working");
	pilot->status.fault.text[0] = '\0';
	pilot->backoff_ns = BACKOFF_MIN_NS;
}

static void detach(struct pilot *pilot)
{
	if (pilot->display)
		display_free(pilot->display);
	bus_close(pilot->bus);
	pilot->display = NULL;
	pilot->bus = NULL;
	pilot->counted_writes = 0;
}

static int attach(struct pilot *pilot, struct reason *reason)
{
	const struct display_config *config = &pilot->config;
	int err = bus_open(&pilot->bus, &config->module, &config->wiring, config->rom,
			   config->glyphs, reason);

	if (err < 0)
		return err;
	pilot->display = display_new(config, pilot->bus);
	if (!pilot->display) {
		detach(pilot);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	return 0;
}

static void describe(int err, struct reason *reason)
{
	if (err == -ETIMEDOUT)
		reason_set(reason, err,
			   "the controller stays busy; check the module's power, the data lines "
			   "and the pins rw or rd and dir");
	else if (err == -ETIME)
		reason_set(reason, err,
			   "the GPIO lines are too slow, or the host too busy, to start a 4-bit "
			   "bus; use parallel8 if this lasts");
	else if (err == -ENODEV)
		reason_set(reason, err, "the GPIO chip or SPI device has gone");
	else
		reason_set(reason, err, "bus error: %s", strerror(-err));
}

/* Recovery and healing break the rules of sequence on purpose, and no others. */
static void count_emulator_faults(struct pilot *pilot, bool recovering)
{
	struct sim *sim = bus_sim(pilot->bus);
	struct sim_counts counts;
	uint64_t faults;

	if (!sim)
		return;
	sim_take_counts(sim, &counts);
	faults = counts.faults - (recovering ? counts.sequence_faults : 0);
	if (faults == 0)
		return;
	pilot->status.bus_errors += faults;
	log_gated(&pilot->emulator_gate, LOG_WARNING,
		  "the emulator saw %" PRIu64 " bus faults; the first: %s", faults,
		  counts.first_fault);
}

/* Books the outcome of a call on the display. Returns whether it went well. */
static bool account(struct pilot *pilot, int err, bool recovering)
{
	struct reason fault;

	pilot->status.bus_writes += bus_writes(pilot->bus) - pilot->counted_writes;
	pilot->counted_writes = bus_writes(pilot->bus);
	count_emulator_faults(pilot, recovering);
	if (err >= 0)
		return true;

	pilot->status.bus_errors++;
	/* No line stays in the middle of a cycle while we wait. The retry does this again. */
	bus_recover(pilot->bus);
	if (err == -ENODEV)
		detach(pilot);
	describe(err, &fault);
	set_fault(pilot, &fault);
	return false;
}

static void schedule_healing(struct pilot *pilot)
{
	pilot->heal_due_ns = pilot->refresh_ns ? now_ns(pilot) + pilot->refresh_ns : PILOT_NEVER;
}

static bool flush(struct pilot *pilot)
{
	struct panel_status *status = &pilot->status;
	uint64_t repaint = display_repaint_writes(pilot->display);
	uint64_t before = status->bus_writes, spent;

	if (!account(pilot, display_show(pilot->display, &pilot->frame), !pilot->started))
		return false;
	spent = status->bus_writes - before;
	status->flushes++;
	status->writes_saved += spent < repaint ? repaint - spent : 0;
	if (!pilot->started)
		schedule_healing(pilot);
	pilot->started = true;
	return true;
}

static bool read_glass(struct pilot *pilot)
{
	const struct module *module = &pilot->config.module;
	int err;

	bitmap_init(&pilot->glass, module->width, module->height);
	err = display_read_glass(pilot->display, &pilot->glass);
	if (!account(pilot, err == -ENOTSUP ? 0 : err, false))
		return false;
	pilot->flags &= ~PANEL_READ_GLASS;
	return true;
}

static int64_t show_due_ns(const struct pilot *pilot)
{
	if (has_fault(pilot))
		return pilot->retry_due_ns;
	return pilot->status.shown < pilot->number ? 0 : PILOT_NEVER;
}

static int64_t heal_due_ns(const struct pilot *pilot)
{
	if (!pilot->started)
		return PILOT_NEVER;
	return pilot->healing || pilot->flags & PANEL_HEAL ? 0 : pilot->heal_due_ns;
}

int64_t pilot_due_ns(const struct pilot *pilot)
{
	int64_t show_ns = show_due_ns(pilot), heal_ns = heal_due_ns(pilot);

	return show_ns < heal_ns ? show_ns : heal_ns;
}

bool pilot_show(struct pilot *pilot)
{
	struct reason reason;

	if (now_ns(pilot) < show_due_ns(pilot))
		return false;
	if (!pilot->bus && attach(pilot, &reason) < 0) {
		set_fault(pilot, &reason);
		return true;
	}
	if (pilot->number > 0 && !flush(pilot))
		return true;
	if (pilot->flags & PANEL_READ_GLASS && !read_glass(pilot))
		return true;
	pilot->status.shown = pilot->number;
	clear_fault(pilot);
	return true;
}

bool pilot_heal(struct pilot *pilot)
{
	int more;

	if (now_ns(pilot) < heal_due_ns(pilot))
		return false;
	/* A request that comes in the middle of a pass gets a pass of its own afterwards. */
	if (!pilot->healing) {
		pilot->healing = true;
		pilot->healing_for = pilot->number;
		pilot->flags &= ~PANEL_HEAL;
		display_heal_begin(pilot->display);
	}
	more = display_heal_step(pilot->display);
	if (account(pilot, more, true) && !more) {
		pilot->healing = false;
		pilot->status.healed = pilot->healing_for;
		pilot->status.heals++;
		schedule_healing(pilot);
	}
	return true;
}

void pilot_accept(struct pilot *pilot, const struct frame *frame, uint64_t number,
		  unsigned int flags)
{
	pilot->frame = *frame;
	pilot->number = number;
	pilot->flags |= flags;
	if (!has_fault(pilot))
		return;
	/* Whoever asks for healing has probably just mended something. */
	if (flags & PANEL_HEAL)
		pilot->retry_due_ns = 0;
	else if (now_ns(pilot) < pilot->retry_due_ns)
		pilot->status.failed = number;
}

int pilot_open(struct pilot *pilot, const struct display_config *config, int refresh_s,
	       struct clock *clock, struct reason *reason)
{
	int err;

	memset(pilot, 0, sizeof(*pilot));
	pilot->config = *config;
	pilot->clock = clock;
	pilot->refresh_ns = refresh_s * NS_PER_S;
	pilot->backoff_ns = BACKOFF_MIN_NS;
	bitmap_init(&pilot->glass, config->module.width, config->module.height);

	err = attach(pilot, reason);
	if (err != -ENODEV)
		return err;
	set_fault(pilot, reason);
	return 0;
}

void pilot_close(struct pilot *pilot)
{
	detach(pilot);
}
