"""The dimmer, on folders that stand for the kernel's, and what wakes the backlight."""
import pytest

from harness import eventually
from idle import await_sleep


def make_class(path, most=255):
    path.mkdir()
    for name, value in ("max_brightness", most), ("brightness", 77777), ("bl_power", 4):
        (path / name).write_text(f"{value}\n")
    return path


def level_after(client, path, **settings):
    client.ask([{"cmd": "display", **settings}, {"cmd": "sync"}])
    return int(path.read_text())


def test_brightness_is_even_to_the_eye(start, folder):
    led = make_class(folder / "lcd:white:1")
    client = start("--dimmer", led).client
    assert [(led / name).read_text() for name in ("brightness", "bl_power")] == ["255\n", "0\n"]
    levels = [level_after(client, led / "brightness", brightness=n) for n in (0, 1, 25, 50, 100)]
    assert levels == [0, 1, 11, 47, 255]
    assert level_after(client, led / "brightness", backlight=False) == 0


def test_a_pwm_channel_is_exported_and_waited_for(start, folder):
    (folder / "export").touch()
    daemon = start("--refresh", 0, "--dimmer", f"{folder}:2")
    assert (folder / "export").read_text() == "2\n"
    (folder / "new").mkdir()
    names = "period", "duty_cycle", "polarity", "enable"
    for name in names:
        (folder / "new" / name).touch()
    channel = (folder / "new").rename(folder / "pwm2")
    await_sleep(daemon)
    assert [(channel / name).read_text() for name in names] == [
        "1000000\n", "1000000\n", "normal\n", "1\n"]
    assert level_after(daemon.client, channel / "duty_cycle", brightness=50) == 184187


def test_a_dimmer_that_is_missing_is_explained_and_waited_for(start, folder):
    daemon = start("--refresh", 0, "--dimmer", folder / "late")
    daemon.client.ask([{"cmd": "display", "brightness": 50}, {"cmd": "sync"}])
    assert "expected a folder of /sys/class/backlight" in daemon.log
    late = make_class(folder / "new").rename(folder / "late")
    eventually(lambda: "the dimmer works now" in daemon.log, "the dimmer")
    assert (late / "brightness").read_text() == "47\n"


@pytest.mark.parametrize("request_, wakes", [
    ({"cmd": "key", "key": "any"}, True),
    ({"cmd": "notify", "text": "a", "seconds": 0.1}, True),
    ({"cmd": "screen", "name": "low", "priority": 1}, True),
    ({"cmd": "screen", "name": "empty", "priority": 1}, False),
    ({"cmd": "screen", "name": "main", "remove": True}, False),
    ({"cmd": "print", "text": "a"}, False),
    ({"cmd": "print", "screen": "equal", "text": "a"}, False),
], ids=str)
def test_what_wakes_it(start, folder, request_, wakes):
    level = make_class(folder / "light") / "brightness"
    client = start("--dimmer", level.parent).client
    client.ask([{"cmd": "print", "text": "main"}, {"cmd": "screen", "name": "low", "priority": -1},
                {"cmd": "print", "screen": "low", "text": "low"}])
    client.do("display", idle=0.05, idle_brightness=25)
    eventually(lambda: level.read_text() == "11\n", "sleep")
    assert client.ask([request_, {"cmd": "display"}])["results"][1]["asleep"] != wakes


def test_a_notification_keeps_it_awake_but_lights_no_backlight_that_is_off(start, folder):
    level = make_class(folder / "light") / "brightness"
    daemon = start("--refresh", 0, "--dimmer", level.parent)
    client = daemon.client
    client.ask([{"cmd": "notify", "text": "a", "hold": True}, {"cmd": "display", "idle": 0.01}])
    await_sleep(daemon)
    assert (level.read_text(), client.do("display")["asleep"]) == ("255\n", False)
    assert level_after(client, level, backlight=False) == 0
    client.ask([{"cmd": "display", "backlight": True}, {"cmd": "dismiss"}])
    await_sleep(daemon)
    assert (level.read_text(), client.do("display")["asleep"]) == ("0\n", True)


def test_what_is_not_wired_says_how_to_wire_it(start):
    client = start("--backend", "sim", "--bus", "spi", "--module", "st7920-128x64",
                   "--pins", "cs=1").client
    assert "buzzer=LINE" in client.error("beep")["message"]
    for field in "brightness", "idle", "idle_brightness":
        assert client.error("display", **{field: 1})["field"] == field
