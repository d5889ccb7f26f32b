#include "daemon/diagnose/diagnose.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/diagnose/conversation.h"
#include "daemon/diagnose/findings.h"
#include "daemon/draw/cell_font.h"

#define HANG_LIMIT_S 58

static int claim_pins(struct bus **bus, const struct display_config *config, struct reason *reason)
{
	int err = bus_open(bus, &config->module, &config->wiring, config->rom, config->glyphs,
			   reason);

	if (err == -EBUSY && strstr(reason->text, "\"glcdd\""))
		reason_append(reason,
			      ". If that is the service, \"sudo systemctl stop glcdd\" stops "
			      "it (glcdd@NAME for an instance)");
	return err;
}

static void on_hang(int signal)
{
	static const char message[] = "glcdd: a call to the GPIO chip does not return\n";

	(void)signal;
	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	_exit(EXIT_FAILURE);
}

static int test_by_reading(const struct display_config *config, struct bus *bus,
			   struct summary *summary)
{
	struct diagnosis diagnosis;
	int err;

	printf("Testing %s by reading it.\n\n",
	       bus_sim(bus) ? "the emulator, not a real display," : "the module");
	fflush(stdout);
	signal(SIGALRM, on_hang);
	alarm(HANG_LIMIT_S);
	err = diagnose_module(config, bus, &diagnosis);
	alarm(0);
	if (err == 0)
		findings_print(config, &diagnosis, summary);
	return err;
}

static int test(const struct display_config *config, const sigset_t *stopping,
		struct reason *reason)
{
	struct summary summary = { 0 };
	struct bus *bus;
	int err = claim_pins(&bus, config, reason);

	if (err < 0)
		return err;
	if (config->wiring.read) {
		err = test_by_reading(config, bus, &summary);
		if (err < 0)
			bus_explain(err, reason);
	} else {
		err = conversation_hold(config, bus, stopping, &summary, reason);
	}
	bus_close(bus);
	if (err < 0)
		return err;
	summary_print(&summary, config);
	return summary.unwell;
}

int diagnose(const struct display_config *config, struct reason *reason)
{
	struct display_config tested = *config;
	sigset_t stopping, before;
	struct cell_font *font;
	int result;

	if (!config->wiring.read && !(isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)))
		return reason_set(
			reason, -ENOTTY,
			"without read = yes, --diagnose asks what is on the glass; run it "
			"in a terminal");
	result = cell_font_open(&font, config->module.cell_width, config->module.cell_height,
				reason);
	if (result < 0)
		return result;
	tested.glyphs = cell_font_source(font);
	tested.wiring.untested = config->wiring.read;

	/* These wait until the pins are parked. */
	sigemptyset(&stopping);
	sigaddset(&stopping, SIGINT);
	sigaddset(&stopping, SIGTERM);
	sigaddset(&stopping, SIGHUP);
	sigaddset(&stopping, SIGPIPE);
	sigprocmask(SIG_BLOCK, &stopping, &before);
	real_clock_sharpen_thread();
	result = test(&tested, &stopping, reason);
	fflush(stdout);
	cell_font_close(font);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return result;
}
