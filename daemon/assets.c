#include "daemon/assets.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/log.h"
#include "daemon/clock_locale.h"

/* Opens ever more of the fonts, to find the setting that holds the bad one. */
static int blame_font(const struct settings *settings, int err, struct reason *reason)
{
	for (size_t count = 0; count <= settings->font_count; count++) {
		struct fonts *fonts = NULL;

		if (fonts_open(&fonts, settings->fonts, count, reason) == 0)
			fonts_close(fonts);
		else if (count > 0)
			return reason_blame(reason, -EINVAL, "%s",
					    settings->font_origins[count - 1].label);
		else
			break;
	}
	return err;
}

static int check_readable(const char *path, struct reason *reason)
{
	struct stat status;

	if (access(path, R_OK) < 0 || stat(path, &status) < 0)
		return reason_set(reason, -errno, "cannot read the file: %s", strerror(errno));
	if (S_ISDIR(status.st_mode))
		return reason_set(reason, -EISDIR, "this is a folder; expected a file");
	return 0;
}

/* One that is missing is made when the daemon runs. */
static int check_folder(const char *path, struct reason *reason)
{
	struct stat status;

	if (stat(path, &status) < 0 ? errno == ENOTDIR : !S_ISDIR(status.st_mode))
		return reason_set(reason, -ENOTDIR, "%s is not a folder", path);
	return 0;
}

/* Most displays need no icon font, so they start without. */
static int open_icons(struct assets *assets, const struct settings *settings, struct reason *reason)
{
	const char *path = settings->icon_font;

	if (settings_source(settings, "icon-font") == SOURCE_DEFAULT) {
		path = ICON_FONT_DEFAULT;
	} else if (path && check_readable(path, reason) < 0) {
		(void)settings_blame(settings, "icon-font", -EINVAL, reason);
		log_warning("%s (only the built-in icons will show)", reason->text);
	}
	assets->icons = icons_new(path);
	return assets->icons ? 0 : reason_set(reason, -ENOMEM, "out of memory");
}

int assets_open(struct assets *assets, const struct settings *settings, struct reason *reason)
{
	const struct module *module = &settings->display.module;
	int err;

	if (settings->startup_file && check_readable(settings->startup_file, reason) < 0)
		return settings_blame(settings, "startup", -EINVAL, reason);
	if (settings->state_dir && check_folder(settings->state_dir, reason) < 0)
		return settings_blame(settings, "state-dir", -EINVAL, reason);
	if (clock_locale_open(&assets->locale, settings->locale, reason) < 0)
		return settings_blame(settings, "locale", -EINVAL, reason);
	err = fonts_open(&assets->fonts, settings->fonts, settings->font_count, reason);
	if (err < 0)
		return blame_font(settings, err, reason);
	err = open_icons(assets, settings, reason);
	if (err < 0)
		return err;

	err = cell_font_open(&assets->grid_font, module->cell_width, module->cell_height, reason);
	if (err == 0)
		err = cell_font_open(&assets->panel_font, module->cell_width, module->cell_height,
				     reason);
	return err;
}

void assets_close(struct assets *assets)
{
	cell_font_close(assets->panel_font);
	cell_font_close(assets->grid_font);
	icons_free(assets->icons);
	fonts_close(assets->fonts);
	if (assets->locale)
		freelocale(assets->locale);
}
