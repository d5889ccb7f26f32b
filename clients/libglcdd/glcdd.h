/*
 * libglcdd: a client for glcdd, the graphic LCD daemon.
 *
 * Build with `pkg-config --cflags --libs libglcdd`.
 *
 * Functions that return int give 0 or a negative errno, and after a failure glcdd_error_message()
 * says why. These have a meaning of their own:
 *
 *   -EREMOTEIO  The daemon refused the request; see glcdd_error_code().
 *   -EINVAL     The request is not one JSON message within the daemon's limits, and was not sent.
 *   -ENOTCONN   There is no connection.
 *   -ETIMEDOUT  The daemon did not answer in time. The request may still take effect.
 *
 * After any other failure than the first two, the connection may be gone: glcdd_get_fd() tells,
 * and glcdd_connect() makes another.
 *
 * Text is UTF-8. Strings that are passed in are copied. Strings that are handed out belong to the
 * handle, and last until the next call that takes it as non-const. A handle serves one thread at
 * a time. The library never prints, exits or raises SIGPIPE, and resumes after a signal.
 */
#ifndef GLCDD_H
#define GLCDD_H

#ifdef __cplusplus
extern "C" {
#endif

/* A time-out that never runs out. */
#define GLCDD_FOREVER (-1)

struct glcdd;

/* A handle with no connection yet. Release with glcdd_free(). Returns NULL if out of memory. */
struct glcdd *glcdd_new(void);

/* Closes the connection and releases the handle, which may be NULL. What was drawn stays. */
void glcdd_free(struct glcdd *lcd);

/* How long connecting, with its name look-up, and each request may take: 10 s at first. */
void glcdd_set_timeout(struct glcdd *lcd, int milliseconds);

/*
 * The token that glcdd_connect() presents: given as it is, or read now from a file, in which white
 * space around it is ignored. With none, or after NULL, it is read from $GLCDD_TOKEN_FILE if set.
 */
int glcdd_set_token(struct glcdd *lcd, const char *token);
int glcdd_set_token_file(struct glcdd *lcd, const char *path);

/*
 * The PEM certificates that a TLS connection trusts. With none, or after NULL, they are those of
 * $GLCDD_CA_FILE if that is set, or else the system's.
 */
int glcdd_set_ca_file(struct glcdd *lcd, const char *path);

/* The screen for requests that name none. NULL leaves it to the daemon, which takes "main". */
int glcdd_set_screen(struct glcdd *lcd, const char *name);

/*
 * Connects, in place of any earlier connection, and presents the token if there is one.
 *
 * The address is HOST, HOST:PORT or [IPV6]:PORT; any of these after "tls:", for which the
 * certificate must be trusted and be made out to HOST; or unix:PATH, or a path with a slash in it.
 *
 * NULL stands for $GLCDD_HOST if that is set, or else for the first to answer of
 * $XDG_RUNTIME_DIR/glcdd/glcdd.sock, /run/glcdd/glcdd.sock and 127.0.0.1:7920.
 */
int glcdd_connect(struct glcdd *lcd, const char *address);

/*
 * Sends one request or batch, as JSON, and waits for its reply; "quiet" and "close" are ignored.
 * Unless reply is NULL, *reply becomes the reply's JSON (a refusal too), or NULL if there was none.
 */
int glcdd_request(struct glcdd *lcd, const char **reply, const char *json);

/*
 * The same, with values filled in. %s becomes a JSON string, quotes included, so that any text is
 * safe in it. %d, %lld, %f and %g, the last two with an optional precision, are as in printf() but
 * ignore the locale. %% is a per cent sign, and any other conversion gives -EINVAL.
 */
int glcdd_requestf(struct glcdd *lcd, const char **reply, const char *format, ...)
#ifdef __GNUC__
	__attribute__((format(printf, 3, 4)))
#endif
	;

/* Prints a line on the text grid, which wraps and scrolls. */
int glcdd_print(struct glcdd *lcd, const char *text);

/* Replaces a rectangle of dots. Rows are padded to bytes, the top bit is leftmost, and 1 is on. */
int glcdd_image(struct glcdd *lcd, int x, int y, int width, int height, const unsigned char *bits);

/*
 * Sets *event to the JSON of the next event, after a "subscribe" request. Returns -EAGAIN, and
 * keeps the connection, if none comes within the time-out, which may be 0. Events that arrive
 * during a request are kept; with more than 1 MiB of them unread, the request fails with -ENOBUFS.
 */
int glcdd_read_event(struct glcdd *lcd, const char **event, int timeout_milliseconds);

/*
 * The connection's descriptor, for poll() alone, or -ENOTCONN. Events may be waiting in the
 * handle, so before each poll() call glcdd_read_event() with a time-out of 0 until it fails.
 */
int glcdd_get_fd(const struct glcdd *lcd);

/* Why the latest failure happened. Never NULL. It may quote the daemon, or what the caller gave. */
const char *glcdd_error_message(const struct glcdd *lcd);

/* The daemon's code, such as "bad_field", if the latest failure was -EREMOTEIO; otherwise "". */
const char *glcdd_error_code(const struct glcdd *lcd);

#ifdef __cplusplus
}
#endif

#endif
