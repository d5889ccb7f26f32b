#include "daemon/front/mqtt/wire.h"

#include <errno.h>
#include <fcntl.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <openssl/err.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "common/log.h"
#include "daemon/front/mqtt/fault.h"
#include "protocol/limit.h"

#define KEEP_ALIVE_S 60
#define TICKS_PER_KEEP_ALIVE 3
#define PATIENCE_S 10
#define READS_AT_ONCE 256	/* More than a turn can run, so that a flood is thinned here. */
#define QUEUED_PACKET_BYTES 128 /* What the library takes for one, besides its content. */

struct wire {
	const struct wire_ops *ops;
	void *context;
	struct mosquitto *client;
	int fd; /* A copy, as the library closes its own without warning the event loop. */
	struct event *readable, *writable, *timer;

	enum progress progress;
	bool is_encrypted, is_announced, is_paused, was_reached;
	int keep_alive_s;
	size_t received, unsent_bytes;
	struct reason fault; /* The first; empty while all is well. */
	struct log_gate refusals;
};

static bool has_failed(const struct wire *wire)
{
	return wire->fault.text[0];
}

static void fail(struct wire *wire, const char *why)
{
	if (!has_failed(wire))
		reason_set(&wire->fault, 0, "%s", why);
}

static bool is_shaking_hands(const struct wire *wire)
{
	const SSL *ssl = mosquitto_ssl_get(wire->client);

	return ssl && !SSL_is_init_finished(ssl);
}

/* The library would say only that there was an error. */
static int verify_certificate(X509_STORE_CTX *chain, void *context)
{
	struct wire *wire = context;

	wire->was_reached = true;
	if (X509_verify_cert(chain) == 1) {
		wire->progress = PROGRESS_TRUSTED;
		return 1;
	}
	reason_set(&wire->fault, 0, "its certificate is refused: %s; see mqtt-ca-file",
		   X509_verify_cert_error_string(X509_STORE_CTX_get_error(chain)));
	return 0;
}

/* Takes what a call into the library has just returned. */
static void note(struct wire *wire, int result)
{
	if (result != MOSQ_ERR_SUCCESS || mosquitto_socket(wire->client) < 0)
		fail(wire, fault_of_call(result, errno, wire->progress));
}

static void on_connack(struct mosquitto *client, void *context, int code, int flags,
		       const mosquitto_property *properties)
{
	struct wire *wire = context;
	uint16_t seconds = 0;

	(void)client, (void)flags;
	wire->was_reached = true;
	mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &seconds, false);
	wire->keep_alive_s = seconds ? seconds : KEEP_ALIVE_S;
	if (code == MQTT_RC_SUCCESS)
		wire->progress = PROGRESS_ACCEPTED;
	else
		fail(wire, fault_of_code(MAX(code, MQTT_RC_UNSPECIFIED)));
}

/* The code is the broker's, or else the library's own. */
static void on_disconnect(struct mosquitto *client, void *context, int code)
{
	struct wire *wire = context;

	(void)client;
	if (fault_of_code(code))
		fail(wire, fault_of_code(code));
	else if (code == MOSQ_ERR_KEEPALIVE)
		note(wire, code);
}

static void on_suback(struct mosquitto *client, void *context, int id, int count, const int *codes)
{
	struct wire *wire = context;

	(void)client, (void)id;
	if (count > 0 && fault_of_code(codes[0]))
		log_gated(&wire->refusals, LOG_WARNING,
			  "the MQTT broker refuses a subscription: %s", fault_of_code(codes[0]));
}

static void on_message(struct mosquitto *client, void *context,
		       const struct mosquitto_message *message)
{
	const struct delivery delivery = { message->topic, message->payload, message->payloadlen,
					   message->retain };
	struct wire *wire = context;

	(void)client;
	wire->received++;
	if (message->topic && !wire->ops->received(wire->context, &delivery))
		wire->is_paused = true;
}

static void want(struct event *event, bool is_wanted)
{
	if (event && is_wanted)
		event_add(event, NULL);
	else if (event)
		event_del(event);
}

/* Follows every call into the library, which may have queued something or closed the socket. */
static void watch(struct wire *wire)
{
	/* During a handshake, some versions of the library want to write for ever. */
	bool writes = is_shaking_hands(wire) ? SSL_want_write(mosquitto_ssl_get(wire->client))
					     : mosquitto_want_write(wire->client);

	/* The thread has one queue of errors, and the listeners would take these for theirs. */
	if (wire->is_encrypted)
		ERR_clear_error();
	want(wire->readable, !has_failed(wire) && !wire->is_paused);
	/* Any call may send the last of a queue, but only on_socket() can tell of that. */
	want(wire->writable, !has_failed(wire) && (writes || wire->unsent_bytes));
	if (has_failed(wire))
		event_active(wire->timer, EV_TIMEOUT, 0);
}

