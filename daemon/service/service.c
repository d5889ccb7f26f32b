#include "daemon/service/service.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

#include "common/log.h"
#include "common/monotonic.h"
#include "daemon/scene/state/dump.h"
#include "daemon/service/private.h"
#include "daemon/service/scheduler.h"
#include "daemon/service/startup.h"
#include "daemon/service/wall_watch.h"

struct moment service_now(const struct service *service)
{
	if (service->config.clock)
		return service->config.clock(service->config.clock_context);
	return (struct moment){ .ms = monotonic_us() / 1000,
				.wall_ms = clock_us(CLOCK_REALTIME) / 1000 };
}

/* Shares of the loop are real time, whatever clock the scene is told. */
static int64_t read_monotonic(void *context)
{
	(void)context;
	return monotonic_us();
}

static int64_t read_cpu(void *context)
{
	(void)context;
	return clock_us(CLOCK_THREAD_CPUTIME_ID);
}

void service_observe(struct service *service, struct observer *observer)
{
	if (!observer->link.le_prev)
		LIST_INSERT_HEAD(&service->observers, observer, link);
}

void service_unobserve(struct service *service, struct observer *observer)
{
	(void)service;
	if (observer->link.le_prev)
		LIST_REMOVE(observer, link);
	observer->link.le_prev = NULL;
}

void service_set_key_claimant(struct service *service, const struct key_claimant *claimant)
{
	service->scene_config.key_claimant = claimant;
}

void service_post(struct service *service, const struct notice *notice)
{
	struct observer *observer;

	assert(!service->is_posting);
	service->is_posting = true;
	LIST_FOREACH(observer, &service->observers, link)
		observer->notice(observer, notice);
	service->is_posting = false;
}

static void announce(struct service *service, enum notice_kind kind, const struct screen *screen)
{
	service_post(service, &(struct notice){ kind, .screen = screen ? screen->name : NULL });
}

static void announce_screens(struct service *service, const struct screen *visible)
{
	const struct scene *scene = &service->scene, *before = &service->announced;
	bool switched = visible->serial != service->visible->serial;
	bool changed = scene->screen_count != before->screen_count ||
		       !notifications_are_same(&scene->notifications, &before->notifications);

	if (switched)
		announce(service, NOTICE_HIDDEN, service->visible);
	for (size_t i = 0; i < before->screen_count; i++) {
		if (i < scene->screen_count && scene->screens[i] == before->screens[i])
			continue;
		changed = true;
		if (scene_has_lost(scene, before->screens[i]))
			announce(service, NOTICE_REMOVED, before->screens[i]);
	}
	if (switched)
		announce(service, NOTICE_SHOWN, visible);
	if (changed)
		announce(service, NOTICE_SCREENS, NULL);
}

static void post_unposted(struct service *service)
{
	for (const struct kept_notice *kept = service->unposted.first; kept; kept = kept->next)
		service_post(service, &kept->notice);
	notices_release(&service->unposted);
}

static bool looks_the_same(const struct service *service, const struct screen *visible,
			   int64_t now_ms)
{
	const struct scene *scene = &service->scene, *before = &service->announced;

	return visible == service->visible && turns_are_same(&scene->turns, &before->turns) &&
	       scene_same_style(scene, before) && scene->splash == before->splash &&
	       scene->light.is_asleep == before->light.is_asleep &&
	       notifications_look_the_same(&scene->notifications, &before->notifications, now_ms);
}

static void set_timer(struct service *service, int64_t due_ms, int64_t now_ms)
{
	struct timeval wait;

	if (due_ms == service->timer_ms)
		return;
	service->timer_ms = due_ms;
	if (due_ms == NEVER) {
		evtimer_del(service->timer);
		return;
	}
	wait = timeval_of_us(MAX(due_ms - now_ms, 0) * 1000);
	evtimer_add(service->timer, &wait);
}

