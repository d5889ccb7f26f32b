#include "clients/glcdctl/backlog.h"

#include <assert.h>
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct kept_entry {
	struct entry entry;
	bool outdated; /* It is not the newest value of a widget. */
	size_t size;
	unsigned long item_lines[]; /* And then the strings. */
};

void backlog_release(struct backlog *backlog)
{
	while (backlog->count > 0)
		free(backlog->entries[--backlog->count]);
}

static struct kept_entry *keep(const struct entry *entry)
{
	size_t size = sizeof(struct kept_entry) + entry->item_count * sizeof(unsigned long) +
		      strlen(entry->text) + 1 + (entry->widget ? strlen(entry->widget) + 1 : 0);
	struct kept_entry *kept = malloc(size);
	char *text, *widget;

	if (!kept)
		return NULL;
	*kept = (struct kept_entry){ .entry = *entry, .outdated = !entry->widget, .size = size };
	for (size_t i = 0; i < entry->item_count; i++)
		kept->item_lines[i] = entry->item_lines[i];
	text = (char *)(kept->item_lines + entry->item_count);
	widget = stpcpy(text, entry->text) + 1;
	kept->entry.item_lines = kept->item_lines;
	kept->entry.text = text;
	if (entry->widget)
		kept->entry.widget = memcpy(widget, entry->widget, strlen(entry->widget) + 1);
	return kept;
}

static void drop(struct backlog *backlog, size_t index)
{
	struct kept_entry *kept = backlog->entries[index];

	assert(index < backlog->count);
	backlog->count--;
	backlog->bytes -= kept->size;
	for (size_t i = index; i < backlog->count; i++)
		backlog->entries[i] = backlog->entries[i + 1];
	free(kept);
}

static void outdate(struct backlog *backlog, const char *widget)
{
	for (size_t i = backlog->count; i-- > 0;) {
		struct kept_entry *kept = backlog->entries[i];

		if (!kept->outdated && strcmp(kept->entry.widget, widget) == 0) {
			kept->outdated = true;
			return;
		}
	}
}

static size_t least_missed(const struct backlog *backlog)
{
	for (size_t i = 0; i < backlog->count; i++)
		if (backlog->entries[i]->outdated)
			return i;
	return 0;
}

int backlog_add(struct backlog *backlog, const struct entry *entry)
{
	struct kept_entry *kept = keep(entry);
	int dropped = 0;

	if (!kept)
		return -ENOMEM;
	if (entry->widget)
		outdate(backlog, entry->widget);
	while (backlog->count == BACKLOG_MAX_ENTRIES ||
	       (backlog->count > 0 && backlog->bytes + kept->size > BACKLOG_MAX_BYTES)) {
		drop(backlog, least_missed(backlog));
		dropped++;
	}
	backlog->entries[backlog->count++] = kept;
	backlog->bytes += kept->size;
	return dropped;
}

const struct entry *backlog_first(const struct backlog *backlog)
{
	return backlog->count > 0 ? &backlog->entries[0]->entry : NULL;
}

void backlog_remove_first(struct backlog *backlog)
{
	drop(backlog, 0);
}
