#include "protocol/framer.h"

#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "protocol/foreign.h"
#include "protocol/limit.h"
#include "protocol/scanner.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define RESTING_CAPACITY 1024 /* Also the most that is kept of a line that is not JSON. */

enum framer_state {
	BETWEEN_MESSAGES,
	IN_MESSAGE,
	IN_PLAIN_LINE,
	SKIPPING_TO_FIRST_COLUMN,
	SKIPPING_BATCH,
};

/* A '[' that stands alone on its line, as that of a batch written over many lines does. */
struct lone_bracket {
	int depth; /* 0 if none is open. */
	size_t column;
	bool confirmed; /* Its line has ended. */
};

struct framer {
	enum framer_state state;
	struct scanner scanner;
	struct lone_bracket batch;
	bool refused;	 /* The message has had its error, and is only being read to its end. */
	size_t received; /* Of the message, white space included. */

	unsigned long line, first_line, last_line;
	size_t column;
	bool line_has_text;

	char *text;
	size_t size, capacity;
	size_t checked;		/* So much of it is known to be sound, */
	unsigned long bad_line; /* unless this is not 0. */
};

struct framer *framer_new(void)
{
	struct framer *framer = calloc(1, sizeof(*framer));

	if (!framer)
		return NULL;
	framer->line = 1;
	framer->capacity = RESTING_CAPACITY;
	framer->text = malloc(framer->capacity);
	if (!framer->text) {
		framer_free(framer);
		return NULL;
	}
	return framer;
}

void framer_free(struct framer *framer)
{
	if (framer)
		free(framer->text);
	free(framer);
}

static bool resize(struct framer *framer, size_t capacity)
{
	char *text = realloc(framer->text, capacity);

	if (!text)
		return false;
	framer->text = text;
	framer->capacity = capacity;
	return true;
}

static bool keep(struct framer *framer, unsigned char byte)
{
	if (framer->size + 1 == framer->capacity && !resize(framer, framer->capacity * 2))
		return false;
	framer->text[framer->size++] = (char)byte;
	return true;
}

static bool is_line_end(unsigned char byte)
{
	return byte == '\n' || byte == '\r';
}

static bool is_space(unsigned char byte)
{
	return byte == ' ' || byte == '\t' || is_line_end(byte);
}

static void advance(struct framer *framer, unsigned char byte)
{
	if (is_line_end(byte)) {
		framer->line += byte == '\n';
		framer->column = 0;
		framer->line_has_text = false;
	} else if (framer->column > 0 || byte < 0x80 || !strchr(BYTE_ORDER_MARK, byte)) {
		framer->column++;
		framer->line_has_text |= !is_space(byte);
	}
}

/* Each message gets one error, however many it holds. */
static enum framer_result refuse(struct framer *framer)
{
	bool first = !framer->refused;

	framer->refused = true;
	return first ? FRAMER_PROBLEM : FRAMER_MORE;
}

static int check_limits(const struct framer *framer, struct problem *problem)
{
	if (framer->received > (size_t)LIMIT_MESSAGE_BYTES)
		return problem_set(problem, PROBLEM_TOO_LARGE, NULL,
				   "the message is longer than the limit of %d bytes",
				   LIMIT_MESSAGE_BYTES);
	if (framer->scanner.deepest > LIMIT_NESTING)
		return problem_set(problem, PROBLEM_TOO_LARGE, NULL,
				   "the message is nested deeper than the limit of %d",
				   LIMIT_NESTING);
	return 0;
}

static int check_encoding(const struct framer *framer, struct problem *problem)
{
	size_t valid = utf8_valid_length(framer->text, framer->size);

	if (valid == framer->size)
		return 0;
	return problem_set(problem, PROBLEM_BAD_JSON, NULL,
			   "byte 0x%02X is not UTF-8; if the text is Latin-1, convert it with "
			   "iconv -f latin1 -t utf-8",
			   (unsigned char)framer->text[valid]);
}

