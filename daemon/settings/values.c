#include "daemon/settings/values.h"

#include <ctype.h>
#include <errno.h>
#include <grp.h>
#include <iconv.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "protocol/limit.h"

#define TIMES_SIGN "\xc3\x97"

static void *field(const struct assignment *assignment)
{
	return (char *)assignment->settings + assignment->setting->offset;
}

bool value_starts_list(const struct assignment *assignment)
{
	return setting_origin(assignment->settings, assignment->setting)->source !=
	       assignment->origin.source;
}

/* Steps over the prefix, in any case, if the text starts with it. */
static bool take_prefix(const char **text, const char *prefix)
{
	if (strncasecmp(*text, prefix, strlen(prefix)) != 0)
		return false;
	*text += strlen(prefix);
	return true;
}

/* Steps over a number that has no sign. Returns -1 if there is none, and at most INT_MAX. */
static int take_number(const char **text, int base)
{
	long number;
	char *end;

	if (!isdigit((unsigned char)**text))
		return -1;
	number = strtol(*text, &end, base);
	*text = end;
	return number < INT_MAX ? (int)number : INT_MAX;
}

static int whole_number(const char *text, int base)
{
	int number = take_number(&text, base);

	return *text ? -1 : number;
}

/* The place of the word among "a|b|c", in any case, or -1. */
static int find_word(const char *words, const char *word)
{
	for (int index = 0; *words; index++) {
		size_t length = strcspn(words, "|");

		if (strlen(word) == length && strncasecmp(words, word, length) == 0)
			return index;
		words += length + (words[length] == '|');
	}
	return -1;
}

static int expect_words(const char *words, struct reason *reason)
{
	const char *last_bar = strrchr(words, '|');

	reason_set(reason, 0, "expected ");
	for (const char *at = words; *at; at++) {
		if (*at == '|')
			reason_append(reason, "%s", at == last_bar ? " or " : ", ");
		else
			reason_append(reason, "%c", *at);
	}
	return -EINVAL;
}

/* Returns the place of the value among the row's words, or -EINVAL. */
static int choose(const struct assignment *assignment, struct reason *reason)
{
	int index = find_word(assignment->setting->values, assignment->value);

	return index < 0 ? expect_words(assignment->setting->values, reason) : index;
}

int value_keep_path(const struct assignment *assignment, const char *path, size_t length,
		    const char **kept, struct reason *reason)
{
	const char *file = assignment->origin.line ? assignment->settings->config_file : "";
	const char *slash = strrchr(file, '/');
	int folder_length = slash && path[0] != '/' ? (int)(slash + 1 - file) : 0;

	if (length == 0 || path[0] == '~')
		return reason_set(reason, -EINVAL, "expected a path, written out without ~");
	*kept = settings_format(assignment->settings, "%.*s%.*s", folder_length, file, (int)length,
				path);
	return *kept ? 0 : reason_set(reason, -ENOMEM, "out of memory");
}

int value_yes_no(const struct assignment *assignment, struct reason *reason)
{
	int index = find_word("no|yes|false|true|off|on|0|1", assignment->value);

	if (index < 0)
		return expect_words(assignment->setting->values, reason);
	*(bool *)field(assignment) = index % 2;
	return 0;
}

int value_number(const struct assignment *assignment, struct reason *reason)
{
	const struct setting *setting = assignment->setting;
	int number = whole_number(assignment->value, 10);

	if (number < setting->min || number > setting->max)
		return reason_set(reason, -EINVAL, "expected a whole number from %d to %d",
				  setting->min, setting->max);
	*(int *)field(assignment) = number;
	return 0;
}

int value_choice(const struct assignment *assignment, struct reason *reason)
{
	int index = choose(assignment, reason);

	_Static_assert(sizeof(enum backend) == sizeof(index), "enums are stored as ints");
	if (index < 0)
		return index;
	memcpy(field(assignment), &index, sizeof(index));
	return 0;
}

int value_device(const struct assignment *assignment, struct reason *reason)
{
	if (snprintf(field(assignment), WIRING_PATH_MAX, "%s", assignment->value) >=
	    WIRING_PATH_MAX)
		return reason_set(reason, -EINVAL, "expected at most %d bytes",
				  WIRING_PATH_MAX - 1);
	return 0;
}

