#include "daemon/service/presenter.h"

#include <string.h>
#include <sys/param.h>

void presenter_init(struct presenter *presenter, struct panel *panel, int max_fps)
{
	memset(presenter, 0, sizeof(*presenter));
	presenter->panel = panel;
	presenter->interval_ms = howmany(1000, max_fps);
	panel_status(panel, &presenter->status);
}

void presenter_release(struct presenter *presenter)
{
	scene_release(&presenter->scene);
}

static bool is_composing(const struct presenter *presenter)
{
	return presenter->scene.config;
}

void presenter_touch(struct presenter *presenter, unsigned int flags)
{
	presenter->stale_ms = 0;
	presenter->flags |= flags;
}

int64_t presenter_due(const struct presenter *presenter)
{
	return is_composing(presenter) ? 0 : MAX(presenter->stale_ms, presenter->earliest_ms);
}

bool presenter_is_behind(const struct presenter *presenter, int64_t now_ms)
{
	return is_composing(presenter) || presenter->stale_ms <= now_ms;
}

bool presenter_present(struct presenter *presenter, const struct scene *scene,
		       const struct screen *visible, struct moment now)
{
	int64_t changes_ms;

	if (!is_composing(presenter)) {
		scene_copy(&presenter->scene, scene);
		composer_begin(&presenter->composer, &presenter->scene, visible, PAGE_OR_COVER,
			       now);
		presenter->font_failures = fonts_failures(scene->config->fonts);
		presenter->composer_flags = presenter->flags;
		presenter->flags = 0;
		presenter->stale_ms = NEVER;
		if (presenter->composer_flags & PANEL_HEAL)
			presenter->heal_submitted = presenter->submitted + 1;
	}
	if (!composer_step(&presenter->composer))
		return false;

	changes_ms = composer_finish(&presenter->composer, &presenter->frame);
	presenter->stale_ms = MIN(presenter->stale_ms, changes_ms);
	if (fonts_failures(scene->config->fonts) != presenter->font_failures)
		presenter_touch(presenter, 0); /* It lacks glyphs for want of memory. */
	presenter->submitted =
		panel_submit(presenter->panel, &presenter->frame, presenter->composer_flags);
	scene_release(&presenter->scene);
	return true;
}

void presenter_pace(struct presenter *presenter, int64_t began_ms, int64_t ended_ms)
{
	presenter->earliest_ms = began_ms + MAX(presenter->interval_ms, 2 * (ended_ms - began_ms));
}

bool presenter_refresh(struct presenter *presenter)
{
	struct reason before = presenter->status.fault;

	panel_status(presenter->panel, &presenter->status);
	return strcmp(before.text, presenter->status.fault.text) != 0;
}

struct ticket presenter_ticket(const struct presenter *presenter, int64_t now_ms)
{
	uint64_t frame =
		presenter->submitted + is_composing(presenter) + (presenter->stale_ms <= now_ms);

	return (struct ticket){ frame,
				presenter->flags & PANEL_HEAL ? frame : presenter->heal_submitted };
}

int presenter_outcome(const struct presenter *presenter, struct ticket ticket,
		      struct problem *problem)
{
	const struct panel_status *status = &presenter->status;

	if (!status->fault.text[0])
		return status->shown >= ticket.frame && status->healed >= ticket.heal ? 0 : -EAGAIN;
	if (MAX(status->failed, status->shown) < ticket.frame)
		return -EAGAIN;
	return problem_set(problem, PROBLEM_HARDWARE, NULL, "%s", status->fault.text);
}
