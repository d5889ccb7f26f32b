#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/arguments.h"
#include "clients/glcdctl/help.h"
#include "config.h"

static enum status run(struct job *job)
{
	enum status status;

	if (job_flag(job, "version")) {
		puts("glcdctl " GLCDD_VERSION);
		return STATUS_OK;
	}
	if (job_flag(job, "help")) {
		help_print(stdout, job->spec);
		return STATUS_OK;
	}
	if (!job->action) {
		help_print(stderr, NULL);
		return STATUS_USAGE;
	}
	status = job->action->offline ? STATUS_OK : job_connect(job);
	return status == STATUS_OK || job_will_retry(job, status) ? job->action->run(job) : status;
}

int main(int argc, char **argv)
{
	struct job job = { 0 };
	enum status status;

	setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
	status = arguments_parse(&job, argc, argv);
	if (status == STATUS_OK)
		status = run(&job);
	if (fflush(stdout) != 0 || ferror(stdout))
		status =
			fail(STATUS_FAILED, "cannot write to standard output: %s", strerror(errno));
	job_release(&job);
	return (int)status;
}
