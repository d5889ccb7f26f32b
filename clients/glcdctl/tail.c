/* Prints a stream of text, a line at a time. */
#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/feeder.h"
#include "clients/glcdctl/own_screen.h"
#include "clients/glcdctl/plain_text.h"

struct tail {
	struct own_screen screen;
	struct plain_text text;
	unsigned long lines;
	bool warned;
};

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
	return job_check(job, glcdd_print(job->lcd, entry->text));
}

enum status run_tail(struct job *job)
{
	static const struct feeder_ops ops = {
		.take = take, .deliver = deliver, .greet = greet, .stops_when_refused = true
	};
	struct tail tail = { 0 };
	enum status status = job_outlive_daemon(job);

	if (status == STATUS_OK)
		status = feeder_run(&(struct feeder){ .job = job, .ops = &ops, .context = &tail });
	own_screen_release(&tail.screen);
	return status;
}
