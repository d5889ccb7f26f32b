#include "daemon/front/mqtt/states.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>

#include "common/monotonic.h"
#include "daemon/draw/export.h"
#include "daemon/front/mqtt/commands.h"
#include "daemon/front/mqtt/discovery.h"
#include "daemon/scene/scene.h"
#include "protocol/json.h"
#include "protocol/schema.h"

#define STATE_PACE_US 100000
#define BIRTH_SPREAD_US 2000000 /* A fleet does not answer Home Assistant all at once. */
#define TEXT_MAX_CHARACTERS 255 /* It refuses a longer state. */

enum state {
	STATE_CONFIG,
	STATE_DISPLAY,
	STATE_BACKLIGHT,
	STATE_SCREEN,
	STATE_TEXT,
	STATE_FAULT,
	STATE_COUNT
};

/* A timer that runs when asked, but no sooner than it may. */
struct pacer {
	struct event *timer;
	int64_t earliest_us;
};

struct states {
	struct service *service;
	const struct mqtt_options *options;
	struct link *link;
	struct pacer states, picture;
	struct event *birth;

	uint64_t published[STATE_COUNT]; /* A digest of each, or 0 if it is due whatever it is. */
	bool must_delete;		 /* Home Assistant knows of an entity that is no more. */
	struct bitmap shown;		 /* Of no width if it is due. */
};

static void pacer_ask(struct pacer *pacer)
{
	struct timeval wait = timeval_of_us(MAX(pacer->earliest_us - monotonic_us(), 0));

	if (!evtimer_pending(pacer->timer, NULL))
		evtimer_add(pacer->timer, &wait);
}

static uLong add_to_crc(uLong crc, const char *text)
{
	return crc32_z(crc, (const Bytef *)text, strlen(text) + 1);
}

/* Takes it as published, and returns whether it was not before. */
static bool is_news(struct states *states, enum state state, uint32_t crc)
{
	uint64_t digest = (uint64_t)crc << 1 | 1;

	if (states->published[state] == digest)
		return false;
	states->published[state] = digest;
	states->states.earliest_us = monotonic_us() + STATE_PACE_US;
	return true;
}

static void tell(struct states *states, enum state state, const char *subtopic, const char *text)
{
	if (is_news(states, state, add_to_crc(0, text)))
		link_publish_text(states->link, subtopic, text, true);
}

static void publish_config(struct states *states, bool deletes)
{
	char *config = discovery_config(states->service, states->options, deletes);

	if (config)
		wire_publish(link_wire(states->link),
			     route_filter(states->options, ROUTE_CONFIG, 0).text, config,
			     strlen(config), true);
	else
		states->published[STATE_CONFIG] = 0;
	free(config);
}

/* Only the screens on offer can change it. */
static void tell_config(struct states *states)
{
	const struct scene *scene = service_scene(states->service);
	uLong crc = 0;

	for (size_t i = 0; i < scene->screen_count; i++)
		if (discovery_offers(states->service, scene->screens[i]))
			crc = add_to_crc(crc, scene->screens[i]->name);
	if (states->must_delete)
		publish_config(states, true);
	if (is_news(states, STATE_CONFIG, crc) || states->must_delete)
		publish_config(states, false);
	states->must_delete = false;
}

static void tell_text(struct states *states)
{
	const struct screen *screen = scene_find(service_scene(states->service), TEXT_ENTITY);
	int place = screen ? screen_find_widget(screen, TEXT_ENTITY) : -ENOENT;
	const char *value = place >= 0 ? widget_args(screen->widgets[place])->value.text : NULL;
	char text[LIMIT_WIDGET_TEXT_BYTES + 1], *end = text;

	snprintf(text, sizeof(text), "%s", value ? value : "");
	for (int left = TEXT_MAX_CHARACTERS; *end; end++)
		if ((*end & 0xc0) != 0x80 && left-- == 0)
			break;
	*end = '\0';
	tell(states, STATE_TEXT, "state/text", text);
}

static const char *on_or_off(bool is_on)
{
	return is_on ? "ON" : "OFF";
}

static void on_states_due(evutil_socket_t fd, short what, void *context)
{
	struct states *states = context;
	const struct service *service = states->service;
	const struct scene *scene = service_scene(service);
	char light[80];

	(void)fd, (void)what;
	if (!link_wire(states->link))
		return;
	if (states->options->discovery)
		tell_config(states);
	tell(states, STATE_DISPLAY, "state/display", on_or_off(scene->appearance.on));
	tell(states, STATE_SCREEN, "state/screen", service_visible(service)->name);
	tell(states, STATE_FAULT, "state/fault",
	     on_or_off(strcmp(service_health(service), "ok") != 0));
	tell_text(states);
	snprintf(light, sizeof(light),
		 "{\"state\":\"%s\",\"color_mode\":\"brightness\",\"brightness\":%d}",
		 on_or_off(scene->appearance.backlight), scene->light.brightness);
	if (scene->config->has_backlight)
		tell(states, STATE_BACKLIGHT, "state/backlight", light);
}

