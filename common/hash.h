#pragma once

#include <stddef.h>
#include <stdint.h>

/* FNV-1a. It only steers choices between right answers, so a collision does no harm. */
static inline uint32_t hash_bytes(const void *bytes, size_t count)
{
	uint32_t hash = UINT32_C(2166136261);

	for (size_t i = 0; i < count; i++)
		hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT32_C(16777619);
	return hash;
}
