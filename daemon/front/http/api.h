/* Runs what an HTTP request asks for through a session, in turn with every other client. */
#pragma once

#include "daemon/front/http/peer.h"
#include "daemon/net/token.h"
#include "daemon/service/service.h"

struct api_call {
	struct evhttp_request *request; /* Its body is the message. */
	const struct token *token;	/* If not NULL, the message must carry it. */
	/* Answers a success, given the reply's line. NULL sends that line. */
	void (*present)(const struct api_call *call, const char *line);
	struct service *service;
	int scale; /* For present(). */
};

/* Copies the call, and answers its request sooner or later. */
void api_run(struct peer *peer, const struct api_call *call);
