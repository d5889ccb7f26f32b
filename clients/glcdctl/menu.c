/* Lets a script ask whoever stands at the display to choose. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "clients/glcdctl/actions.h"
#include "common/monotonic.h"
#include "protocol/json.h"

#define LEAST_PRIORITY 1000 /* Above most of the screens that may come later, too. */

struct question {
	struct job *job;
	char screen[48];
};

/* Sends the request, and deletes it. */
static enum status ask(struct job *job, cJSON *request, cJSON **reply)
{
	enum status status = job_ask_aside(job, request, reply);

	cJSON_Delete(request);
	return status;
}

static double priority_above(const cJSON *reply)
{
	const struct field_spec *field =
		schema_find_field(schema_command(COMMAND_SCREEN), "priority");
	double priority = LEAST_PRIORITY;
	const cJSON *screen;

	cJSON_ArrayForEach(screen, cJSON_GetObjectItem(reply, "screens")) {
		double other = cJSON_GetNumberValue(cJSON_GetObjectItem(screen, "priority"));

		priority = MAX(priority, other + 1);
	}
	return MIN(priority, field->max);
}

static cJSON *screen_request(const struct question *question, const char *flag)
{
	cJSON *request = request_new("screen");

	return json_whole(request, json_add_string(request, "name", question->screen) &&
					   json_add_bool(request, flag, true));
}

static cJSON *layout_request(const struct question *question)
{
	const cJSON *fields = question->job->request;
	const char *title = text_of(fields, "title");
	cJSON *request = request_new("layout"), *rows = cJSON_AddArrayToObject(request, "rows");
	cJSON *menu = cJSON_CreateObject();

	return json_whole(
		request,
		json_add(rows, NULL, menu) && json_add_string(menu, "name", "menu") &&
			json_add_string(menu, "type", "menu") &&
			json_add_string(menu, "title", title ? title : "") &&
			json_add(menu, "items",
				 cJSON_Duplicate(cJSON_GetObjectItem(fields, "item"), true)) &&
			json_add_string(request, "screen", question->screen));
}

static enum status show_menu(const struct question *question)
{
	struct job *job = question->job;
	cJSON *screens, *screen;
	enum status status = ask(job, request_new("screens"), &screens);
	double priority = priority_above(screens);

	cJSON_Delete(screens);
	if (status == STATUS_OK)
		status = ask(job, request_new("subscribe"), NULL);
	if (status != STATUS_OK)
		return status;
	screen = screen_request(question, "transient");
	status = ask(job, json_whole(screen, json_add_number(screen, "priority", priority)), NULL);
	return status == STATUS_OK ? ask(job, layout_request(question), NULL) : status;
}

static bool is_event(const struct question *question, const cJSON *event, const char *kind)
{
	return text_of(event, "screen") &&
	       strcmp(text_of(event, "screen"), question->screen) == 0 &&
	       strcmp(text_of(event, "event"), kind) == 0;
}

/* The screen goes first, so that whatever the script does next finds it gone. */
static enum status answer(const struct question *question, const char *item)
{
	ask(question->job, screen_request(question, "remove"), NULL);
	if (item)
		puts(item);
	return item ? STATUS_OK : STATUS_FAILED;
}

static enum status put_question(void *context)
{
	const struct question *question = context;
	struct job *job = question->job;
	enum status status = show_menu(question);
	bool is_answered = false;

	while (status == STATUS_OK && !is_answered) {
		const char *line;
		cJSON *event;

		status = job_check(job, glcdd_read_event(job->lcd, &line, GLCDD_FOREVER));
		event = status == STATUS_OK ? cJSON_Parse(line) : NULL;
		is_answered = is_event(question, event, "menu");
		if (is_answered)
			status = answer(question, text_of(event, "item"));
		else if (is_event(question, event, "removed"))
			status = fail(STATUS_FAILED, "another client has removed the menu");
		cJSON_Delete(event);
	}
	return status;
}

enum status run_menu(struct job *job)
{
	struct question question = { .job = job };

	if (!cJSON_GetArraySize(cJSON_GetObjectItem(job->request, "item")))
		return fail(STATUS_USAGE, "menu needs ITEM..., as in: glcdctl menu Yes No");
	/* Scripts on other machines may have the same process id. */
	snprintf(question.screen, sizeof(question.screen), "menu:%d.%06" PRId64, (int)getpid(),
		 monotonic_us() % 1000000);
	return job_persist(job, put_question, &question);
}
