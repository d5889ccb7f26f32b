/* Prints a stream of text, a line at a time. */
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/plain_text.h"
#include "common/text_reader.h"

struct tail {
	struct job *job;
	struct plain_text text;
	unsigned long lines;
	bool warned;
};

static enum status print_line(struct tail *tail, const char *line)
{
	struct job *job = tail->job;
	int err;

	if (!line)
		return STATUS_OK;
	tail->lines++;
	if (tail->text.repaired && !tail->warned)
		report("%s:%lu: bytes that are not UTF-8 show as ?; if the text is Latin-1, "
		       "convert it "
		       "with iconv -f latin1 -t utf-8",
		       input_name(job->operand), tail->lines);
	tail->warned = tail->text.repaired;
	err = glcdd_print(job->lcd, line);

	/* A log may be quiet for days, and the daemon be restarted meanwhile. */
	if (err == -ECONNRESET) {
		enum status status = job_connect(job);

		if (status != STATUS_OK)
			return status;
		err = glcdd_print(job->lcd, line);
	}
	return job_check(job, err);
}

enum status run_tail(struct job *job)
{
	struct tail tail = { .job = job };
	struct text_reader *reader = NULL;
	enum status status = STATUS_OK;
	const char *text;
	ssize_t size = text_reader_open(&reader, input_path(job->operand));

	while (reader && status == STATUS_OK && (size = text_reader_read(reader, &text)) > 0)
		for (ssize_t i = 0; i < size && status == STATUS_OK; i++)
			status = print_line(&tail, plain_text_feed(&tail.text, text[i]));
	text_reader_close(reader);

	if (size < 0)
		return fail(STATUS_FAILED, "cannot read %s: %s", input_name(job->operand),
			    strerror((int)-size));
	return status == STATUS_OK ? print_line(&tail, plain_text_finish(&tail.text)) : status;
}
