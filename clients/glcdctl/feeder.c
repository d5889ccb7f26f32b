#include "clients/glcdctl/feeder.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>

#include "common/array.h"
#include "common/text_reader.h"

/* Of a step without which nothing more can be delivered. */
static void require(struct feeder *feeder, enum status status)
{
	if (status == STATUS_OK || job_will_retry(feeder->job, status))
		return;
	feeder->status = status;
	feeder->stopped = true;
}

static void greet(struct feeder *feeder, enum status connected)
{
	feeder->has_waited = true;
	require(feeder, connected);
	if (connected != STATUS_OK)
		return;
	feeder->has_dropped = false;
	if (feeder->ops->greet)
		require(feeder, feeder->ops->greet(feeder));
}

static void flush(struct feeder *feeder)
{
	struct job *job = feeder->job;

	while (!feeder->stopped && feeder->backlog.count > 0 && job_is_connected(job)) {
		const struct entry *entry = backlog_first(&feeder->backlog);
		enum status status;

		job->line = entry->line;
		status = feeder->ops->deliver(feeder, entry);
		job->line = 0;
		feeder->has_waited = false;
		if (status != STATUS_UNREACHABLE)
			backlog_remove_first(&feeder->backlog);
		if (status == STATUS_FAILED && !feeder->ops->stops_when_refused &&
		    strcmp(glcdd_error_code(job->lcd), "unauthorized") != 0)
			feeder->status = status;
		else
			require(feeder, status);
	}
}

/* An entry may cost the connection again and again, as one that outlasts the time-out does. */
static void drain(struct feeder *feeder)
{
	struct job *job = feeder->job;
	size_t last_count = SIZE_MAX;

	flush(feeder);
	while (!feeder->stopped && feeder->backlog.count > 0) {
		bool stuck = feeder->backlog.count == last_count && job->timeout_ms > 0;

		last_count = feeder->backlog.count;
		if (stuck)
			greet(feeder, job_require_daemon(job));
		else
			greet(feeder, job_await_daemon(job));
		flush(feeder);
	}
}

void feeder_add(struct feeder *feeder, const struct entry *entry)
{
	int dropped = feeder->stopped ? 0 : backlog_add(&feeder->backlog, entry);

	if (dropped < 0)
		require(feeder, fail_no_memory());
	if (dropped > 0 && !feeder->has_dropped) {
		report("the backlog is full, so its oldest entries are dropped");
		feeder->has_dropped = true;
		if (feeder->ops->must_drop_nothing)
			feeder->status = STATUS_FAILED;
	}
	if (feeder->reads_file)
		drain(feeder);
	else
		flush(feeder);
}

void feeder_refuse(struct feeder *feeder, unsigned long line, const char *why)
{
	feeder->status =
		fail(STATUS_FAILED, "%s:%lu: %s", input_name(feeder->job->operand), line, why);
}

/* Looks after the connection until something happens. Returns whether there is input to read. */
static bool await_input(struct feeder *feeder, int input)
{
	struct job *job = feeder->job;
	bool connected = job_is_connected(job);
	struct pollfd sources[] = {
		{ .fd = input, .events = POLLIN },
		{ .fd = connected && job->patient ? glcdd_get_fd(job->lcd) : -1, .events = POLLIN },
	};

	poll(sources, ARRAY_SIZE(sources), connected ? -1 : job_ms_until_retry(job));
	feeder->has_waited = true;
	if (sources[1].revents)
		require(feeder, job_skip_events(job));
	else if (!connected && job_ms_until_retry(job) == 0)
		greet(feeder, job_connect(job));
	flush(feeder);
	return sources[0].revents && !feeder->stopped;
}

/* Returns 0 or a negative errno. */
static int read_input(struct feeder *feeder, struct text_reader *reader)
{
	int input = text_reader_fd(reader);
	struct stat about;
	ssize_t size = 1;

	feeder->reads_file = fstat(input, &about) == 0 && S_ISREG(about.st_mode);
	if (job_is_connected(feeder->job))
		greet(feeder, STATUS_OK);
	while (!feeder->stopped && size > 0) {
		const char *text = "";

		if (await_input(feeder, input) && (size = text_reader_read(reader, &text)) >= 0)
			feeder->ops->take(feeder, text, size);
	}
	return size < 0 ? (int)size : 0;
}

enum status feeder_run(struct feeder *feeder)
{
	const char *operand = feeder->job->operand;
	struct text_reader *reader = NULL;
	int err = text_reader_open(&reader, input_path(operand));

	if (err == 0)
		err = read_input(feeder, reader);
	if (err < 0)
		feeder->status = fail(STATUS_FAILED, "cannot read %s: %s", input_name(operand),
				      strerror(-err));
	text_reader_close(reader);
	drain(feeder);
	backlog_release(&feeder->backlog);
	return feeder->status;
}
