/* The supervisor between a mock of systemd and a panel whose state the test sets. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/supervisor.h"
#include "tests/support/suite.h"

struct service {
	const char *health;
	struct observer *observer;
};

struct panel {
	bool stuck;
	int times_asked;
};

const char *service_health(const struct service *service)
{
	return service->health;
}

void service_observe(struct service *service, struct observer *observer)
{
	service->observer = observer;
}

void service_unobserve(struct service *service, struct observer *observer)
{
	ck_assert_ptr_eq(service->observer, observer);
	service->observer = NULL;
}

bool panel_is_stuck(struct panel *panel)
{
	panel->times_asked++;
	return panel->stuck;
}

struct rig {
	struct sockaddr_un address;
	int fd;
	char message[1024];
	struct event_base *base;
	struct service service;
	struct panel panel;
	struct supervisor *supervisor;
};

static const char *next_message(struct rig *rig)
{
	ssize_t size = recv(rig->fd, rig->message, sizeof(rig->message) - 1, MSG_DONTWAIT);

	rig->message[size < 0 ? 0 : size] = '\0';
	return rig->message;
}

static void rig_start(struct rig *rig)
{
	char *path = rig->address.sun_path;

	*rig = (struct rig){ .address = { AF_UNIX, "/tmp/glcdd-XXXXXX" }, .service.health = "ok" };
	ck_assert_ptr_nonnull(mkdtemp(path));
	memcpy(strchr(path, '\0'), "/n", sizeof("/n"));
	rig->fd = socket(AF_UNIX, SOCK_DGRAM, 0);
	ck_assert_int_eq(bind(rig->fd, (struct sockaddr *)&rig->address, sizeof(rig->address)), 0);
	setenv("NOTIFY_SOCKET", path, 1);
	setenv("WATCHDOG_USEC", "20000", 1);
	unsetenv("WATCHDOG_PID");

	rig->base = event_base_new();
	rig->supervisor = supervisor_start(rig->base, &rig->service, &rig->panel, "a panel");
	ck_assert_str_eq(next_message(rig), "STATUS=Driving a panel");
	ck_assert_str_eq(next_message(rig), "READY=1");
}

static void rig_stop(struct rig *rig)
{
	supervisor_stop(rig->supervisor);
	ck_assert_str_eq(next_message(rig), "STOPPING=1");
	ck_assert_ptr_null(rig->service.observer);
	event_base_free(rig->base);
	close(rig->fd);
	unlink(rig->address.sun_path);
	*strrchr(rig->address.sun_path, '/') = '\0';
	rmdir(rig->address.sun_path);
}

static const char *after_a_tick(struct rig *rig, bool stuck)
{
	rig->panel = (struct panel){ .stuck = stuck };
	while (rig->panel.times_asked == 0)
		ck_assert_int_eq(event_base_loop(rig->base, EVLOOP_ONCE), 0);
	return next_message(rig);
}

static const char *after_a_change(struct rig *rig, const char *health)
{
	rig->service.health = health;
	rig->service.observer->notice(rig->service.observer,
				      &(struct notice){ .kind = NOTICE_PANEL });
	return next_message(rig);
}

START_TEST(the_watchdog_is_not_fed_while_the_panel_is_stuck)
{
	struct rig rig;

	rig_start(&rig);
	ck_assert_str_eq(after_a_tick(&rig, false), "WATCHDOG=1");
	ck_assert_str_eq(after_a_tick(&rig, true), "");
	ck_assert_str_eq(after_a_tick(&rig, false), "WATCHDOG=1");
	rig_stop(&rig);
}
END_TEST

START_TEST(the_status_follows_the_health_in_one_line)
{
	struct rig rig;

	rig_start(&rig);
	ck_assert_str_eq(after_a_change(&rig, "no chip \xff\nMAINPID=1"),
			 "STATUS=Panel fault: no chip ?");
	ck_assert_str_eq(after_a_change(&rig, "ok"), "STATUS=Driving a panel");
	rig_stop(&rig);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("supervisor", &tests);

	tcase_add_test(tests, the_watchdog_is_not_fed_while_the_panel_is_stuck);
	tcase_add_test(tests, the_status_follows_the_health_in_one_line);
	return suite;
}
