/* Paces frames to the panel, and knows what has become of them. */
#pragma once

#include "daemon/panel/panel.h"
#include "daemon/scene/compose.h"

struct presenter {
	struct panel *panel;
	int64_t interval_ms;
	int64_t earliest_ms; /* When the pace allows another frame. */
	int64_t stale_ms;    /* When the last frame stops being right, or NEVER. */
	unsigned int flags;  /* They go with the next frame. */
	uint64_t submitted, heal_submitted;
	struct panel_status status;
	struct frame frame;

	/* The frame in the making, if the copy of the scene is not all zeroes. */
	struct scene scene;
	struct composer composer;
	unsigned int composer_flags, font_failures;
};

/* What a client waits for: a frame on the glass, and the end of any healing asked for by then. */
struct ticket {
	uint64_t frame, heal;
};

void presenter_init(struct presenter *presenter, struct panel *panel, int max_fps);
void presenter_release(struct presenter *presenter);

/* Says that a new frame is needed, and what to ask of the panel with it. */
void presenter_touch(struct presenter *presenter, unsigned int flags);

/* When the next frame should go out, or NEVER. */
int64_t presenter_due(const struct presenter *presenter);

/* Whether a frame is in the making, or the last is no longer right. */
bool presenter_is_behind(const struct presenter *presenter, int64_t now_ms);

/* Begins a frame, or goes on with the one in the making. Returns true if that has gone out. */
bool presenter_present(struct presenter *presenter, const struct scene *scene,
		       const struct screen *visible, struct moment now);

/* Says when that was done. A scene that is slow to compose gets half of the loop at most. */
void presenter_pace(struct presenter *presenter, int64_t began_ms, int64_t ended_ms);

/* Fetches the panel's status. Returns whether its health has changed. */
bool presenter_refresh(struct presenter *presenter);

/* For the scene as it is now. */
struct ticket presenter_ticket(const struct presenter *presenter, int64_t now_ms);

/* Returns 0 once the ticket is honoured, -EAGAIN until then, or an error with the problem set. */
int presenter_outcome(const struct presenter *presenter, struct ticket ticket,
		      struct problem *problem);
