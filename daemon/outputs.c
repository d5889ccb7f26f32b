#include "daemon/outputs.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/param.h>

#include "backends/buzzer.h"
#include "backends/dimmer.h"
#include "common/monotonic.h"
#include "common/retry.h"

struct outputs {
	struct service *service;
	struct observer observer;

	struct dimmer dimmer;
	int brightness;
	struct event *dimmer_timer;
	struct retry dimmer_retry;

	bool has_buzzer;
	struct buzzer buzzer;
	int64_t silence_us;
	struct event *buzzer_timer;
	struct retry buzzer_retry;
};

static void update_dimmer(evutil_socket_t fd, short what, void *context)
{
	struct outputs *outputs = context;
	struct reason reason;
	struct timeval wait;
	int err;

	(void)fd, (void)what;
	outputs->brightness = service_frame(outputs->service)->brightness;
	err = dimmer_set(&outputs->dimmer, outputs->brightness, &reason);
	if (err == 0) {
		retry_succeeded(&outputs->dimmer_retry, "the dimmer");
		evtimer_del(outputs->dimmer_timer);
		return;
	}
	wait = retry_failed(&outputs->dimmer_retry, "the dimmer",
			    err == -EAGAIN && !outputs->dimmer_retry.wait_ms ? NULL : &reason);
	evtimer_add(outputs->dimmer_timer, &wait);
}

static void update_buzzer(evutil_socket_t fd, short what, void *context)
{
	struct outputs *outputs = context;
	int64_t left_us = MAX(outputs->silence_us - monotonic_us(), 0);
	struct timeval wait = timeval_of_us(left_us);
	struct reason reason;
	int err = buzzer_set(&outputs->buzzer, left_us > 0, &reason);

	(void)fd, (void)what;
	if (err < 0)
		wait = retry_failed(&outputs->buzzer_retry, "the buzzer", &reason);
	else
		retry_succeeded(&outputs->buzzer_retry, "the buzzer");
	if (err < 0 || left_us > 0)
		evtimer_add(outputs->buzzer_timer, &wait);
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	struct outputs *outputs = observer->context;

	if (notice->kind == NOTICE_FRAME && outputs->dimmer.place &&
	    outputs->brightness != service_frame(outputs->service)->brightness)
		update_dimmer(-1, 0, outputs);
	if (notice->kind == NOTICE_BEEP && outputs->has_buzzer) {
		outputs->silence_us = monotonic_us() + notice->beep_ms * INT64_C(1000);
		update_buzzer(-1, 0, outputs);
	}
}

struct outputs *outputs_new(struct event_base *base, struct service *service,
			    const struct wiring *wiring, const char *dimmer)
{
	struct outputs *outputs = malloc(sizeof(*outputs));

	if (!outputs)
		return NULL;
	*outputs = (struct outputs){
		.service = service,
		.observer = { .notice = on_notice, .context = outputs },
		.dimmer.place = dimmer,
		.dimmer_timer = evtimer_new(base, update_dimmer, outputs),
		.has_buzzer = wiring->buzzer.line[0] && wiring->backend != BACKEND_SIM,
		.buzzer.wiring = wiring,
		.buzzer_timer = evtimer_new(base, update_buzzer, outputs),
	};
	if (!outputs->dimmer_timer || !outputs->buzzer_timer) {
		outputs_free(outputs);
		return NULL;
	}
	if (outputs->has_buzzer)
		update_buzzer(-1, 0, outputs);
	if (dimmer)
		update_dimmer(-1, 0, outputs);
	service_observe(service, &outputs->observer);
	return outputs;
}

void outputs_free(struct outputs *outputs)
{
	if (!outputs)
		return;
	service_unobserve(outputs->service, &outputs->observer);
	buzzer_release(&outputs->buzzer);
	if (outputs->buzzer_timer)
		event_free(outputs->buzzer_timer);
	if (outputs->dimmer_timer)
		event_free(outputs->dimmer_timer);
	free(outputs);
}
