#include "clients/glcdctl/actions.h"

#include <stdio.h>
#include <string.h>

#include "clients/glcdctl/values.h"
#include "common/array.h"
#include "common/suggest.h"
#include "protocol/limit.h"

enum status run_request(struct job *job)
{
	enum status status = job_require_daemon(job);
	cJSON *reply = NULL;

	if (status == STATUS_OK)
		status = values_interpret(job, job->request);
	if (status == STATUS_OK)
		status = job_ask(job, job->request, &reply);
	if (!job_flag(job, "json") && output_is_wanted(job->request, reply))
		output_reply(reply);
	cJSON_Delete(reply);
	return status;
}

/* The argument is short for --name. */
static enum status run_named(struct job *job)
{
	if (!job->operand)
		return run_request(job);
	if (cJSON_HasObjectItem(job->request, "name"))
		return fail(STATUS_USAGE, "%s takes NAME or --name, not both", job->spec->name);
	return cJSON_AddStringToObject(job->request, "name", job->operand) ? run_request(job)
									   : fail_no_memory();
}

static enum status print_events(void *context)
{
	struct job *job = context;
	enum status status = job_ask(job, job->request, NULL);
	const char *event;

	while (status == STATUS_OK && !ferror(stdout)) {
		status = job_check(job, glcdd_read_event(job->lcd, &event, GLCDD_FOREVER));
		if (status == STATUS_OK)
			output_json(event);
	}
	return status;
}

static enum status run_subscribe(struct job *job)
{
	return job_persist(job, print_events, job);
}

/* clang-format off */

#define FIELDS(...) (const struct field_spec[]){ __VA_ARGS__, { 0 } }
#define OWN(command, help, fields) .name = (command), \
	.spec = &(const struct command_spec){ (command), (help), (fields) }

static const struct field_spec no_fields[] = { { 0 } };
static const struct choice sources[] = { { .word = "model" }, { .word = "glass" }, { 0 } };

static const struct command_spec options = { .name = "glcdctl", .fields = FIELDS(
	{ "host", FIELD_TEXT, .help = "HOST[:PORT], tls:HOST[:PORT] or a socket; default $GLCDD_HOST" },
	{ "token-file", FIELD_TEXT, .help = "holds the token; default $GLCDD_TOKEN_FILE" },
	{ "ca-file", FIELD_TEXT, .help = "certificates for tls: to trust; default $GLCDD_CA_FILE" },
	{ "screen", FIELD_NAME, .help = "the screen to draw on; default main" },
	{ "timeout", FIELD_NUMBER, .help = "seconds to wait for a reply, 0 for ever; default 10" },
	{ "retry", FIELD_BOOL, .help = "wait for a daemon that is not up, or that restarts" },
	{ "json", FIELD_BOOL, .help = "print each reply as the daemon sent it" },
	{ "help", FIELD_BOOL, .help = "describe glcdctl, or the command" },
	{ "version", FIELD_BOOL, .help = "print the version" }) };

#define SCREEN_SETTINGS \
	{ "priority", FIELD_INT, .help = "of the screen: the highest shows" }, \
	{ "duration", FIELD_NUMBER, .help = "seconds of the screen's turn among equals" }, \
	{ "ttl", FIELD_NUMBER, .help = "seconds that the screen stays after its last change" }

/* Commands that are not here just send their request. */
static const struct action actions[] = {
	{ .name = "set", .run = run_set, .operand = "-",
	  .operand_help = "read NAME=VALUE or NAME VALUE lines from standard input" },
	{ .name = "layout", .run = run_layout, .operand = "FILE",
	  .operand_help = "JSON, or the list of rows itself; default standard input" },
	{ .name = "show", .run = run_named, .operand = "NAME", .operand_help = "the same as --name" },
	{ .name = "dismiss", .run = run_named, .operand = "NAME", .operand_help = "the same as --name" },
	{ .name = "subscribe", .run = run_subscribe },
	{ .name = "snapshot", .run = run_snapshot, .operand = "FILE",
	  .operand_help = "a .png, .pbm or .raw file; default standard output" },
	{ OWN("help", "List the commands, or describe one", no_fields), .run = run_help,
	  .offline = true, .operand = "COMMAND", .operand_help = "the command to describe" },
	{ OWN("batch", "Run a file of requests as one: all of them, or none", no_fields),
	  .run = run_batch, .operand = "FILE", .operand_help = "JSON; default standard input" },
	{ OWN("send", "Run a file of requests, one after another", no_fields),
	  .run = run_send, .operand = "FILE", .operand_help = "JSON; default standard input" },
	{ OWN("tail", "Print lines of text as they arrive", FIELDS(
		{ "font", FIELD_NAME, .help = "show them in this font, in a log that fills the screen" },
		{ "wrap", FIELD_BOOL, .help = "--no-wrap cuts long lines off, in such a log" },
		{ "widget", FIELD_NAME, .help = "add them to this log widget, which is there already" },
		SCREEN_SETTINGS)),
	  .run = run_tail, .operand = "FILE", .operand_help = "text; default standard input" },
	{ OWN("menu", "Show a menu, and print what is chosen from it", FIELDS(
		{ "item", FIELD_STRINGS, .max = LIMIT_MENU_ITEMS, .required = true,
		  .help = "what there is to choose" },
		{ "title", FIELD_TEXT, .help = "the question" })),
	  .run = run_menu },
	{ OWN("monitor", "Show this machine's load, memory, temperature and network", FIELDS(
		{ "once", FIELD_BOOL, .help = "show the readings once, and leave them there" },
		{ "interval", FIELD_NUMBER, .help = "seconds between readings; default 2" },
		SCREEN_SETTINGS)),
	  .run = run_monitor },
	{ OWN("watch", "Show the display live in the terminal", FIELDS(
		{ "source", FIELD_CHOICE, .choices = sources,
		  .help = "default glass on the emulator, and model on a module" })),
	  .run = run_watch },
};

/* clang-format on */

const struct action *action_for(const struct command_spec *spec)
{
	static const struct action plain = { .run = run_request };

	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (strcmp(actions[i].name, spec->name) == 0)
			return &actions[i];
	return &plain;
}

const struct command_spec *action_spec_at(size_t index)
{
	if (index < COMMAND_COUNT) {
		const struct command_spec *spec = schema_command(index);

		return action_for(spec)->spec ? action_for(spec)->spec : spec;
	}
	index -= COMMAND_COUNT;
	for (size_t i = 0; i < ARRAY_SIZE(actions); i++)
		if (schema_find_command(actions[i].name) < 0 && index-- == 0)
			return actions[i].spec;
	return NULL;
}

const struct command_spec *action_require_spec(const char *name)
{
	struct suggestion suggestion = { .word = name };
	const struct command_spec *spec;

	for (size_t i = 0; (spec = action_spec_at(i)); i++) {
		if (strcmp(spec->name, name) == 0)
			return spec;
		suggestion_consider(&suggestion, spec->name);
	}
	if (suggestion.best)
		report("there is no command \"%s\"; did you mean \"%s\"?", name, suggestion.best);
	else
		report("there is no command \"%s\"; glcdctl help lists them", name);
	return NULL;
}

const struct command_spec *action_options(void)
{
	return &options;
}
