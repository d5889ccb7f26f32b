#include "backends/bus/chip.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"

#define CHIP_PREFIX "gpiochip"

/* A Raspberry Pi's 40-pin header, whose chip number has changed from kernel to kernel. */
static const char *const header_labels[] = { "pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835" };

/* What a look at every chip has turned up. */
struct survey {
	struct chip best;
	int points;
	bool tied; /* Another chip fits as well as the best. */
	struct reason list;
	int open_err; /* Of the first chip that would not open. */
	struct reason open_reason;
};

static int open_path(struct chip *chip, const char *path, struct reason *reason)
{
	int err = gpio_chip_open(&chip->gpio, path, &chip->info);

	switch (-err) {
	case 0:
		return 0;
	case ENOENT:
	case ENXIO:
		return reason_set(
			reason, -ENODEV,
			"there is no GPIO chip %s; gpiodetect lists the chips, and a label "
			"is safer than a number",
			path);
	case EACCES:
	case EPERM:
		return reason_set(reason, err,
				  "no permission to open %s; add this user to the group that owns "
				  "it (usually gpio), or install glcdd's udev rules",
				  path);
	case ENOTTY:
	case ENODEV:
	case EISDIR:
		return reason_set(reason, -ENOTTY,
				  "%s is not a GPIO chip; gpiodetect lists the chips", path);
	default:
		return reason_set(reason, err, "cannot open %s: %s", path, strerror(-err));
	}
}

static int open_name(struct chip *chip, const char *name, struct reason *reason)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", name);
	return open_path(chip, path, reason);
}

/* Returns the offset, or -1. */
static int find_line(const struct chip *chip, const char *name)
{
	struct gpio_line_info line;

	for (unsigned int offset = 0; offset < chip->info.line_count; offset++)
		if (gpio_chip_line_info(chip->gpio, offset, &line) == 0 &&
		    strcmp(line.name, name) == 0)
			return (int)offset;
	return -1;
}

static bool is_header(const struct chip *chip)
{
	for (size_t i = 0; i < ARRAY_SIZE(header_labels); i++)
		if (strcmp(chip->info.label, header_labels[i]) == 0)
			return true;
	return false;
}

static bool is_named(const struct wiring *wiring, int signal)
{
	return wiring->wired & SIGNAL_BIT(signal) && wiring_line_offset(wiring, signal) < 0;
}

/* 0 does not fit. All the named lines count for more than being a Raspberry Pi's header. */
static int score(const struct chip *chip, const struct wiring *wiring)
{
	int named = 0, found = 0;

	if (wiring->chip[0])
		return strcmp(chip->info.label, wiring->chip) == 0;
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (is_named(wiring, signal)) {
			named++;
			found += find_line(chip, wiring->lines[signal]) >= 0;
		}
	}
	return 2 * (named > 0 && found == named) + is_header(chip);
}

static void consider(struct survey *survey, const char *name, const struct wiring *wiring)
{
	struct reason reason;
	struct chip chip;
	int err = open_name(&chip, name, &reason);
	int points;

	if (err < 0) {
		if (!survey->open_err) {
			survey->open_err = err;
			survey->open_reason = reason;
		}
		return;
	}
	reason_append(&survey->list, "%s%s (%s)", survey->list.text[0] ? ", " : "", name,
		      chip.info.label);
	points = score(&chip, wiring);
	if (points > survey->points) {
		gpio_chip_close(survey->best.gpio);
		survey->best = chip;
		survey->points = points;
		survey->tied = false;
	} else {
		survey->tied |= points > 0 && points == survey->points;
		gpio_chip_close(chip.gpio);
	}
}

static bool is_chip_name(const char *name)
{
	size_t length = strlen(CHIP_PREFIX);

	return strncmp(name, CHIP_PREFIX, length) == 0 && name[length] &&
	       !name[length + strspn(name + length, "0123456789")];
}

/* A link, such as the gpiochip4 of Raspberry Pi OS, would count its chip twice. */
static int is_chip_entry(const struct dirent *entry)
{
	return entry->d_type != DT_LNK && is_chip_name(entry->d_name);
}

