#include "clients/libglcdd/glcdd.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/libglcdd/connection.h"
#include "clients/libglcdd/endpoint.h"
#include "clients/libglcdd/message.h"
#include "clients/libglcdd/small_file.h"
#include "common/utf8.h"
#include "protocol/base64.h"
#include "protocol/limit.h"

#define DEFAULT_TIMEOUT_MS 10000
#define SOCKET_NAME "/glcdd/glcdd.sock"

struct glcdd {
	struct connection *connection; /* NULL while there is none. */
	bool answered;		       /* The connection has carried a reply. */
	int timeout_ms;
	char *token, *ca_file, *screen;
	struct failure failure;
};

struct glcdd *glcdd_new(void)
{
	struct glcdd *lcd = calloc(1, sizeof(*lcd));

	if (lcd)
		lcd->timeout_ms = DEFAULT_TIMEOUT_MS;
	return lcd;
}

static void disconnect(struct glcdd *lcd)
{
	connection_free(lcd->connection);
	lcd->connection = NULL;
	lcd->answered = false;
}

void glcdd_free(struct glcdd *lcd)
{
	if (!lcd)
		return;
	disconnect(lcd);
	free(lcd->token);
	free(lcd->ca_file);
	free(lcd->screen);
	free(lcd);
}

void glcdd_set_timeout(struct glcdd *lcd, int milliseconds)
{
	lcd->timeout_ms = milliseconds;
}

static int replace(struct glcdd *lcd, char **setting, const char *value)
{
	char *copy = value ? strdup(value) : NULL;

	if (value && !copy)
		return failure_no_memory(&lcd->failure);
	free(*setting);
	*setting = copy;
	return 0;
}

int glcdd_set_token(struct glcdd *lcd, const char *token)
{
	return replace(lcd, &lcd->token, token);
}

static int read_token(struct glcdd *lcd, const char *path, char **token)
{
	int err = path ? small_file_read(token, path, "token file", &lcd->failure) : 0;

	if (*token && utf8_valid_length(*token, strlen(*token)) != strlen(*token))
		return failure_set(&lcd->failure, -EILSEQ,
				   "the token file %s is not UTF-8 or UTF-16 text", path);
	return err;
}

int glcdd_set_token_file(struct glcdd *lcd, const char *path)
{
	char *token = NULL;
	int err = read_token(lcd, path, &token);

	if (err == 0)
		err = glcdd_set_token(lcd, token);
	free(token);
	return err;
}

int glcdd_set_ca_file(struct glcdd *lcd, const char *path)
{
	return replace(lcd, &lcd->ca_file, path);
}

int glcdd_set_screen(struct glcdd *lcd, const char *name)
{
	return replace(lcd, &lcd->screen, name);
}

/* The value if there is one, or else the variable's unless that is empty. */
static const char *or_environment(const char *value, const char *variable)
{
	const char *fallback = secure_getenv(variable);

	if (value)
		return value;
	return fallback && *fallback ? fallback : NULL;
}

static int open_local(struct stream **stream, const struct stream_setup *setup)
{
	const char *folder = or_environment(NULL, "XDG_RUNTIME_DIR");
	char own[PATH_MAX];
	const char *addresses[] = { own, "/run" SOCKET_NAME, "127.0.0.1:" ENDPOINT_DEFAULT_PORT,
				    NULL };

	if (folder)
		snprintf(own, sizeof(own), "%s" SOCKET_NAME, folder);
	return stream_open_first(stream, folder ? addresses : addresses + 1, setup);
}

static int open_connection(struct glcdd *lcd, const char *address)
{
	const struct stream_setup setup = {
		.ca_file = or_environment(lcd->ca_file, "GLCDD_CA_FILE"),
		.deadline = deadline_after(lcd->timeout_ms),
		.failure = &lcd->failure,
	};
	struct stream *stream;
	int err = address ? stream_open(&stream, address, &setup) : open_local(&stream, &setup);

	if (err < 0)
		return err;
	lcd->connection = connection_new(stream);
	return lcd->connection ? 0 : failure_no_memory(&lcd->failure);
}

int glcdd_connect(struct glcdd *lcd, const char *address)
{
	const char *token_path = lcd->token ? NULL : or_environment(NULL, "GLCDD_TOKEN_FILE");
	char *file_token = NULL;
	int err = read_token(lcd, token_path, &file_token);

	disconnect(lcd);
	if (err == 0)
		err = open_connection(lcd, or_environment(address, "GLCDD_HOST"));
	if (err == 0 && (lcd->token || file_token))
		err = glcdd_requestf(lcd, NULL, "{\"cmd\":\"ping\",\"token\":%s}",
				     lcd->token ? lcd->token : file_token);
	if (err < 0)
		disconnect(lcd);
	free(file_token);
	return err;
}

