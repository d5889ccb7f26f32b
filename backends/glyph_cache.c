#include "backends/glyph_cache.h"

#include "common/hash.h"

void glyph_cache_init(struct glyph_cache *cache, int slot_count)
{
	/* Counting from 1 keeps empty slots older than the frame on the glass. */
	*cache = (struct glyph_cache){ .slot_count = slot_count, .frame = 1 };
}

static int find(const struct glyph_cache *cache, const struct cached_glyph *glyph, uint32_t hash)
{
	for (int i = 0; i < cache->slot_count; i++) {
		const struct glyph_slot *slot = &cache->slots[i];

		if (slot->hash == hash && slot->last_frame &&
		    memcmp(&slot->glyph, glyph, sizeof(*glyph)) == 0)
			return i;
	}
	return GLYPH_NO_SLOT;
}

static bool was_refused(const struct glyph_cache *cache, uint32_t hash)
{
	for (int i = 0; i < cache->refused_count; i++)
		if (cache->refused[i] == hash)
			return true;
	return false;
}

static int least_recently_shown(const struct glyph_cache *cache)
{
	uint64_t oldest = cache->frame - 1;
	int victim = GLYPH_NO_SLOT;

	for (int i = 0; i < cache->slot_count; i++) {
		if (cache->slots[i].last_frame < oldest) {
			oldest = cache->slots[i].last_frame;
			victim = i;
		}
	}
	return victim;
}

static void admit(struct glyph_cache *cache, struct glyph_request *request, uint32_t hash)
{
	int victim;

	request->slot = find(cache, &request->glyph, hash);
	if (request->slot != GLYPH_NO_SLOT)
		return;
	victim = least_recently_shown(cache);
	if (victim == GLYPH_NO_SLOT || was_refused(cache, hash))
		return;
	cache->slots[victim] = (struct glyph_slot){ request->glyph, hash, cache->frame };
	request->slot = victim;
	request->load = true;
}

void glyph_cache_assign(struct glyph_cache *cache, struct glyph_request *requests, int count,
			bool may_load)
{
	uint32_t hashes[GLYPH_CACHE_MAX_REQUESTS];

	cache->frame++;
	for (int i = 0; i < count; i++) {
		hashes[i] = hash_bytes(&requests[i].glyph, sizeof(requests[i].glyph));
		requests[i].load = false;
		requests[i].slot = find(cache, &requests[i].glyph, hashes[i]);
		if (requests[i].slot != GLYPH_NO_SLOT)
			cache->slots[requests[i].slot].last_frame = cache->frame;
	}
	for (int i = 0; i < count; i++)
		if (may_load && requests[i].slot == GLYPH_NO_SLOT)
			admit(cache, &requests[i], hashes[i]);

	cache->refused_count = 0;
	for (int i = 0; i < count; i++)
		if (requests[i].slot == GLYPH_NO_SLOT)
			cache->refused[cache->refused_count++] = hashes[i];
}

void glyph_cache_forget(struct glyph_cache *cache)
{
	for (int i = 0; i < cache->slot_count; i++)
		cache->slots[i].last_frame = 0;
}
