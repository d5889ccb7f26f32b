#include "daemon/scene/screen.h"

#include <stdlib.h>
#include <string.h>

#define DEFAULT_DURATION_MS 5000

struct screen *screen_new(const struct module *module)
{
	struct screen *screen = malloc(sizeof(*screen));

	if (!screen)
		return NULL;
	*screen = (struct screen){
		.refs = 1,
		.name = SCREEN_MAIN,
		.duration_ms = DEFAULT_DURATION_MS,
		.backlight = true,
		.empty = true,
		.pages = 1,
	};
	bitmap_init(&screen->canvas, module->width, module->height);
	grid_init(&screen->grid, module->rows, module->cols);
	return screen;
}

struct screen *screen_copy(const struct screen *screen)
{
	struct screen *copy = malloc(sizeof(*copy));

	if (!copy)
		return NULL;
	*copy = *screen;
	copy->refs = 1;
	layout_ref(copy->layout);
	for (size_t i = 0; i < copy->widget_count; i++)
		widget_ref(copy->widgets[i]);
	return copy;
}

struct screen *screen_ref(struct screen *screen)
{
	screen->refs++;
	return screen;
}

void screen_unref(struct screen *screen)
{
	if (!screen || --screen->refs > 0)
		return;
	for (size_t i = 0; i < screen->widget_count; i++)
		widget_unref(screen->widgets[i]);
	layout_unref(screen->layout);
	free(screen);
}

void screen_seal(struct screen *screen, int64_t now_ms)
{
	if (!screen->edited)
		return;
	screen->edited = false;
	screen->changed_ms = now_ms;
	screen->empty = !screen->widget_count && grid_is_blank(&screen->grid) &&
			bitmap_is_blank(&screen->canvas);
}

int64_t screen_expiry(const struct screen *screen)
{
	if (!screen->ttl_ms || (screen->hidden && screen->expiry == EXPIRY_HIDE))
		return NEVER;
	return screen->changed_ms + screen->ttl_ms;
}

int screen_find_widget(const struct screen *screen, const char *name)
{
	for (size_t i = 0; i < screen->widget_count; i++) {
		const char *own = widget_args(screen->widgets[i])->name;

		if (own && strcmp(own, name) == 0)
			return (int)i;
	}
	return -ENOENT;
}

static void drop_widget(struct screen *screen, size_t index)
{
	screen->widget_bytes -= widget_bytes(screen->widgets[index]);
	widget_unref(screen->widgets[index]);
}

void screen_put_widget(struct screen *screen, size_t index, struct widget *widget)
{
	if (index < screen->widget_count)
		drop_widget(screen, index);
	else
		screen->widget_count++;
	screen->widgets[index] = widget;
	screen->widget_bytes += widget_bytes(widget);
}

void screen_remove_widget(struct screen *screen, size_t index)
{
	drop_widget(screen, index);
	screen->widget_count--;
	for (; index < screen->widget_count; index++)
		screen->widgets[index] = screen->widgets[index + 1];
}
