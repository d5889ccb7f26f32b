#include "daemon/panel/updater.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "backends/sim/sim.h"

#define BACKOFF_MIN_NS (100 * NS_PER_MS)
#define BACKOFF_MAX_NS (5 * NS_PER_S)

/* A fault that comes and goes is logged this often, then once a minute until it has been calm. */
#define NEWS_BURST 8
#define NEWS_CALM_NS (600 * NS_PER_S)

static int64_t now_ns(const struct updater *updater)
{
	return updater->clock->now_ns(updater->clock);
}

static bool has_fault(const struct updater *updater)
{
	return updater->status.fault.text[0];
}

static void announce(struct updater *updater, struct log_gate *gate, int level, const char *text)
{
	if (now_ns(updater) >= updater->news_reset_ns)
		updater->news_left = NEWS_BURST;
	updater->news_reset_ns = now_ns(updater) + NEWS_CALM_NS;
	if (updater->news_left > 0) {
		updater->news_left--;
		log_message(level, "%s", text);
	} else {
		log_gated(gate, level, "%s", text);
	}
}

static void set_fault(struct updater *updater, const struct reason *fault)
{
	if (strcmp(updater->status.fault.text, fault->text) != 0) {
		struct reason news = *fault;

		reason_append(&news, " (will keep trying)");
		announce(updater, &updater->fault_gate, LOG_ERR, news.text);
	}
	updater->status.fault = *fault;
	updater->status.failed = updater->number;
	updater->started = false;
	updater->healing = false;

	updater->retry_due_ns = now_ns(updater) + updater->backoff_ns;
	updater->backoff_ns *= 2;
	if (updater->backoff_ns > BACKOFF_MAX_NS)
		updater->backoff_ns = BACKOFF_MAX_NS;
}

static void clear_fault(struct updater *updater)
{
	if (has_fault(updater))
		announce(updater, &updater->recovery_gate, LOG_INFO, "the display is working");
	updater->status.fault.text[0] = '\0';
	updater->backoff_ns = BACKOFF_MIN_NS;
}

static void detach(struct updater *updater)
{
	if (updater->display)
		display_free(updater->display);
	bus_close(updater->bus);
	updater->display = NULL;
	updater->bus = NULL;
	updater->counted_writes = 0;
}