static int check_content(const struct framer *framer, struct problem *problem)
{
	if (check_encoding(framer, problem) < 0)
		return -EINVAL;
	if (framer->scanner.has_nul_escape)
		return problem_set(problem, PROBLEM_BAD_JSON, NULL,
				   "a string holds \\u0000, which is not allowed");
	if (framer->scanner.has_raw_control)
		return problem_set(problem, PROBLEM_BAD_JSON, NULL,
				   "a string holds a raw tab or another control character; write "
				   "it as an escape such as \\t");
	return 0;
}

/* What is wrong inside a string is told at the message's end, but with the line that it is on. */
static void note_bad_line(struct framer *framer)
{
	size_t fresh = framer->size - framer->checked;

	if (!framer->bad_line &&
	    (utf8_valid_length(framer->text + framer->checked, fresh) < fresh ||
	     framer->scanner.has_nul_escape || framer->scanner.has_raw_control))
		framer->bad_line = framer->line;
	framer->checked = framer->size;
}

static bool follows_commands_key(const struct framer *framer)
{
	static const char key[] = "\"commands\":";
	size_t length = strlen(key);

	return framer->size >= length && !memcmp(framer->text + framer->size - length, key, length);
}

static void track_lone_bracket(struct framer *framer, unsigned char byte, enum scan scan)
{
	struct lone_bracket *batch = &framer->batch;
	int depth = framer->scanner.depth;

	if (batch->depth && !batch->confirmed && is_line_end(byte))
		batch->confirmed = true;
	if (depth < batch->depth || (!batch->confirmed && scan != SCAN_SPACE))
		*batch = (struct lone_bracket){ 0 };
	if (byte == '[' && scan == SCAN_KEEP && !framer->line_has_text && !batch->depth &&
	    (depth == 1 || (depth == 2 && (framer->column == 0 || follows_commands_key(framer)))))
		*batch = (struct lone_bracket){ .depth = depth, .column = framer->column };
}

static void hint_at_curly_quotes(const struct framer *framer, struct problem *problem)
{
	if (framer->scanner.token == IN_STRING && memmem(framer->text, framer->size, "”", 3))
		problem_append(problem, " (a curly quote does not close a string)");
}

/* Each state's function clears *used if the byte must be looked at again, in another state. */
static enum framer_result in_message(struct framer *framer, unsigned char byte, bool *used,
				     struct problem *problem)
{
	enum scan scan = scanner_step(&framer->scanner, byte, problem);

	track_lone_bracket(framer, byte, scan);
	if (!framer->refused && (byte == '\n' || scan == SCAN_END))
		note_bad_line(framer);
	if (scan == SCAN_ERROR) {
		/* In Shift JIS, GBK and Big5, half of a character may pass for a backslash. */
		if (!framer->refused && check_encoding(framer, problem) == 0)
			hint_at_curly_quotes(framer, problem);
		framer->state = framer->batch.depth ? SKIPPING_BATCH : SKIPPING_TO_FIRST_COLUMN;
		*used = false;
		return refuse(framer);
	}
	if (scan == SCAN_END)
		framer->state = BETWEEN_MESSAGES;
	if (framer->refused)
		return FRAMER_MORE;

	framer->received++;
	if (check_limits(framer, problem) < 0)
		return refuse(framer);
	if (scan != SCAN_SPACE && !keep(framer, byte)) {
		(void)problem_no_memory(problem);
		return refuse(framer);
	}
	if (scan != SCAN_END)
		return FRAMER_MORE;
	framer->text[framer->size] = '\0';
	return check_content(framer, problem) < 0 ? FRAMER_PROBLEM : FRAMER_MESSAGE;
}

static enum framer_result end_plain_line(struct framer *framer, bool whole, struct problem *problem)
{
	framer->text[framer->size] = '\0';
	framer->state = SKIPPING_TO_FIRST_COLUMN;
	if (foreign_is_http(framer->text, framer->size, whole))
		return FRAMER_HTTP;
	foreign_describe(framer->text, framer->size, problem);
	if (problem->code != PROBLEM_BAD_JSON && whole)
		framer->state = BETWEEN_MESSAGES;
	return FRAMER_PROBLEM;
}

