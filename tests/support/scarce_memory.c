/*
 * Preloaded, it makes an allocation of the main thread fail. $SCARCE_MEMORY names a file of one
 * int, which a test maps too: each allocation counts it down, and the one that reaches 0 fails.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static _Thread_local atomic_int *countdown __attribute__((tls_model("initial-exec")));

__attribute__((constructor)) static void map_countdown(void)
{
	const char *path = getenv("SCARCE_MEMORY");
	int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
	void *mapped = mmap(NULL, sizeof(*countdown), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (mapped == MAP_FAILED)
		abort();
	close(fd);
	countdown = mapped;
}

static bool must_fail(void)
{
	int left = countdown ? *countdown : 0;

	if (left == 0 || !atomic_compare_exchange_strong(countdown, &left, left - 1) || left > 1)
		return false;
	errno = ENOMEM;
	return true;
}

/* The allocator behind is the C library's, or a sanitizer's. */
void *malloc(size_t size)
{
	static void *(*next)(size_t size);

	if (!next)
		next = dlsym(RTLD_NEXT, "malloc");
	return must_fail() ? NULL : next(size);
}

void *calloc(size_t nmemb, size_t size)
{
	static void *(*next)(size_t nmemb, size_t size);

	if (!next)
		next = dlsym(RTLD_NEXT, "calloc");
	return must_fail() ? NULL : next(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
	static void *(*next)(void *ptr, size_t size);

	if (!next)
		next = dlsym(RTLD_NEXT, "realloc");
	return must_fail() ? NULL : next(ptr, size);
}
