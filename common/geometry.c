#include "common/geometry.h"

#include <sys/param.h>

struct rect rect_intersect(struct rect a, struct rect b)
{
	int x = MAX(a.x, b.x), y = MAX(a.y, b.y);
	int w = MIN(a.x + a.w, b.x + b.w) - x, h = MIN(a.y + a.h, b.y + b.h) - y;

	return w > 0 && h > 0 ? (struct rect){ x, y, w, h } : (struct rect){ x, y, 0, 0 };
}

struct rect rect_inset(struct rect area, int x_margin, int y_margin)
{
	return (struct rect){ area.x + x_margin, area.y + y_margin, MAX(area.w - 2 * x_margin, 0),
			      MAX(area.h - 2 * y_margin, 0) };
}
