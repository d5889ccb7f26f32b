/* The shared library, with the test playing the daemon so that it can misbehave. */
#include <errno.h>
#include <glcdd.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "common/array.h"
#include "tests/support/suite.h"

#define OK "{\"ok\":true}\n"
#define PING "{\"cmd\":\"ping\"}"
#define SHOWN "{\"event\":\"shown\",\"screen\":\"a\"}"
#define HIDDEN "{\"event\":\"hidden\",\"screen\":\"a\"}"

struct rig {
	struct glcdd *lcd;
	int daemon;
	char heard[512];
};

static struct rig rig_open(void)
{
	char folder[] = "/tmp/glcdd-XXXXXX";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct rig rig = { .lcd = glcdd_new() };
	int listener = socket(AF_UNIX, SOCK_STREAM, 0);

	unsetenv("GLCDD_TOKEN_FILE");
	ck_assert_ptr_nonnull(mkdtemp(folder));
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/socket", folder);
	ck_assert_int_eq(bind(listener, (struct sockaddr *)&address, sizeof(address)), 0);
	ck_assert_int_eq(listen(listener, 1), 0);
	glcdd_set_timeout(rig.lcd, GLCDD_FOREVER);
	ck_assert_int_eq(glcdd_connect(rig.lcd, address.sun_path), 0);
	rig.daemon = accept(listener, NULL, NULL);
	close(listener);
	unlink(address.sun_path);
	rmdir(folder);
	return rig;
}

static void rig_close(struct rig *rig)
{
	glcdd_free(rig->lcd);
	close(rig->daemon);
}

static void say(struct rig *rig, const char *text)
{
	ck_assert_int_eq(write(rig->daemon, text, strlen(text)), strlen(text));
}

static const char *hear(struct rig *rig)
{
	ssize_t size = recv(rig->daemon, rig->heard, sizeof(rig->heard) - 1, MSG_DONTWAIT);

	rig->heard[size > 0 ? size : 0] = '\0';
	return rig->heard;
}

START_TEST(format_quotes_text_and_writes_numbers)
{
	struct rig rig = rig_open();

	say(&rig, OK);
	ck_assert_int_eq(glcdd_requestf(rig.lcd, NULL, "[%s,%d,%lld,%.2f,%g,\"%%\"]", "\"\\\n%sé",
					-3, 9007199254740993LL, 51.5, 0.25),
			 0);
	ck_assert_str_eq(hear(&rig), "[\"\\\"\\\\\\n%sé\",-3,9007199254740993,51.50,0.25,\"%\"]\n");
	rig_close(&rig);
}
END_TEST

START_TEST(bad_value_is_not_sent)
{
	struct rig rig = rig_open();
	const char *reply = "";

	ck_assert_int_eq(glcdd_requestf(rig.lcd, &reply, "[%x]", 1), -EINVAL);
	ck_assert_ptr_null(reply);
	ck_assert_int_eq(glcdd_requestf(rig.lcd, NULL, "[%g]", NAN), -EINVAL);
	ck_assert_int_eq(glcdd_print(rig.lcd, NULL), -EINVAL);
	ck_assert_int_eq(glcdd_print(rig.lcd, "caf\xe9"), -EINVAL);
	ck_assert_int_eq(glcdd_image(rig.lcd, 0, 0, -8, 1, NULL), -EINVAL);
	ck_assert_str_eq(hear(&rig), "");
	rig_close(&rig);
}
END_TEST

static const char *const not_one_message[] = { "", "ping", "{\"cmd\":", "{}{}", "[\"\\ud800\"]" };

START_TEST(what_is_not_one_message_is_not_sent)
{
	struct rig rig = rig_open();

	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, not_one_message[_i]), -EINVAL);
	ck_assert_str_eq(hear(&rig), "");
	ck_assert_int_ge(glcdd_get_fd(rig.lcd), 0);
	rig_close(&rig);
}
END_TEST

static const struct {
	const char *screen, *given, *sent;
} amendments[] = {
	{ NULL, "{\"quiet\":true,\n \"v\":1.50, \"close\":true}", "{\"v\":1.50}\n" },
	{ "a", "{\"v\":1}", "{\"v\":1,\"screen\":\"a\"}\n" },
	{ "a", "{\"screen\":\"b\"}", "{\"screen\":\"b\"}\n" },
	{ "a", "[{}]", "{\"commands\":[{}],\"cmd\":\"batch\",\"screen\":\"a\"}\n" },
};

START_TEST(request_gets_its_screen_and_a_reply)
{
	struct rig rig = rig_open();

	say(&rig, OK);
	ck_assert_int_eq(glcdd_set_screen(rig.lcd, amendments[_i].screen), 0);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, amendments[_i].given), 0);
	ck_assert_str_eq(hear(&rig), amendments[_i].sent);
	rig_close(&rig);
}
END_TEST

START_TEST(image_rows_are_padded_to_bytes)
{
	struct rig rig = rig_open();

	say(&rig, OK);
	ck_assert_int_eq(glcdd_image(rig.lcd, 1, 2, 9, 2, (const unsigned char *)"abcd"), 0);
	ck_assert_ptr_nonnull(
		strstr(hear(&rig), "\"x\":1,\"y\":2,\"w\":9,\"h\":2,\"data\":\"YWJjZA==\""));
	rig_close(&rig);
}
END_TEST