static int explain(const struct survey *survey, const struct wiring *wiring, struct reason *reason)
{
	const char *chips = survey->list.text;

	if (survey->tied)
		return reason_set(reason, -ENOTUNIQ,
				  "more than one GPIO chip fits; set chip to the name of one of %s",
				  chips);
	if (survey->open_err) {
		*reason = survey->open_reason;
		return survey->open_err;
	}
	if (!chips[0])
		return reason_set(reason, -ENODEV,
				  "there is no GPIO chip in /dev; load its driver, or set backend "
				  "to sim to run without a display");
	if (wiring->chip[0])
		return reason_set(reason, -ENODEV,
				  "there is no GPIO chip labelled \"%s\"; load its driver, or set "
				  "chip to one of %s",
				  wiring->chip, chips);
	return reason_set(reason, -ENOENT,
			  "no GPIO chip is a Raspberry Pi's header or has all the lines that pins "
			  "names; set chip to one of %s",
			  chips);
}

static int search(struct chip *chip, const struct wiring *wiring, struct reason *reason)
{
	struct survey survey = { 0 };
	struct dirent **entries;
	int count = scandir("/dev", &entries, is_chip_entry, versionsort);

	if (count < 0)
		return reason_set(reason, -errno, "cannot list /dev: %s", strerror(errno));
	for (int i = 0; i < count; i++) {
		consider(&survey, entries[i]->d_name, wiring);
		free(entries[i]);
	}
	free(entries);

	if (survey.points == 0 || survey.tied) {
		gpio_chip_close(survey.best.gpio);
		return explain(&survey, wiring, reason);
	}
	*chip = survey.best;
	return 0;
}

int chip_find(struct chip *chip, const struct wiring *wiring, struct reason *reason)
{
	if (wiring->chip[0] == '/' || wiring->chip[0] == '.')
		return open_path(chip, wiring->chip, reason);
	if (is_chip_name(wiring->chip))
		return open_name(chip, wiring->chip, reason);
	return search(chip, wiring, reason);
}

static int resolve_line(const struct chip *chip, const struct wiring *wiring, int signal,
			unsigned int *offset, struct reason *reason)
{
	const char *pin = wiring_pin_name(signal), *given = wiring->lines[signal];
	int found = is_named(wiring, signal) ? find_line(chip, given)
					     : wiring_line_offset(wiring, signal);
	struct gpio_line_info line;
	int err;

	if (found < 0 || (unsigned int)found >= chip->info.line_count)
		return reason_set(reason, -ENOENT,
				  "pin %s: %s (%s) has no line %s; use an offset below %u, or a "
				  "name that gpioinfo shows",
				  pin, chip->info.name, chip->info.label, given,
				  chip->info.line_count);
	err = gpio_chip_line_info(chip->gpio, found, &line);
	if (err < 0)
		return reason_set(reason, err, "pin %s: cannot inspect line %s of %s: %s", pin,
				  given, chip->info.name, strerror(-err));
	if (line.used)
		return reason_set(reason, -EBUSY,
				  "pin %s: line %s of %s (%s) is held by \"%s\"; stop that program "
				  "or driver, or move the pin to a free line",
				  pin, given, chip->info.name, chip->info.label,
				  line.consumer[0] ? line.consumer : "the kernel");
	*offset = found;
	return 0;
}

int chip_resolve_lines(const struct chip *chip, const struct wiring *wiring,
		       unsigned int offsets[SIGNAL_COUNT], struct reason *reason)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		int err;

		if (!(wiring->wired & SIGNAL_BIT(signal)))
			continue;
		err = resolve_line(chip, wiring, signal, &offsets[signal], reason);
		if (err < 0)
			return err;
		for (int other = 0; other < signal; other++)
			if (wiring->wired & SIGNAL_BIT(other) && offsets[other] == offsets[signal])
				return reason_set(reason, -EINVAL,
						  "pins %s=%s and %s=%s are the same line; give "
						  "each its own",
						  wiring_pin_name(other), wiring->lines[other],
						  wiring_pin_name(signal), wiring->lines[signal]);
	}
	return 0;
}
