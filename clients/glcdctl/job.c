#include "clients/glcdctl/job.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"
#include "protocol/json.h"

#define TIMEOUT_MAX_S 86400

void job_release(struct job *job)
{
	glcdd_free(job->lcd);
	cJSON_Delete(job->options);
	cJSON_Delete(job->request);
}

const char *job_option(const struct job *job, const char *name)
{
	return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(job->options, name));
}

bool job_flag(const struct job *job, const char *name)
{
	return cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(job->options, name));
}

static enum status set_timeout(struct job *job)
{
	const cJSON *option = cJSON_GetObjectItemCaseSensitive(job->options, "timeout");
	double seconds;

	if (!option)
		return STATUS_OK;
	if (!json_number(option, &seconds) || seconds < 0 || seconds > TIMEOUT_MAX_S)
		return fail(STATUS_USAGE, "--timeout is \"%s\"; expected seconds from 0 to %d",
			    option->valuestring, TIMEOUT_MAX_S);
	glcdd_set_timeout(job->lcd, seconds > 0 ? (int)ceil(seconds * 1000) : GLCDD_FOREVER);
	return STATUS_OK;
}

static enum status create_handle(struct job *job)
{
	job->lcd = glcdd_new();
	if (!job->lcd)
		return fail_no_memory();
	if (glcdd_set_token_file(job->lcd, job_option(job, "token-file")) < 0 ||
	    glcdd_set_ca_file(job->lcd, job_option(job, "ca-file")) < 0 ||
	    glcdd_set_screen(job->lcd, job_option(job, "screen")) < 0)
		return fail(STATUS_FAILED, "%s", glcdd_error_message(job->lcd));
	return set_timeout(job);
}

enum status job_connect(struct job *job)
{
	enum status status = job->lcd ? STATUS_OK : create_handle(job);
	int err;

	if (status != STATUS_OK)
		return status;
	err = glcdd_connect(job->lcd, job_option(job, "host"));
	status = job_check(job, err);
	return err == -EINVAL ? STATUS_USAGE : status;
}

enum status job_check(const struct job *job, int err)
{
	bool unauthorized;

	if (err == 0)
		return STATUS_OK;
	unauthorized = strcmp(glcdd_error_code(job->lcd), "unauthorized") == 0;
	report("%s%s", glcdd_error_message(job->lcd),
	       unauthorized ? " (glcdctl reads it from --token-file or $GLCDD_TOKEN_FILE)" : "");
	return err == -EREMOTEIO || glcdd_get_fd(job->lcd) >= 0 ? STATUS_FAILED
								: STATUS_UNREACHABLE;
}

enum status job_ask(struct job *job, cJSON **reply)
{
	char *json = cJSON_PrintUnformatted(job->request);
	const char *text;
	int err;

	*reply = NULL;
	if (!json)
		return fail_no_memory();
	err = glcdd_request(job->lcd, &text, json);
	cJSON_free(json);
	if (text && job_flag(job, "json"))
		puts(text);
	if (err < 0)
		return job_check(job, err);
	*reply = cJSON_Parse(text);
	return *reply ? STATUS_OK : fail_no_memory();
}

void report(const char *format, ...)
{
	char line[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	utf8_repair(line);
	for (char *at = line; *at; at++)
		if ((unsigned char)*at < ' ')
			*at = '?';
	fprintf(stderr, "glcdctl: %s\n", line);
}

const char *input_path(const char *argument)
{
	return argument && strcmp(argument, "-") != 0 ? argument : NULL;
}

const char *input_name(const char *argument)
{
	return input_path(argument) ? argument : "standard input";
}
