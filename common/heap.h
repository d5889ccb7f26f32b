#pragma once

#include <malloc.h>

/* A large message or a crowd leaves the heap full of holes, which it would otherwise keep. */
static inline void heap_give_back(void)
{
#ifdef __GLIBC__
	malloc_trim(0);
#endif
}
