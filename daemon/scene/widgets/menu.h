/* What keys do to a menu widget. */
#pragma once

#include "daemon/scene/widgets/widget.h"
#include "protocol/notice.h"

#define MENU_CHOSE 1

/* Left and right are of use only while a value is edited. */
bool menu_takes(const struct widget *menu, enum nav nav);

/*
 * Makes what old becomes by a stroke that it takes; release that with widget_unref(). Returns 0;
 * MENU_CHOSE with a choice, which lasts as long as the new menu; or a negative errno with a
 * problem.
 */
int menu_press(struct widget **menu, const struct widget *old, const struct key_stroke *stroke,
	       int64_t now_ms, struct menu_choice *choice, struct problem *problem);
