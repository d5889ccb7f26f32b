#include "clients/glcdctl/backlog.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct kept_entry {
	TAILQ_ENTRY(kept_entry) link;
	struct entry entry;
	bool outdated; /* It is not the newest value of a widget. */
	size_t size;
	unsigned long item_lines[]; /* And then the strings. */
};

void backlog_init(struct backlog *backlog)
{
	*backlog = (struct backlog){ .entries = TAILQ_HEAD_INITIALIZER(backlog->entries) };
}

void backlog_release(struct backlog *backlog)
{
	while (backlog->count > 0)
		backlog_remove_first(backlog);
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

static void drop(struct backlog *backlog, struct kept_entry *kept)
{
	TAILQ_REMOVE(&backlog->entries, kept, link);
	backlog->count--;
	backlog->bytes -= kept->size;
	free(kept);
}

static void outdate(struct backlog *backlog, const char *widget)
{
	struct kept_entry *kept;

	TAILQ_FOREACH_REVERSE(kept, &backlog->entries, kept_entries, link)
	{
		if (!kept->outdated && strcmp(kept->entry.widget, widget) == 0) {
			kept->outdated = true;
			return;
		}
	}
}

static struct kept_entry *least_missed(const struct backlog *backlog)
{
	struct kept_entry *kept;

	TAILQ_FOREACH(kept, &backlog->entries, link)
		if (kept->outdated)
			return kept;
	return TAILQ_FIRST(&backlog->entries);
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
	TAILQ_INSERT_TAIL(&backlog->entries, kept, link);
	backlog->count++;
	backlog->bytes += kept->size;
	return dropped;
}

const struct entry *backlog_first(const struct backlog *backlog)
{
	return backlog->count > 0 ? &TAILQ_FIRST(&backlog->entries)->entry : NULL;
}

void backlog_remove_first(struct backlog *backlog)
{
	drop(backlog, TAILQ_FIRST(&backlog->entries));
}