static int attach(struct updater *updater, struct reason *reason)
{
	const struct display_config *config = &updater->config;
	int err = bus_open(&updater->bus, &config->module, &config->wiring, config->rom,
			   config->glyphs, reason);

	if (err < 0)
		return err;
	bus_set_heartbeat(updater->bus, updater->heartbeat);
	updater->display = display_new(config, updater->bus);
	if (!updater->display) {
		detach(updater);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	return 0;
}

/* Recovery and healing break the rules of sequence on purpose, and no others. */
static void count_emulator_faults(struct updater *updater, bool recovering)
{
	struct sim *sim = bus_sim(updater->bus);
	struct sim_counts counts;
	uint64_t faults;

	if (!sim)
		return;
	sim_take_counts(sim, &counts);
	faults = counts.faults - (recovering ? counts.sequence_faults : 0);
	if (faults == 0)
		return;
	updater->status.bus_errors += faults;
	log_gated(&updater->emulator_gate, LOG_WARNING,
		  "the emulator saw %" PRIu64 " bus faults; the first: %s", faults,
		  counts.first_fault);
}

/* Books the outcome of a call on the display. Returns whether it went well. */
static bool account(struct updater *updater, int err, bool recovering)
{
	struct reason fault;

	updater->status.bus_writes += bus_writes(updater->bus) - updater->counted_writes;
	updater->counted_writes = bus_writes(updater->bus);
	count_emulator_faults(updater, recovering);
	if (err >= 0)
		return true;

	updater->status.bus_errors++;
	/* No line stays in the middle of a cycle while we wait. The retry does this again. */
	bus_recover(updater->bus);
	if (err == -ENODEV)
		detach(updater);
	bus_explain(err, &fault);
	set_fault(updater, &fault);
	return false;
}

static void schedule_healing(struct updater *updater)
{
	updater->heal_due_ns =
		updater->refresh_ns ? now_ns(updater) + updater->refresh_ns : UPDATER_NEVER;
}

static bool flush(struct updater *updater)
{
	struct panel_status *status = &updater->status;
	uint64_t repaint = display_repaint_writes(updater->display);
	uint64_t before = status->bus_writes, spent;

	if (updater->flags & PANEL_RESET) {
		updater->flags &= ~PANEL_RESET; /* If it fails, the retry is a fresh start too. */
		updater->started = updater->healing = false;
		display_restart(updater->display);
	}
	if (!account(updater, display_show(updater->display, &updater->frame), !updater->started))
		return false;
	spent = status->bus_writes - before;
	if (spent > 0) {
		status->flushes++;
		status->writes_saved += spent < repaint ? repaint - spent : 0;
	}
	if (!updater->started) {
		/* A start does all that was left of a pass that was cut short. */
		status->healed = updater->healing_for;
		schedule_healing(updater);
	}
	updater->started = true;
	return true;
}

static bool read_glass(struct updater *updater)
{
	const struct module *module = &updater->config.module;
	int err;

	bitmap_init(&updater->glass, module->width, module->height);
	err = display_read_glass(updater->display, &updater->glass);
	if (!account(updater, err == -ENOTSUP ? 0 : err, false))
		return false;
	updater->flags &= ~PANEL_READ_GLASS;
	return true;
}

static int64_t show_due_ns(const struct updater *updater)
{
	if (has_fault(updater))
		return updater->retry_due_ns;
	return updater->status.shown < updater->number ? 0 : UPDATER_NEVER;
}

static int64_t heal_due_ns(const struct updater *updater)
{
	if (!updater->started)
		return UPDATER_NEVER;
	return updater->healing || updater->flags & PANEL_HEAL ? 0 : updater->heal_due_ns;
}

int64_t updater_due_ns(const struct updater *updater)
{
	int64_t show_ns = show_due_ns(updater), heal_ns = heal_due_ns(updater);

	return show_ns < heal_ns ? show_ns : heal_ns;
}

bool updater_show(struct updater *updater)
{
	struct reason reason;

	if (now_ns(updater) < show_due_ns(updater))
		return false;
	if (!updater->bus && attach(updater, &reason) < 0) {
		set_fault(updater, &reason);
		return true;
	}
	if (updater->number > 0 && !flush(updater))
		return true;
	if (updater->flags & PANEL_READ_GLASS && !read_glass(updater))
		return true;
	updater->status.shown = updater->number;
	clear_fault(updater);
	return true;
}

bool updater_heal(struct updater *updater)
{
	int more;

	if (now_ns(updater) < heal_due_ns(updater))
		return false;
	/* A request that comes in the middle of a pass gets a pass of its own afterwards. */
	if (!updater->healing) {
		updater->healing = true;
		updater->healing_for = updater->number;
		updater->flags &= ~PANEL_HEAL;
		display_heal_begin(updater->display);
	}
	more = display_heal_step(updater->display);
	if (account(updater, more, true) && !more) {
		updater->healing = false;
		updater->status.healed = updater->healing_for;
		updater->status.heals++;
		schedule_healing(updater);
	}
	return true;
}

void updater_accept(struct updater *updater, const struct frame *frame, uint64_t number,
		    unsigned int flags)
{
	assert(number > updater->number);
	updater->frame = *frame;
	updater->number = number;
	updater->flags |= flags;
	if (!has_fault(updater))
		return;
	/* Whoever asks for healing has probably just mended something. */
	if (flags & PANEL_HEAL)
		updater->retry_due_ns = 0;
	else if (now_ns(updater) < updater->retry_due_ns)
		updater->status.failed = number;
}

int updater_open(struct updater *updater, const struct display_config *config, int refresh_s,
		 struct clock *clock, struct heartbeat heartbeat, struct reason *reason)
{
	int err;

	memset(updater, 0, sizeof(*updater));
	updater->config = *config;
	updater->clock = clock;
	updater->heartbeat = heartbeat;
	updater->refresh_ns = refresh_s * NS_PER_S;
	updater->backoff_ns = BACKOFF_MIN_NS;
	bitmap_init(&updater->glass, config->module.width, config->module.height);

	err = attach(updater, reason);
	/* udev gives a device to its group some time after it appears. */
	if (err != -ENODEV && err != -EACCES)
		return err;
	set_fault(updater, reason);
	return 0;
}

void updater_close(struct updater *updater)
{
	detach(updater);
}
