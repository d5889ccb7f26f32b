#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/log.h"
#include "config.h"
#include "daemon/app.h"
#include "daemon/diagnose/diagnose.h"

#define EXIT_BAD_SETTINGS 2

/* More than a picture needs while it is scaled, lest each of a batch pay for fresh pages. */
#define LARGE_BUFFER_BYTES (288 * 1024)

static int fail(int status, const struct reason *reason)
{
	log_error("%s", reason->text);
	return status;
}

static int check(struct app *app, struct reason *reason)
{
	int err = app_try_startup(app, reason);
	struct reason text;

	if (err < 0)
		return err;
	app_describe(app, &text);
	printf("The settings are valid: %s\n", text.text);
	return 0;
}

static int check_or_run(const struct settings *settings)
{
	struct app *app = app_new(settings);
	struct reason reason = { "out of memory" };
	int err = app ? app_prepare(app, &reason) : -ENOMEM;
	int status = EXIT_SUCCESS;

	if (err == 0 && settings->action == ACTION_CHECK)
		err = check(app, &reason);
	else if (err == 0)
		err = app_run(app, &reason);
	if (err < 0)
		status = fail(err == -EINVAL ? EXIT_BAD_SETTINGS : EXIT_FAILURE, &reason);
	if (app_free(app) < 0 && status == EXIT_SUCCESS)
		status = EXIT_FAILURE;
	return status;
}

static int run_diagnosis(const struct settings *settings)
{
	struct reason reason;
	int result;

	app_warn_of_wiring(&settings->display);
	result = diagnose(&settings->display, &reason);
	return result < 0 ? fail(EXIT_FAILURE, &reason) : result;
}

static int act(const struct settings *settings)
{
	switch (settings->action) {
	case ACTION_DIAGNOSE:
		return run_diagnosis(settings);
	case ACTION_HELP:
		settings_print_help(stdout);
		return EXIT_SUCCESS;
	case ACTION_LIST_MODULES:
		settings_print_modules(stdout);
		return EXIT_SUCCESS;
	case ACTION_VERSION:
		printf("glcdd %s\n%cqr %csystemd %ctls %chttp %clcdproc %cmqtt %cevdev\n",
		       GLCDD_VERSION, HAVE_QR ? '+' : '-', HAVE_SYSTEMD ? '+' : '-',
		       HAVE_TLS ? '+' : '-', HAVE_HTTP ? '+' : '-', HAVE_LCDPROC ? '+' : '-',
		       HAVE_MQTT ? '+' : '-', HAVE_EVDEV ? '+' : '-');
		return EXIT_SUCCESS;
	default:
		return check_or_run(settings);
	}
}

/* setlocale() is never called: numbers in JSON and in the settings must not follow the locale. */
int main(int argc, char **argv)
{
	struct settings *settings = settings_new();
	struct reason reason = { "out of memory" };
	int status;

#ifdef M_ARENA_MAX
	/* The panel's thread hardly allocates; an arena of its own would only hold on to pages. */
	mallopt(M_ARENA_MAX, 1);
	/* Fixed, a large buffer always has pages of its own, and takes only those that it fills. */
	mallopt(M_MMAP_THRESHOLD, LARGE_BUFFER_BYTES);
	mallopt(M_TRIM_THRESHOLD, 2 * LARGE_BUFFER_BYTES);
#endif
	if (!settings)
		return fail(EXIT_FAILURE, &reason);
	if (settings_load(settings, argc, (const char *const *)argv, &reason) < 0)
		status = fail(EXIT_BAD_SETTINGS, &reason);
	else
		status = act(settings);
	settings_free(settings);
	return status;
}