/* A blank glass looks like a fault. */
static void log_switch(struct service *service)
{
	bool is_off = !service->scene.appearance.on;

	if (is_off && !service->has_logged_off)
		log_gated(&service->off_gate, LOG_INFO,
			  "the display is switched off; \"glcdctl display --on\" switches it on");
	service->has_logged_off = is_off;
}

void service_settle(struct service *service)
{
	int64_t now_ms = service_now(service).ms, due_ms = NEVER, sleep_ms;
	const struct screen *visible;

	/* A draft in the making would bring back what went from under it, or only a part. */
	if (!scheduler_is_locked(service->scheduler, LOCK_SCENE)) {
		while (service->departed_count)
			scene_remove_owned(&service->scene,
					   service->departed[--service->departed_count]);
		due_ms = scene_expire(&service->scene, now_ms);
		if (notifications_take_beep(&service->scene.notifications))
			service_post(service,
				     &(struct notice){ NOTICE_BEEP, .beep_ms = BEEP_DEFAULT_MS });
	}
	visible = turns_advance(&service->scene, now_ms);
	sleep_ms = light_advance(&service->scene, visible, now_ms);

	if (!looks_the_same(service, visible, now_ms))
		presenter_touch(&service->presenter, 0);
	if (service->saver && !dump_is_same(&service->scene, &service->announced))
		saver_touch(service->saver, now_ms);
	log_switch(service);
	post_unposted(service);
	announce_screens(service, visible);
	scene_release(&service->announced);
	scene_copy(&service->announced, &service->scene);
	service->visible = visible;

	due_ms = MIN(MIN(due_ms, sleep_ms), service->scene.turns.until_ms);
	due_ms = MIN(due_ms, presenter_due(&service->presenter));
	if (service->saver)
		due_ms = MIN(due_ms, saver_due(service->saver));
	set_timer(service, due_ms, now_ms);
}

void service_present(struct service *service)
{
	struct presenter *presenter = &service->presenter;
	struct moment now = service_now(service);

	if (!presenter_is_behind(presenter, now.ms))
		return;
	if (presenter_present(presenter, &service->announced, service->visible, now)) {
		presenter_pace(presenter, presenter->composer.now.ms, service_now(service).ms);
		announce(service, NOTICE_FRAME, NULL);
	}
	service_settle(service);
}

int64_t service_tick(struct service *service)
{
	int64_t now_ms = service_now(service).ms;

	service_settle(service);
	if (presenter_due(&service->presenter) <= now_ms)
		service_present(service);
	if (service->saver && saver_due(service->saver) <= now_ms) {
		saver_save(service->saver, &service->scene, now_ms);
		service_settle(service);
	}
	return service->timer_ms;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct service *service = context;

	(void)fd, (void)what;
	service->timer_ms = NEVER;
	service_tick(service);
}

static void on_panel_news(evutil_socket_t fd, short what, void *context)
{
	struct service *service = context;

	(void)fd, (void)what;
	if (presenter_refresh(&service->presenter))
		service_post(service,
			     &(struct notice){ NOTICE_PANEL, .panel = service_health(service) });
	announce(service, NOTICE_COUNTERS, NULL);
	scheduler_wake_sleepers(service->scheduler);
}

static void on_saved(void *context, int err)
{
	struct service *service = context;

	service->save_errors += err < 0;
	scheduler_wake_sleepers(service->scheduler);
	service_settle(service);
}

static void on_wall_step(void *context)
{
	struct service *service = context;

	presenter_touch(&service->presenter, 0);
	service_settle(service);
}

static void service_free(struct service *service)
{
	saver_free(service->saver);
	startup_free(service->startup);
	scheduler_free(service->scheduler);
	wall_watch_free(service->wall_watch);
	if (service->panel_news)
		event_free(service->panel_news);
	if (service->timer)
		event_free(service->timer);
	presenter_release(&service->presenter);
	scene_release(&service->announced);
	scene_release(&service->scene);
	free(service);
}

