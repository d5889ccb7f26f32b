/* The secret that network clients must present. It never appears in a log or a reply. */
#pragma once

#include <stdbool.h>

#include "common/reason.h"

struct token;

/* Reads the file; with a NULL path, no token is required. Returns 0 or a negative errno. */
int token_open(struct token **token, const char *path, struct reason *reason);
void token_close(struct token *token);

/* Reads the file again. On failure the old token stays. */
int token_reload(struct token *token, struct reason *reason);

bool token_is_required(const struct token *token);

/* The time that this takes tells nothing about the secret. */
bool token_matches(const struct token *token, const char *presented);
