#include "daemon/scene/state/script.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/scene/edit/edit.h"
#include "protocol/framer.h"
#include "protocol/outline.h"
#include "protocol/request.h"
#include "protocol/scanner.h"

struct script {
	const char *at, *end;
	bool has_ended;
	struct framer *framer;

	/* The message in hand. */
	bool has_message;
	const char *source; /* Where the search for it began. */
	struct request request;
	size_t next;
	const struct command *command; /* That of next, if it is unfinished. */
	struct edit edit;
};

struct script *script_new(const char *text, size_t size, struct scene *draft, bool restores)
{
	struct script *script = malloc(sizeof(*script));

	if (!script)
		return NULL;
	*script = (struct script){ .at = text,
				   .end = text + size,
				   .framer = framer_new(),
				   .edit = { draft, .restores = restores } };
	if (!script->framer) {
		free(script);
		return NULL;
	}
	return script;
}

static void end_message(struct script *script)
{
	struct scene *draft = script->edit.draft;

	edit_release(&script->edit);
	request_release(&script->request);
	script->edit = (struct edit){ .draft = draft,
				      .owner = NO_OWNER,
				      .restores = script->edit.restores };
	script->has_message = false;
	script->command = NULL;
	script->next = 0;
}

void script_free(struct script *script)
{
	if (!script)
		return;
	end_message(script);
	framer_free(script->framer);
	free(script);
}

/* The framer's copy of a message has no white space, so its source is scanned again. */
static unsigned long line_of_next(const struct script *script)
{
	const struct request *request = &script->request;
	unsigned long line = framer_line(script->framer);
	const char *at = script->source, *message;
	struct scanner scanner = { 0 };
	struct problem unused;
	size_t size, before;

	message = framer_message(script->framer, &size);
	before = (outline_find_batch(message) - message) +
		 (request->items[script->next] - request->batch_text);
	while (*at != message[0])
		at++;
	for (size_t kept = 0; kept <= before && at < script->at; at++) {
		enum scan scan = scanner_step(&scanner, *at, &unused);

		if (scan == SCAN_ERROR || scan == SCAN_END)
			break;
		kept += scan == SCAN_KEEP;
		line += *at == '\n';
	}
	return line;
}

static int parse_message(struct script *script, struct problem *problem)
{
	size_t size;
	const char *message = framer_message(script->framer, &size);

	if (script->edit.restores)
		return request_parse_saved(&script->request, message, problem);
	return request_parse(&script->request, message, problem);
}

static enum script_result read_message(struct script *script, struct script_failure *failure)
{
	struct problem *problem = &failure->problem;
	struct framer *framer = script->framer;
	enum framer_result result;
	size_t size = 0;

	if (script->has_ended)
		return SCRIPT_ENDED;
	script->source = script->at;
	script->has_ended = script->at == script->end;
	if (script->has_ended)
		result = framer_finish(framer, problem);
	else
		result = framer_feed(framer, script->at, script->end - script->at, &size, problem);
	script->at += size;
	failure->line = framer_line(framer);

	if (result == FRAMER_MORE)
		return SCRIPT_BUSY;
	if (result == FRAMER_HTTP)
		problem_describe(problem, PROBLEM_BAD_JSON, NULL, "this is not JSON");
	if (result == FRAMER_PROBLEM && framer_last_line(framer) > framer_line(framer))
		problem_append(problem, " (seen on line %lu)", framer_last_line(framer));
	script->has_message = result == FRAMER_MESSAGE && parse_message(script, problem) == 0 &&
			      request_decode(&script->request, problem) == 0;
	return script->has_message ? SCRIPT_BUSY : SCRIPT_FAILED;
}

static enum script_result run_command(struct script *script, struct script_failure *failure)
{
	struct request *request = &script->request;
	struct problem *problem = &failure->problem;
	int err = 0;

	if (script->next == request->count)
		return SCRIPT_RAN;
	if (!script->command)
		err = request_command(request, script->next, &script->command, problem);
	if (err == 0 && command_edits(script->command))
		err = edit_apply(&script->edit, script->command, problem);
	if (err == 0) {
		script->command = NULL;
		script->next++;
	}
	if (err == 0 || err == -EAGAIN)
		return SCRIPT_BUSY;

	failure->line = request->is_batch ? line_of_next(script) : framer_line(script->framer);
	if (request->is_batch)
		problem_append(problem, " (in request %zu of the batch's %zu)", script->next + 1,
			       request->count);
	return SCRIPT_FAILED;
}

enum script_result script_step(struct script *script, int64_t now_ms,
			       struct script_failure *failure)
{
	enum script_result result;

	script->edit.now_ms = now_ms;
	if (script->has_message)
		result = run_command(script, failure);
	else
		result = read_message(script, failure);
	if (result != SCRIPT_BUSY)
		end_message(script);
	return result;
}
