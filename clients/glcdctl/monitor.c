/* A dashboard of this machine, on a screen of its own. */
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/machine.h"
#include "clients/glcdctl/monitor_view.h"
#include "clients/glcdctl/own_screen.h"
#include "common/monotonic.h"
#include "protocol/json.h"

#define DEFAULT_INTERVAL_S 2
#define INTERVAL_MIN_S 0.1
#define INTERVAL_MAX_S 3600
#define FIRST_SAMPLE_MS 250 /* Over which the first rates are measured. */
#define STALE_INTERVALS 3
#define STALE_MIN_S 10

struct monitor {
	struct job *job;
	struct machine machine;
	struct own_screen screen;
	struct monitor_view view;
	int interval_ms;
	bool once;
};

static enum status learn_glass(struct monitor *monitor)
{
	cJSON *request = request_new("info"), *info;
	enum status status = job_ask_aside(monitor->job, request, &info);

	monitor->view.height = cJSON_GetNumberValue(cJSON_GetObjectItem(info, "height"));
	cJSON_Delete(request);
	cJSON_Delete(info);
	return status == STATUS_OK ? own_screen_meet(&monitor->screen, monitor->job) : status;
}

static enum status update(struct monitor *monitor)
{
	struct own_screen *screen = &monitor->screen;
	struct readings readings;
	enum status status;
	cJSON *request;
	int news;

	machine_read(&monitor->machine, &readings);
	news = monitor_view_take(&monitor->view, &readings);
	if (news < 0)
		return fail_no_memory();
	if (news > 0 || !screen->is_set_up) {
		cJSON_Delete(screen->layout);
		screen->layout = monitor_view_layout(&monitor->view);
		screen->is_set_up = false;
	}
	status = screen->layout ? own_screen_restore(screen, monitor->job) : fail_no_memory();
	if (status != STATUS_OK)
		return status;
	request = monitor_view_values(&monitor->view, screen->layout);
	status = job_ask(monitor->job, request, NULL);
	cJSON_Delete(request);
	return status;
}

/* It ends early if the daemon leaves. */
static enum status rest(struct job *job, int milliseconds)
{
	struct pollfd connection = { .fd = glcdd_get_fd(job->lcd), .events = POLLIN };

	return poll(&connection, 1, milliseconds) > 0 ? job_skip_events(job) : STATUS_OK;
}

/* For as long as one connection lasts. */
static enum status show(void *context)
{
	struct monitor *monitor = context;
	struct readings ignored;
	enum status status = learn_glass(monitor);
	int pause_ms = MIN(FIRST_SAMPLE_MS, monitor->interval_ms);

	machine_read(&monitor->machine, &ignored);
	do {
		if (status == STATUS_OK)
			status = rest(monitor->job, pause_ms);
		if (status == STATUS_OK)
			status = update(monitor);
		pause_ms = monitor->interval_ms;
	} while (status == STATUS_OK && !monitor->once);
	return status;
}

static enum status set_up(struct monitor *monitor)
{
	struct job *job = monitor->job;
	bool once = cJSON_IsTrue(cJSON_GetObjectItem(job->request, "once"));
	const cJSON *option = cJSON_GetObjectItem(job->request, "interval");
	double seconds = DEFAULT_INTERVAL_S;

	if (option && (!json_number(option, &seconds) || seconds < INTERVAL_MIN_S ||
		       seconds > INTERVAL_MAX_S))
		return fail(STATUS_USAGE, "--interval takes seconds from %g to %d", INTERVAL_MIN_S,
			    INTERVAL_MAX_S);
	monitor->once = once;
	monitor->interval_ms = (int)(seconds * 1000);
	monitor->machine.root = getenv("HOST_ROOT") ? getenv("HOST_ROOT") : "";

	/* Figures that nobody keeps up are neither shown nor, every few seconds, saved. */
	monitor->screen.transient = !once;
	monitor->view.stale_s = once ? 0 : fmax(STALE_INTERVALS * seconds, STALE_MIN_S);

	if (!job_option(job, "screen") &&
	    (!cJSON_AddStringToObject(job->options, "screen", "monitor") ||
	     glcdd_set_screen(job->lcd, "monitor") < 0))
		return fail_no_memory();
	if (once)
		return job_require_daemon(job);
	return job_outlive_daemon(job);
}

enum status run_monitor(struct job *job)
{
	struct monitor monitor = { .job = job };
	enum status status = set_up(&monitor);

	if (status == STATUS_OK)
		status = job_persist(job, show, &monitor);
	monitor_view_release(&monitor.view);
	own_screen_release(&monitor.screen);
	return status;
}
