#include "protocol/scanner.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define CURLY_QUOTE_FIRST_BYTE 0xe2

#define syntax_error(problem, ...)                                                                 \
	(problem_describe(problem, PROBLEM_BAD_JSON, NULL, __VA_ARGS__), SCAN_ERROR)

static bool in_object(const struct scanner *scanner)
{
	return scanner->objects & 1;
}

static bool wants_key(const struct scanner *scanner)
{
	return scanner->want == WANT_KEY || scanner->want == WANT_FIRST_KEY;
}

static bool wants_value(const struct scanner *scanner)
{
	return scanner->want == WANT_VALUE || scanner->want == WANT_FIRST_VALUE;
}

static const char *wanted(const struct scanner *scanner)
{
	if (wants_key(scanner))
		return "a key in double quotes";
	if (wants_value(scanner))
		return "a value";
	if (scanner->want == WANT_COLON)
		return "a colon";
	return in_object(scanner) ? "a comma or a closing brace }"
				  : "a comma or a closing bracket ]";
}

static enum scan unexpected(const struct scanner *scanner, unsigned char byte,
			    struct problem *problem)
{
	if (byte == '\'')
		return syntax_error(problem, "found a single quote; JSON needs double quotes (\")");
	if (byte == CURLY_QUOTE_FIRST_BYTE || byte == 0x93)
		return syntax_error(problem, "found a curly quote or another symbol outside a "
					     "string; JSON needs straight double quotes (\")");
	if (byte == '\0')
		return syntax_error(problem, "found a NUL byte, as in UTF-16; send UTF-8");
	if (byte == '/' || byte == '#')
		return syntax_error(problem, "found '%c'; JSON has no comments", byte);
	if ((byte == '}' && scanner->want == WANT_KEY) ||
	    (byte == ']' && scanner->want == WANT_VALUE && !in_object(scanner)))
		return syntax_error(problem, "found a comma before '%c'; remove the comma", byte);
	if (byte < ' ' || byte > '~')
		return syntax_error(problem, "expected %s, found byte 0x%02X", wanted(scanner),
				    byte);
	return syntax_error(problem, "expected %s, found '%c'", wanted(scanner), byte);
}

static enum scan open_bracket(struct scanner *scanner, bool object, struct problem *problem)
{
	if (scanner->depth == SCANNER_MAX_DEPTH)
		return syntax_error(problem, "brackets are nested too deeply");
	scanner->objects = scanner->objects << 1 | object;
	scanner->want = object ? WANT_FIRST_KEY : WANT_FIRST_VALUE;
	if (++scanner->depth > scanner->deepest)
		scanner->deepest = scanner->depth;
	return SCAN_KEEP;
}

static bool closes_bracket(const struct scanner *scanner, unsigned char byte)
{
	if (in_object(scanner))
		return byte == '}' &&
		       (scanner->want == WANT_COMMA || scanner->want == WANT_FIRST_KEY);
	return byte == ']' && (scanner->want == WANT_COMMA || scanner->want == WANT_FIRST_VALUE);
}

static bool is_word_byte(unsigned char byte)
{
	return (byte < 0x80 && isalnum(byte)) || byte == '-' || byte == '+' || byte == '.' ||
	       byte == '_';
}

static enum scan between_tokens(struct scanner *scanner, unsigned char byte,
				struct problem *problem)
{
	if (byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t')
		return SCAN_SPACE;
	if ((byte == '{' || byte == '[') && wants_value(scanner))
		return open_bracket(scanner, byte == '{', problem);
	if (closes_bracket(scanner, byte)) {
		scanner->objects >>= 1;
		scanner->want = WANT_COMMA;
		return --scanner->depth ? SCAN_KEEP : SCAN_END;
	}

	if (byte == '"' && (wants_key(scanner) || wants_value(scanner))) {
		scanner->token = IN_STRING;
		scanner->want = wants_key(scanner) ? WANT_COLON : WANT_COMMA;
	} else if (byte == ':' && scanner->want == WANT_COLON) {
		scanner->want = WANT_VALUE;
	} else if (byte == ',' && scanner->want == WANT_COMMA) {
		scanner->want = in_object(scanner) ? WANT_KEY : WANT_VALUE;
	} else if (is_word_byte(byte) && (wants_key(scanner) || wants_value(scanner))) {
		scanner->token = IN_WORD;
		scanner->word[0] = (char)byte;
		scanner->word_length = 1;
	} else {
		return unexpected(scanner, byte, problem);
	}
	return SCAN_KEEP;
}

static bool skip_digits(const char **at)
{
	size_t count = strspn(*at, DIGITS);

	*at += count;
	return count > 0;
}

static bool is_number(const char *at)
{
	at += *at == '-';
	if (*at == '0')
		at++;
	else if (!skip_digits(&at))
		return false;
	if (*at == '.') {
		at++;
		if (!skip_digits(&at))
			return false;
	}
	if (*at == 'e' || *at == 'E') {
		at += at[1] == '+' || at[1] == '-' ? 2 : 1;
		if (!skip_digits(&at))
			return false;
	}
	return *at == '\0';
}

/* As printf(), Python and JavaScript write such numbers. */
static bool is_not_finite(const char *word)
{
	word += *word == '-' || *word == '+';
	return !strcasecmp(word, "nan") || !strcasecmp(word, "inf") ||
	       !strcasecmp(word, "infinity");
}

static enum scan in_word(struct scanner *scanner, unsigned char byte, struct problem *problem)
{
	const char *word = scanner->word;

