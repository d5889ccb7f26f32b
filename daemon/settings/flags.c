/* The command line. Flags are not abbreviated: a new setting must not break an old script. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "common/reason.h"
#include "common/text_file.h"
#include "daemon/settings/table.h"

#define CONFIG_MAX_BYTES ((size_t)64 * 1024)
#define HELP_COLUMN 30

static const struct action {
	const char *name, *help;
	enum settings_action action;
} actions[] = {
	{ "check", "check the settings and the files that they name", ACTION_CHECK },
	{ "diagnose", "test the module, and say which wire is wrong", ACTION_DIAGNOSE },
	{ "list-modules", "list the modules that are known by name", ACTION_LIST_MODULES },
	{ "version", "print the version and the optional parts built in", ACTION_VERSION },
	{ "help", "print this text", ACTION_HELP },
};

struct arguments {
	const char *const *next, *const *end;
};

/* Either a setting with its value, or an action. */
struct flag {
	const struct setting *setting;
	const char *value;
	enum settings_action action;
};

static int refuse_flag(const char *argument, const char *name, struct reason *reason)
{
	struct suggestion suggestion = { .word = name };

	setting_suggest(&suggestion);
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		suggestion_consider(&suggestion, actions[i].name);

	reason_set(reason, 0, "%.60s: %s; ", argument,
		   argument[0] == '-' ? "unknown flag" : "expected a flag");
	if (suggestion.best)
		reason_append(reason, "did you mean --%s?", suggestion.best);
	else
		reason_append(reason, "glcdd --help lists them");
	return -EINVAL;
}

static bool is_long_flag(const char *argument)
{
	return strncmp(argument, "--", 2) == 0;
}

static int take_flag(struct arguments *arguments, struct flag *flag, struct reason *reason)
{
	const char *argument = *arguments->next++;
	const char *start, *equals;
	char name[64];

	if (strcmp(argument, "-h") == 0)
		argument = "--help";
	start = argument + (is_long_flag(argument) ? 2 : argument[0] == '-');
	equals = strchrnul(start, '=');
	snprintf(name, sizeof(name), "%.*s", (int)(equals - start), start);
	*flag = (struct flag){ .setting = setting_find(name), .value = equals + (*equals == '=') };
	if (!is_long_flag(argument))
		return refuse_flag(argument, name, reason);

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
		if (strcmp(actions[i].name, name) != 0)
			continue;
		flag->action = actions[i].action;
		return *equals ? reason_set(reason, -EINVAL, "%.60s: --%s takes no value", argument,
					    name)
			       : 0;
	}
	if (!flag->setting)
		return refuse_flag(argument, name, reason);

	if (!*equals && arguments->next < arguments->end && !is_long_flag(*arguments->next))
		flag->value = *arguments->next++;
	if (!*flag->value)
		return reason_set(reason, -EINVAL, "--%s: the value is missing; expected %s", name,
				  flag->setting->values);
	return 0;
}

/* Finds what must be known before the file is read. */
static int scan_flags(struct arguments arguments, enum settings_action *action, const char **config,
		      struct reason *reason)
{
	while (arguments.next < arguments.end && *action <= ACTION_CHECK) {
		struct flag flag;
		int err = take_flag(&arguments, &flag, reason);

		if (err < 0)
			return err;
		if (!flag.setting)
			*action = flag.action;
		else if (strcmp(flag.setting->name, "config") == 0)
			*config = flag.value;
	}
	return 0;
}

static int apply_flags(struct settings *settings, struct arguments arguments, struct reason *reason)
{
	int err = 0;

	while (err == 0 && arguments.next < arguments.end) {
		struct flag flag;

		err = take_flag(&arguments, &flag, reason);
		if (err == 0 && flag.setting && flag.setting->parse)
			err = setting_assign(settings, flag.setting, flag.value, 0, reason);
	}
	return err;
}

static int read_config(struct settings *settings, const char *given, struct reason *reason)
{
	const char *path = given ? given : SETTINGS_DEFAULT_FILE;
	size_t size;
	char *text;
	int err;

	if (strcasecmp(path, "none") == 0)
		return 0;
	err = text_file_read(path, CONFIG_MAX_BYTES, &text, &size, reason);
	if (err == -ENOENT && !given)
		return 0;
	if (err < 0) {
		reason_append(reason, "; --config takes a configuration file, or none");
		return reason_blame(reason, err, "%s", path);
	}
	err = settings_parse_text(settings, path, text, size, reason);
	free(text);
	return err;
}

int settings_load(struct settings *settings, int argc, const char *const *argv,
		  struct reason *reason)
{
	const struct arguments arguments = { argv + 1, argv + argc };
	const char *config = NULL;
	int err = scan_flags(arguments, &settings->action, &config, reason);

	if (err < 0 || settings->action > ACTION_CHECK)
		return err;
	err = read_config(settings, config, reason);
	if (err == 0)
		err = apply_flags(settings, arguments, reason);
	if (err == 0)
		err = settings_complete(settings, reason);
	return err;
}

static void print_flag(FILE *out, const char *name, const char *values, const char *help,
		       const char *by_default)
{
	int used = fprintf(out, "  --%s %s", name, values);

	if (used >= HELP_COLUMN) {
		fputc('\n', out);
		used = 0;
	}
	fprintf(out, "%*s%s", HELP_COLUMN - used, "", help);
	if (by_default)
		fprintf(out, " (%s)", by_default);
	fputc('\n', out);
}

void settings_print_help(FILE *out)
{
	fputs("Usage: glcdd [FLAG]...\n"
	      "Drives an ST7920 or T6963C graphic LCD, and takes JSON drawing requests on "
	      "sockets.\n"
	      "A flag with a value is also a key of the configuration file, as in \"max-fps = "
	      "10\";\n"
	      "flags win. Defaults are in brackets.\n",
	      out);
	for (size_t i = 0; i < setting_count(); i++) {
		const struct setting *setting = setting_at(i);

		if (setting->heading)
			fprintf(out, "\n%s:\n", setting->heading);
		print_flag(out, setting->name, setting->values, setting->help, setting->by_default);
	}
	fputs("\nInstead of running:\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		print_flag(out, actions[i].name, "", actions[i].help, NULL);
}

void settings_print_modules(FILE *out)
{
	const struct module_model *model;

	for (unsigned int i = 0; (model = module_model_at(i)); i++)
		fprintf(out, "%-17s %-7s %3dx%-4d %-25s %s\n", model->name,
			controller_at(model->controller)->name, model->width, model->height,
			model->part_number ? model->part_number : "-", model->look.description);
}
