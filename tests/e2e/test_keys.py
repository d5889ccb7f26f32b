"""The key command: what keys do, and what subscribers hear of them."""
import pytest

from harness import eventually
from subscriber import Subscriber


@pytest.fixture
def heard(daemon):
    return Subscriber(daemon).events


@pytest.fixture
def three(client, heard):
    for name in "abc":
        client.do("screen", name=name, duration=3600)
        client.do("print", screen=name, text=name)
    heard()


def test_arrows_turn_through_the_screens(client, three):
    for key, shown in [("down", "b"), ("right", "c"), ("down", "a"), ("up", "c"), ("left", "b"),
                       ("enter", "b"), ("back", "b"), ("play", "b")]:
        client.do("key", key=key)
        assert client.glass() == client.model(screen=shown)


def test_a_key_is_reported_before_what_it_causes(client, three, heard):
    client.do("key", key="down", action="press")
    assert heard() == [("key", "down", "press", "a"), ("hidden", "a"), ("shown", "b")]
    client.do("key", key="down", action="hold")
    client.do("key", key="down", action="release")
    assert heard() == [("key", "down", "hold", "b"), ("key", "down", "release", "b")]


def test_a_screen_may_keep_the_keys(client, three, heard):
    client.do("screen", name="a", keys=True)
    client.do("key", key="down")
    assert heard() == [("key", "down", "press", "a"), ("key", "down", "release", "a")]


@pytest.mark.parametrize("key", ["enter", "back"])
def test_one_press_dismisses_one_notification(client, heard, key):
    client.do("notify", text="first", hold=True, priority=1)
    client.do("notify", text="second", hold=True)
    for action in "press", "hold", "release":
        client.do("key", key=key, action=action)
        assert heard() == [("key", key, action, None)]
    assert [n["text"] for n in client.do("screens")["notifications"]] == ["second"]


def test_arrows_turn_the_pages_of_a_notification(client, three):
    client.do("notify", text="\n".join("123456789"), seconds=3600)
    pages = [client.glass()]
    for key in ["down", "down", "left", "up", "up", "up"]:
        client.do("key", key=key)
        pages.append(client.glass())
    assert [pages.index(page) for page in pages] == [0, 1, 2, 2, 1, 0, 0]
    assert client.do("screens")["visible"] == "a"


def test_a_batch_that_fails_presses_nothing(client, three, heard):
    down = {"cmd": "key", "key": "down"}
    assert not client.ask([down, {"cmd": "show", "name": "none"}])["ok"]
    assert client.ask([down] * 257)["error"]["code"] == "too_large"
    assert heard() == []
    assert client.ask([down, down, {"cmd": "screens"}])["results"][2]["visible"] == "c"


def test_a_key_only_wakes_a_sleeping_backlight(client, three, heard):
    client.do("display", idle=0.5)
    eventually(lambda: client.do("display")["asleep"], "sleep")
    reply = client.ask([{"cmd": "key", "key": "down"}, {"cmd": "display"}])
    assert not reply["results"][1]["asleep"]
    assert heard() == []
    assert client.do("screens")["visible"] == "a"


def test_the_repeats_of_the_key_that_woke_it_do_nothing(client, three, heard):
    client.do("display", idle=0.5)
    eventually(lambda: client.do("display")["asleep"], "sleep")
    client.ask([{"cmd": "key", "key": "down", "action": action}
                for action in ("press", "hold", "press", "press", "release", "press")])
    assert heard() == [("key", "down", "press", "a"), ("hidden", "a"), ("shown", "b")]


def test_the_settings_are_saved(start, folder):
    light = {"brightness": 40, "idle": 3600, "idle_brightness": 5}
    first = start("--state-dir", folder)
    first.client.do("display", **light)
    first.client.do("screen", name="main", keys=True)
    first.stop()
    client = start("--state-dir", folder).client
    assert light.items() <= client.do("display").items()
    assert client.do("screens")["screens"][0]["keys"]