int value_word(const struct assignment *assignment, struct reason *reason)
{
	const char **word = field(assignment);

	*word = settings_format(assignment->settings, "%s", assignment->value);
	return *word ? 0 : reason_set(reason, -ENOMEM, "out of memory");
}

int value_path(const struct assignment *assignment, struct reason *reason)
{
	const char **path = field(assignment);

	*path = NULL;
	if (strcasecmp(assignment->value, "none") == 0)
		return 0;
	return value_keep_path(assignment, assignment->value, strlen(assignment->value), path,
			       reason);
}

int value_module(const struct assignment *assignment, struct reason *reason)
{
	const struct module_model *model = module_model_find(assignment->value);

	if (model) {
		assignment->settings->model = model;
		return 0;
	}
	reason_set(reason, 0, "expected ");
	for (unsigned int i = 0; (model = module_model_at(i)); i++)
		reason_append(reason, "%s, ", model->name);
	reason_append(reason, "or a full part number; for another module, set controller and size");
	return -EINVAL;
}

int value_controller(const struct assignment *assignment, struct reason *reason)
{
	assignment->settings->controller = controller_find(assignment->value);
	return assignment->settings->controller ? 0
						: expect_words(assignment->setting->values, reason);
}

int value_size(const struct assignment *assignment, struct reason *reason)
{
	const char *at = assignment->value;
	int width = take_number(&at, 10), height = -1;

	at += strspn(at, " ");
	if (take_prefix(&at, "x") || take_prefix(&at, TIMES_SIGN))
		height = whole_number(at + strspn(at, " "), 10);
	if (width < 1 || height < 1)
		return reason_set(reason, -EINVAL, "expected a width and a height, as in 128x64");
	assignment->settings->width = width;
	assignment->settings->height = height;
	return 0;
}

int value_listed_number(const struct assignment *assignment, struct reason *reason)
{
	int index = choose(assignment, reason);

	if (index < 0)
		return index;
	*(int *)field(assignment) = whole_number(assignment->value, 10);
	return 0;
}

int value_rotate(const struct assignment *assignment, struct reason *reason)
{
	int index = choose(assignment, reason);

	if (index < 0)
		return index;
	assignment->settings->display.upside_down = index > 0;
	return 0;
}

int value_pins(const struct assignment *assignment, struct reason *reason)
{
	struct wiring *wiring = &assignment->settings->display.wiring;

	if (value_starts_list(assignment)) {
		wiring->wired = wiring->inverted = 0;
		memset(wiring->lines, 0, sizeof(wiring->lines));
		wiring->buzzer = (struct pin){ 0 };
	}
	return wiring_parse_pins(wiring, assignment->value, reason);
}

static int parse_font(const struct assignment *assignment, struct font_spec *font,
		      struct reason *reason)
{
	const char *value = assignment->value;
	size_t name_length = strspn(value, NAME_CHARACTERS);
	const char *path = value + name_length + strspn(value + name_length, " ");
	const char *colon;

	if (name_length == 0 || name_length > LIMIT_NAME_BYTES || !take_prefix(&path, "="))
		return reason_set(reason, -EINVAL,
				  "expected NAME=PATH or NAME=PATH:PIXELS, with a name of up to %d "
				  "letters, digits, dots and dashes",
				  LIMIT_NAME_BYTES);
	path += strspn(path, " ");

	/* A colon that no digit follows is part of the path. */
	colon = strrchr(path, ':');
	if (colon && !isdigit((unsigned char)colon[1]))
		colon = NULL;
	font->pixels = colon ? whole_number(colon + 1, 10) : 0;
	if (colon && (font->pixels < 1 || font->pixels > FONT_MAX_PIXELS))
		return reason_set(reason, -EINVAL,
				  "expected PIXELS to be a whole number from 1 to %d",
				  FONT_MAX_PIXELS);

	font->name = settings_format(assignment->settings, "%.*s", (int)name_length, value);
	if (!font->name)
		return reason_set(reason, -ENOMEM, "out of memory");
	return value_keep_path(assignment, path, colon ? (size_t)(colon - path) : strlen(path),
			       &font->path, reason);
}

