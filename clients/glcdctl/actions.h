/* What glcdctl does for each command: the protocol's, and a few of its own. */
#pragma once

#include "clients/glcdctl/job.h"
#include "protocol/schema.h"

struct action {
	const char *name;
	/* With --retry there may be no connection yet. */
	enum status (*run)(struct job *job);
	bool offline;			 /* It needs no connection. */
	const struct command_spec *spec; /* In place of the protocol's, or NULL. */
	const char *operand;		 /* What help calls its optional argument, or NULL. */
	const char *operand_help;
};

/* Every command in the order of the help, and NULL after the last. */
const struct command_spec *action_spec_at(size_t index);

/* Returns NULL, having suggested the nearest name, if there is no such command. */
const struct command_spec *action_require_spec(const char *name);

const struct action *action_for(const struct command_spec *spec);

/* The options that every command takes. */
const struct command_spec *action_options(void);

enum status run_batch(struct job *job);
enum status run_help(struct job *job);
enum status run_layout(struct job *job);
enum status run_menu(struct job *job);
enum status run_monitor(struct job *job);
enum status run_request(struct job *job);
enum status run_send(struct job *job);
enum status run_set(struct job *job);
enum status run_snapshot(struct job *job);
enum status run_tail(struct job *job);
enum status run_watch(struct job *job);
