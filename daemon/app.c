#include "daemon/app.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/log.h"
#include "common/reason.h"
#include "config.h"
#include "daemon/assets.h"
#include "daemon/front_ends.h"
#include "daemon/outputs.h"
#include "daemon/scene/scene.h"
#include "daemon/supervisor.h"
#include "daemon/welcome.h"

struct app {
	const struct settings *settings;
	struct display_config display;
	struct token *token;
	struct tls *tls;
	struct listeners *listeners;
	struct assets assets;
	struct strings readable_topics;

	struct event_base *base;
	int signal_fd;
	struct event *signals;
	struct panel *panel;
	struct service *service;
	struct outputs *outputs;
	struct budget *budget;
	struct server *server;
	struct front_ends *ends;
	struct welcome *welcome;
	struct supervisor *supervisor;
};

struct app *app_new(const struct settings *settings)
{
	struct app *app = malloc(sizeof(*app));

	if (app)
		*app = (struct app){ settings, settings->display,
				     .readable_topics = { settings->mqtt.readable.at,
							  settings->mqtt.readable.count },
				     .signal_fd = -1 };
	return app;
}

int app_free(struct app *app)
{
	int err;

	if (!app)
		return 0;
	supervisor_stop(app->supervisor);
	welcome_free(app->welcome);
	server_free(app->server);
	front_ends_stop(app->ends);
	listeners_stop(app->listeners);
	budget_free(app->budget);
	outputs_free(app->outputs);
	err = service_stop(app->service);
	panel_stop(app->panel);
	listeners_free(app->listeners);
	front_ends_free(app->ends);

	if (app->signals)
		event_free(app->signals);
	if (app->signal_fd >= 0)
		close(app->signal_fd);
	if (app->base) {
		/* A TLS stream lives until its deferred callbacks have had their round. */
		event_base_loop(app->base, EVLOOP_NONBLOCK);
		event_base_free(app->base);
	}
	assets_close(&app->assets);
	tls_close(app->tls);
	token_close(app->token);
	free(app);
	return err;
}

static int out_of_memory(struct reason *reason)
{
	return reason_set(reason, -ENOMEM, "out of memory");
}

static int prepare_listeners(struct app *app, struct reason *reason)
{
	app->listeners = listeners_new(&app->settings->policy);
	app->ends = front_ends_new(app->settings);
	if (!app->listeners || !app->ends)
		return out_of_memory(reason);
	return front_ends_listen(app->ends, app->listeners, reason);
}

static int blame_tls(const struct app *app, int err, struct reason *reason)
{
	return settings_blame(app->settings, err == -ENOKEY ? "tls-key" : "tls-cert", -EINVAL,
			      reason);
}

static int prepare_access(struct app *app, struct reason *reason)
{
	const struct settings *settings = app->settings;
	int err;

	if (token_open(&app->token, settings->token_file, reason) < 0)
		return settings_blame(settings, "token-file", -EINVAL, reason);
	if (!settings->tls_cert)
		return 0;
	err = tls_open(&app->tls, settings->tls_cert, settings->tls_key, reason);
	if (err < 0)
		return blame_tls(app, err, reason);
	if (!listeners_use_tls(app->listeners))
		log_warning(
			"tls-cert is set, but nothing is encrypted: no listener starts with tls:");
	return 0;
}

/* It is no error, as a host may tolerate 5 V or turn its shifter by R/W. */
static void warn_of_bare_reads(const struct wiring *wiring)
{
	if (wiring->backend != BACKEND_SIM && wiring->read &&
	    !(wiring->wired & SIGNAL_BIT(SIGNAL_DIR)))
		log_warning(
			"read is yes and there is no dir pin: the module will put 5 V on the data "
			"lines, which can destroy a 3.3 V pin that has no level shifter");
}

/* Nor is this, as a resistor and a capacitor can do the job unseen. */
static void warn_of_missing_reset(const struct display_config *display)
{
	const struct controller *controller = display->module.controller;

	if (display->wiring.backend != BACKEND_SIM && controller->needs_reset &&
	    !(display->wiring.wired & PIN(RESET)))
		log_warning("there is no reset pin, and the %s needs a reset after power-on: add "
			    "reset to pins, or fit 10 kOhm from /RESET to 5 V and 100 nF to ground",
			    controller->name);
}

void app_warn_of_wiring(const struct display_config *display)
{
	warn_of_bare_reads(&display->wiring);
	warn_of_missing_reset(display);
}

int app_prepare(struct app *app, struct reason *reason)
{
	int err = prepare_listeners(app, reason);

	app_warn_of_wiring(&app->display);
	if (err == 0)
		err = prepare_access(app, reason);
	if (err == 0)
		err = front_ends_check(app->ends, reason);
	if (err == 0)
		err = assets_open(&app->assets, app->settings, reason);
	if (err == 0)
		app->display.glyphs = cell_font_source(app->assets.panel_font);
	return err;
}

static struct service_config service_config_of(const struct app *app)
{
	return (struct service_config){
		.display = &app->display,
		.panel = app->panel,
		.fonts = app->assets.fonts,
		.icons = app->assets.icons,
		.cell_font = app->assets.grid_font,
		.locale = app->assets.locale,
		.readable_topics = app->settings->mqtt.label ? &app->readable_topics : NULL,
		.has_dimmer = app->settings->dimmer,
		.max_fps = app->settings->max_fps,
		.state_dir = app->settings->state_dir,
		.splash = app->settings->splash,
		.startup_file = app->settings->startup_file,
	};
}

int app_try_startup(struct app *app, struct reason *reason)
{
	const struct service_config config = service_config_of(app);

	return service_try_startup(&config, reason);
}