static void await_tick(struct wire *wire)
{
	evtimer_add(
		wire->timer,
		&(struct timeval){ .tv_sec = MAX(wire->keep_alive_s / TICKS_PER_KEEP_ALIVE, 1) });
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct wire *wire = context;

	(void)fd, (void)what;
	if (wire->progress != PROGRESS_ACCEPTED)
		fail(wire, "it does not answer");
	if (has_failed(wire)) {
		const struct reason fault = wire->fault;

		wire->ops->failed(wire->context, &fault, wire->was_reached);
		return;
	}
	await_tick(wire);
	note(wire, mosquitto_loop_misc(wire->client));
	watch(wire);
}

/* Other versions report success for ever on a socket that has died during the handshake. */
static void check_handshake(struct wire *wire, int fd)
{
	struct pollfd hangup = { fd, .events = POLLRDHUP };

	if (!has_failed(wire) && is_shaking_hands(wire) && poll(&hangup, 1, 0) > 0)
		note(wire, MOSQ_ERR_CONN_LOST);
}

static void read_some(struct wire *wire)
{
	for (int i = 0; i < READS_AT_ONCE && !has_failed(wire) && !wire->is_paused; i++) {
		size_t before = wire->received;

		note(wire, mosquitto_loop_read(wire->client, 1));
		if (wire->received == before)
			break;
	}
}

static void on_socket(evutil_socket_t fd, short what, void *context)
{
	struct wire *wire = context;
	bool had_unsent = wire->unsent_bytes > 0;

	if ((what & EV_READ) || is_shaking_hands(wire))
		read_some(wire);
	else
		note(wire, mosquitto_loop_write(wire->client, 1));
	check_handshake(wire, fd);
	if (!mosquitto_want_write(wire->client))
		wire->unsent_bytes = 0;
	watch(wire);
	if (has_failed(wire) || wire->progress != PROGRESS_ACCEPTED)
		return;
	if (!wire->is_announced) {
		wire->is_announced = true;
		await_tick(wire);
		wire->ops->accepted(wire->context);
	} else if (had_unsent && !wire->unsent_bytes) {
		wire->ops->drained(wire->context);
	}
}

/* No call that does not block takes properties, but this one keeps them when it lacks a host. */
static int limit_packets(struct mosquitto *client)
{
	mosquitto_property *properties = NULL;
	int result = mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
						  WIRE_PACKET_MAX_BYTES);

	if (result == MOSQ_ERR_SUCCESS)
		result = mosquitto_connect_bind_v5(client, NULL, 0, KEEP_ALIVE_S, NULL, properties);
	mosquitto_property_free_all(&properties);
	return result == MOSQ_ERR_INVAL ? MOSQ_ERR_SUCCESS : result;
}

static int configure(struct mosquitto *client, const struct wire_config *config)
{
	const struct credentials *credentials = config->credentials;
	int result;

	mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_int_option(client, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, 0);
	mosquitto_connect_v5_callback_set(client, on_connack);
	mosquitto_disconnect_callback_set(client, on_disconnect);
	mosquitto_subscribe_callback_set(client, on_suback);
	mosquitto_message_callback_set(client, on_message);

	result = mosquitto_will_set(client, config->will_topic, (int)strlen(config->will),
				    config->will, 0, true);
	if (result == MOSQ_ERR_SUCCESS)
		result = mosquitto_username_pw_set(client, config->options->user,
						   credentials->password);
	if (result == MOSQ_ERR_SUCCESS && credentials->tls)
		result = mosquitto_void_option(client, MOSQ_OPT_SSL_CTX, credentials->tls);
	return result == MOSQ_ERR_SUCCESS ? limit_packets(client) : result;
}

