/* Sequences of frames that stand for what people put on these displays. */
#pragma once

#include "daemon/scene/scene.h"

struct easel {
	const struct module *module;
	struct fonts *fonts;
	struct glyph_source glyphs;
	struct frame frame;

	/* For the layouts. */
	struct scene_config scene_config;
	struct scene scene;
	struct moment now;
};

struct workload {
	const char *name;
	/* Draws the frame with this number, always the same, over the one before. */
	void (*draw)(struct easel *easel, int tick);
};

void draw_weather(struct easel *easel, int tick);
void draw_monitor(struct easel *easel, int tick);
void draw_now_playing(struct easel *easel, int tick);
void draw_departures(struct easel *easel, int tick);
void draw_clock_log(struct easel *easel, int tick);

/* The last has no name. */
extern const struct workload workloads[];
