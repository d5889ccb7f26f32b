/* The configuration file. Its lines may be of any length, as a list of named pins is long. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/reason.h"
#include "common/text_file.h"
#include "common/utf8.h"
#include "daemon/settings/table.h"

#define BLANKS " \t\f\v"
#define SHOWN_BYTES 60
#define KEY_BYTES 64

struct parser {
	struct settings *settings;
	char *rest;	 /* The lines to come. */
	char *line;	 /* The whole of the current one, without its indentation. */
	int number;	 /* Its number. */
	bool pins_go_on; /* The pins on the line before ended in a comma. */
	struct reason *reason;
};

/* Names what a word processor or a web page leaves behind, and the eye does not see. */
static const char *hidden_fault(const char *text)
{
	if (utf8_valid_length(text, strlen(text)) < strlen(text))
		return "the line is not UTF-8; save the file as UTF-8";
	if (strstr(text, "\u00a0") || strstr(text, "\u200b") || strstr(text, "\ufeff"))
		return "the line has a no-break or zero-width space; type it again with plain ones";
	if (strstr(text, "\u201c") || strstr(text, "\u201d") || strstr(text, "\u2018"))
		return "the line has curly quotes; use straight ones, or none";
	return NULL;
}

/* A line that may hold a password is shown up to the end of its key. */
static int shown_bytes(const char *line)
{
	size_t length = strcasestr(line, "password") ? strcspn(line, "=:" BLANKS) : SHOWN_BYTES;

	return (int)MIN(length, SHOWN_BYTES);
}

static int refuse_line(struct parser *parser, const char *problem)
{
	const char *hidden = hidden_fault(parser->line);

	reason_set(parser->reason, 0, "%s", hidden ? hidden : problem);
	return reason_blame(parser->reason, -EINVAL, "%s:%d: %.*s", parser->settings->config_file,
			    parser->number, shown_bytes(parser->line), parser->line);
}

static bool ends_line(const char *text)
{
	text += strspn(text, BLANKS);
	return *text == '\0' || *text == '#' || *text == ';';
}

/* Takes off the quotes, or else a comment that follows a blank. NULL if a quote is left open. */
static char *bare_value(char *text)
{
	char *start = text + strspn(text, BLANKS);
	char *end;

	if (*start == '"' || *start == '\'') {
		end = strchr(start + 1, *start);
		if (!end || !ends_line(end + 1))
			return NULL;
		*end = '\0';
		return start + 1;
	}
	end = text;
	while (*end && !(isspace((unsigned char)*end) && ends_line(end)))
		end++;
	*end = '\0';
	return end < start ? end : start;
}

static int assign(struct parser *parser, const struct setting *setting, char *text)
{
	char *value = bare_value(text);
	size_t length;

	if (!value)
		return refuse_line(parser,
				   "expected the value to end with the quote that opens it");
	if (hidden_fault(value))
		return refuse_line(parser, hidden_fault(value));

	length = strlen(value);
	parser->pins_go_on = setting == setting_find("pins") && length && value[length - 1] == ',';
	return setting_assign(parser->settings, setting, value, parser->number, parser->reason);
}

static int refuse_key(struct parser *parser, const char *key)
{
	struct suggestion suggestion = { .word = key + strspn(key, "-") };
	struct wiring wiring = { 0 };
	char pin[16], problem[64];

	snprintf(pin, sizeof(pin), "%s=0", key);
	if (strlen(pin) > strlen(key) && wiring_parse_pins(&wiring, pin, parser->reason) == 0)
		return refuse_line(parser, "unknown key; pins follow \"pins =\", and go on to an "
					   "indented line after a comma");

	setting_suggest(&suggestion);
	if (!suggestion.best)
		return refuse_line(parser, "unknown key; glcdd --help lists the settings");
	snprintf(problem, sizeof(problem), "unknown key; did you mean %s?", suggestion.best);
	return refuse_line(parser, problem);
}

static int parse_assignment(struct parser *parser)
{
	char *separator = strpbrk(parser->line, "=:");
	const char *end = separator;
	const struct setting *setting;
	char key[KEY_BYTES];

	if (!separator || parser->line[0] == '[')
		return refuse_line(parser, "expected KEY = VALUE, or # and a comment");
	while (end > parser->line && isspace((unsigned char)end[-1]))
		end--;
	snprintf(key, sizeof(key), "%.*s", (int)(end - parser->line), parser->line);
	setting = setting_find(key);
	if (!setting)
		return refuse_key(parser, key);
	return assign(parser, setting, separator + 1);
}

/* Cuts off the next line, which LF, CRLF or CR ends. Returns whether it was indented. */
static bool take_line(struct parser *parser)
{
	char *start = parser->rest;
	char *end = start + strcspn(start, "\r\n");

	parser->rest = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
	*end = '\0';
	parser->line = start + strspn(start, BLANKS);
	parser->number++;
	return parser->line != start;
}

static bool is_heading(const char *line)
{
	const char *end = strchr(line, ']');

	return line[0] == '[' && end && ends_line(end + 1);
}

static int parse_line(struct parser *parser)
{
	bool indented = take_line(parser);

	if (ends_line(parser->line) || is_heading(parser->line))
		return 0;
	if (indented && parser->pins_go_on)
		return assign(parser, setting_find("pins"), parser->line);
	return parse_assignment(parser);
}

int settings_parse_text(struct settings *settings, const char *path, const char *text, size_t size,
			struct reason *reason)
{
	struct parser parser = { .settings = settings, .reason = reason };
	char *copy;
	int err = text_file_decode(text, size, &copy, reason);

	if (err < 0)
		return reason_blame(reason, err, "%s", path);
	settings->config_file = settings_format(settings, "%s", path);
	parser.rest = copy;

	if (!settings->config_file)
		err = reason_set(reason, -ENOMEM, "out of memory");
	while (err == 0 && *parser.rest)
		err = parse_line(&parser);
	free(copy);
	return err;
}