static void dial(struct wire *wire, const struct wire_config *config)
{
	char host[NI_MAXHOST] = "";
	int result = configure(wire->client, config);

	wire->is_encrypted = config->credentials->tls;
	wire->progress = wire->is_encrypted ? PROGRESS_SECURING : PROGRESS_GREETING;
	if (wire->is_encrypted)
		SSL_CTX_set_cert_verify_callback(config->credentials->tls, verify_certificate,
						 wire);
	getnameinfo(&config->address->any, config->address->length, host, sizeof(host), NULL, 0,
		    NI_NUMERICHOST);
	if (result == MOSQ_ERR_SUCCESS)
		result = mosquitto_connect_async(wire->client, host, config->options->broker.port,
						 KEEP_ALIVE_S);
	note(wire, result);
	if (has_failed(wire))
		return;

	wire->fd = fcntl(mosquitto_socket(wire->client), F_DUPFD_CLOEXEC, 0);
	wire->readable = event_new(config->base, wire->fd, EV_READ | EV_PERSIST, on_socket, wire);
	wire->writable = event_new(config->base, wire->fd, EV_WRITE | EV_PERSIST, on_socket, wire);
	if (wire->fd < 0 || !wire->readable || !wire->writable)
		fail(wire, "out of memory or file descriptors");
}

struct wire *wire_new(const struct wire_config *config)
{
	struct wire *wire = malloc(sizeof(*wire));
	char id[sizeof("glcdd-") + LIMIT_NAME_BYTES];

	if (!wire)
		return NULL;
	/* With the same id each time, a connection that has died unseen ends before the next
	 * starts. */
	snprintf(id, sizeof(id), "glcdd-%s", config->options->name);
	*wire = (struct wire){ config->ops, config->context, mosquitto_new(id, true, wire),
			       .fd = -1, .timer = evtimer_new(config->base, on_timer, wire) };
	if (!wire->client || !wire->timer) {
		wire_free(wire, false);
		return NULL;
	}
	evtimer_add(wire->timer, &(struct timeval){ .tv_sec = PATIENCE_S });
	dial(wire, config);
	watch(wire);
	return wire;
}

void wire_free(struct wire *wire, bool is_leaving)
{
	if (!wire)
		return;
	if (wire->readable)
		event_free(wire->readable);
	if (wire->writable)
		event_free(wire->writable);
	if (wire->timer)
		event_free(wire->timer);
	if (is_leaving && !has_failed(wire))
		mosquitto_disconnect(wire->client);
	mosquitto_destroy(wire->client);
	if (wire->fd >= 0)
		close(wire->fd);
	if (wire->is_encrypted)
		ERR_clear_error();
	free(wire);
}

/* A packet that the library or the broker's limit refuses is no fault of the connection. */
static void sent(struct wire *wire, int result, const char *topic, size_t size)
{
	if (result == MOSQ_ERR_OVERSIZE_PACKET || result == MOSQ_ERR_MALFORMED_UTF8 ||
	    result == MOSQ_ERR_INVAL)
		log_gated(&wire->refusals, LOG_WARNING, "MQTT topic %s: %s", topic,
			  mosquitto_strerror(result));
	else
		note(wire, result);
	if (mosquitto_want_write(wire->client))
		wire->unsent_bytes += QUEUED_PACKET_BYTES + strlen(topic) + size;
	if (wire->unsent_bytes > (size_t)LIMIT_UNREAD_EVENT_BYTES)
		fail(wire, "it does not read what it is sent");
	watch(wire);
}

void wire_publish(struct wire *wire, const char *topic, const void *payload, size_t size,
		  bool retain)
{
	if (!has_failed(wire))
		sent(wire,
		     mosquitto_publish(wire->client, NULL, topic, (int)size, payload, 0, retain),
		     topic, size);
}

void wire_subscribe(struct wire *wire, const char *filter, enum subscription how)
{
	int options = (how == SUBSCRIBE_WITH_OWN ? 0 : MQTT_SUB_OPT_NO_LOCAL) |
		      (how == SUBSCRIBE_AS_PUBLISHED ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0);

	if (!has_failed(wire))
		sent(wire, mosquitto_subscribe_v5(wire->client, NULL, filter, 0, options, NULL),
		     filter, 0);
}

void wire_unsubscribe(struct wire *wire, const char *filter)
{
	if (!has_failed(wire))
		sent(wire, mosquitto_unsubscribe(wire->client, NULL, filter), filter, 0);
}

void wire_resume(struct wire *wire)
{
	if (!wire->is_paused)
		return;
	wire->is_paused = false;
	watch(wire);
}

void wire_abort(struct wire *wire, const char *why)
{
	fail(wire, why);
	watch(wire);
}

size_t wire_unsent_bytes(const struct wire *wire)
{
	return has_failed(wire) ? 0 : wire->unsent_bytes;
}
