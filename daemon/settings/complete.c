/* The rules that bind one setting to another, and the defaults that the environment gives. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/settings/mqtt.h"
#include "daemon/settings/table.h"

static int refuse(const struct settings *settings, const char *name, struct reason *reason)
{
	return settings_blame(settings, name, -EINVAL, reason);
}

/* Whether the setting was given, and is not overruled by a module that a flag names. */
static bool stands(const struct settings *settings, const char *name)
{
	return settings_source(settings, name) != SOURCE_DEFAULT &&
	       settings_source(settings, name) >= settings_source(settings, "module");
}

static int check_beside_module(const struct settings *settings, const char *name,
			       struct reason *reason)
{
	const struct module_model *model = settings->model;

	if (settings_source(settings, name) != settings_source(settings, "module"))
		return 0;
	reason_set(reason, 0,
		   "the module %s is %dx%d with the %s; set either module, or controller and size",
		   model->name, model->width, model->height,
		   controller_at(model->controller)->name);
	return refuse(settings, name, reason);
}

/* Fills in the controller and the size. Returns 1 if they are not the module's own. */
static int complete_layout(struct settings *settings, struct reason *reason)
{
	const struct module_model *model = settings->model;
	bool other_controller, other_size;

	if (!stands(settings, "controller"))
		settings->controller = controller_at(model->controller);
	if (!stands(settings, "size")) {
		settings->width = model->width;
		settings->height = model->height;
	}
	other_controller = settings->controller->id != model->controller;
	other_size = settings->width != model->width || settings->height != model->height;

	if ((other_controller && check_beside_module(settings, "controller", reason) < 0) ||
	    (other_size && check_beside_module(settings, "size", reason) < 0))
		return -EINVAL;
	if (other_controller && !stands(settings, "size")) {
		reason_set(reason, 0, "set size as well, such as 128x64");
		return refuse(settings, "controller", reason);
	}
	/* A glass that only happens to be the size of the default module is not that module. */
	return other_controller || other_size ||
	       (stands(settings, "size") && !stands(settings, "module"));
}

static int complete_module(struct settings *settings, struct reason *reason)
{
	struct module *module = &settings->display.module;
	int custom = complete_layout(settings, reason);
	int cell_width = settings->cell_width;
	int err;

	if (custom < 0)
		return custom;
	err = custom ? module_init_custom(module, settings->controller, settings->width,
					  settings->height, cell_width, reason)
		     : module_init(module, settings->model, cell_width, reason);
	if (err < 0) {
		bool bad_cells = cell_width != 8 && !settings->controller->has_narrow_cells;

		return refuse(settings, bad_cells ? "cell-width" : "size", reason);
	}
	if (settings->ram_kib && module_set_ram(module, settings->ram_kib, reason) < 0)
		return refuse(settings, "ram", reason);

	if (settings->display.rom != WIDE_ROM_NONE && module->controller->id != CONTROLLER_ST7920) {
		reason_set(reason, 0, "the %s has no ROM of 16x16 characters; none would work",
			   module->controller->name);
		return refuse(settings, "rom", reason);
	}
	return 0;
}

static int complete_wiring(struct settings *settings, struct reason *reason)
{
	struct wiring *wiring = &settings->display.wiring;
	const char *name = "";

	if (settings_source(settings, "backend") == SOURCE_DEFAULT)
		wiring->backend =
			wiring->wired || *wiring->spi_device ? BACKEND_GPIOD : BACKEND_SIM;
	if (wiring_complete(wiring, &settings->display.module, &name, reason) == 0)
		return 0;
	return refuse(settings, setting_find(name) ? name : "pins", reason);
}

static int complete_access(struct settings *settings, struct reason *reason)
{
	if (!settings->tls_cert != !settings->tls_key) {
		reason_set(reason, 0, "set %s as well",
			   settings->tls_cert ? "tls-key" : "tls-cert");
		return refuse(settings, settings->tls_cert ? "tls-cert" : "tls-key", reason);
	}
	settings->policy.has_certificate = settings->tls_cert != NULL;
	settings->policy.has_token = settings->token_file != NULL;
	return 0;
}

/* systemd puts colons between several folders; the first is ours. Sets NULL if there is none. */
static int from_environment(struct settings *settings, const char *variable, const char *suffix,
			    const char **path)
{
	const char *folders = getenv(variable);
	int length = folders ? (int)strcspn(folders, ":") : 0;

	*path = length ? settings_format(settings, "%.*s%s", length, folders, suffix) : NULL;
	return length && !*path ? -ENOMEM : 0;
}

static int add_default_listeners(struct settings *settings, struct reason *reason)
{
	struct listen_spec *tcp = &settings->listen[0], *local = &settings->listen[1];
	int err;

	tcp->label = "the default of --listen, " SETTINGS_DEFAULT_LISTEN;
	settings->listen_count = 1;
	address_split(&tcp->tcp, SETTINGS_DEFAULT_LISTEN, reason);

	err = from_environment(settings, "RUNTIME_DIRECTORY", "/glcdd.sock", &local->path);
	if (err == 0 && !local->path) {
		local->make_folder = true;
		err = from_environment(settings, "XDG_RUNTIME_DIR", "/glcdd/glcdd.sock",
				       &local->path);
	}
	if (!local->path)
		return err;
	settings->listen_count = 2;
	local->label = settings_format(settings, "the default of --listen, unix:%s", local->path);
	return local->label ? 0 : -ENOMEM;
}

static int complete_paths(struct settings *settings, struct reason *reason)
{
	int err = 0;

	if (settings_source(settings, "listen") == SOURCE_DEFAULT)
		err = add_default_listeners(settings, reason);
	if (err == 0 && settings_source(settings, "state-dir") == SOURCE_DEFAULT)
		err = from_environment(settings, "STATE_DIRECTORY", "", &settings->state_dir);
	return err < 0 ? reason_set(reason, err, "out of memory") : 0;
}

int settings_complete(struct settings *settings, struct reason *reason)
{
	int err = complete_module(settings, reason);

	if (err == 0)
		err = settings_complete_keys(settings, reason);
	if (err == 0)
		err = complete_wiring(settings, reason);
	if (err == 0)
		err = complete_access(settings, reason);
	if (err == 0)
		err = complete_paths(settings, reason);
	if (err == 0)
		err = settings_complete_mqtt(settings, reason);
	return err;
}
