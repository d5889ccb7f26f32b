#include "daemon/service/presenter.h"

#include <string.h>
#include <sys/param.h>

#include "daemon/scene/compose.h"

void presenter_init(struct presenter *presenter, struct panel *panel, int max_fps)
{
	memset(presenter, 0, sizeof(*presenter));
	presenter->panel = panel;
	presenter->interval_ms = howmany(1000, max_fps);
	panel_status(panel, &presenter->status);
}

void presenter_touch(struct presenter *presenter, unsigned int flags)
{
	presenter->stale_ms = 0;
	presenter->flags |= flags;
}

int64_t presenter_due(const struct presenter *presenter)
{
	return MAX(presenter->stale_ms, presenter->earliest_ms);
}

void presenter_present(struct presenter *presenter, const struct scene *scene,
		       const struct screen *visible, struct moment now)
{
	unsigned int failures = fonts_failures(scene->config->fonts);

	presenter->stale_ms = compose_glass(scene, visible, now, &presenter->frame);
	if (fonts_failures(scene->config->fonts) != failures)
		presenter_touch(presenter, 0); /* It lacks glyphs for want of memory. */
	presenter->submitted = panel_submit(presenter->panel, &presenter->frame, presenter->flags);
	if (presenter->flags & PANEL_HEAL)
		presenter->heal_submitted = presenter->submitted;
	presenter->flags = 0;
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

struct ticket presenter_ticket(const struct presenter *presenter)
{
	return (struct ticket){ presenter->submitted, presenter->heal_submitted };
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
