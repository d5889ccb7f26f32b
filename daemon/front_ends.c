#include "daemon/front_ends.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/array.h"
#include "config.h"
#include "daemon/front/http/http.h"
#include "daemon/front/json/json.h"
#include "daemon/front/keys/keys.h"
#include "daemon/front/lcdproc/lcdproc.h"
#include "daemon/front/mqtt/mqtt.h"
#include "daemon/supervisor.h"

struct part {
	const char *name;	     /* Of its meson option, and as FileDescriptorName= gives it. */
	const struct front_end *end; /* NULL if this build lacks it, or it is off. */
	const struct listen_spec *address; /* Its own setting, if it has one. */
	const void *options;
	const char *asked_for; /* The label of a setting that needs it, though it has no address. */

	struct front_context context;
	struct listener_target target;
};

struct front_ends {
	const struct settings *settings;
	struct listeners *listeners;
	bool json_was_passed;
	size_t count;
	struct part parts[]; /* JSON is the first. */
};

struct front_ends *front_ends_new(const struct settings *settings)
{
	const struct part parts[] = {
		{ "json", .end = &json_front_end },
		{ "http", .end = HAVE_HTTP ? &http_front_end : NULL, .address = &settings->http },
		{ "lcdproc", .end = HAVE_LCDPROC ? &lcdproc_front_end : NULL,
		  .address = &settings->lcdproc, .options = &settings->lcdproc_options },
		{ "mqtt", .end = HAVE_MQTT && settings->mqtt.label ? &mqtt_front_end : NULL,
		  .options = &settings->mqtt, .asked_for = settings->mqtt.label },
		{ "keys", .end = &keys_front_end, .options = &settings->keys },
	};
	struct front_ends *ends = malloc(sizeof(*ends) + sizeof(parts));

	if (!ends)
		return NULL;
	*ends = (struct front_ends){ settings, .count = ARRAY_SIZE(parts) };
	for (size_t i = 0; i < ends->count; i++) {
		ends->parts[i] = parts[i];
		ends->parts[i].target.kind = parts[i].end ? &parts[i].end->listener : NULL;
	}
	return ends;
}

void front_ends_free(struct front_ends *ends)
{
	free(ends);
}

static int not_built(const struct part *part, const char *label, struct reason *reason)
{
	return reason_set(reason, -EINVAL,
			  "%s: unsupported in this build; one made with -D%s=enabled has it", label,
			  part->name);
}

/* Any other name is JSON's, since systemd names a socket after its unit by default. */
static int adopt_socket(void *context, int fd, const char *name, struct reason *reason)
{
	struct front_ends *ends = context;
	const struct part *part = ends->parts;
	bool encrypted = strcmp(name, "tls") == 0;

	for (size_t i = 0; i < ends->count; i++)
		if (ends->parts[i].address && strcmp(ends->parts[i].name, name) == 0)
			part = &ends->parts[i];
	if (!part->end) {
		close(fd);
		return not_built(part, "a socket that systemd passed", reason);
	}
	ends->json_was_passed |= part == ends->parts && !encrypted;
	return listeners_adopt(ends->listeners, fd, name, encrypted, &part->target, reason);
}

int front_ends_listen(struct front_ends *ends, struct listeners *listeners, struct reason *reason)
{
	const struct settings *settings = ends->settings;
	size_t count = settings->listen_count;
	int err;

	ends->listeners = listeners;
	err = supervisor_pass_sockets(adopt_socket, ends, reason);
	if (ends->json_was_passed && settings_source(settings, "listen") == SOURCE_DEFAULT)
		count = 0;
	for (size_t i = 0; i < count && err == 0; i++)
		err = listeners_add(listeners, &settings->listen[i], &ends->parts->target, reason);

	for (size_t i = 0; i < ends->count && err == 0; i++) {
		const struct part *part = &ends->parts[i];

		if (!part->address || !part->address->label)
			continue;
		if (!part->end)
			return not_built(part, part->address->label, reason);
		err = listeners_add(listeners, part->address, &part->target, reason);
	}
	return err;
}

int front_ends_check(const struct front_ends *ends, struct reason *reason)
{
	int err = 0;

	for (size_t i = 0; i < ends->count && err == 0; i++) {
		const struct part *part = &ends->parts[i];

		if (part->asked_for && !part->end)
			err = not_built(part, part->asked_for, reason);
		else if (part->end && part->end->check)
			err = part->end->check(part->options, reason);
	}
	return err;
}

int front_ends_start(struct front_ends *ends, const struct front_context *context,
		     struct reason *reason)
{
	int err = 0;

	for (size_t i = 0; i < ends->count && err == 0; i++) {
		struct part *part = &ends->parts[i];

		part->context = *context;
		part->context.options = part->options;
		if (part->end && part->end->start)
			err = part->end->start(&part->target.state, &part->context, reason);
		else
			part->target.state = &part->context;
	}
	return err;
}

bool front_ends_reload(struct front_ends *ends)
{
	bool has_files = false;

	for (size_t i = 0; i < ends->count; i++) {
		const struct part *part = &ends->parts[i];

		if (part->end && part->end->reload)
			has_files |= part->end->reload(part->target.state);
	}
	return has_files;
}

void front_ends_stop(struct front_ends *ends)
{
	for (size_t i = 0; ends && i < ends->count; i++) {
		struct part *part = &ends->parts[i];

		if (part->end && part->end->stop && part->target.state)
			part->end->stop(part->target.state);
		part->target.state = NULL;
	}
}