static enum framer_result in_plain_line(struct framer *framer, unsigned char byte,
					struct problem *problem)
{
	if (is_line_end(byte) || framer->size + 1 == RESTING_CAPACITY)
		return end_plain_line(framer, is_line_end(byte), problem);

	framer->text[framer->size++] = (char)byte;
	if (framer->size == strlen(BYTE_ORDER_MARK) &&
	    memcmp(framer->text, BYTE_ORDER_MARK, framer->size) == 0)
		framer->state = BETWEEN_MESSAGES;
	return foreign_is_tls(framer->text, framer->size) ? FRAMER_HTTP : FRAMER_MORE;
}

static void begin(struct framer *framer, enum framer_state state)
{
	framer->state = state;
	framer->scanner = (struct scanner){ 0 };
	framer->batch = (struct lone_bracket){ 0 };
	framer->refused = false;
	framer->received = framer->size = framer->checked = 0;
	framer->bad_line = 0;
	framer->first_line = framer->line;
}

static enum framer_result step(struct framer *framer, unsigned char byte, bool *used,
			       struct problem *problem)
{
	bool opens = byte == '{' || byte == '[';

	switch (framer->state) {
	case IN_MESSAGE:
		return in_message(framer, byte, used, problem);
	case IN_PLAIN_LINE:
		return in_plain_line(framer, byte, problem);
	case BETWEEN_MESSAGES:
		*used = is_space(byte);
		if (!*used)
			begin(framer, opens ? IN_MESSAGE : IN_PLAIN_LINE);
		break;
	case SKIPPING_TO_FIRST_COLUMN:
		*used = !opens || framer->column > 0;
		if (!*used)
			framer->state = BETWEEN_MESSAGES;
		break;
	case SKIPPING_BATCH:
		if (byte == ']' && !framer->line_has_text && framer->column <= framer->batch.column)
			framer->state = framer->batch.depth == 1 ? BETWEEN_MESSAGES
								 : SKIPPING_TO_FIRST_COLUMN;
		break;
	}
	return FRAMER_MORE;
}

/* Gives back the memory of a long message once it is no longer needed. */
static void rest(struct framer *framer)
{
	bool needed = framer->state == IN_MESSAGE && !framer->refused;

	if (!needed && framer->state != IN_PLAIN_LINE && framer->capacity > RESTING_CAPACITY) {
		framer->size = 0;
		resize(framer, RESTING_CAPACITY);
	}
}

enum framer_result framer_feed(struct framer *framer, const char *bytes, size_t size, size_t *used,
			       struct problem *problem)
{
	enum framer_result result = FRAMER_MORE;
	size_t at = 0;

	rest(framer);
	while (at < size && result == FRAMER_MORE) {
		bool byte_used = true;

		framer->last_line = framer->line;
		result = step(framer, bytes[at], &byte_used, problem);
		if (byte_used)
			advance(framer, bytes[at++]);
	}
	*used = at;
	return result;
}

enum framer_result framer_finish(struct framer *framer, struct problem *problem)
{
	enum framer_result result = FRAMER_MORE;

	if (framer->state == IN_PLAIN_LINE) {
		result = end_plain_line(framer, true, problem);
	} else if (framer->state == IN_MESSAGE) {
		scanner_cut_short(&framer->scanner, problem);
		hint_at_curly_quotes(framer, problem);
		result = refuse(framer);
	}
	framer->state = BETWEEN_MESSAGES;
	return result == FRAMER_HTTP ? FRAMER_MORE : result;
}

const char *framer_message(const struct framer *framer, size_t *size)
{
	*size = framer->size;
	return framer->text;
}

unsigned long framer_line(const struct framer *framer)
{
	return framer->first_line;
}

unsigned long framer_last_line(const struct framer *framer)
{
	return framer->bad_line ? framer->bad_line : framer->last_line;
}