int value_font(const struct assignment *assignment, struct reason *reason)
{
	struct settings *settings = assignment->settings;
	struct font_spec font = { .name = "" };
	int err = parse_font(assignment, &font, reason);
	size_t i = 0;

	if (err < 0)
		return err;
	while (i < settings->font_count && strcmp(settings->fonts[i].name, font.name) != 0)
		i++;
	if (i == SETTINGS_MAX_FONTS)
		return reason_set(reason, -EINVAL, "expected at most %d fonts", SETTINGS_MAX_FONTS);
	if (i == settings->font_count)
		settings->font_count++;
	else if (assignment->origin.source == SOURCE_FILE)
		return reason_set(reason, -EINVAL,
				  "line %d already has a font of this name; keep one",
				  settings->font_origins[i].line);
	settings->fonts[i] = font;
	settings->font_origins[i] = assignment->origin;
	return 0;
}

static int parse_listen(const struct assignment *assignment, struct listen_spec *spec,
			struct reason *reason)
{
	const char *text = assignment->value;
	struct address unused;
	int err;

	*spec = (struct listen_spec){ .label = assignment->origin.label };
	if (take_prefix(&text, "unix:")) {
		err = value_keep_path(assignment, text, strlen(text), &spec->path, reason);
		return err < 0 ? err : address_from_path(&unused, spec->path, reason);
	}
	if (text[0] == '/' || text[0] == '.')
		return reason_set(reason, -EINVAL, "a Unix socket is written unix:%s", text);
	spec->encrypted = take_prefix(&text, "tls:");
	return address_split(&spec->tcp, text, reason);
}

int value_listen(const struct assignment *assignment, struct reason *reason)
{
	struct settings *settings = assignment->settings;

	if (value_starts_list(assignment))
		settings->listen_count = 0;
	if (settings->listen_count == SETTINGS_MAX_LISTEN)
		return reason_set(reason, -EINVAL, "expected at most %d listeners",
				  SETTINGS_MAX_LISTEN);
	return parse_listen(assignment, &settings->listen[settings->listen_count++], reason);
}

int value_front_end(const struct assignment *assignment, struct reason *reason)
{
	struct listen_spec *spec = field(assignment);

	spec->label = NULL;
	if (strcasecmp(assignment->value, "none") == 0)
		return 0;
	spec->label = assignment->origin.label;
	return address_split(&spec->tcp, assignment->value, reason);
}

static bool extends_ascii(const char *charset)
{
	char sample[] = "Az 09{}", read[sizeof(sample)] = "", *from = sample, *to = read;
	size_t left = strlen(sample), room = left;
	iconv_t to_utf8 = iconv_open("UTF-8", charset);

	if ((intptr_t)to_utf8 == -1)
		return false;
	iconv(to_utf8, &from, &left, &to, &room);
	iconv(to_utf8, NULL, NULL, &to, &room);
	iconv_close(to_utf8);
	return strcmp(read, sample) == 0;
}

int value_charset(const struct assignment *assignment, struct reason *reason)
{
	const char **name = field(assignment);

	if (assignment->origin.source != SOURCE_DEFAULT && !extends_ascii(assignment->value))
		return reason_set(reason, -EINVAL,
				  "expected a charset that extends ASCII and that iconv -l lists, "
				  "such as CP1251 or KOI8-R");
	*name = settings_format(assignment->settings, "%s", assignment->value);
	return *name ? 0 : reason_set(reason, -ENOMEM, "out of memory");
}

int value_socket_mode(const struct assignment *assignment, struct reason *reason)
{
	int mode = whole_number(assignment->value, 8);

	if (mode < 0 || mode > 0777)
		return reason_set(reason, -EINVAL,
				  "expected an octal mode up to 0777, such as 0660");
	assignment->settings->policy.access.mode = (mode_t)mode;
	return 0;
}

int value_socket_group(const struct assignment *assignment, struct reason *reason)
{
	int number = whole_number(assignment->value, 10);
	const struct group *group = number < 0 ? getgrnam(assignment->value) : NULL;

	if (!group && (number < 0 || number == INT_MAX))
		return reason_set(
			reason, -EINVAL,
			"there is no such group; expected a name that getent group lists, "
			"or a number");
	assignment->settings->policy.access.group = group ? group->gr_gid : (gid_t)number;
	return 0;
}