static struct scene_config scene_config_for(const struct service_config *config)
{
	return (struct scene_config){
		.module = &config->display->module,
		.has_backlight =
			config->has_dimmer || config->display->wiring.wired & PIN(BACKLIGHT),
		.has_buzzer = config->display->wiring.buzzer.line[0],
		.fonts = config->fonts,
		.icons = config->icons,
		.cell_font = config->cell_font,
		.locale = config->locale,
		.readable_topics = config->readable_topics,
	};
}

int service_try_startup(const struct service_config *config, struct reason *reason)
{
	const struct scene_config scene_config = scene_config_for(config);

	return config->startup_file ? startup_try(config->startup_file, &scene_config, reason) : 0;
}

static bool make_parts(struct service *service, struct event_base *base)
{
	const struct service_config *config = &service->config;

	service->scene_config = scene_config_for(config);
	presenter_init(&service->presenter, config->panel, config->max_fps);
	service->scheduler =
		scheduler_new(base, (struct stopwatch){ read_monotonic, read_cpu, NULL });
	service->wall_watch = wall_watch_new(base, on_wall_step, service);
	service->timer = evtimer_new(base, on_timer, service);
	service->panel_news = event_new(base, panel_fd(config->panel), EV_READ | EV_PERSIST,
					on_panel_news, service);
	if (config->state_dir)
		service->saver = saver_new(base, config->state_dir, on_saved, service);
	if (config->startup_file && service->scheduler)
		service->startup = startup_new(service);

	return service->scheduler && service->timer && service->panel_news &&
	       event_add(service->panel_news, NULL) == 0 &&
	       (service->saver || !config->state_dir) &&
	       (service->startup || !config->startup_file) &&
	       scene_init(&service->scene, &service->scene_config) == 0;
}

int service_start(struct service **result, struct event_base *base,
		  const struct service_config *config, struct reason *reason)
{
	struct service *service = calloc(1, sizeof(*service));
	int err;

	if (!service)
		return reason_set(reason, -ENOMEM, "out of memory");
	service->config = *config;
	service->timer_ms = NEVER;
	service->started_ms = service_now(service).ms;
	err = make_parts(service, base)
		      ? startup_load_scene(service, reason)
		      : reason_set(reason, -ENOMEM, "out of memory or file descriptors");
	if (err < 0) {
		service_free(service);
		return err;
	}

	service->visible = turns_advance(&service->scene, service->started_ms);
	scene_copy(&service->announced, &service->scene);
	service_present(service);
	/* The first frame is no reason for a client's to wait. */
	service->presenter.earliest_ms = 0;
	*result = service;
	return 0;
}

int service_stop(struct service *service)
{
	struct ticket last;
	int err = 0;

	if (!service)
		return 0;
	service_settle(service);
	for (last = presenter_ticket(&service->presenter, service_now(service).ms);
	     service->presenter.submitted < last.frame;)
		service_present(service);
	if (service->saver)
		err = saver_finish(service->saver, &service->scene);
	service_free(service);
	return err;
}

void service_set_splash(struct service *service, const struct bitmap *picture)
{
	if (bitmap_equal(&service->splash, picture))
		return;
	service->splash = *picture;
	presenter_touch(&service->presenter, 0);
	service_settle(service);
}

void service_reload(struct service *service)
{
	if (service->startup)
		startup_reload(service->startup);
	/* The time zone may have changed. */
	presenter_touch(&service->presenter, 0);
	service_settle(service);
}

const struct scene_config *service_scene_config(const struct service *service)
{
	return &service->scene_config;
}

const struct module *service_module(const struct service *service)
{
	return service->scene_config.module;
}

const char *service_health(const struct service *service)
{
	const char *fault = service->presenter.status.fault.text;

	return fault[0] ? fault : "ok";
}

void service_set_mqtt_health(struct service *service, const char *health)
{
	service->mqtt_health = health;
}

const struct scene *service_scene(const struct service *service)
{
	return &service->announced;
}

const struct screen *service_visible(const struct service *service)
{
	return service->visible;
}

const struct frame *service_frame(const struct service *service)
{
	return &service->presenter.frame;
}
