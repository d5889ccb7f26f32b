#include "daemon/settings/settings.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/reason.h"
#include "daemon/settings/table.h"

/* A message must have room for what would work, however long the value is. */
#define SHOWN_VALUE_BYTES 120

struct settings *settings_new(void)
{
	struct settings *settings = calloc(1, sizeof(*settings));

	if (!settings)
		return NULL;
	settings->model = module_model_at(0);
	settings->cell_width = 8;
	settings->display.hardware_scroll = true;
	settings->max_fps = 20;
	settings->refresh_s = 60;
	settings->http.kind = LISTENER_HTTP;
	settings->lcdproc.kind = LISTENER_LCDPROC;
	settings->policy.access = (struct socket_access){ .mode = 0660, .group = SOCKET_GROUP_OWN };
	return settings;
}

void settings_free(struct settings *settings)
{
	if (!settings)
		return;
	pool_release(&settings->pool);
	free(settings);
}

char *settings_format(struct settings *settings, const char *format, ...)
{
	va_list args;
	size_t size;
	char *text;

	va_start(args, format);
	size = (size_t)vsnprintf(NULL, 0, format, args) + 1;
	va_end(args);

	text = pool_array(&settings->pool, size, 1);
	if (!text)
		return NULL;
	va_start(args, format);
	vsnprintf(text, size, format, args);
	va_end(args);
	return text;
}

static const char *make_label(struct settings *settings, const char *name, const char *value,
			      int line)
{
	const char *more = strlen(value) > SHOWN_VALUE_BYTES ? "..." : "";
	char shown[SHOWN_VALUE_BYTES + 1];

	snprintf(shown, sizeof(shown), "%s", *value ? value : "\"\"");
	if (line == 0)
		return settings_format(settings, "--%s %s%s", name, shown, more);
	return settings_format(settings, "%s:%d: %s = %s%s", settings->config_file, line, name,
			       shown, more);
}

static int check_and_parse(const struct assignment *assignment, struct reason *reason)
{
	const struct setting *setting = assignment->setting;
	const struct setting_origin *earlier = &assignment->settings->origins[setting_id(setting)];

	if (!setting->parse)
		return reason_set(reason, -EINVAL, "this works only as the flag --%s",
				  setting->name);
	if (!*assignment->value)
		return reason_set(reason, -EINVAL, "the value is missing; expected %s",
				  setting->values);
	/* A later flag wins, so that a wrapper's can be overridden. In a file it is a slip. */
	if (assignment->origin.line && earlier->line && !setting->repeatable)
		return reason_set(reason, -EINVAL, "line %d already sets %s; keep one of the two",
				  earlier->line, setting->name);
	return setting->parse(assignment, reason);
}

int setting_assign(struct settings *settings, const struct setting *setting, const char *value,
		   int line, struct reason *reason)
{
	const struct assignment assignment = {
		.settings = settings,
		.setting = setting,
		.value = value,
		.origin.source = line ? SOURCE_FILE : SOURCE_FLAG,
		.origin.line = line,
		.origin.label = make_label(settings, setting->name, value, line),
	};
	int err;

	if (!assignment.origin.label)
		return reason_set(reason, -ENOMEM, "out of memory");
	err = check_and_parse(&assignment, reason);
	if (err < 0)
		return reason_blame(reason, err, "%s", assignment.origin.label);
	settings->origins[setting_id(setting)] = assignment.origin;
	return 0;
}

int settings_blame(const struct settings *settings, enum setting_id id, int err,
		   struct reason *reason)
{
	const char *name = setting_get(id)->name;

	if (settings->origins[id].label)
		return reason_blame(reason, err, "%s", settings->origins[id].label);
	if (settings->config_file)
		return reason_blame(reason, err, "%s: %s is not set", settings->config_file, name);
	return reason_blame(reason, err, "--%s is not set", name);
}