	if (is_word_byte(byte) && scanner->word_length < LIMIT_NUMBER_BYTES) {
		scanner->word[scanner->word_length++] = (char)byte;
		return SCAN_KEEP;
	}
	scanner->word[scanner->word_length] = '\0';

	if (is_word_byte(byte) && wants_value(scanner) && strchr(DIGITS "-", word[0])) {
		problem_describe(problem, PROBLEM_TOO_LARGE, NULL,
				 "the number %.16s... is longer than the limit of %d characters; "
				 "round it, or put it in double quotes",
				 word, LIMIT_NUMBER_BYTES);
		return SCAN_ERROR;
	}
	if (is_word_byte(byte))
		return syntax_error(problem, "%.16s... is too long; put it in double quotes", word);
	if (wants_key(scanner))
		return syntax_error(problem,
				    "the key %s has no double quotes; in a shell, put single "
				    "quotes round the whole request",
				    word);
	if (is_number(word) || !strcmp(word, "true") || !strcmp(word, "false") ||
	    !strcmp(word, "null")) {
		scanner->token = IN_NO_TOKEN;
		scanner->want = WANT_COMMA;
		return between_tokens(scanner, byte, problem);
	}
	if (!strcasecmp(word, "true") || !strcasecmp(word, "false"))
		return syntax_error(problem, "found %s; JSON writes it in lower case", word);
	if (is_not_finite(word))
		return syntax_error(problem, "found %s; a JSON number must be finite", word);
	if (strchr(DIGITS "+-.", word[0]))
		return syntax_error(problem,
				    "%s is not a JSON number such as 7, -0.5 or 1e3; if it is "
				    "text, put it in double quotes",
				    word);
	return syntax_error(problem, "%s has no double quotes round it", word);
}

static enum scan in_string(struct scanner *scanner, unsigned char byte, struct problem *problem)
{
	if (byte == '"')
		scanner->token = IN_NO_TOKEN;
	else if (byte == '\\')
		scanner->token = IN_ESCAPE;
	else if (byte == '\n' || byte == '\r')
		return syntax_error(problem, "the line ends inside a string; add the closing "
					     "quote, or write a line break as \\n");
	else if (byte < ' ')
		scanner->has_raw_control = true;
	return SCAN_KEEP;
}

static enum scan in_escape(struct scanner *scanner, unsigned char byte, struct problem *problem)
{
	if (byte == '\0' || !strchr("\"\\/bfnrtu", byte))
		return syntax_error(problem, "\\%c is not a JSON escape; write a backslash as \\\\",
				    byte >= ' ' && byte <= '~' ? byte : ' ');
	scanner->token = byte == 'u' ? IN_HEX_ESCAPE : IN_STRING;
	scanner->word_length = 0;
	return SCAN_KEEP;
}

static enum scan in_hex_escape(struct scanner *scanner, unsigned char byte, struct problem *problem)
{
	if (!isxdigit(byte))
		return syntax_error(problem, "\\u needs four hexadecimal digits");
	scanner->word[scanner->word_length++] = (char)byte;
	if (scanner->word_length == 4) {
		scanner->has_nul_escape |= memcmp(scanner->word, "0000", 4) == 0;
		scanner->token = IN_STRING;
	}
	return SCAN_KEEP;
}

enum scan scanner_step(struct scanner *scanner, unsigned char byte, struct problem *problem)
{
	switch (scanner->token) {
	case IN_STRING:
		return in_string(scanner, byte, problem);
	case IN_ESCAPE:
		return in_escape(scanner, byte, problem);
	case IN_HEX_ESCAPE:
		return in_hex_escape(scanner, byte, problem);
	case IN_WORD:
		return in_word(scanner, byte, problem);
	default:
		return between_tokens(scanner, byte, problem);
	}
}

void scanner_cut_short(const struct scanner *scanner, struct problem *problem)
{
	const char *missing = in_object(scanner) ? "brace }" : "bracket ]";

	if (scanner->token != IN_NO_TOKEN && scanner->token != IN_WORD)
		missing = "quote";
	problem_describe(problem, PROBLEM_BAD_JSON, NULL, "the input ends before the closing %s",
			 missing);
}
