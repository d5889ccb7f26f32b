#include "daemon/front/mqtt/wire.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <openssl/err.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "protocol/limit.h"

#define KEEP_ALIVE_S 60
#define TICKS_PER_KEEP_ALIVE 3
#define PATIENCE_S 10
#define READS_AT_ONCE 64
#define QUEUED_PACKET_BYTES 128 /* What the library takes for one, besides its content. */

struct wire {
	const struct wire_ops *ops;
	void *context;
	struct mosquitto *client;
	SSL *ssl; /* Ours to ask after the library has let go of it. */
	struct event *readable, *writable, *timer;

	bool is_accepted, is_announced, is_paused, was_reached;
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
	return wire->ssl && !SSL_is_init_finished(wire->ssl);
}

static void explain_handshake(struct wire *wire)
{
	long verdict = SSL_get_verify_result(wire->ssl);

	wire->was_reached = verdict != X509_V_OK;
	if (wire->was_reached)
		reason_set(&wire->fault, 0, "its certificate is refused: %s; see mqtt-ca-file",
			   X509_verify_cert_error_string(verdict));
	else
		fail(wire, "the connection is refused, or that port does not speak TLS");
}

/* An end within a packet comes as an errno of 0. */
static bool means_closed(int result, int error)
{
	if (result == MOSQ_ERR_ERRNO)
		return error == 0 || error == ECONNRESET || error == EPROTO || error == EPIPE;
	return result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_SUCCESS;
}

/* Takes what a call into the library has just returned. */
static void note(struct wire *wire, int result)
{
	int error = errno;
	bool was_closed = means_closed(result, error);

	if (has_failed(wire) || (result == MOSQ_ERR_SUCCESS && mosquitto_socket(wire->client) >= 0))
		return;
	if (is_shaking_hands(wire))
		explain_handshake(wire);
	else if (was_closed && wire->is_accepted)
		fail(wire, "the connection was lost");
	else if (was_closed || (result == MOSQ_ERR_PROTOCOL && !wire->is_accepted))
		fail(wire, "it does not answer as an MQTT 5 broker would; if that port has TLS, "
			   "write tls: first");
	else
		fail(wire, result == MOSQ_ERR_ERRNO ? strerror(error) : mosquitto_strerror(result));
}

static void on_connack(struct mosquitto *client, void *context, int code, int flags,
		       const mosquitto_property *properties)
{
	struct wire *wire = context;
	uint16_t seconds = 0;

	(void)client, (void)flags;
	wire->was_reached = true;
	wire->is_accepted = code == MQTT_RC_SUCCESS;
	mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &seconds, false);
	wire->keep_alive_s = seconds ? seconds : KEEP_ALIVE_S;
	if (code == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
	    code == CONNACK_REFUSED_PROTOCOL_VERSION)
		fail(wire, "it is too old: glcdd needs MQTT 5, which mosquitto has from 1.6");
	else if (code == MQTT_RC_NOT_AUTHORIZED || code == MQTT_RC_BAD_USERNAME_OR_PASSWORD)
		fail(wire,
		     "not authorized; check mqtt-user and the password in mqtt-password-file");
	else if (code != MQTT_RC_SUCCESS)
		reason_set(&wire->fault, 0, "it refuses the connection: %s",
			   mosquitto_reason_string(code));
}

static void on_disconnect(struct mosquitto *client, void *context, int code)
{
	struct wire *wire = context;

	(void)client;
	if (code == MQTT_RC_SESSION_TAKEN_OVER)
		fail(wire, "another display has the same mqtt-name");
	else if (code == MOSQ_ERR_KEEPALIVE)
		fail(wire, "it has stopped answering");
	else if (code >= MQTT_RC_UNSPECIFIED)
		fail(wire, mosquitto_reason_string(code));
}

static void on_suback(struct mosquitto *client, void *context, int id, int count, const int *codes)
{
	struct wire *wire = context;

	(void)client, (void)id;
	if (count > 0 && codes[0] >= MQTT_RC_UNSPECIFIED)
		log_gated(&wire->refusals, LOG_WARNING,
			  "the MQTT broker refuses a subscription: %s",
			  mosquitto_reason_string(codes[0]));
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
	bool writes = is_shaking_hands(wire) ? SSL_want_write(wire->ssl)
					     : mosquitto_want_write(wire->client);

	/* The thread has one queue of errors, and the listeners would take these for theirs. */
	if (wire->ssl)
		ERR_clear_error();
	want(wire->readable, !has_failed(wire) && !wire->is_paused);
	want(wire->writable, !has_failed(wire) && writes);
	if (has_failed(wire))
		event_active(wire->timer, EV_TIMEOUT, 0);
	else if (!writes)
		wire->unsent_bytes = 0;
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
	if (!wire->is_accepted)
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
		explain_handshake(wire);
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
	watch(wire);
	if (has_failed(wire) || !wire->is_accepted)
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
	int result = configure(wire->client, config), fd;

	getnameinfo(&config->address->any, config->address->length, host, sizeof(host), NULL, 0,
		    NI_NUMERICHOST);
	if (result == MOSQ_ERR_SUCCESS)
		result = mosquitto_connect_async(wire->client, host, config->options->broker.port,
						 KEEP_ALIVE_S);
	wire->ssl = mosquitto_ssl_get(wire->client);
	if (wire->ssl)
		SSL_up_ref(wire->ssl);
	note(wire, result);
	if (has_failed(wire))
		return;

	fd = mosquitto_socket(wire->client);
	wire->readable = event_new(config->base, fd, EV_READ | EV_PERSIST, on_socket, wire);
	wire->writable = event_new(config->base, fd, EV_WRITE | EV_PERSIST, on_socket, wire);
	if (!wire->readable || !wire->writable)
		fail(wire, "out of memory");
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
			       .timer = evtimer_new(config->base, on_timer, wire) };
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
	if (wire->ssl) {
		SSL_free(wire->ssl);
		ERR_clear_error();
	}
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
