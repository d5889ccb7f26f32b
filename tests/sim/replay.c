/* Feeds a trace of bytes or of pin levels to the emulator, and writes its glass as a PBM. */
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "tests/sim/trace.h"

enum exit_status { EXIT_FAULTS = 1, EXIT_BAD_INPUT = 2 };

struct replay {
	struct host host;
	const struct controller *controller;
	bool untimed;
	const char *trace_path, *picture_path;
};

static const char usage[] =
	"usage: sim-replay [--controller st7920|t6963c] [--size WxH] [--cell-width 6|8]\n"
	"                  [--bus parallel8|parallel4|serial|spi] [--shifter] [--untimed]\n"
	"                  TRACE PICTURE.pbm";

static bool parse_bus(const char *name, enum bus_kind *bus)
{
	static const char *const names[] = {
		[BUS_PARALLEL8] = "parallel8",
		[BUS_PARALLEL4] = "parallel4",
		[BUS_SERIAL] = "serial",
		[BUS_SPI] = "spi",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (strcmp(names[i], name) == 0) {
			*bus = i;
			return true;
		}
	}
	return false;
}

static bool parse_size(const char *text, struct sim_config *config)
{
	char *end;

	config->width = (int)strtol(text, &end, 10);
	if (*end != 'x')
		return false;
	config->height = (int)strtol(end + 1, &end, 10);
	return !*end;
}

static bool take_option(struct replay *replay, int option, const char *value)
{
	struct sim_config *config = &replay->host.config;

	switch (option) {
	case 'c':
		replay->controller = controller_find(value);
		return replay->controller;
	case 's':
		return parse_size(value, config);
	case 'w':
		config->cell_width = strcmp(value, "6") == 0 ? 6 : 8;
		return config->cell_width == 6 || strcmp(value, "8") == 0;
	case 'b':
		return parse_bus(value, &config->bus);
	case 'd':
		config->has_shifter = true;
		return true;
	case 'u':
		replay->untimed = true;
		/* The one rule under which the timed 4-bit start and the slow one both work. */
		config->nibble_rule = SIM_NIBBLE_FREE_RUNNING;
		return true;
	default:
		return false;
	}
}

static int parse_arguments(struct replay *replay, int argc, char **argv, struct reason *reason)
{
	static const struct option options[] = {
		{ "controller", required_argument, NULL, 'c' },
		{ "size", required_argument, NULL, 's' },
		{ "cell-width", required_argument, NULL, 'w' },
		{ "bus", required_argument, NULL, 'b' },
		{ "shifter", no_argument, NULL, 'd' },
		{ "untimed", no_argument, NULL, 'u' },
		{ 0 },
	};
	struct sim_config *config = &replay->host.config;

	for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;)
		if (!take_option(replay, option, optarg))
			return reason_set(reason, -EINVAL, "bad option %s\n%s", argv[optind - 1],
					  usage);
	if (argc - optind != 2)
		return reason_set(reason, -EINVAL, "two files are needed\n%s", usage);
	replay->trace_path = argv[optind];
	replay->picture_path = argv[optind + 1];
	config->controller = replay->controller->id;
	if (config->controller == CONTROLLER_T6963C && config->bus != BUS_PARALLEL8)
		return reason_set(reason, -EINVAL, "the T6963C has only the bus parallel8");
	return replay->controller->check_size(config->width, config->height, config->cell_width,
					      reason);
}

/* Prints the first fault of each line that has any. Adds the counts to total. */
static void report_faults(struct replay *replay, long number, struct sim_counts *total)
{
	struct sim_counts counts;

	sim_take_counts(replay->host.sim, &counts);
	if (counts.faults)
		fprintf(stderr, "%s:%ld: %s\n", replay->trace_path, number, counts.first_fault);
	total->writes += counts.writes;
	total->faults += counts.faults;
	total->sequence_faults += counts.sequence_faults;
}

static int play_file(struct replay *replay, struct sim_counts *total, struct reason *reason)
{
	FILE *file = fopen(replay->trace_path, "r");
	char *line = NULL;
	size_t size = 0;
	int err = 0;

	if (!file)
		return reason_set(reason, -EIO, "%s: %s", replay->trace_path, strerror(errno));
	for (long number = 1; !err && getline(&line, &size, file) >= 0; number++) {
		err = trace_play(&replay->host, line, replay->untimed, reason);
		if (err)
			reason_append(reason, " (line %ld of %s)", number, replay->trace_path);
		report_faults(replay, number, total);
	}
	if (!err && ferror(file))
		err = reason_set(reason, -EIO, "%s: %s", replay->trace_path, strerror(errno));
	free(line);
	fclose(file);
	return err;
}

static int write_picture(const char *path, const struct bitmap *dots, struct reason *reason)
{
	uint8_t packed[BITMAP_MAX_BYTES];
	size_t size = bitmap_pack(dots, packed);
	FILE *file = fopen(path, "wb");

	if (file) {
		bool written = fprintf(file, "P4\n%d %d\n", dots->width, dots->height) > 0 &&
			       fwrite(packed, size, 1, file) == 1;

		if (fclose(file) == 0 && written)
			return 0;
	}
	return reason_set(reason, -EIO, "%s: %s", path, strerror(errno));
}

static void print_text(const struct replay *replay, const struct sim_glass *glass)
{
	const struct sim_config *config = &replay->host.config;
	int cell_width = replay->controller->has_narrow_cells ? config->cell_width : 8;

	for (int row = 0; row < config->height / replay->controller->cell_height; row++) {
		putchar('|');
		for (int col = 0; col < config->width / cell_width; col++) {
			uint32_t character = glass->rom[row][col];

			putchar(character > '~' ? '?' : character ? (int)character : ' ');
		}
		puts("|");
	}
}

static int run(struct replay *replay, struct sim_counts *total, struct reason *reason)
{
	struct sim_glass glass;
	int err;

	if (host_power_up(&replay->host) < 0)
		return reason_set(reason, -ENOMEM, "out of memory");
	err = play_file(replay, total, reason);
	sim_look(replay->host.sim, false, &glass);
	host_close(&replay->host);
	if (err)
		return err;
	print_text(replay, &glass);
	printf("writes=%llu faults=%llu sequence_faults=%llu\n", (unsigned long long)total->writes,
	       (unsigned long long)total->faults, (unsigned long long)total->sequence_faults);
	return write_picture(replay->picture_path, &glass.dots, reason);
}

int main(int argc, char **argv)
{
	struct replay replay = {
		.host.config = { .width = 192, .height = 32, .cell_width = 8 },
		.controller = controller_at(CONTROLLER_ST7920),
	};
	struct sim_counts total = { 0 };
	struct reason reason;

	if (parse_arguments(&replay, argc, argv, &reason) < 0 ||
	    run(&replay, &total, &reason) < 0) {
		fprintf(stderr, "sim-replay: %s\n", reason.text);
		return EXIT_BAD_INPUT;
	}
	return total.faults > total.sequence_faults ? EXIT_FAULTS : EXIT_SUCCESS;
}
