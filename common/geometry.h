/* Places and sizes, in dots from the top left. */
#pragma once

struct point {
	int x, y;
};

struct size {
	int w, h;
};

struct rect {
	int x, y, w, h;
};

/* The part that both cover; its w and h are 0 if there is none. */
struct rect rect_intersect(struct rect a, struct rect b);

/* The area less a margin on the left and right, and one above and below. */
struct rect rect_inset(struct rect area, int x_margin, int y_margin);
