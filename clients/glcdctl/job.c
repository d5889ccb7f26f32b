#include "clients/glcdctl/job.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/param.h>

#include "common/monotonic.h"
#include "protocol/json.h"

#define DEFAULT_TIMEOUT_S 10
#define TIMEOUT_MAX_S 86400
#define FIRST_PAUSE_MS 50
#define LONGEST_PAUSE_MS 1000
#define PING "{\"cmd\":\"ping\"}"

static int64_t now_ms(void)
{
	return monotonic_us() / 1000;
}

void job_release(struct job *job)
{
	glcdd_free(job->lcd);
	cJSON_Delete(job->options);
	cJSON_Delete(job->request);
}

const char *job_option(const struct job *job, const char *name)
{
	return text_of(job->options, name);
}

bool job_flag(const struct job *job, const char *name)
{
	return cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(job->options, name));
}

static enum status set_timeout(struct job *job)
{
	const cJSON *option = cJSON_GetObjectItemCaseSensitive(job->options, "timeout");
	double seconds = DEFAULT_TIMEOUT_S;

	if (option && (!json_number(option, &seconds) || seconds < 0 || seconds > TIMEOUT_MAX_S))
		return fail(STATUS_USAGE, "--timeout is \"%s\"; expected seconds from 0 to %d",
			    option->valuestring ? option->valuestring : "null", TIMEOUT_MAX_S);
	job->timeout_ms = seconds > 0 ? (int)ceil(seconds * 1000) : GLCDD_FOREVER;
	glcdd_set_timeout(job->lcd, job->timeout_ms);
	return STATUS_OK;
}

static enum status create_handle(struct job *job)
{
	job->patient = job_flag(job, "retry");
	job->lcd = glcdd_new();
	if (!job->lcd)
		return fail_no_memory();
	if (glcdd_set_token_file(job->lcd, job_option(job, "token-file")) < 0 ||
	    glcdd_set_ca_file(job->lcd, job_option(job, "ca-file")) < 0 ||
	    glcdd_set_screen(job->lcd, job_option(job, "screen")) < 0)
		return fail(STATUS_FAILED, "%s", glcdd_error_message(job->lcd));
	return set_timeout(job);
}

static bool is_unauthorized(const struct job *job)
{
	return strcmp(glcdd_error_code(job->lcd), "unauthorized") == 0;
}

static enum status note_absence(struct job *job)
{
	if (job->pause_ms == 0)
		report("%s; will keep trying", glcdd_error_message(job->lcd));
	job->pause_ms = MIN(MAX(2 * job->pause_ms, FIRST_PAUSE_MS), LONGEST_PAUSE_MS);
	job->retry_ms = now_ms() + job->pause_ms;
	return STATUS_UNREACHABLE;
}

/* A wrong address, token or certificate. */
static bool is_beyond_waiting(const struct job *job, int err)
{
	return err == -EINVAL || err == -EKEYREJECTED || err == -ENOKEY || err == -EILSEQ ||
	       err == -EPROTONOSUPPORT || is_unauthorized(job);
}

enum status job_connect(struct job *job)
{
	enum status status = job->lcd ? STATUS_OK : create_handle(job);
	int err;

	if (status != STATUS_OK)
		return status;
	err = glcdd_connect(job->lcd, job_option(job, "host"));

	/* A socket that systemd holds, or a daemon that is full, accepts without being of use. */
	if (err == 0 && job->patient)
		err = glcdd_request(job->lcd, NULL, PING);
	if (err == 0)
		job->pause_ms = 0;
	else if (job->patient && !is_beyond_waiting(job, err))
		return note_absence(job);
	else
		job->patient = false;
	status = job_check(job, err);
	return err == -EINVAL ? STATUS_USAGE : status;
}

bool job_is_connected(const struct job *job)
{
	return job->pause_ms == 0 && glcdd_get_fd(job->lcd) >= 0;
}

enum status job_outlive_daemon(struct job *job)
{
	enum status status = STATUS_OK;

	if (!job->patient)
		status = job_check(job, glcdd_request(job->lcd, NULL, PING));
	job->patient = status == STATUS_OK;
	return status;
}

bool job_will_retry(const struct job *job, enum status status)
{
	return status == STATUS_UNREACHABLE && job->patient;
}

