/* The little that is needed of libgpiod, the same for both of its APIs. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define GPIO_NAME_MAX 32 /* With its NUL. */
#define GPIO_REQUEST_MAX_LINES 8
#define GPIO_INPUT_QUEUE                                                                           \
	256 /* The edges that the kernel keeps for libgpiod 2; for 1.6 it is 16.                   \
	     */
#define GPIO_CONSUMER "glcdd"

struct gpio_chip;
struct gpio_request;

struct gpio_chip_info {
	char name[GPIO_NAME_MAX], label[GPIO_NAME_MAX];
	unsigned int line_count;
};

struct gpio_line_info {
	char name[GPIO_NAME_MAX], consumer[GPIO_NAME_MAX]; /* Either may be empty. */
	bool used;
};

/* What this libgpiod needs of the kernel, as in "Linux 5.10 or later". */
extern const char gpio_kernel_needs[];

/*
 * Whatever returns an int returns 0 or a negative errno, which is -ENOSYS if the kernel is not what
 * is needed. Closing NULL is harmless.
 */
int gpio_chip_open(struct gpio_chip **chip, const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpio_chip *chip);
int gpio_chip_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info);

/* Lines of one chip that are used together, and claimed when they are first given a direction. */
int gpio_request_new(struct gpio_request **request, const char *chip_path,
		     const unsigned int *offsets, size_t count);
void gpio_request_free(struct gpio_request *request);

/* There is a value, 0 or 1, for each of the offsets, in their order. */
int gpio_request_input(struct gpio_request *request);
int gpio_request_output(struct gpio_request *request, const int *values);
int gpio_request_set(struct gpio_request *request, const int *values);
int gpio_request_get(struct gpio_request *request, int *values);

/* One line whose edges are watched, and which is pulled up or else down. */
struct gpio_input;

struct gpio_edge {
	uint64_t ns; /* The kernel's time, which before Linux 5.7 is the wall clock's. */
	bool high;
};

int gpio_input_open(struct gpio_input **input, const char *chip_path, unsigned int offset,
		    bool pull_up);
void gpio_input_close(struct gpio_input *input);
int gpio_input_fd(struct gpio_input *input);

/* These return the level, and the number of edges, which is 0 if none waits; or a negative errno.
 */
int gpio_input_get(struct gpio_input *input);
int gpio_input_read(struct gpio_input *input, struct gpio_edge *edges, size_t max);

/* For the two implementations: libgpiod fails with -1 and errno, and gives NULL for no name. */
static inline int gpio_result(int status)
{
	return status < 0 ? -errno : 0;
}

static inline int gpio_stop_blocking(int fd)
{
	return gpio_result(fcntl(fd, F_SETFL, O_NONBLOCK));
}

/* For a call whose arguments are sound: a kernel says EINVAL to an ioctl that it does not know. */
static inline int gpio_newer_result(int status)
{
	return status < 0 && errno == EINVAL ? -ENOSYS : gpio_result(status);
}

static inline void gpio_copy_name(char to[GPIO_NAME_MAX], const char *name)
{
	snprintf(to, GPIO_NAME_MAX, "%s", name ? name : "");
}
