#include <string.h>

#include "clients/libglcdd/endpoint.h"
#include "common/array.h"
#include "tests/support/suite.h"

static const struct {
	const char *address;
	struct endpoint endpoint;
} good[] = {
	{ "pi", { ENDPOINT_TCP, "pi", "7920" } },
	{ "pi.example:80", { ENDPOINT_TCP, "pi.example", "80" } },
	{ "::1", { ENDPOINT_TCP, "::1", "7920" } },
	{ "[::1]", { ENDPOINT_TCP, "::1", "7920" } },
	{ "[fe80::1%eth0]:65535", { ENDPOINT_TCP, "fe80::1%eth0", "65535" } },
	{ "tls:pi", { ENDPOINT_TLS, "pi", "7920" } },
	{ "tls:[::1]:1", { ENDPOINT_TLS, "::1", "1" } },
	{ "unix:lcd.sock", { ENDPOINT_UNIX, "lcd.sock", "7920" } },
	{ "./a:b", { ENDPOINT_UNIX, "./a:b", "7920" } },
};

static const char *const bad[] = {
	"",	":7920", "pi:",	    "pi:0", "pi:65536", "pi:http",	  "pi:-1",
	"[::1", "[]:1",	 "[::1]80", "tls:", "unix:",	"http://pi:7921", "tls:/run/lcd.sock",
};

START_TEST(address_is_taken_apart)
{
	struct endpoint endpoint;
	struct failure failure;

	ck_assert_int_eq(endpoint_parse(&endpoint, good[_i].address, &failure), 0);
	ck_assert_int_eq(endpoint.kind, good[_i].endpoint.kind);
	ck_assert_str_eq(endpoint.name, good[_i].endpoint.name);
	ck_assert_str_eq(endpoint.port, good[_i].endpoint.port);
}
END_TEST

START_TEST(bad_address_is_refused)
{
	struct endpoint endpoint;
	struct failure failure;

	ck_assert_int_eq(endpoint_parse(&endpoint, bad[_i], &failure), -EINVAL);
}
END_TEST

START_TEST(long_name_is_refused_and_not_cut)
{
	char address[300] = "";
	struct endpoint endpoint;
	struct failure failure;

	memset(address, 'a', sizeof(address) - 1);
	ck_assert_int_eq(endpoint_parse(&endpoint, address, &failure), -EINVAL);
	address[0] = '/';
	address[108] = '\0';
	ck_assert_int_eq(endpoint_parse(&endpoint, address, &failure), -EINVAL);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("endpoint", &tests);

	tcase_add_loop_test(tests, address_is_taken_apart, 0, ARRAY_SIZE(good));
	tcase_add_loop_test(tests, bad_address_is_refused, 0, ARRAY_SIZE(bad));
	tcase_add_test(tests, long_name_is_refused_and_not_cut);
	return suite;
}
