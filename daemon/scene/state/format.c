#include "daemon/scene/state/format.h"

#include <cJSON.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "common/log.h"
#include "daemon/draw/bidi.h"
#include "daemon/scene/state/dump.h"
#include "daemon/scene/state/script.h"
#include "protocol/encode.h"

#define HEADER_FORMAT "{\"glcdd_state\":%d,\"width\":%d,\"height\":%d,\"cols\":%d%s}"
#define WRITE_START "{\"cmd\":\"write\","
#define TEXT_KEY "\"text\":\""
#define LEFT_TO_RIGHT "\\u200e\\u202d"
#define HEADER_MAX_BYTES 4096
#define STARTUP_FORMAT ",\"startup\":\"%08" PRIx32 "\""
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
	char header[128], startup[32] = "";
	int err;

	if (scene->startup.is_known)
		snprintf(startup, sizeof(startup), STARTUP_FORMAT, scene->startup.crc);
	snprintf(header, sizeof(header), HEADER_FORMAT, STATE_VERSION, module->width,
		 module->height, module->cols, startup);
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
	struct startup_hash startup;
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
	const char *startup = cJSON_GetStringValue(cJSON_GetObjectItem(json, "startup"));

	if (startup)
		header.startup = (struct startup_hash){ true, strtoul(startup, NULL, 16) };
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
	if (!(header->version >= 1) || size < header->size + TRAILER_BYTES)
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

/* The first byte of a row of 32 Latin letters, from U+0100 on, that the text does not use. */
static unsigned char unused_letters(const char *text, size_t size)
{
	unsigned char lead = 0xc4;

	while (lead < 0xc9 && memchr(text, lead, size))
		lead++;
	return lead;
}

/*
 * Format 1 allowed U+0080 to U+009F in names. Each becomes a letter of as many bytes, so that names
 * stay within their limit and apart. A key's closing quote shows that it is not inside a string.
 */
static size_t replace_controls_after(const char *key, char *text, size_t size, unsigned char lead)
{
	char *at = text, *end = text + size;
	size_t count = 0;

	while ((at = memmem(at, end - at, key, strlen(key))))
		for (at += strlen(key); end - at > 1 && *at != '"'; at += *at == '\\' ? 2 : 1)
			if ((unsigned char)at[0] == 0xc2 && ((unsigned char)at[1] & 0xe0) == 0x80) {
				at[0] = (char)lead;
				count++;
			}
	return count;
}

/*
 * Format 1 has a row's letters as they lay on the glass, in runs that would now be turned one by
 * one. Returns a copy in which such runs say that they go from left to right, or NULL.
 */
static char *keep_cells_in_place(const char *text, size_t *size)
{
	const char *end = text + *size;
	char *copy = malloc(2 * *size + 1), *to = copy;
	struct bidi bidi;

	if (!copy)
		return NULL;
	for (const char *line = text, *next; line < end; line = next) {
		const char *newline = memchr(line, '\n', end - line), *key;

		next = newline ? newline + 1 : end;
		key = memmem(line, next - line, TEXT_KEY, strlen(TEXT_KEY));
		if (newline && key && strncmp(line, WRITE_START, strlen(WRITE_START)) == 0 &&
		    !memchr(line, '\0', next - line)) {
			bidi_init(&bidi, key);
			bidi_seek(&bidi, key);
			if (bidi.reorders) {
				key += strlen(TEXT_KEY);
				to = stpcpy(mempcpy(to, line, key - line), LEFT_TO_RIGHT);
				line = key;
			}
		}
		to = mempcpy(to, line, next - line);
	}
	*size = to - copy;
	return copy;
}

/* Returns a copy of format 1's requests as format 2 has them, or NULL if out of memory. */
static char *migrate(const char *text, size_t *size)
{
	unsigned char lead = unused_letters(text, *size);
	char *copy = keep_cells_in_place(text, size);

	if (!copy)
		return NULL;
	replace_controls_after("\"screen\":\"", copy, *size, lead);
	if (replace_controls_after("\"name\":\"", copy, *size, lead))
		log_warning("names in the saved state hold control characters, which are no longer "
			    "allowed; letters take their place");
	return copy;
}

/* A request that fails changes nothing. Returns how many did, or -ENOMEM; describes the first. */
static long run_requests(struct scene *scene, const char *text, size_t size, int64_t now_ms,
			 struct script_failure *first)
{
	struct scene draft;
	struct script *script = script_new(text, size, &draft, true);
	enum script_result result = SCRIPT_BUSY;
	struct script_failure later;
	long failures = 0;

	if (!script)
		return -ENOMEM;
	while (result != SCRIPT_ENDED) {
		scene_copy(&draft, scene);
		do
			result = script_step(script, now_ms, failures ? &later : first);
		while (result == SCRIPT_BUSY);
		if (result == SCRIPT_RAN)
			scene_commit(scene, &draft, now_ms);
		failures += result == SCRIPT_FAILED;
		scene_release(&draft);
	}
	script_free(script);
	return failures;
}

static long run_body(struct scene *scene, const struct header *header, const char *text,
		     size_t size, int64_t now_ms, struct script_failure *first)
{
	char *migrated;
	long failures;

	text += header->size;
	size -= header->size + TRAILER_BYTES;
	if (header->version > 1)
		return run_requests(scene, text, size, now_ms, first);
	migrated = migrate(text, &size);
	failures = migrated ? run_requests(scene, migrated, size, now_ms, first) : -ENOMEM;
	free(migrated);
	return failures;
}

enum state_outcome state_read(struct scene *scene, const char *text, size_t size, int64_t now_ms,
			      struct reason *reason)
{
	struct header header = read_header(text, size);
	struct script_failure failure;
	long failures;

	if (check_file(&header, text, size, reason) < 0)
		return STATE_REFUSED;
	failures = run_body(scene, &header, text, size, now_ms, &failure);
	if (failures < 0) {
		reason_set(reason, 0, "the daemon is out of memory");
		return STATE_REFUSED;
	}

	scene->startup = header.startup;
	if (may_be_clipped(scene, &header, text, size))
		reason_set(reason, 0, "it was saved for a glass of %gx%g dots and %g columns",
			   header.width, header.height, header.cols);
	else if (failures)
		reason_set(reason, 0, "%ld of its requests failed; line %lu: %s", failures,
			   failure.line + 1, failure.problem.message);
	else
		return STATE_RESTORED;
	return STATE_PARTLY_RESTORED;
}
