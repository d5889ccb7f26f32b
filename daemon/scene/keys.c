#include "daemon/scene/keys.h"

#include <stdio.h>
#include <string.h>

struct key_down *keys_find(struct keys_down *keys, const char *key)
{
	for (size_t i = 0; i < KEYS_DOWN_MAX; i++)
		if (strcmp(keys->newest_first[i].key, key) == 0)
			return &keys->newest_first[i];
	return NULL;
}

struct key_down *keys_press(struct keys_down *keys, const char *key)
{
	struct key_down *first = keys->newest_first;

	keys_release(keys, key);
	memmove(first + 1, first, (KEYS_DOWN_MAX - 1) * sizeof(*first));
	*first = (struct key_down){ 0 };
	snprintf(first->key, sizeof(first->key), "%s", key);
	return first;
}

void keys_release(struct keys_down *keys, const char *key)
{
	struct key_down *down = keys_find(keys, key);
	struct key_down *last = &keys->newest_first[KEYS_DOWN_MAX - 1];

	if (!down)
		return;
	memmove(down, down + 1, (last - down) * sizeof(*down));
	*last = (struct key_down){ 0 };
}
