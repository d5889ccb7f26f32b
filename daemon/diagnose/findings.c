#include "daemon/diagnose/findings.h"

#include <stdio.h>
#include <sys/param.h>

#define MOST_FAULTS_SHOWN 8
#define MOST_USED_RAM_KIB 8
#define WAIT_MARGIN_PERCENT 25

static const struct {
	const char *name, *text;
} verdicts[] = {
	[VERDICT_SOUND] = { "sound", "The wiring passes every test that a read can make." },
	[VERDICT_UNASKED] = { "drives the bus unasked",
			      "The module drives the data lines without being asked, so the test "
			      "has\n"
			      "stopped. Switch off now, and do not run the daemon on this wiring: "
			      "R/W\n"
			      "must be low and /RD high, except in a read." },
	[VERDICT_SILENT] = { "no answer", "No module answers. Check its power and ground, the "
					  "level shifter, and the\n"
					  "pins that are tied: reset high, /CE low, PSB high." },
	[VERDICT_UNSAFE] = { "unsafe to write", "The module might drive the data lines during a "
						"write, so none was made.\n"
						"Do not run the daemon on this wiring." },
	[VERDICT_WRONG] = { "wrong answers",
			    "The module answers, but wrongly. Switch off before you move a wire." },
	[VERDICT_TOO_SLOW] = { "out of time", "The test ran out of time. The GPIO lines are very "
					      "slow, or byte-us or\n"
					      "command-us is very long." },
};

/* Faults of one wire come first, as they are the likelier. */
static void print_faults(const struct diagnosis *diagnosis, struct summary *summary)
{
	size_t shown = 0;

	if (diagnosis->fault_count == 0) {
		puts("  No single fault explains it. Look for several, such as a plug that is the\n"
		     "  wrong way round or one pin along, and for a loose contact.");
		return;
	}
	puts(diagnosis->fault_count == 1 ? "  This would explain it:"
					 : "  Each of these would explain it:");
	for (enum sim_wiring_fault_kind kind = SIM_LINE_OPEN; kind < SIM_NO_MODULE; kind++) {
		for (size_t i = 0; i < diagnosis->fault_count; i++) {
			const struct wiring_fault_name name =
				wiring_fault_name(&diagnosis->faults[i]);

			if (diagnosis->faults[i].kind != kind || shown++ >= MOST_FAULTS_SHOWN)
				continue;
			printf("    %s\n", name.text);
			summary_add(&summary->results, "could be: %s", name.text);
		}
	}
	if (shown > MOST_FAULTS_SHOWN)
		printf("    and %zu more\n", shown - MOST_FAULTS_SHOWN);
	if (diagnosis->suspects & ~SIGNALS_DATA)
		puts("  A loose wire can act as a stuck one.");
}

static void note_levels(struct summary *summary, const char *when, struct bus_levels levels)
{
	char bits[] = "????????";

	for (int line = 0; line < 8; line++)
		if ((levels.high | levels.low) >> line & 1)
			bits[7 - line] = levels.high >> line & 1 ? '1' : '0';
	summary_add(&summary->results, "D7-D0 %s: %s", when, bits);
}

static void print_ram(const struct module *module, int fitted_kib, struct summary *summary)
{
	int usable_kib = MIN(fitted_kib, MOST_USED_RAM_KIB);

	printf("RAM: %d KiB is fitted, and the settings use %d.\n", fitted_kib, module->ram_kib);
	summary_add(&summary->results, "RAM: %d KiB", fitted_kib);
	summary->unwell |= fitted_kib < module->ram_kib;
	if (usable_kib < module->controller->least_ram_kib(module))
		puts("  That cannot hold this glass. Check size and cell-width.");
	else if (usable_kib != module->ram_kib)
		summary_add(&summary->advice, "ram = %d", usable_kib);
}

static void print_busy_time(const char *what, struct busy_time time, int wait_us,
			    struct summary *summary)
{
	int advised_us = (time.seen_us + time.resolution_us) * (100 + WAIT_MARGIN_PERCENT) / 100;
	struct reason line;

	if (time.seen_us)
		reason_set(&line, 0, "Busy after a %s: %d us, give or take %d; %s-us is %d", what,
			   time.seen_us, time.resolution_us, what, wait_us);
	else
		reason_set(&line, 0, "Busy after a %s: too briefly to see; %s-us is %d", what, what,
			   wait_us);
	printf("%s.\n", line.text);
	summary_add(&summary->results, "%s", line.text);
	if (time.seen_us <= wait_us)
		return;
	summary->unwell = true;
	summary_add(&summary->advice, "%s-us = %d", what, MIN(advised_us, WIRING_WAIT_MAX_US));
}

void findings_print(const struct display_config *config, const struct diagnosis *diagnosis,
		    struct summary *summary)
{
	const struct module *module = &config->module;

	puts(verdicts[diagnosis->verdict].text);
	summary_add(&summary->results, "wiring: %s", verdicts[diagnosis->verdict].name);
	summary->unwell = diagnosis->verdict != VERDICT_SOUND;
	if (diagnosis->suspects) {
		summary_suspect(summary, diagnosis->suspects);
		print_faults(diagnosis, summary);
	}
	note_levels(summary, "at rest", diagnosis->at_rest);
	note_levels(summary, "in a status read", diagnosis->status);
	if (diagnosis->verdict == VERDICT_SOUND) {
		if (diagnosis->ram_kib)
			print_ram(module, diagnosis->ram_kib, summary);
		print_busy_time("byte", diagnosis->data, config->wiring.byte_us, summary);
		print_busy_time("command", diagnosis->command, config->wiring.command_us, summary);
	}
	printf("\nNo read can test %s, nor the contrast.\n"
	       "To check those by eye, add --read no.\n",
	       module->controller->has_narrow_cells ? "fs, rv, backlight or the FS level"
						    : "backlight");
}
