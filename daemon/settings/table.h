/* The table of settings, and the one way in which a flag or a key gives one its value. */
#pragma once

#include "common/suggest.h"
#include "daemon/settings/settings.h"

#define SETTINGS_DEFAULT_FILE "/etc/glcdd/glcdd.conf"
#define SETTINGS_DEFAULT_LISTEN "127.0.0.1:7920"

struct setting;

struct assignment {
	struct settings *settings;
	const struct setting *setting;
	const char *value; /* Never empty. */
	struct setting_origin origin;
};

struct setting {
	const char *name;
	const char *values; /* For --help; the words of a choice stand between bars. */
	const char *help;
	/* Parsed like any value, and shown by --help. Without one, the field starts as zero. */
	const char *by_default;
	const char *heading; /* Of the part of --help that starts here. */
	int (*parse)(const struct assignment *assignment, struct reason *reason);
	size_t offset; /* Of the field in struct settings, for parsers that serve several rows. */
	int min, max;
	bool repeatable;
};

size_t setting_count(void);
const struct setting *setting_at(size_t index);
struct setting_origin *setting_origin(const struct settings *settings,
				      const struct setting *setting);

/* NULL if there is no such setting. */
const struct setting *setting_find(const char *name);

/* Offers the name of every setting. */
void setting_suggest(struct suggestion *suggestion);

/* line counts from 1 in settings->config_file, and is 0 for a flag. */
int setting_assign(struct settings *settings, const struct setting *setting, const char *value,
		   int line, struct reason *reason);

/* Call it before the emulator is given pins of its own. */
int settings_complete_keys(struct settings *settings, struct reason *reason);

/* Formats a string that lasts as long as the settings. NULL if out of memory. */
char *settings_format(struct settings *settings, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