static void describe_panel(const struct app *app, struct reason *text)
{
	const struct module *module = &app->display.module;

	reason_set(text, 0, "%s (%s, %dx%d) on %s", module->name, module->controller->name,
		   module->width, module->height,
		   app->display.wiring.backend == BACKEND_SIM ? "the emulator, not a real display"
							      : "real pins");
}

void app_describe(const struct app *app, struct reason *text)
{
	describe_panel(app, text);
	reason_append(text, "; listening on ");
	listeners_describe(app->listeners, text);
}

static void report_reload(const char *what, int err, const struct reason *reason)
{
	if (err < 0)
		log_error("keeping the old %s: %s", what, reason->text);
	else
		log_info("reloaded the %s", what);
}

static void reload(struct app *app)
{
	struct reason reason;
	int err;

	supervisor_reloading();
	if (token_is_required(app->token)) {
		err = token_reload(app->token, &reason);
		if (err < 0)
			settings_blame(app->settings, "token-file", err, &reason);
		report_reload("token", err, &reason);
	}
	if (app->tls) {
		err = tls_reload(app->tls, &reason);
		if (err < 0)
			blame_tls(app, err, &reason);
		report_reload("certificate", err, &reason);
	}
	service_reload(app->service);
	if (!front_ends_reload(app->ends) && !token_is_required(app->token) && !app->tls &&
	    !app->settings->startup_file)
		log_info("there is no token or certificate to reload, nor a start-up file; other "
			 "settings need a restart");
	supervisor_reloaded();
}

static void on_signal(evutil_socket_t fd, short events, void *context)
{
	struct signalfd_siginfo signal;
	struct app *app = context;

	(void)events;
	if (read(fd, &signal, sizeof(signal)) != sizeof(signal))
		return;
	if (signal.ssi_signo == SIGHUP)
		reload(app);
	else
		event_base_loopbreak(app->base);
}

static void on_libevent_message(int severity, const char *message)
{
	log_message(severity == EVENT_LOG_ERR ? LOG_ERR : LOG_WARNING, "libevent: %s", message);
}

static struct event_base *new_precise_base(void)
{
	struct event_config *config = event_config_new();
	struct event_base *base;

	if (!config)
		return NULL;
	event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER);
	base = event_base_new_with_config(config);
	event_config_free(config);
	return base;
}

/*
 * The signals stay blocked, in the panel's thread too, so none cuts short a wait on the bus, and
 * one that comes while the daemon starts or stops cannot leave the pins unparked.
 */
static int start_loop(struct app *app, struct reason *reason)
{
	sigset_t handled;

	sigemptyset(&handled);
	sigaddset(&handled, SIGTERM);
	sigaddset(&handled, SIGINT);
	sigaddset(&handled, SIGHUP);
	sigprocmask(SIG_BLOCK, &handled, NULL);
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ,
	       SIG_IGN); /* A state file over the limit is then an error like a full disk. */

	event_set_log_callback(on_libevent_message);
	app->base = new_precise_base();
	app->signal_fd = signalfd(-1, &handled, SFD_NONBLOCK | SFD_CLOEXEC);
	if (app->base && app->signal_fd >= 0)
		app->signals =
			event_new(app->base, app->signal_fd, EV_READ | EV_PERSIST, on_signal, app);
	if (!app->signals || event_add(app->signals, NULL) < 0)
		return reason_set(reason, -EIO, "cannot start the event loop: %s", strerror(errno));
	return 0;
}

static int start_service(struct app *app, struct reason *reason)
{
	struct service_config config;
	int err;

	/* Whatever the kernel's errno, it is the hardware that failed and not the settings. */
	if (panel_start(&app->panel, &app->display, app->settings->refresh_s, reason) < 0)
		return -EIO;
	config = service_config_of(app);
	err = service_start(&app->service, app->base, &config, reason);
	if (err < 0)
		return err;
	app->outputs =
		outputs_new(app->base, app->service, &app->display.wiring, app->settings->dimmer);
	return app->outputs ? 0 : out_of_memory(reason);
}

static int start_serving(struct app *app, struct reason *reason)
{
	struct reason text;
	int err;

	app->budget = budget_new(app->base, app->settings->client_memory_mib);
	app->server = app->budget ? server_new(app->budget) : NULL;
	if (!app->server)
		return out_of_memory(reason);
	err = front_ends_start(app->ends,
			       &(struct front_context){ .base = app->base,
							.service = app->service,
							.server = app->server,
							.budget = app->budget,
							.token = app->token },
			       reason);
	if (err == 0)
		err = listeners_start(app->listeners, app->base, app->tls, reason);
	if (err < 0)
		return err;

	if (service_scene(app->service)->splash) {
		app->welcome = welcome_new(app->base, app->service, app->listeners);
		if (!app->welcome)
			return out_of_memory(reason);
	}
	app_describe(app, &text);
	log_info("version %s drives %s", GLCDD_VERSION, text.text);
	describe_panel(app, &text);
	app->supervisor = supervisor_start(app->base, app->service, app->panel, text.text);
	return app->supervisor ? 0 : out_of_memory(reason);
}

int app_run(struct app *app, struct reason *reason)
{
	int err = start_loop(app, reason);

	/* A second daemon started by mistake must fail before it touches the first one's pins. */
	if (err == 0)
		err = listeners_bind(app->listeners, reason);
	if (err == 0)
		err = start_service(app, reason);
	if (err == 0)
		err = start_serving(app, reason);
	if (err == 0 && event_base_dispatch(app->base) < 0)
		err = reason_set(reason, -EIO, "the event loop failed: %s", strerror(errno));
	return err;
}
