/* What a word such as "[1,2]", "null" or "@cover.jpg" means depends on the widget that gets it. */
#pragma once

#include "clients/glcdctl/job.h"

/*
 * Turns the words that a request has as widgets' values into lists, nulls and pictures, where the
 * widget takes them. It asks the daemon only if a word could be more than text.
 */
enum status values_interpret(struct job *job, cJSON *request);

/* Gives one widget the value that a word spells or, if literal, the text itself. */
enum status values_set(struct job *job, const char *widget, const char *word, bool literal);
