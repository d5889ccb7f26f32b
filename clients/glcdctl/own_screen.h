/*
 * The screen that a long-running command draws on. Its ttl or a restart may take it away, so its
 * settings are remembered, and it is brought back with them.
 */
#pragma once

#include "clients/glcdctl/job.h"

/* Start from zeroes, with any layout. */
struct own_screen {
	cJSON *layout; /* A request, or NULL. It is deleted with the rest. */
	bool transient;
	cJSON *settings; /* The screen request that would bring it back. */
	bool is_set_up;	 /* On this connection. */
};

void own_screen_release(struct own_screen *screen);

/* For a new connection: learns the screen's settings, and changes nothing. */
enum status own_screen_meet(struct own_screen *screen, struct job *job);

/*
 * Makes sure that the screen is there for the next requests. The first time on a connection, it
 * gets the layout, and those of the job's fields that are settings of a screen.
 */
enum status own_screen_restore(struct own_screen *screen, struct job *job);
