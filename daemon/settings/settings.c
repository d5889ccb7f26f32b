#include "daemon/settings/settings.h"

#include <assert.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/reason.h"
#include "daemon/settings/table.h"

/* A message must have room for what would work, however long the value is. */
#define SHOWN_VALUE_BYTES 120

static int assign_defaults(struct settings *settings)
{
	struct reason unused;
	int err = 0;

	for (size_t i = 0; i < setting_count() && err == 0; i++) {
		const struct setting *setting = setting_at(i);
		const struct assignment assignment = { .settings = settings,
						       .setting = setting,
						       .value = setting->by_default };

		if (setting->by_default)
			err = setting->parse(&assignment, &unused);
	}
	assert(err == 0 || err == -ENOMEM);
	return err;
}

struct settings *settings_new(void)
{
	struct settings *settings = calloc(1, sizeof(*settings));

	if (!settings)
		return NULL;
	settings->policy.access.group = SOCKET_GROUP_OWN;
	settings->origins =
		pool_array(&settings->pool, setting_count(), sizeof(*settings->origins));
	if (!settings->origins || assign_defaults(settings) < 0) {
		settings_free(settings);
		return NULL;
	}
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
	char shown[SHOWN_VALUE_BYTES + 1];
	const char *more;

	/* A broker written as a URL may have a password before the @. */
	if (strcmp(name, "mqtt") == 0 && strchr(value, '@'))
		value = strrchr(value, '@');
	more = strlen(value) > SHOWN_VALUE_BYTES ? "..." : "";
	snprintf(shown, sizeof(shown), "%s", *value ? value : "\"\"");
	if (line == 0)
		return settings_format(settings, "--%s %s%s", name, shown, more);
	return settings_format(settings, "%s:%d: %s = %s%s", settings->config_file, line, name,
			       shown, more);
}

static int check_and_parse(const struct assignment *assignment, struct reason *reason)
{
	const struct setting *setting = assignment->setting;
	const struct setting_origin *earlier = setting_origin(assignment->settings, setting);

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
	*setting_origin(settings, setting) = assignment.origin;
	return 0;
}

enum setting_source settings_source(const struct settings *settings, const char *name)
{
	return setting_origin(settings, setting_find(name))->source;
}

int settings_blame(const struct settings *settings, const char *name, int err,
		   struct reason *reason)
{
	const char *label = setting_origin(settings, setting_find(name))->label;

	if (label)
		return reason_blame(reason, err, "%s", label);
	if (settings->config_file)
		return reason_blame(reason, err, "%s: %s is not set", settings->config_file, name);
	return reason_blame(reason, err, "--%s is not set", name);
}
