/* Runs what an HTTP request asks for through a session, in turn with every other client. */
#pragma once

#include "daemon/front/http/peer.h"
#include "daemon/net/token.h"
#include "daemon/service/session.h"

struct api_call {
	struct evhttp_request *request; /* Its body is the message, */
	const struct token *token;	/* which must carry this if it is not NULL; */
	struct request typed;		/* unless this has commands. */
	/* Answers a success. NULL sends the reply's line. */
	void (*present)(const struct api_call *call, const struct request *request);
	struct service *service;
	int scale; /* For present(). */
};

/* Takes over the call, and answers its request sooner or later. */
void api_run(struct peer *peer, struct api_call *call);
