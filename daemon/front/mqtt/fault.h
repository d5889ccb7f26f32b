/* Why a connection failed, in words that say what to do, from the codes of MQTT and its library. */
#pragma once

/* How far the connection had come. With TLS, the first two stand in place of the third. */
enum progress { PROGRESS_SECURING, PROGRESS_TRUSTED, PROGRESS_GREETING, PROGRESS_ACCEPTED };

/* A call returned this, with that errno; a result of success left the socket closed. */
const char *fault_of_call(int result, int error, enum progress progress);

/* The reason code of a CONNACK, a SUBACK or a DISCONNECT; NULL if it tells of no fault. */
const char *fault_of_code(int code);
