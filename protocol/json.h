/* cJSON, with the few things that it leaves out. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "protocol/problem.h"

/*
 * Parses a message that the framer has let through. Each number keeps its spelling in
 * valuestring, so that it can be echoed or shown exactly. Returns NULL with the problem set.
 */
cJSON *json_parse(const char *message, struct problem *problem);

/* The text of a string or a number, or NULL for any other value. */
char *json_text(const cJSON *value);

/* Reads a finite number, or a string that spells one in decimal. */
bool json_number(const cJSON *value, double *number);

/* Describes a value for an error message, briefly. */
void json_describe(const cJSON *value, char *text, size_t size);

/* Returns 0, or -EINVAL if two members of the object share a key. It suits small objects only. */
int json_check_keys(const cJSON *object, struct problem *problem);

/* Adds an item to an array, or under a constant key to an object. If it cannot, frees the item. */
bool json_add(cJSON *parent, const char *key, cJSON *item);
bool json_add_string(cJSON *parent, const char *key, const char *text); /* NULL is null. */
bool json_add_number(cJSON *parent, const char *key, double number);
bool json_add_bool(cJSON *parent, const char *key, bool truth);

/* Returns the value if it was built whole. Otherwise frees it, and returns NULL. */
cJSON *json_whole(cJSON *value, bool whole);

/* Frees the value. If it was built whole, returns it as a line that the caller frees; else NULL. */
char *json_line(cJSON *value, bool whole);
