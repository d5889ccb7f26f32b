#include "daemon/diagnose/summary.h"

#include <stdarg.h>
#include <stdio.h>
#include <sys/utsname.h>

#include "config.h"

void summary_add(struct summary_lines *lines, const char *format, ...)
{
	struct reason line;
	va_list args;

	va_start(args, format);
	vsnprintf(line.text, sizeof(line.text), format, args);
	va_end(args);
	for (size_t i = 0; i < lines->count; i++)
		if (strcmp(lines->lines[i].text, line.text) == 0)
			return;
	if (lines->count < SUMMARY_MAX_LINES)
		lines->lines[lines->count++] = line;
}

void summary_suspect(struct summary *summary, uint32_t pins)
{
	struct reason names = { "" };

	wiring_append_pins(&names, pins);
	printf("suspect: %s\n", names.text);
	summary_add(&summary->results, "pins in doubt: %s", names.text);
	summary->unwell = true;
}

static void print_lines(const struct summary_lines *lines, const char *indent)
{
	for (size_t i = 0; i < lines->count; i++)
		printf("%s%s\n", indent, lines->lines[i].text);
}

static void print_wiring(const struct wiring *wiring, const struct controller *controller)
{
	const char *separator = "";

	for (size_t i = 0; i < controller->scheme_count; i++)
		if (controller->schemes[i].bus == wiring->bus)
			printf("    bus: %s", controller->schemes[i].name);
	if (wiring->backend == BACKEND_SIM)
		printf(" on the emulator");
	if (wiring->chip[0])
		printf(" on %s", wiring->chip);
	if (wiring->spi_device[0])
		printf(" through %s", wiring->spi_device);
	printf(", read %s, byte-us %d, command-us %d\n    pins: ", wiring->read ? "yes" : "no",
	       wiring->byte_us, wiring->command_us);
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (!(wiring->wired & SIGNAL_BIT(signal)))
			continue;
		printf("%s%s=%s%s", separator, wiring_pin_name(signal),
		       wiring->inverted & SIGNAL_BIT(signal) ? "!" : "", wiring->lines[signal]);
		separator = ",";
	}
	putchar('\n');
}

void summary_print(const struct summary *summary, const struct display_config *config)
{
	const struct module *module = &config->module;
	struct utsname host = { 0 };

	puts(summary->unwell ? "\nNot all is well." : "\nAll is well.");
	if (summary->advice.count)
		puts("\n# Advised settings, for the configuration file:");
	else
		puts("\n# No change to the settings is advised.");
	print_lines(&summary->advice, "");

	uname(&host);
	printf("\nReport, to paste into a bug:\n\n    glcdd %s on %s %s %s\n", GLCDD_VERSION,
	       host.sysname, host.release, host.machine);
	printf("    module: %s (%s, %dx%d), cell-width %d", module->name, module->controller->name,
	       module->width, module->height, module->cell_width);
	if (module->ram_kib)
		printf(", ram %d, tiles %s", module->ram_kib, config->tiles ? "yes" : "no");
	printf(", hardware-scroll %s\n", config->hardware_scroll ? "yes" : "no");
	print_wiring(&config->wiring, module->controller);
	print_lines(&summary->results, "    ");
	print_lines(&summary->advice, "    advised: ");
}
