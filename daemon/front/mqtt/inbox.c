#include "daemon/front/mqtt/inbox.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define FULL_BYTES ((size_t)2 * 1024 * 1024)
/* Short of this every value runs, and so gets its error. */
#define BACKLOG_BYTES ((size_t)16 * 1024)
#define LOOK_AHEAD 256

static size_t kept_bytes(size_t size)
{
	return size > (size_t)LIMIT_MESSAGE_BYTES ? 0 : size;
}

static size_t message_bytes(const char *topic, size_t size)
{
	return sizeof(struct message) + kept_bytes(size) + 1 + strlen(topic) + 1;
}

void inbox_init(struct inbox *inbox)
{
	STAILQ_INIT(&inbox->messages);
	inbox->bytes = 0;
}

void inbox_clear(struct inbox *inbox)
{
	while (inbox->bytes)
		free(inbox_take(inbox));
}

int inbox_add(struct inbox *inbox, const struct delivery *delivery, enum route_kind kind)
{
	size_t kept = kept_bytes(delivery->size),
	       bytes = message_bytes(delivery->topic, delivery->size);
	struct message *message = malloc(bytes);

	if (!message)
		return -ENOMEM;
	*message = (struct message){ .kind = kind,
				     .is_retained = delivery->is_retained,
				     .size = delivery->size };
	if (kept)
		memcpy(message->bytes, delivery->payload, kept);
	message->bytes[kept] = '\0';
	message->topic =
		memcpy(message->bytes + kept + 1, delivery->topic, strlen(delivery->topic) + 1);
	STAILQ_INSERT_TAIL(&inbox->messages, message, link);
	inbox->bytes += bytes;
	return 0;
}

struct message *inbox_take(struct inbox *inbox)
{
	struct message *message = STAILQ_FIRST(&inbox->messages);

	if (message) {
		STAILQ_REMOVE_HEAD(&inbox->messages, link);
		inbox->bytes -= message_bytes(message->topic, message->size);
	}
	return message;
}

bool inbox_is_full(const struct inbox *inbox)
{
	return inbox->bytes >= FULL_BYTES;
}

const struct message *inbox_find_newer(const struct inbox *inbox, const char *topic)
{
	const struct message *message;
	int left = LOOK_AHEAD;

	if (inbox->bytes < BACKLOG_BYTES)
		return NULL;
	STAILQ_FOREACH(message, &inbox->messages, link)
	{
		if (left-- == 0 || (message->kind != ROUTE_NONE && message->kind != ROUTE_SET))
			break;
		if (!message->is_retained && kept_bytes(message->size) == message->size &&
		    strcmp(message->topic, topic) == 0)
			return message;
	}
	return NULL;
}