int job_ms_until_retry(const struct job *job)
{
	int64_t left = job->retry_ms - now_ms();

	return (int)MAX(left, 0);
}

enum status job_persist(struct job *job, enum status (*work)(void *context), void *context)
{
	enum status status = job_is_connected(job) ? work(context) : STATUS_UNREACHABLE;

	while (job_will_retry(job, status)) {
		poll(NULL, 0, job_ms_until_retry(job));
		status = job_connect(job);
		if (status == STATUS_OK)
			status = work(context);
	}
	return status;
}

enum status job_await_daemon(struct job *job)
{
	int64_t deadline = job->timeout_ms < 0 ? INT64_MAX : now_ms() + job->timeout_ms;
	enum status status = job_is_connected(job) ? STATUS_OK : STATUS_UNREACHABLE;

	while (job_will_retry(job, status)) {
		int64_t left = deadline - now_ms();
		int pause = job_ms_until_retry(job);

		if (left <= 0) {
			job->patient = false;
			return fail(status, "gave up waiting for the daemon after %g s",
				    job->timeout_ms / 1e3);
		}
		poll(NULL, 0, (int)MIN(pause, left));
		status = job_connect(job);
	}
	return status;
}

enum status job_require_daemon(struct job *job)
{
	enum status status = job_await_daemon(job);

	job->patient = false;
	return status;
}

static void report_in_place(const struct job *job, const char *text, const char *more)
{
	if (job->line)
		report("%s:%lu: %s%s", input_name(job->operand), job->line, text, more);
	else
		report("%s%s", text, more);
}

enum status job_check(struct job *job, int err)
{
	static const char hint[] = " (glcdctl reads it from --token-file or $GLCDD_TOKEN_FILE)";
	bool lost = err != -EREMOTEIO && glcdd_get_fd(job->lcd) < 0;

	if (err == 0)
		return STATUS_OK;
	if (lost && job->patient)
		return note_absence(job);
	report_in_place(job, glcdd_error_message(job->lcd), is_unauthorized(job) ? hint : "");
	return lost ? STATUS_UNREACHABLE : STATUS_FAILED;
}

enum status job_skip_events(struct job *job)
{
	const char *event;
	int err;

	do
		err = glcdd_read_event(job->lcd, &event, 0);
	while (err == 0);
	return job_check(job, err == -EAGAIN ? 0 : err);
}

void job_relay(const struct job *job, const char *text, const cJSON *reply)
{
	const char *warning = text_of(reply, "warning");

	if (text && job_flag(job, "json"))
		output_json(text);
	if (warning)
		report_in_place(job, "warning: ", warning);
	if (cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(reply, "clipped")))
		report_in_place(job, "warning: ",
				"the widget's box leaves the glass, so it is cropped; layout "
				"fits widgets to any glass");
}

static enum status ask(struct job *job, const cJSON *request, cJSON **reply, bool relayed)
{
	char *json = cJSON_PrintUnformatted(request);
	const char *text = NULL;
	enum status status =
		json ? job_check(job, glcdd_request(job->lcd, &text, json)) : fail_no_memory();
	cJSON *tree = status == STATUS_OK ? cJSON_Parse(text) : NULL;

	cJSON_free(json);
	if (relayed)
		job_relay(job, text, tree);
	if (status == STATUS_OK && !tree)
		status = fail_no_memory();
	if (reply)
		*reply = tree;
	else
		cJSON_Delete(tree);
	return status;
}

enum status job_ask(struct job *job, const cJSON *request, cJSON **reply)
{
	return ask(job, request, reply, true);
}

enum status job_ask_aside(struct job *job, const cJSON *request, cJSON **reply)
{
	return ask(job, request, reply, false);
}

cJSON *request_new(const char *command)
{
	cJSON *request = cJSON_CreateObject();

	return json_whole(request, cJSON_AddStringToObject(request, "cmd", command));
}

const char *text_of(const cJSON *object, const char *name)
{
	return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, name));
}

const char *input_path(const char *argument)
{
	return argument && strcmp(argument, "-") != 0 ? argument : NULL;
}

const char *input_name(const char *argument)
{
	return input_path(argument) ? argument : "standard input";
}
