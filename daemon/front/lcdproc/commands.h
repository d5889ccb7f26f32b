/* The commands of the protocol. */
#pragma once

#include "daemon/front/lcdproc/client.h"

/*
 * Runs a line, which it overwrites. Call it only after lp_client_next_batch() has returned 0.
 * Returns false if the client has said goodbye.
 */
bool lp_client_run(struct lp_client *client, char *line, int64_t now_ms);
