/* "set -": values from standard input, a line each. */
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/feeder.h"
#include "clients/glcdctl/values.h"
#include "protocol/limit.h"

#define BLANKS " \t"

struct lines {
	unsigned long newlines;
	const char *flaw; /* Of the line so far, or NULL. */
	size_t size;
	char line[LIMIT_MESSAGE_BYTES + 1];
};

/* Takes off one pair of quotes around the whole, as the shell does for "set NAME=VALUE". */
static char *unquoted(char *value)
{
	char *closing = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;

	if (!closing || closing[1] != '\0')
		return value;
	*closing = '\0';
	return value + 1;
}

/* The name ends at the first blank or equals sign. A name alone has an empty value. */
static void take_line(struct feeder *feeder, char *line, unsigned long number)
{
	char *name = line + strspn(line, BLANKS), *name_end = name + strcspn(name, BLANKS "=");
	char *value = name_end + strspn(name_end, BLANKS), *end;

	if (!*name || *name == '#' || strncmp(name, "//", 2) == 0)
		return;
	if (name == name_end) {
		feeder_refuse(feeder, number, "expected NAME=VALUE or NAME VALUE");
		return;
	}
	if (*value == '=')
		value += 1 + strspn(value + 1, BLANKS);
	for (end = value + strlen(value); end > value && strchr(BLANKS, end[-1]);)
		end--;
	*name_end = *end = '\0';
	value = unquoted(value);
	feeder_add(feeder, &(struct entry){ .widget = name, .text = value, .line = number });
}

static void end_line(struct feeder *feeder, struct lines *lines)
{
	lines->line[lines->size] = '\0';
	if (lines->flaw)
		feeder_refuse(feeder, lines->newlines + 1, lines->flaw);
	else
		take_line(feeder, lines->line, lines->newlines + 1);
	lines->flaw = NULL;
	lines->size = 0;
}

static void take(struct feeder *feeder, const char *text, size_t size)
{
	struct lines *lines = feeder->context;

	for (size_t i = 0; i < size && !feeder->stopped; i++) {
		if (text[i] == '\n' || text[i] == '\r')
			end_line(feeder, lines);
		else if (text[i] == '\0')
			lines->flaw = "the line holds a NUL byte";
		else if (lines->size + 1 == sizeof(lines->line))
			lines->flaw = "the line is longer than a request may be";
		else
			lines->line[lines->size++] = text[i];
		lines->newlines += text[i] == '\n';
	}
	if (size == 0)
		end_line(feeder, lines);
}

static enum status deliver(struct feeder *feeder, const struct entry *entry)
{
	/* Standard input is taken, so "@-" cannot stand for it. */
	return values_set(feeder->job, entry->widget, entry->text, strcmp(entry->text, "@-") == 0);
}

enum status run_set(struct job *job)
{
	static const struct feeder_ops ops = { .take = take, .deliver = deliver };
	struct feeder feeder = { .job = job, .ops = &ops };
	enum status status;

	if (!job->operand)
		return run_request(job);
	feeder.context = calloc(1, sizeof(struct lines));
	status = feeder.context ? job_outlive_daemon(job) : fail_no_memory();
	if (status == STATUS_OK)
		status = feeder_run(&feeder);
	free(feeder.context);
	return status;
}
