#include "daemon/front/keys/input_device.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/array.h"
#include "common/log.h"
#include "common/retry.h"
#include "config.h"
#include "daemon/front/keys/path_watch.h"

#if HAVE_EVDEV
#include <libevdev/libevdev.h>
#endif

#define KEY_PREFIX "KEY_"
#define RECORDS_AT_ONCE 16
#define MOST_DETENTS_AT_ONCE 100
#define VALUE_RELEASE 0
#define VALUE_PRESS 1 /* The kernel's repeats, which are 2, are left to the keypad. */

struct input_device {
	struct event_base *base;
	struct keypad *keypad;
	const char *path;
	struct path_watch *watch;
	struct retry retry; /* Only for its log: the watch says when to try again. */

	struct event *event; /* NULL while it is not open. */
	struct stat status;
	size_t bytes; /* A FIFO may bring part of a record. */
	struct input_event records[RECORDS_AT_ONCE];
};

struct key_name {
	char text[LIMIT_NAME_BYTES + 1];
};

static const char *evdev_name(unsigned int code)
{
	static const struct {
		unsigned int code;
		enum nav nav;
	} navs[] = {
		{ KEY_UP, NAV_UP },	  { KEY_DOWN, NAV_DOWN },   { KEY_LEFT, NAV_LEFT },
		{ KEY_RIGHT, NAV_RIGHT }, { KEY_ENTER, NAV_ENTER }, { KEY_KPENTER, NAV_ENTER },
		{ KEY_OK, NAV_ENTER },	  { KEY_ESC, NAV_BACK },    { KEY_BACK, NAV_BACK },
	};

	for (size_t i = 0; i < ARRAY_SIZE(navs); i++)
		if (navs[i].code == code)
			return nav_key(navs[i].nav);
#if HAVE_EVDEV
	return libevdev_event_code_get_name(EV_KEY, code);
#else
	return NULL;
#endif
}

static struct key_name name_of(unsigned int code)
{
	const char *known = evdev_name(code);
	struct key_name name;

	if (known && strncmp(known, KEY_PREFIX, strlen(KEY_PREFIX)) == 0)
		known += strlen(KEY_PREFIX);
	if (known)
		snprintf(name.text, sizeof(name.text), "%s", known);
	else
		snprintf(name.text, sizeof(name.text), "code_%u", code);
	for (char *letter = name.text; *letter; letter++)
		*letter = (char)tolower((unsigned char)*letter);
	return name;
}

static void take_record(struct input_device *device, const struct input_event *record)
{
	if (record->type == EV_KEY && record->value == VALUE_PRESS)
		keypad_press(device->keypad, device, name_of(record->code).text);
	else if (record->type == EV_KEY && record->value == VALUE_RELEASE)
		keypad_release(device->keypad, device, name_of(record->code).text);
	else if (record->type == EV_REL && record->code == REL_X)
		keypad_turn(device->keypad,
			    MIN(MAX(record->value, -MOST_DETENTS_AT_ONCE), MOST_DETENTS_AT_ONCE));
	else if (record->type == EV_SYN && record->code == SYN_DROPPED)
		keypad_release(device->keypad, device, NULL); /* A release may be among the lost. */
}

static void close_event(struct event *event)
{
	int fd;

	if (!event)
		return;
	fd = event_get_fd(event);
	event_free(event);
	close(fd);
}

static void lose(struct input_device *device, int err)
{
	const char *advice = "";
	struct reason reason;

	if (err == -EACCES || err == -EPERM)
		advice = "; give the service the drop-in input.conf, or this user the group input";
	else if (err == -ENOTTY)
		advice = "; expected a device such as /dev/input/event0, or a FIFO";
	reason_set(&reason, err, "%s%s", strerror(-err), advice);
	retry_failed(&device->retry, device->path, &reason);
	close_event(device->event);
	device->event = NULL;
	keypad_release(device->keypad, device, NULL);
}

static void on_readable(evutil_socket_t fd, short what, void *context);

/* Returns 0 or a negative errno. */
static int listen_to(struct input_device *device, int fd)
{
	struct event *event =
		event_new(device->base, fd, EV_READ | EV_PERSIST, on_readable, device);

	if (!event) {
		close(fd);
		return -ENOMEM;
	}
	close_event(device->event);
	device->event = event;
	device->bytes = 0;
	if (fstat(fd, &device->status) < 0 ||
	    !(S_ISCHR(device->status.st_mode) || S_ISFIFO(device->status.st_mode)) ||
	    event_add(event, NULL) < 0)
		return -ENOTTY;
	ioctl(fd, EVIOCGRAB, 1); /* So that a remote does not type on the console, if it can be. */
	return 0;
}

/* The old descriptor is closed last, so that a FIFO is never without a reader. */
static void reopen(struct input_device *device)
{
	int fd = open(device->path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	int err = fd < 0 ? -errno : listen_to(device, fd);

	if (err < 0)
		lose(device, err);
	else
		retry_succeeded(&device->retry, device->path);
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct input_device *device = context;
	ssize_t size = read(fd, (char *)device->records + device->bytes,
			    sizeof(device->records) - device->bytes);
	size_t count;

	(void)what;
	if (size == 0 && S_ISFIFO(device->status.st_mode))
		reopen(device); /* Its writer has left. */
	else if (size == 0 || (size < 0 && errno != EAGAIN))
		lose(device, size ? -errno : -ENODEV);
	if (size <= 0)
		return;

	count = (device->bytes + size) / sizeof(*device->records);
	device->bytes = (device->bytes + size) % sizeof(*device->records);
	for (size_t i = 0; i < count; i++)
		take_record(device, &device->records[i]);
	memmove(device->records, device->records + count, device->bytes);
	if (keypad_is_crowded(device->keypad))
		event_del(device->event);
}

static void on_path_change(void *context)
{
	struct input_device *device = context;
	struct stat status;

	if (device->event && stat(device->path, &status) == 0 &&
	    status.st_dev == device->status.st_dev && status.st_ino == device->status.st_ino)
		return;
	keypad_release(device->keypad, device, NULL);
	reopen(device);
}

void input_device_resume(struct input_device *device)
{
	if (device->event)
		event_add(device->event, NULL);
}

int input_device_start(struct input_device **result, struct event_base *base, struct keypad *keypad,
		       const char *path, struct reason *reason)
{
	struct input_device *device = malloc(sizeof(*device));

	if (!device)
		return reason_set(reason, -ENOMEM, "out of memory");
	*device = (struct input_device){ .base = base, .keypad = keypad, .path = path };
	device->watch = path_watch_new(base, path, on_path_change, device);
	if (!device->watch)
		log_warning("%s will not be seen to come or go: inotify: %s", path,
			    strerror(errno));
	reopen(device);
	*result = device;
	return 0;
}

void input_device_free(struct input_device *device)
{
	if (!device)
		return;
	close_event(device->event);
	path_watch_free(device->watch);
	free(device);
}
