#include "backends/gpio/find.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"

#define CHIP_PREFIX "gpiochip"
#define OFFSET_MAX_DIGITS 5 /* A chip has at most 65535 lines. */

/* A Raspberry Pi's 40-pin header, whose chip number has changed from kernel to kernel. */
static const char *const header_labels[] = { "pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835" };

struct chip {
	struct gpio_chip *gpio;
	struct gpio_chip_info info;
	char path[GPIO_PATH_MAX];
};

/* What a chip is known by. */
struct query {
	const char *chip;
	const struct gpio_line *lines;
	size_t count;	    /* Of lines. Those that have been placed do not count. */
	const char *remedy; /* How the user can name another. */
};

/* What a look at every chip has turned up. */
struct survey {
	struct chip best;
	int points;
	bool tied; /* Another chip fits as well as the best. */
	struct reason list;
	int open_err; /* Of the first chip that would not open. */
	struct reason open_reason;
};

int gpio_parse_offset(const char *text)
{
	size_t digits = strspn(text, "0123456789");

	if (digits == 0 || digits > OFFSET_MAX_DIGITS || text[digits])
		return -1;
	return (int)strtol(text, NULL, 10);
}

/* Opening takes only the oldest of the kernel's calls, so a line is tried as well. */
static int open_and_try(struct chip *chip)
{
	struct gpio_line_info line;
	int err = gpio_chip_open(&chip->gpio, chip->path, &chip->info);

	if (err < 0 || !chip->info.line_count ||
	    gpio_chip_line_info(chip->gpio, 0, &line) != -ENOSYS)
		return err;
	gpio_chip_close(chip->gpio);
	chip->gpio = NULL;
	return -ENOSYS;
}

static int open_chip(struct chip *chip, const char *folder, const char *name, struct reason *reason)
{
	const char *path = chip->path;
	int err;

	snprintf(chip->path, sizeof(chip->path), "%s%s", folder, name);
	err = open_and_try(chip);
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
	case ENOSYS:
		return reason_set(reason, err,
				  "the kernel refuses the calls of this libgpiod, which needs %s",
				  gpio_kernel_needs);
	default:
		return reason_set(reason, err, "cannot open %s: %s", path, strerror(-err));
	}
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

static bool is_placed(const struct gpio_line *line)
{
	return line->path[0];
}

static bool is_sought_by_name(const struct gpio_line *line)
{
	return !is_placed(line) && gpio_parse_offset(line->given) < 0;
}

static bool names_lines(const struct query *query)
{
	for (size_t i = 0; i < query->count; i++)
		if (is_sought_by_name(&query->lines[i]))
			return true;
	return false;
}

static bool has_named_lines(const struct chip *chip, const struct query *query)
{
	for (size_t i = 0; i < query->count; i++)
		if (is_sought_by_name(&query->lines[i]) &&
		    find_line(chip, query->lines[i].given) < 0)
			return false;
	return true;
}

/* 0 does not fit. All the named lines count for more than being a Raspberry Pi's header. */
static int score(const struct chip *chip, const struct query *query)
{
	if (query->chip[0])
		return strcmp(chip->info.label, query->chip) == 0;
	return 2 * (names_lines(query) && has_named_lines(chip, query)) + is_header(chip);
}

