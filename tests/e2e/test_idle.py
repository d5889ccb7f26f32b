"""A still picture wakes nothing."""
from harness import free_port
from idle import await_sleep, seconds_to_wake_up

BOX = dict(x=0, y=0, w=60, h=16)


def test_an_idle_daemon_sleeps(start, folder):
    daemon = start("--refresh", 0, "--state-dir", folder, "--http", f"127.0.0.1:{free_port()}")
    daemon.connect().do("subscribe")
    client = daemon.connect()
    client.do("print", text="Hello")
    client.do("widget", name="still", type="label", value="Short", **BOX)
    client.do("save")
    client.do("sync")
    await_sleep(daemon)


def test_it_sleeps_again_once_what_moved_is_gone(start):
    daemon = start("--refresh", 0)
    daemon.client.do("widget", name="ticker", type="label", value="Too long " * 9, **BOX)
    daemon.client.do("write", row=1, text="Blinks", blink=True)
    daemon.client.do("notify", text="Brief", seconds=0.1)
    daemon.client.do("clear")
    await_sleep(daemon)


def test_a_slow_timer_is_seen(start):
    daemon = start("--refresh", 0)
    daemon.client.do("screen", name="brief", ttl=3600)
    await_sleep(daemon, 3000)
    assert seconds_to_wake_up(daemon) <= 3600


def test_a_timed_wait_of_the_panel_is_seen(start):
    daemon = start("--refresh", 3600)
    daemon.client.do("sync")
    for _ in range(100):
        assert seconds_to_wake_up(daemon) == 0
