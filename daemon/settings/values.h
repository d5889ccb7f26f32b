/* The parsers of the table's rows. Each returns 0 or a negative errno, and says what would work. */
#pragma once

#include "daemon/settings/table.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."

/* Whether this value is the first from its source, and so replaces those before it. */
bool value_starts_list(const struct assignment *assignment);

/* A relative path in a file starts from that file's folder. */
int value_keep_path(const struct assignment *assignment, const char *path, size_t length,
		    const char **kept, struct reason *reason);

/* These store at the row's offset. */
int value_yes_no(const struct assignment *assignment, struct reason *reason);
int value_number(const struct assignment *assignment, struct reason *reason);
int value_listed_number(const struct assignment *assignment, struct reason *reason);
int value_choice(const struct assignment *assignment, struct reason *reason); /* An enum. */
int value_device(const struct assignment *assignment, struct reason *reason);
int value_word(const struct assignment *assignment, struct reason *reason); /* A string. */
int value_charset(const struct assignment *assignment, struct reason *reason);
int value_path(const struct assignment *assignment, struct reason *reason); /* "none" is NULL. */

int value_module(const struct assignment *assignment, struct reason *reason);
int value_controller(const struct assignment *assignment, struct reason *reason);
int value_size(const struct assignment *assignment, struct reason *reason);
int value_rotate(const struct assignment *assignment, struct reason *reason);
int value_pins(const struct assignment *assignment, struct reason *reason);
int value_font(const struct assignment *assignment, struct reason *reason);
int value_listen(const struct assignment *assignment, struct reason *reason);
int value_front_end(const struct assignment *assignment, struct reason *reason);
int value_socket_mode(const struct assignment *assignment, struct reason *reason);
int value_socket_group(const struct assignment *assignment, struct reason *reason);

/* keys.c */
int value_keys(const struct assignment *assignment, struct reason *reason);
int value_encoder(const struct assignment *assignment, struct reason *reason);
int value_input_device(const struct assignment *assignment, struct reason *reason);
