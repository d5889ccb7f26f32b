#include "daemon/net/token.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/text_file.h"

#define TOKEN_MAX_BYTES 1024
#define TOKEN_FILE_MAX_BYTES 4096
#define HOW_TO_MAKE "make one with: head -c 24 /dev/urandom | base64"

struct token {
	char *path;
	char secret[TOKEN_MAX_BYTES + 1]; /* Padded with NULs, so that its length does not show. */
};

static int take_secret(struct token *token, const char *text, struct reason *reason)
{
	size_t size = strlen(text);

	for (; size > 0 && isspace((unsigned char)text[0]); size--)
		text++;
	while (size > 0 && isspace((unsigned char)text[size - 1]))
		size--;

	if (size == 0)
		return reason_set(reason, -EINVAL, "the file holds no token; " HOW_TO_MAKE);
	if (size > TOKEN_MAX_BYTES)
		return reason_set(reason, -EINVAL, "the token is over %d bytes long; " HOW_TO_MAKE,
				  TOKEN_MAX_BYTES);
	if (memchr(text, '\n', size) || memchr(text, '\r', size))
		return reason_set(reason, -EINVAL,
				  "the file has several lines; it must hold the token alone");
	/* Anything else may be invisible, and would not survive an HTTP header. */
	for (size_t i = 0; i < size; i++)
		if (!isprint((unsigned char)text[i]))
			return reason_set(
				reason, -EINVAL,
				"byte %zu of the token is not printable ASCII; " HOW_TO_MAKE,
				i + 1);

	memset(token->secret, 0, sizeof(token->secret));
	memcpy(token->secret, text, size);
	return 0;
}

int token_reload(struct token *token, struct reason *reason)
{
	char *text;
	int err;

	if (!token->path)
		return 0;
	err = text_file_load(token->path, TOKEN_FILE_MAX_BYTES, &text, reason);
	if (err < 0)
		return err;
	err = take_secret(token, text, reason);
	explicit_bzero(text, strlen(text));
	free(text);
	return err;
}

int token_open(struct token **token, const char *path, struct reason *reason)
{
	struct token *made = calloc(1, sizeof(*made));
	int err;

	if (made && path)
		made->path = strdup(path);
	if (!made || (path && !made->path))
		err = reason_set(reason, -ENOMEM, "out of memory");
	else
		err = token_reload(made, reason);
	if (err < 0) {
		token_close(made);
		return err;
	}
	*token = made;
	return 0;
}

void token_close(struct token *token)
{
	if (!token)
		return;
	explicit_bzero(token->secret, sizeof(token->secret));
	free(token->path);
	free(token);
}

bool token_is_required(const struct token *token)
{
	return token->path != NULL;
}

bool token_matches(const struct token *token, const char *presented)
{
	size_t length = strnlen(presented, sizeof(token->secret));
	volatile unsigned char difference = 0; /* The compiler may not leave the loop early. */

	if (!token_is_required(token))
		return true;
	for (size_t i = 0; i < sizeof(token->secret); i++)
		difference |= token->secret[i] ^ (i < length ? presented[i] : '\0');
	return difference == 0;
}
