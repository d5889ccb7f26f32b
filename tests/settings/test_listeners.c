/* What a client cannot see from its end. The rest is tested end to end. */
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/array.h"
#include "daemon/net/client_socket.h"
#include "daemon/net/listeners.h"
#include "tests/support/suite.h"

static const struct listen_policy policy = { .access = { 0660, SOCKET_GROUP_OWN } };
static const struct listener_kind kind = { .name = "test" };
static const struct listener_target target = { .kind = &kind };

static const struct {
	const char *text;
	bool local;
} places[] = {
	{ "127.0.0.1:1", true },	   { "127.255.0.9:1", true }, { "[::1]:1", true },
	{ "[::ffff:127.0.0.1]:1", true },  { "0.0.0.0:1", false },    { "1.0.0.127:1", false },
	{ "128.0.0.1:1", false },	   { "[::]:1", false },	      { "[2001:db8::1]:1", false },
	{ "[::ffff:192.0.2.1]:1", false },
};

START_TEST(only_loopback_is_local)
{
	char text[ADDRESS_TEXT_MAX];
	struct host_port split;
	struct address address;
	struct reason reason;

	ck_assert_int_eq(address_split(&split, places[_i].text, &reason), 0);
	ck_assert_int_eq(address_resolve(&address, 1, &split, &reason), 1);
	ck_assert_int_eq(address_is_local(&address), places[_i].local);
	address_format(&address, text);
	ck_assert_str_eq(text, places[_i].text);
}
END_TEST

static int option(int fd, int level, int name)
{
	socklen_t size = sizeof(int);
	int value = 0;

	ck_assert_int_eq(getsockopt(fd, level, name, &value, &size), 0);
	return value;
}

START_TEST(connections_have_small_buffers_no_delay_and_keep_alive)
{
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	client_socket_tune(fd);
	ck_assert_int_eq(option(fd, SOL_SOCKET, SO_RCVBUF) + option(fd, SOL_SOCKET, SO_SNDBUF),
			 192 * 1024);
	ck_assert(option(fd, IPPROTO_TCP, TCP_NODELAY));
	ck_assert(option(fd, SOL_SOCKET, SO_KEEPALIVE));
	ck_assert_int_eq(option(fd, IPPROTO_TCP, TCP_KEEPIDLE), 60);
	close(fd);
}
END_TEST

static struct listeners *listen_at(const char *path)
{
	const struct listen_spec spec = { .label = "test", .path = path, .make_folder = true };
	struct listeners *listeners = listeners_new(&policy);
	struct reason reason;

	ck_assert_int_eq(listeners_add(listeners, &spec, &target, &reason), 0);
	ck_assert_msg(listeners_bind(listeners, &reason) == 0, "%s", reason.text);
	return listeners;
}

START_TEST(the_default_socket_gets_its_folder)
{
	char folder[] = "/tmp/glcdd-XXXXXX", path[64];

	ck_assert_ptr_nonnull(mkdtemp(folder));
	ck_assert_int_eq(rmdir(folder), 0);
	snprintf(path, sizeof(path), "%s/s", folder);
	listeners_free(listen_at(path));
	ck_assert_int_eq(rmdir(folder), 0);
}
END_TEST

START_TEST(a_daemon_that_is_slow_to_stop_spares_the_socket_of_its_successor)
{
	char folder[] = "/tmp/glcdd-XXXXXX", path[64];
	struct listeners *first, *second;

	ck_assert_ptr_nonnull(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/s", folder);
	first = listen_at(path);
	listeners_stop(first);
	second = listen_at(path);
	listeners_free(first);
	ck_assert_int_eq(access(path, F_OK), 0);
	listeners_free(second);
	ck_assert_int_eq(rmdir(folder), 0);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("listeners", &tests);

	tcase_add_loop_test(tests, only_loopback_is_local, 0, ARRAY_SIZE(places));
	tcase_add_test(tests, connections_have_small_buffers_no_delay_and_keep_alive);
	tcase_add_test(tests, the_default_socket_gets_its_folder);
	tcase_add_test(tests, a_daemon_that_is_slow_to_stop_spares_the_socket_of_its_successor);
	return suite;
}
