#include "clients/glcdctl/item_lines.h"

#include "common/array.h"

/* The requests are the objects in the outermost array, be that the message or its "commands". */
static void follow_structure(struct item_lines *items, char byte)
{
	if (byte == '{' && items->batch_depth && items->depth == items->batch_depth &&
	    items->count < ARRAY_SIZE(items->lines))
		items->lines[items->count++] = items->newlines + 1;
	items->depth += (byte == '{' || byte == '[') - (byte == '}' || byte == ']');
	if (byte == '[' && !items->batch_depth)
		items->batch_depth = items->depth;
}

void item_lines_feed(struct item_lines *items, const char *text, size_t size)
{
	for (const char *at = text; at < text + size; at++) {
		items->newlines += *at == '\n';
		if (items->escaped)
			items->escaped = false;
		else if (*at == '"')
			items->in_string = !items->in_string;
		else if (items->in_string)
			items->escaped = *at == '\\';
		else if (!items->lost)
			follow_structure(items, *at);
	}
}

void item_lines_restart(struct item_lines *items, bool lost)
{
	items->depth = items->batch_depth = 0;
	items->in_string = items->escaped = false;
	items->count = 0;
	items->lost = lost;
}

unsigned long item_lines_find(const struct item_lines *items, size_t index, unsigned long fallback)
{
	return index < items->count ? items->lines[index] : fallback;
}
