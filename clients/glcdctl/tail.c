/* Prints a stream of text, a line at a time. */
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/feeder.h"
#include "clients/glcdctl/own_screen.h"
#include "clients/glcdctl/plain_text.h"
#include "clients/glcdctl/values.h"
#include "common/utf8.h"
#include "protocol/json.h"
#include "protocol/limit.h"

#define OWN_LOG "log"

struct tail {
	struct own_screen screen;
	const char *widget; /* The log that gets the lines, or NULL for the text grid. */
	struct plain_text text;
	unsigned long lines;
	bool warned;
};

/* A widget takes less text at a time than the grid. */
static void add_in_pieces(struct feeder *feeder, const char *line)
{
	do {
		char piece[LIMIT_WIDGET_TEXT_BYTES + 1];
		size_t size = utf8_valid_length(line, strnlen(line, LIMIT_WIDGET_TEXT_BYTES));

		*(char *)mempcpy(piece, line, size) = '\0';
		feeder_add(feeder, &(struct entry){ .text = piece });
		line += size;
	} while (*line && !cJSON_IsFalse(cJSON_GetObjectItem(feeder->job->request, "wrap")));
}

static void take_line(struct feeder *feeder, const char *line)
{
	struct tail *tail = feeder->context;

	if (!line)
		return;
	tail->lines++;
	if (tail->text.repaired && !tail->warned)
		report("%s:%lu: bytes that are not UTF-8 show as ?; if the text is Latin-1, "
		       "convert it with iconv -f latin1 -t utf-8",
		       input_name(feeder->job->operand), tail->lines);
	tail->warned = tail->text.repaired;
	if (tail->widget)
		add_in_pieces(feeder, line);
	else
		feeder_add(feeder, &(struct entry){ .text = line });
}

static void take(struct feeder *feeder, const char *text, size_t size)
{
	struct tail *tail = feeder->context;

	for (size_t i = 0; i < size && !feeder->stopped; i++)
		take_line(feeder, plain_text_feed(&tail->text, text[i]));
	if (size == 0)
		take_line(feeder, plain_text_finish(&tail->text));
}

static enum status greet(struct feeder *feeder)
{
	struct tail *tail = feeder->context;

	return own_screen_meet(&tail->screen, feeder->job);
}

static enum status deliver(struct feeder *feeder, const struct entry *entry)
{
	struct tail *tail = feeder->context;
	struct job *job = feeder->job;
	enum status status = STATUS_OK;

	if (feeder->has_waited)
		status = own_screen_restore(&tail->screen, job);
	if (status != STATUS_OK)
		return status;
	if (tail->widget)
		return values_set(job, tail->widget, entry->text, true);
	return job_check(job, glcdd_print(job->lcd, entry->text));
}

/* One log, with the job's font and wrap. */
static cJSON *make_layout(const struct job *job)
{
	cJSON *request = request_new("layout"), *rows = cJSON_AddArrayToObject(request, "rows");
	cJSON *log = cJSON_CreateObject();
	const char *font = text_of(job->request, "font");
	bool wrap = !cJSON_IsFalse(cJSON_GetObjectItem(job->request, "wrap"));

	return json_whole(request,
			  json_add(rows, NULL, log) &&
				  cJSON_AddStringToObject(log, "name", OWN_LOG) &&
				  cJSON_AddStringToObject(log, "type", "log") &&
				  cJSON_AddStringToObject(log, "font", font ? font : "small") &&
				  cJSON_AddBoolToObject(log, "wrap", wrap));
}

static enum status choose_target(struct tail *tail, const struct job *job)
{
	tail->widget = text_of(job->request, "widget");
	if (!cJSON_HasObjectItem(job->request, "font") &&
	    !cJSON_HasObjectItem(job->request, "wrap"))
		return STATUS_OK;
	if (tail->widget)
		return fail(STATUS_USAGE, "--font and --no-wrap make a log, and --widget names one "
					  "that is there; give one or the other");
	tail->widget = OWN_LOG;
	tail->screen.layout = make_layout(job);
	return tail->screen.layout ? STATUS_OK : fail_no_memory();
}

enum status run_tail(struct job *job)
{
	static const struct feeder_ops ops = {
		.take = take, .deliver = deliver, .greet = greet, .stops_when_refused = true
	};
	struct tail tail = { 0 };
	enum status status = choose_target(&tail, job);

	if (status == STATUS_OK)
		status = job_outlive_daemon(job);
	if (status == STATUS_OK)
		status = feeder_run(&(struct feeder){ .job = job, .ops = &ops, .context = &tail });
	own_screen_release(&tail.screen);
	return status;
}