static void on_picture_due(evutil_socket_t fd, short what, void *context)
{
	struct states *states = context;
	const struct module *module = service_module(states->service);
	struct bitmap picture;
	size_t size = 0;
	uint8_t *file;

	(void)fd, (void)what;
	frame_render(service_frame(states->service), module, &picture);
	if (states->shown.width && bitmap_equal(&picture, &states->shown))
		return;
	file = export_bitmap(&picture, SNAPSHOT_PNG, module->look, &size);
	if (!file)
		return;
	link_publish(states->link, "picture", file, size, true);
	free(file);
	states->shown = picture;
	states->picture.earliest_us =
		monotonic_us() + states->options->picture_s * INT64_C(1000000);
}

static void ask_for_picture(struct states *states)
{
	if (states->options->picture_s > 0)
		pacer_ask(&states->picture);
}

static void on_birth(evutil_socket_t fd, short what, void *context)
{
	struct states *states = context;

	memset(states->published, 0, sizeof(states->published));
	on_states_due(fd, what, states);
}

void states_join(struct states *states)
{
	/* What the broker replays of the configuration is then that of the last run. */
	for (enum route_kind kind = ROUTE_BIRTH; kind <= ROUTE_CONFIG && states->options->discovery;
	     kind++)
		wire_subscribe(link_wire(states->link), route_filter(states->options, kind, 0).text,
			       SUBSCRIBE_PLAIN);
	on_birth(-1, 0, states);
	states->shown.width = 0;
	ask_for_picture(states);
}

static void tell_key(struct states *states, const struct notice *notice)
{
	const struct field_spec *action = schema_find_field(schema_command(COMMAND_KEY), "action");
	cJSON *object = cJSON_CreateObject();
	char *line = json_line(object,
			       json_add_string(object, "event_type",
					       schema_choice_word(action, notice->stroke.action)) &&
				       json_add_string(object, "key", notice->stroke.key) &&
				       json_add_string(object, "screen", notice->screen));

	link_publish_text(states->link, "state/key", line, false);
	free(line);
}

void states_notice(struct states *states, const struct notice *notice)
{
	if (!link_wire(states->link) || notice->kind == NOTICE_COUNTERS)
		return;
	if (notice_name(notice->kind)) {
		char *line = notice_encode(notice);

		link_publish_text(states->link, "event", line, false);
		free(line);
	}
	if (notice->kind == NOTICE_KEY)
		tell_key(states, notice);
	if (notice->kind == NOTICE_FRAME)
		ask_for_picture(states);
	pacer_ask(&states->states);
}

void states_receive(struct states *states, const struct delivery *delivery, enum route_kind kind)
{
	struct payload payload = { .bytes = delivery->size ? delivery->payload : "",
				   .size = delivery->size };
	struct timeval wait = timeval_of_us(monotonic_us() * 7919 % BIRTH_SPREAD_US);

	if (kind == ROUTE_CONFIG && delivery->is_retained &&
	    discovery_is_outdated(states->service, states->options, &payload)) {
		states->must_delete = true;
		pacer_ask(&states->states);
	}
	if (kind == ROUTE_BIRTH && !delivery->is_retained && strcmp(payload.bytes, "online") == 0 &&
	    !evtimer_pending(states->birth, NULL))
		evtimer_add(states->birth, &wait);
	payload_release(&payload);
}

struct states *states_new(const struct front_context *context, struct link *link)
{
	struct states *states = malloc(sizeof(*states));

	if (!states)
		return NULL;
	*states = (struct states){
		.service = context->service,
		.options = context->options,
		.link = link,
		.states.timer = evtimer_new(context->base, on_states_due, states),
		.picture.timer = evtimer_new(context->base, on_picture_due, states),
		.birth = evtimer_new(context->base, on_birth, states),
	};
	if (!states->states.timer || !states->picture.timer || !states->birth) {
		states_free(states);
		return NULL;
	}
	return states;
}

void states_free(struct states *states)
{
	if (!states)
		return;
	if (states->states.timer)
		event_free(states->states.timer);
	if (states->picture.timer)
		event_free(states->picture.timer);
	if (states->birth)
		event_free(states->birth);
	free(states);
}