static const char *describe_loss(const struct glcdd *lcd, int err)
{
	switch (-err) {
	case ECONNRESET:
		return lcd->answered ? "the daemon closed the connection"
				     : "the daemon closed the connection without a reply; if that "
				       "port is a TLS listener, put tls: before the address";
	case ETIMEDOUT:
		return "the daemon did not reply in time";
	case EHOSTUNREACH:
		return "the daemon's host no longer answers";
	case EPROTO:
		return "what came back is not glcdd's protocol; is that the address of its JSON "
		       "port?";
	case EMSGSIZE:
		return "the daemon's reply is too long to hold";
	case ENOBUFS:
		return "too many events are waiting to be read";
	default:
		return strerror(-err);
	}
}

/* Once a reply has gone missing, the later ones could not be matched with their requests. */
static int lose_connection(struct glcdd *lcd, int err)
{
	failure_describe(&lcd->failure, "%s", describe_loss(lcd, err));
	disconnect(lcd);
	return err;
}

static int require_connection(struct glcdd *lcd)
{
	return lcd->connection ? 0 : failure_set(&lcd->failure, -ENOTCONN, "not connected");
}

static int judge_reply(struct glcdd *lcd, const cJSON *reply)
{
	const cJSON *error = cJSON_GetObjectItemCaseSensitive(reply, "error");
	const char *code = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(error, "code"));
	const char *why = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(error, "message"));

	lcd->answered = true;
	if (cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(reply, "ok")))
		return 0;
	failure_describe(&lcd->failure, "%s", why ? why : "the daemon refused the request");
	snprintf(lcd->failure.code, sizeof(lcd->failure.code), "%s", code ? code : "");
	return -EREMOTEIO;
}

static int exchange(struct glcdd *lcd, const char *line, const char **reply)
{
	const char *text;
	cJSON *tree;
	int err = connection_exchange(lcd->connection, line, deadline_after(lcd->timeout_ms), &text,
				      &tree);

	if (err < 0)
		return lose_connection(lcd, err);
	*reply = text;
	err = judge_reply(lcd, tree);
	cJSON_Delete(tree);
	return err;
}

int glcdd_request(struct glcdd *lcd, const char **reply, const char *json)
{
	const char *text = NULL;
	char *line;
	int err = require_connection(lcd);

	if (err == 0)
		err = message_prepare(&line, json, lcd->screen, &lcd->failure);
	if (err == 0) {
		err = exchange(lcd, line, &text);
		free(line);
	}
	if (reply)
		*reply = text;
	return err;
}

int glcdd_requestf(struct glcdd *lcd, const char **reply, const char *format, ...)
{
	va_list values;
	char *json;
	int err;

	va_start(values, format);
	err = message_format(&json, format, &values, &lcd->failure);
	va_end(values);
	if (err == 0) {
		err = glcdd_request(lcd, reply, json);
		free(json);
	} else if (reply) {
		*reply = NULL;
	}
	return err;
}

int glcdd_print(struct glcdd *lcd, const char *text)
{
	return glcdd_requestf(lcd, NULL, "{\"cmd\":\"print\",\"text\":%s}", text);
}

int glcdd_image(struct glcdd *lcd, int x, int y, int width, int height, const unsigned char *bits)
{
	char *data;
	int err;

	if (width < 1 || width > LIMIT_COORDINATE || height < 1 || height > LIMIT_COORDINATE)
		return failure_set(&lcd->failure, -EINVAL,
				   "the image is %dx%d; expected sides from 1 to %d", width, height,
				   LIMIT_COORDINATE);
	data = base64_encode(bits, (size_t)(width + 7) / 8 * height);
	if (!data)
		return failure_no_memory(&lcd->failure);
	err = glcdd_requestf(lcd, NULL,
			     "{\"cmd\":\"image\",\"format\":\"raw\","
			     "\"x\":%d,\"y\":%d,\"w\":%d,\"h\":%d,\"data\":%s}",
			     x, y, width, height, data);
	free(data);
	return err;
}

int glcdd_read_event(struct glcdd *lcd, const char **event, int timeout_milliseconds)
{
	int err = require_connection(lcd);

	if (err < 0)
		return err;
	err = connection_read_event(lcd->connection, deadline_after(timeout_milliseconds), event);
	if (err == -ETIMEDOUT)
		return failure_set(&lcd->failure, -EAGAIN, "no event came in time");
	return err < 0 ? lose_connection(lcd, err) : 0;
}

int glcdd_get_fd(const struct glcdd *lcd)
{
	return lcd->connection ? connection_fd(lcd->connection) : -ENOTCONN;
}

const char *glcdd_error_message(const struct glcdd *lcd)
{
	return lcd->failure.message;
}

const char *glcdd_error_code(const struct glcdd *lcd)
{
	return lcd->failure.code;
}
