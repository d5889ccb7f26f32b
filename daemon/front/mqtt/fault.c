#include "daemon/front/mqtt/fault.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <string.h>

/* An end within a packet comes as an errno of 0. */
static bool means_closed(int result, int error)
{
	if (result == MOSQ_ERR_ERRNO)
		return error == 0 || error == ECONNRESET || error == EPROTO || error == EPIPE;
	return result == MOSQ_ERR_CONN_LOST || result == MOSQ_ERR_SUCCESS || result == MOSQ_ERR_TLS;
}

const char *fault_of_call(int result, int error, enum progress progress)
{
	bool was_closed = means_closed(result, error);

	if (progress == PROGRESS_SECURING && was_closed)
		return "the connection is refused, or that port does not speak TLS";
	if (progress == PROGRESS_TRUSTED && (was_closed || result == MOSQ_ERR_PROTOCOL))
		return "it has TLS, but is no MQTT 5 broker, or wants a client certificate, which "
		       "glcdd cannot give";
	if (progress == PROGRESS_GREETING && (was_closed || result == MOSQ_ERR_PROTOCOL))
		return "it does not answer as an MQTT 5 broker would; if that port has TLS, write "
		       "tls: first";
	/* To some versions of the library, that is what a CONNACK of MQTT 3 is. */
	if (progress != PROGRESS_ACCEPTED && result == MOSQ_ERR_MALFORMED_PACKET)
		return fault_of_code(MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION);
	if (was_closed)
		return "the connection was lost";
	if (result == MOSQ_ERR_KEEPALIVE)
		return "it has stopped answering";
	return result == MOSQ_ERR_ERRNO ? strerror(error) : mosquitto_strerror(result);
}

const char *fault_of_code(int code)
{
	switch (code) {
	case MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION:
		return "it is too old: glcdd needs MQTT 5, which mosquitto has from 1.6";
	case MQTT_RC_NOT_AUTHORIZED:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
		return "not authorized; check mqtt-user, its password and the broker's rules";
	case MQTT_RC_SESSION_TAKEN_OVER:
		return "another display has the same mqtt-name";
	default:
		return code >= MQTT_RC_UNSPECIFIED ? mosquitto_reason_string(code) : NULL;
	}
}
