/* Saves the picture to a file, or draws it if standard output is a terminal. */
#include <string.h>
#include <unistd.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/dots.h"
#include "clients/glcdctl/terminal.h"

static enum status set_format(struct job *job, const char *format)
{
	return cJSON_AddStringToObject(job->request, "format", format) ? STATUS_OK
								       : fail_no_memory();
}

static enum status set_format_by_name(struct job *job, const char *path)
{
	const struct choice *format = schema_find_field(job->spec, "format")->choices;
	const char *dot = strrchr(basename(path), '.');

	if (!dot)
		return STATUS_OK;
	for (; format->word; format++)
		if (strcasecmp(dot + 1, format->word) == 0)
			return set_format(job, format->word);
	return fail(STATUS_USAGE, "cannot write a %s file; end its name in .png, .pbm or .raw",
		    dot);
}

static enum status draw(cJSON *reply)
{
	struct winsize size = terminal_size();
	struct dots_layout layout;
	struct dots dots;
	enum status status = dots_from_reply(&dots, reply);

	if (status != STATUS_OK)
		return status;
	layout = dots_lay_out(&dots, size.ws_col, UINT16_MAX);
	dots_draw(stdout, &dots, &layout, "", "\n");
	return STATUS_OK;
}

static enum status save(cJSON *reply, const char *path)
{
	const unsigned char *bytes;
	ssize_t size = dots_decode_data(reply, &bytes);
	bool written;
	FILE *out;

	if (size < 0)
		return fail(STATUS_FAILED, "the daemon's reply holds no picture");
	out = path ? fopen(path, "wbe") : stdout;
	written = out && fwrite(bytes, 1, size, out) == (size_t)size;
	if (path && !(out && fclose(out) == 0 && written))
		return fail(STATUS_FAILED, "cannot write %s: %s", path, strerror(errno));
	return STATUS_OK;
}

enum status run_snapshot(struct job *job)
{
	const char *path = input_path(job->operand);
	bool has_format = cJSON_HasObjectItem(job->request, "format"), json = job_flag(job, "json");
	bool to_terminal = !job->operand && !has_format && !json && isatty(STDOUT_FILENO);
	enum status status = STATUS_OK;
	cJSON *reply = NULL;

	if (to_terminal)
		status = set_format(job, "raw");
	else if (path && !has_format)
		status = set_format_by_name(job, path);
	if (status == STATUS_OK)
		status = job_require_daemon(job);
	if (status == STATUS_OK)
		status = job_ask(job, job->request, &reply);
	if (status == STATUS_OK && (path || !json))
		status = to_terminal ? draw(reply) : save(reply, path);
	cJSON_Delete(reply);
	return status;
}
