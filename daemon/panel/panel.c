#include "daemon/panel/panel.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

#include "daemon/panel/updater.h"

/* Below the size of a huge page, which the kernel might otherwise give it whole. */
#define STACK_BYTES ((size_t)1024 * 1024)

struct panel {
	struct updater updater; /* The thread's own. */
	struct real_clock clock;
	pthread_t thread;
	int fd;

	pthread_mutex_t lock; /* Guards all that follows. Never held across bus work. */
	pthread_cond_t wake;
	struct frame mailbox;
	uint64_t submitted;
	unsigned int flags;
	bool stopping;
	struct panel_status status;
	struct bitmap glass;
	int64_t alive_ns; /* The last sign of life; UPDATER_NEVER while it waits. */
};

static void publish(struct panel *panel)
{
	struct panel_status *status = &panel->updater.status;
	struct timespec used;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
	status->cpu_ns = used.tv_sec * NS_PER_S + used.tv_nsec;

	pthread_mutex_lock(&panel->lock);
	if (status->shown != panel->status.shown)
		panel->glass = panel->updater.glass;
	panel->status = *status;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->fd, 1);
}

static void note_life(void *context)
{
	struct panel *panel = context;

	pthread_mutex_lock(&panel->lock);
	panel->alive_ns = real_clock_now_ns();
	pthread_mutex_unlock(&panel->lock);
}

static void sleep_until_due(struct panel *panel, int64_t due_ns)
{
	struct timespec due = { due_ns / NS_PER_S, due_ns % NS_PER_S };

	if (due_ns == UPDATER_NEVER)
		pthread_cond_wait(&panel->wake, &panel->lock);
	else
		pthread_cond_timedwait(&panel->wake, &panel->lock, &due);
}

/* Waits for something to do, and empties the mailbox. Returns false if it is the last. */
static bool collect(struct panel *panel)
{
	struct updater *updater = &panel->updater;
	int64_t due_ns = updater_due_ns(updater);
	bool stopping;

	pthread_mutex_lock(&panel->lock);
	panel->alive_ns = UPDATER_NEVER;
	while (!panel->stopping && panel->submitted == updater->number &&
	       real_clock_now_ns() < due_ns)
		sleep_until_due(panel, due_ns);
	if (panel->submitted != updater->number)
		updater_accept(updater, &panel->mailbox, panel->submitted, panel->flags);
	panel->flags = 0;
	panel->alive_ns = real_clock_now_ns();
	stopping = panel->stopping;
	pthread_mutex_unlock(&panel->lock);
	return !stopping;
}

/* Frames and steps of healing take turns, so that neither can starve the other. */
static void *run(void *context)
{
	struct panel *panel = context;
	struct updater *updater = &panel->updater;

	real_clock_sharpen_thread();
	while (collect(panel)) {
		if (updater_show(updater) || updater->status.failed != panel->status.failed)
			publish(panel);
		if (updater_heal(updater))
			publish(panel);
	}
	updater_show(updater);
	return NULL;
}

/* Signals are for the event loop; here they would only disturb the timing. */
static int start_thread(struct panel *panel)
{
	sigset_t all, previous;
	pthread_attr_t attributes;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &previous);
	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	error = pthread_create(&panel->thread, &attributes, run, panel);
	pthread_attr_destroy(&attributes);
	pthread_sigmask(SIG_SETMASK, &previous, NULL);
	if (!error)
		pthread_setname_np(panel->thread, "glcdd-panel");
	return -error;
}

static struct panel *new_panel(void)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	pthread_condattr_t attributes;

	if (!panel)
		return NULL;
	real_clock_init(&panel->clock);
	panel->fd = -1;
	panel->alive_ns = UPDATER_NEVER;
	pthread_mutex_init(&panel->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->wake, &attributes);
	pthread_condattr_destroy(&attributes);
	return panel;
}

static void free_panel(struct panel *panel)
{
	updater_close(&panel->updater);
	if (panel->fd >= 0)
		close(panel->fd);
	pthread_cond_destroy(&panel->wake);
	pthread_mutex_destroy(&panel->lock);
	free(panel);
}

static int launch(struct panel *panel, struct reason *reason)
{
	int err;

	panel->status = panel->updater.status;
	panel->glass = panel->updater.glass;
	panel->fd = eventfd(panel->status.fault.text[0] != '\0', EFD_CLOEXEC | EFD_NONBLOCK);
	err = panel->fd < 0 ? -errno : start_thread(panel);
	if (err < 0)
		return reason_set(reason, err, "cannot start the panel thread: %s", strerror(-err));
	return 0;
}

int panel_start(struct panel **panel, const struct display_config *config, int refresh_s,
		struct reason *reason)
{
	struct panel *started = new_panel();
	int err;

	if (!started)
		return reason_set(reason, -ENOMEM, "out of memory");
	err = updater_open(&started->updater, config, refresh_s, &started->clock.clock,
			   (struct heartbeat){ note_life, started }, reason);
	if (!err)
		err = launch(started, reason);
	if (err < 0) {
		free_panel(started);
		return err;
	}
	*panel = started;
	return 0;
}

void panel_stop(struct panel *panel)
{
	if (!panel)
		return;
	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->wake);
	pthread_join(panel->thread, NULL);
	free_panel(panel);
}

uint64_t panel_submit(struct panel *panel, const struct frame *frame, unsigned int flags)
{
	uint64_t number;

	pthread_mutex_lock(&panel->lock);
	panel->mailbox = *frame;
	panel->flags |= flags;
	number = ++panel->submitted;
	pthread_mutex_unlock(&panel->lock);
	pthread_cond_signal(&panel->wake);
	return number;
}

int panel_fd(const struct panel *panel)
{
	return panel->fd;
}

void panel_status(struct panel *panel, struct panel_status *status)
{
	eventfd_t changes;

	/* Drained first: a change in between then costs a spare wake-up, and is never missed. */
	eventfd_read(panel->fd, &changes);
	pthread_mutex_lock(&panel->lock);
	*status = panel->status;
	pthread_mutex_unlock(&panel->lock);
}

void panel_glass(struct panel *panel, struct bitmap *picture)
{
	pthread_mutex_lock(&panel->lock);
	*picture = panel->glass;
	pthread_mutex_unlock(&panel->lock);
}

bool panel_is_stuck(struct panel *panel)
{
	int64_t alive_ns;

	pthread_mutex_lock(&panel->lock);
	alive_ns = panel->alive_ns;
	pthread_mutex_unlock(&panel->lock);
	return alive_ns != UPDATER_NEVER && real_clock_now_ns() - alive_ns > PANEL_STUCK_NS;
}
