/* The library on a network that has gone quiet: all of it made here, on the loopback. */
#include <arpa/inet.h>
#include <errno.h>
#include <linux/filter.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/libglcdd/deadline.h"
#include "clients/libglcdd/glcdd.h"
#include "tests/support/suite.h"

struct found {
	struct addrinfo info;
	struct sockaddr_in address;
};

/* Stands in for the resolver. A name lists the ports of its addresses, as in "1234-1235". */
int getaddrinfo(const char *name, const char *service, const struct addrinfo *req,
		struct addrinfo **pai)
{
	struct found *found;

	(void)service;
	if (req->ai_flags & AI_NUMERICHOST)
		return EAI_NONAME;
	while (strcmp(name, "silent") == 0)
		pause();
	found = calloc(strlen(name), sizeof(*found));
	*pai = &found->info;
	for (char *end; found; found = *end ? found + 1 : NULL, name = end + 1) {
		found->address = (struct sockaddr_in){ .sin_family = AF_INET,
						       .sin_port = htons(strtol(name, &end, 10)),
						       .sin_addr = { htonl(INADDR_LOOPBACK) } };
		found->info = (struct addrinfo){ .ai_addr = (struct sockaddr *)&found->address,
						 .ai_addrlen = sizeof(found->address),
						 .ai_next = *end ? &found[1].info : NULL };
	}
	return 0;
}

void freeaddrinfo(struct addrinfo *ai)
{
	free(ai);
}

static int listen_on_any_port(int *port)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
				       .sin_addr = { htonl(INADDR_LOOPBACK) } };
	socklen_t size = sizeof(address);
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	ck_assert_int_eq(bind(fd, (struct sockaddr *)&address, size), 0);
	ck_assert_int_eq(listen(fd, 1), 0);
	ck_assert_int_eq(getsockname(fd, (struct sockaddr *)&address, &size), 0);
	*port = ntohs(address.sin_port);
	return fd;
}

/* The socket drops every packet from now on. A filter may need root, and qemu-user lacks MINTTL. */
static void cut_power(int fd)
{
	struct sock_filter drop = BPF_STMT(BPF_RET | BPF_K, 0);
	const struct sock_fprog program = { 1, &drop };
	const int hops = 255;

	ck_assert(setsockopt(fd, IPPROTO_IP, IP_MINTTL, &hops, sizeof(hops)) == 0 ||
		  setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof(program)) == 0);
}

static struct glcdd *new_handle(int timeout_ms)
{
	struct glcdd *lcd = glcdd_new();

	unsetenv("GLCDD_TOKEN_FILE");
	glcdd_set_timeout(lcd, timeout_ms);
	return lcd;
}

START_TEST(time_out_ends_a_look_up)
{
	struct glcdd *lcd = new_handle(50);

	ck_assert_int_eq(glcdd_connect(lcd, "silent"), -ETIMEDOUT);
	ck_assert_ptr_nonnull(strstr(glcdd_error_message(lcd), "no name server answered"));
	glcdd_free(lcd);
}
END_TEST

START_TEST(silent_address_leaves_time_for_the_next)
{
	struct deadline whole = deadline_after(3000000), third = deadline_share(whole, 3);
	struct glcdd *lcd = new_handle(500);
	int dead_port, live_port;
	int dead = listen_on_any_port(&dead_port), live = listen_on_any_port(&live_port);
	char name[32];

	/* The loopback connects in no time, so the shares are checked by themselves. */
	ck_assert_int_gt(whole.milliseconds - third.milliseconds, 1900000);
	ck_assert_int_le(whole.milliseconds - third.milliseconds, 2000000);
	cut_power(dead);
	snprintf(name, sizeof(name), "%d-%d", dead_port, live_port);
	ck_assert_int_eq(glcdd_connect(lcd, name), 0);
	glcdd_free(lcd);
	close(dead);
	close(live);
}
END_TEST

/* Checks that the library has set the option, to a minute at most, and then hurries it. */
static void hurry(int fd, int option, int second)
{
	int value;
	socklen_t size = sizeof(value);

	ck_assert_int_eq(getsockopt(fd, IPPROTO_TCP, option, &value, &size), 0);
	ck_assert(value > 0 && value <= 60 * second);
	ck_assert_int_eq(setsockopt(fd, IPPROTO_TCP, option, &second, size), 0);
}

/* While waiting for an event, and with a request that nothing acknowledges. */
START_TEST(board_that_lost_power_is_noticed)
{
	struct glcdd *lcd = new_handle(GLCDD_FOREVER);
	int port, listener = listen_on_any_port(&port), board;
	const char *event;
	char name[32];

	snprintf(name, sizeof(name), "%d", port);
	ck_assert_int_eq(glcdd_connect(lcd, name), 0);
	board = accept(listener, NULL, NULL);
	cut_power(board);
	hurry(glcdd_get_fd(lcd), TCP_KEEPIDLE, 1);
	hurry(glcdd_get_fd(lcd), TCP_KEEPINTVL, 1);
	hurry(glcdd_get_fd(lcd), TCP_USER_TIMEOUT, 1000);

	ck_assert_int_eq(_i ? glcdd_print(lcd, "a") : glcdd_read_event(lcd, &event, GLCDD_FOREVER),
			 -EHOSTUNREACH);
	ck_assert_int_eq(glcdd_get_fd(lcd), -ENOTCONN);
	glcdd_free(lcd);
	close(board);
	close(listener);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("network", &tests);

	tcase_add_test(tests, time_out_ends_a_look_up);
	tcase_add_test(tests, silent_address_leaves_time_for_the_next);
	tcase_add_loop_test(tests, board_that_lost_power_is_noticed, 0, 2);
	return suite;
}