START_TEST(refusal_has_code_and_message_and_keeps_the_connection)
{
	struct rig rig = rig_open();

	say(&rig, "{\"ok\":false,\"error\":{\"code\":\"limit\",\"message\":\"100%s full\"}}\n" OK);
	ck_assert_int_eq(glcdd_print(rig.lcd, "a"), -EREMOTEIO);
	ck_assert_str_eq(glcdd_error_code(rig.lcd), "limit");
	ck_assert_str_eq(glcdd_error_message(rig.lcd), "100%s full");
	ck_assert_int_eq(glcdd_print(rig.lcd, "b"), 0);
	rig_close(&rig);
}
END_TEST

START_TEST(events_around_a_reply_are_kept_in_order)
{
	struct rig rig = rig_open();
	const char *text;

	say(&rig, SHOWN "\n" OK HIDDEN "\n");
	ck_assert_int_eq(glcdd_request(rig.lcd, &text, PING), 0);
	ck_assert_str_eq(text, "{\"ok\":true}");
	ck_assert_int_eq(glcdd_read_event(rig.lcd, &text, 0), 0);
	ck_assert_str_eq(text, SHOWN);
	ck_assert_int_eq(glcdd_read_event(rig.lcd, &text, 0), 0);
	ck_assert_str_eq(text, HIDDEN);
	rig_close(&rig);
}
END_TEST

START_TEST(event_may_arrive_a_byte_at_a_time)
{
	struct rig rig = rig_open();
	const char *event;

	for (const char *at = SHOWN "\n"; *at; at++) {
		ck_assert_int_eq(glcdd_read_event(rig.lcd, &event, 0), -EAGAIN);
		say(&rig, (char[]){ *at, '\0' });
	}
	ck_assert_int_eq(glcdd_read_event(rig.lcd, &event, 0), 0);
	ck_assert_str_eq(event, SHOWN);
	rig_close(&rig);
}
END_TEST

START_TEST(late_reply_cannot_answer_the_next_request)
{
	struct rig rig = rig_open();

	glcdd_set_timeout(rig.lcd, 1);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, PING), -ETIMEDOUT);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, PING), -ENOTCONN);
	ck_assert_int_eq(glcdd_get_fd(rig.lcd), -ENOTCONN);
	rig_close(&rig);
}
END_TEST

START_TEST(vanished_daemon_raises_no_sigpipe)
{
	struct rig rig = rig_open();

	shutdown(rig.daemon, SHUT_RDWR);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, PING), -ECONNRESET);
	rig_close(&rig);
}
END_TEST

START_TEST(parting_refusal_is_reported)
{
	struct rig rig = rig_open();

	say(&rig, "{\"ok\":false,\"error\":{\"code\":\"limit\",\"message\":\"too many\"}}\n");
	shutdown(rig.daemon, SHUT_RDWR);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, PING), -EREMOTEIO);
	ck_assert_str_eq(glcdd_error_message(rig.lcd), "too many");
	rig_close(&rig);
}
END_TEST

static const struct {
	const char *text;
	int err;
} floods[] = {
	{ SHOWN "\n", -ENOBUFS },
	{ SHOWN SHOWN SHOWN SHOWN SHOWN SHOWN SHOWN SHOWN, -EMSGSIZE },
	{ "huh? Invalid command\n", -EPROTO },
};

struct flood {
	int fd;
	const char *text;
};

static void *pour(void *argument)
{
	const struct flood *flood = argument;

	while (send(flood->fd, flood->text, strlen(flood->text), MSG_NOSIGNAL) > 0)
		;
	return NULL;
}

START_TEST(endless_input_ends_the_connection)
{
	struct rig rig = rig_open();
	struct flood flood = { rig.daemon, floods[_i].text };
	pthread_t thread;

	ck_assert_int_eq(pthread_create(&thread, NULL, pour, &flood), 0);
	ck_assert_int_eq(glcdd_request(rig.lcd, NULL, PING), floods[_i].err);
	pthread_join(thread, NULL);
	rig_close(&rig);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("library", &tests);

	tcase_add_test(tests, format_quotes_text_and_writes_numbers);
	tcase_add_test(tests, bad_value_is_not_sent);
	tcase_add_loop_test(tests, what_is_not_one_message_is_not_sent, 0,
			    ARRAY_SIZE(not_one_message));
	tcase_add_loop_test(tests, request_gets_its_screen_and_a_reply, 0, ARRAY_SIZE(amendments));
	tcase_add_test(tests, image_rows_are_padded_to_bytes);
	tcase_add_test(tests, refusal_has_code_and_message_and_keeps_the_connection);
	tcase_add_test(tests, events_around_a_reply_are_kept_in_order);
	tcase_add_test(tests, event_may_arrive_a_byte_at_a_time);
	tcase_add_test(tests, late_reply_cannot_answer_the_next_request);
	tcase_add_test(tests, vanished_daemon_raises_no_sigpipe);
	tcase_add_test(tests, parting_refusal_is_reported);
	tcase_add_loop_test(tests, endless_input_ends_the_connection, 0, ARRAY_SIZE(floods));
	return suite;
}