static void consider(struct survey *survey, const char *name, const struct query *query)
{
	struct reason reason;
	struct chip chip;
	int err = open_chip(&chip, "/dev/", name, &reason);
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
	points = score(&chip, query);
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

static int explain(const struct survey *survey, const struct query *query, struct reason *reason)
{
	const char *chips = survey->list.text;

	if (survey->tied)
		return reason_set(reason, -ENOTUNIQ,
				  "more than one GPIO chip fits; %s the name of one of %s",
				  query->remedy, chips);
	if (survey->open_err) {
		*reason = survey->open_reason;
		return survey->open_err;
	}
	if (!chips[0])
		return reason_set(reason, -ENODEV,
				  "there is no GPIO chip in /dev; load its driver, or set backend "
				  "to sim to run without a display");
	if (query->chip[0])
		return reason_set(reason, -ENODEV,
				  "there is no GPIO chip labelled \"%s\"; load its driver, or %s "
				  "one of %s",
				  query->chip, query->remedy, chips);
	return reason_set(reason, -ENOENT,
			  "no GPIO chip is a Raspberry Pi's header or has all the lines that pins "
			  "names; %s one of %s",
			  query->remedy, chips);
}

static int search(struct chip *chip, const struct query *query, struct reason *reason)
{
	struct survey survey = { 0 };
	struct dirent **entries;
	int count = scandir("/dev", &entries, is_chip_entry, versionsort);

	if (count < 0)
		return reason_set(reason, -errno, "cannot list /dev: %s", strerror(errno));
	for (int i = 0; i < count; i++) {
		consider(&survey, entries[i]->d_name, query);
		free(entries[i]);
	}
	free(entries);

	/* A chip that would not open may have the lines that the header lacks. */
	if (survey.points && survey.open_err && !query->chip[0] &&
	    !has_named_lines(&survey.best, query))
		survey.points = 0;
	if (survey.points == 0 || survey.tied) {
		gpio_chip_close(survey.best.gpio);
		return explain(&survey, query, reason);
	}
	*chip = survey.best;
	return 0;
}

static int find_chip(struct chip *chip, const struct query *query, struct reason *reason)
{
	if (query->chip[0] == '/' || query->chip[0] == '.')
		return open_chip(chip, "", query->chip, reason);
	if (is_chip_name(query->chip))
		return open_chip(chip, "/dev/", query->chip, reason);
	return search(chip, query, reason);
}

static int place(struct gpio_line *line, const struct chip *chip, const char *name,
		 struct reason *reason)
{
	int offset = gpio_parse_offset(name);
	struct gpio_line_info info;
	int err;

	if (offset < 0)
		offset = find_line(chip, name);
	if (offset < 0 || (unsigned int)offset >= chip->info.line_count)
		return reason_set(reason, -ENOENT,
				  "pin %s: %s (%s) has no line %s; use an offset below %u, or a "
				  "name that gpioinfo shows",
				  line->pin, chip->info.name, chip->info.label, name,
				  chip->info.line_count);
	err = gpio_chip_line_info(chip->gpio, offset, &info);
	if (err < 0)
		return reason_set(reason, err, "pin %s: cannot inspect line %s of %s: %s",
				  line->pin, name, chip->info.name, strerror(-err));
	if (info.used)
		gpio_copy_name(line->holder, info.consumer[0] ? info.consumer : "the kernel");
	memcpy(line->path, chip->path, sizeof(line->path));
	line->chip = chip->info;
	line->offset = offset;
	return 0;
}

/* Whether a line has all the given text for its name, on that chip or, without one, on any. */
static bool is_line_name(const char *chip, const struct gpio_line *line)
{
	struct query query = { chip, line, 1, "" };
	struct chip found = { 0 };
	struct reason ignored;
	int err = find_chip(&found, &query, &ignored);
	bool named = err == 0 ? has_named_lines(&found, &query) : err == -ENOTUNIQ && !chip[0];

	gpio_chip_close(found.gpio);
	return named;
}

/* Places the line if it does not go by the common chip. */
static int place_apart(struct gpio_line *line, const char *common, struct reason *reason)
{
	const char *colon = strrchr(line->given, ':'), *name = line->given;
	char own[GPIO_PATH_MAX] = "";
	struct chip found = { 0 };
	int err;

	if (!colon || is_line_name(common, line))
		return 0;
	if (!is_line_name("", line)) {
		snprintf(own, sizeof(own), "%.*s", (int)(colon - line->given), line->given);
		name = colon + 1;
	}
	err = find_chip(&found, &(struct query){ own, line, 1, "begin the line with" }, reason);
	if (err < 0)
		return reason_blame(reason, err, "pin %s", line->pin);
	err = place(line, &found, name, reason);
	gpio_chip_close(found.gpio);
	return err;
}

static int place_the_rest(struct gpio_line *lines, size_t count, const char *common,
			  struct reason *reason)
{
	struct query query = { common, lines, count, "set chip to" };
	struct chip found = { 0 };
	int err = 0;

	for (size_t i = 0; i < count && err == 0; i++) {
		if (is_placed(&lines[i]))
			continue;
		if (!found.gpio)
			err = find_chip(&found, &query, reason);
		if (err == 0)
			err = place(&lines[i], &found, lines[i].given, reason);
	}
	gpio_chip_close(found.gpio);
	return err;
}

bool gpio_share_chip(const struct gpio_line *a, const struct gpio_line *b)
{
	return strcmp(a->chip.name, b->chip.name) == 0;
}

static int check_all_differ(const struct gpio_line *lines, size_t count, struct reason *reason)
{
	for (const struct gpio_line *line = lines; line < lines + count; line++)
		for (const struct gpio_line *other = lines; other < line; other++)
			if (gpio_share_chip(other, line) && other->offset == line->offset)
				return reason_set(reason, -EINVAL,
						  "pins %s=%s and %s=%s are the same line; give "
						  "each its own",
						  other->pin, other->given, line->pin, line->given);
	return 0;
}

static int check_all_free(const struct gpio_line *lines, size_t count, struct reason *reason)
{
	for (const struct gpio_line *line = lines; line < lines + count; line++)
		if (line->holder[0] && !line->may_be_held)
			return reason_set(reason, -EBUSY,
					  "pin %s: line %s of %s (%s) is held by \"%s\"; stop that "
					  "program or driver, or move the pin to a free line",
					  line->pin, line->given, line->chip.name, line->chip.label,
					  line->holder);
	return 0;
}

int gpio_find_lines(const char *chip, struct gpio_line *lines, size_t count, struct reason *reason)
{
	int err = 0;

	for (size_t i = 0; i < count; i++)
		lines[i].path[0] = lines[i].holder[0] = '\0';
	for (size_t i = 0; i < count && err == 0; i++)
		err = place_apart(&lines[i], chip, reason);
	if (err == 0)
		err = place_the_rest(lines, count, chip, reason);
	if (err == 0)
		err = check_all_differ(lines, count, reason);
	return err < 0 ? err : check_all_free(lines, count, reason);
}
