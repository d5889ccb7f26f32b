#include "daemon/scene/state/format.h"

#include <cJSON.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "daemon/scene/state/dump.h"
#include "daemon/scene/state/script.h"
#include "protocol/encode.h"

#define HEADER_FORMAT "{\"glcdd_state\":%d,\"width\":%d,\"height\":%d,\"cols\":%d}"
#define HEADER_MAX_BYTES 4096
#define TRAILER_FORMAT "{\"crc32\":\"%08" PRIx32 "\"}\n"
#define TRAILER_BYTES (sizeof("{\"crc32\":\"12345678\"}\n") - 1)

struct output {
	FILE *file;
	uint32_t crc;
};

static uint32_t add_to_crc(uint32_t crc, const char *text, size_t size)
{
	return crc32_z(crc, (const Bytef *)text, size);
}

static int write_line(struct output *output, const char *line)
{
	output->crc = add_to_crc(add_to_crc(output->crc, line, strlen(line)), "\n", 1);
	return output->file && fprintf(output->file, "%s\n", line) < 0 ? -errno : 0;
}

static int write_command(void *output, const struct command *command)
{
	char *line = encode_command(command);
	int err = line ? write_line(output, line) : -ENOMEM;

	free(line);
	return err;
}

int state_write(const struct scene *scene, FILE *file, uint32_t *crc)
{
	const struct module *module = scene->config->module;
	struct output output = { .file = file };
	char header[80];
	int err;

	snprintf(header, sizeof(header), HEADER_FORMAT, STATE_VERSION, module->width,
		 module->height, module->cols);
	err = write_line(&output, header);
	if (err == 0)
		err = dump_write(scene, write_command, &output);
	if (err == 0 && file && fprintf(file, TRAILER_FORMAT, output.crc) < 0)
		err = -errno;
	*crc = output.crc;
	return err;
}

struct header {
	double version, width, height, cols; /* NaN where missing. */
	size_t size;
};

static struct header read_header(const char *text, size_t size)
{
	const char *end = memchr(text, '\n', size < HEADER_MAX_BYTES ? size : HEADER_MAX_BYTES);
	cJSON *json = end ? cJSON_ParseWithLength(text, end - text) : NULL;
	struct header header = {
		.version = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "glcdd_state")),
		.width = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "width")),
		.height = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "height")),
		.cols = cJSON_GetNumberValue(cJSON_GetObjectItem(json, "cols")),
		.size = end ? (size_t)(end - text) + 1 : 0,
	};

	cJSON_Delete(json);
	return header;
}

static int check_file(const struct header *header, const char *text, size_t size,
		      struct reason *reason)
{
	char trailer[TRAILER_BYTES + 1];

	if (header->version > STATE_VERSION)
		return reason_set(reason, -EINVAL,
				  "it has format version %g, and this glcdd reads up to %d",
				  header->version, STATE_VERSION);
	if (header->version != STATE_VERSION || size < header->size + TRAILER_BYTES)
		return reason_set(reason, -EINVAL, "it is not a state file, or is cut short");

	size -= TRAILER_BYTES;
	snprintf(trailer, sizeof(trailer), TRAILER_FORMAT, add_to_crc(0, text, size));
	if (memcmp(text + size, trailer, TRAILER_BYTES) != 0)
		return reason_set(reason, -EINVAL, "it is damaged: its checksum does not match");
	return 0;
}

/* Another glass clips without a word, so only what would be saved again tells. */
static bool may_be_clipped(const struct scene *scene, const struct header *header, const char *text,
			   size_t size)
{
	const struct module *module = scene->config->module;
	struct output output = { .crc = add_to_crc(0, text, header->size) };

	if (header->width == module->width && header->height == module->height &&
	    header->cols == module->cols)
		return false;
	return dump_write(scene, write_command, &output) < 0 ||
	       output.crc != add_to_crc(0, text, size - TRAILER_BYTES);
}

enum state_outcome state_read(struct scene *scene, const char *text, size_t size, int64_t now_ms,
			      struct reason *reason)
{
	struct header header = read_header(text, size);
	struct script_failure failure;
	size_t failures;

	if (check_file(&header, text, size, reason) < 0)
		return STATE_REFUSED;

	failures = script_run(scene, text + header.size, size - header.size - TRAILER_BYTES, now_ms,
			      &failure);
	if (may_be_clipped(scene, &header, text, size))
		reason_set(reason, 0, "it was saved for a glass of %gx%g dots and %g columns",
			   header.width, header.height, header.cols);
	else if (failures)
		reason_set(reason, 0, "%zu of its requests failed; line %lu: %s", failures,
			   failure.line + 1, failure.problem.message);
	else
		return STATE_RESTORED;
	return STATE_PARTLY_RESTORED;
}
