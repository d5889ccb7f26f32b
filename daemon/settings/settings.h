/*
 * The daemon's settings, from its flags and its configuration file. Functions return 0 or a
 * negative errno; the reason is one line that names the file and line or the flag, the value, and
 * what would work. Nothing here opens a file that a setting names, but for the configuration.
 */
#pragma once

#include <stdio.h>

#include "backends/display.h"
#include "common/pool.h"
#include "daemon/draw/fonts.h"
#include "daemon/front/keys/options.h"
#include "daemon/front/lcdproc/options.h"
#include "daemon/front/mqtt/options.h"
#include "daemon/net/listeners.h"

#define SETTINGS_MAX_LISTEN 32
#define SETTINGS_MAX_FONTS 32

/* In rising order of who wins. */
enum setting_source { SOURCE_DEFAULT, SOURCE_FILE, SOURCE_FLAG };

struct setting_origin {
	enum setting_source source;
	int line;
	const char *label; /* "FILE:LINE: KEY = VALUE" or "--KEY VALUE"; NULL for a default. */
};

enum settings_action {
	ACTION_RUN,
	ACTION_DIAGNOSE,
	ACTION_CHECK,
	ACTION_HELP,
	ACTION_VERSION,
	ACTION_LIST_MODULES
};

/* A path that is not set is NULL. All that the pointers lead to lasts until settings_free(). */
struct settings {
	enum settings_action action;
	struct display_config display; /* Without its glyphs. */
	int max_fps, refresh_s;
	const char *locale;
	bool splash;
	const char *state_dir, *startup_file;
	const char *icon_font;
	struct keys_options keys;
	const char *dimmer;

	struct font_spec fonts[SETTINGS_MAX_FONTS];
	struct setting_origin font_origins[SETTINGS_MAX_FONTS];
	size_t font_count;

	struct listen_spec listen[SETTINGS_MAX_LISTEN];
	size_t listen_count;
	struct listen_spec http, lcdproc; /* Off while the label is NULL. */
	struct lcdproc_options lcdproc_options;
	struct mqtt_options mqtt;
	int client_memory_mib;
	struct listen_policy policy;
	const char *token_file, *tls_cert, *tls_key;

	/* What settings_complete() makes display.module from. */
	const struct module_model *model;
	const struct controller *controller;
	int width, height, cell_width, ram_kib;

	const char *config_file;	/* The one that was read. */
	struct setting_origin *origins; /* One for each row of the table. */
	struct pool pool;
};

/* The defaults. NULL if out of memory. */
struct settings *settings_new(void);

/* Harmless on NULL. */
void settings_free(struct settings *settings);

/*
 * Reads the configuration file, then the flags, and completes the settings. If the action comes
 * after ACTION_CHECK, only the action is set.
 */
int settings_load(struct settings *settings, int argc, const char *const *argv,
		  struct reason *reason);

/* Takes the settings of a configuration file from memory. Its paths are relative to path's folder.
 */
int settings_parse_text(struct settings *settings, const char *path, const char *text, size_t size,
			struct reason *reason);

/* Checks the settings against each other, and fills in the defaults that depend on others. */
int settings_complete(struct settings *settings, struct reason *reason);

/* Where a setting has its value from. Here and below, name must be that of a row of the table. */
enum setting_source settings_source(const struct settings *settings, const char *name);

/* Puts the setting's origin and value before the reason. Returns err. */
int settings_blame(const struct settings *settings, const char *name, int err,
		   struct reason *reason);

void settings_print_help(FILE *out);
void settings_print_modules(FILE *out);
