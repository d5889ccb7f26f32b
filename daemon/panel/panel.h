/*
 * The thread that owns the bus. Frames reach it through a mailbox that holds only the newest,
 * so a slow bus skips frames and never holds up the caller.
 */
#pragma once

#include "backends/display.h"

#define PANEL_STUCK_NS (20 * NS_PER_S)

/* What a submission asks for besides its frame. Flags outlive a frame that is skipped. */
enum panel_flag {
	PANEL_HEAL = 1 << 0,	   /* A healing pass. */
	PANEL_READ_GLASS = 1 << 1, /* The glass once the frame is on it; see panel_glass(). */
	PANEL_RESET = 1 << 2,	   /* A fresh start of the controller before the frame. */
};

/* Submissions are numbered from 1. One that was skipped counts with the one that replaced it. */
struct panel_status {
	uint64_t shown;	  /* The newest that is on the glass, and read if that was asked for. */
	uint64_t healed;  /* The newest whose healing pass has ended. */
	uint64_t failed;  /* The newest that met a fault. */
	uint64_t flushes; /* Frames that took any writes. */
	uint64_t bus_writes, bus_errors, heals;
	uint64_t writes_saved; /* Against a full repaint for every flush. */
	uint64_t cpu_ns;       /* Used by the thread. */
	struct reason fault;   /* Empty while all is well. */
};

struct panel;

/*
 * Claims the lines and starts the thread, which sends nothing before the first submission.
 * A device that is not there, or not ours yet, is waited for, and is a fault meanwhile. refresh_s
 * is the time between healing passes, 0 for none. Returns 0 or a negative errno.
 */
int panel_start(struct panel **panel, const struct display_config *config, int refresh_s,
		struct reason *reason);

/* Shows what is in the mailbox, parks the pins and frees the panel. Harmless on NULL. */
void panel_stop(struct panel *panel);

/* Copies the frame into the mailbox. Returns the submission's number. */
uint64_t panel_submit(struct panel *panel, const struct frame *frame, unsigned int flags);

/* A descriptor that is readable from a change of status until the next panel_status(). */
int panel_fd(const struct panel *panel);
void panel_status(struct panel *panel, struct panel_status *status);

/* The picture that the latest PANEL_READ_GLASS took. */
void panel_glass(struct panel *panel, struct bitmap *picture);

/* True if the thread is at work but has moved no line for PANEL_STUCK_NS. Slow is not stuck. */
bool panel_is_stuck(struct panel *panel);
