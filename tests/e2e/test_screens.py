"""Screens, widgets and events through sockets. tests/service has all that depends on time."""
import base64
import subprocess

import pytest

from harness import GLCDCTL, eventually
from test_grid import box

BAR = {"type": "bar", "x": 0, "y": 0, "w": 100, "h": 2, "border": False}


def names(client):
    return [screen["name"] for screen in client.do("screens")["screens"]]


def test_the_highest_priority_shows_unless_it_is_empty(client):
    client.do("print", text="home")
    client.do("screen", name="alert", priority=5)
    assert client.glass().text[0] == "home"
    client.do("print", text="fire", screen="alert")
    assert (client.glass().text[0], client.do("screens")["visible"]) == ("fire", "alert")
    assert client.model(screen="main").text[0] == "home"
    client.do("clear", screen="alert")
    assert client.glass().text[0] == "home"


def test_screens_lists_their_settings(client):
    client.do("screen", name="a", priority=-2, duration=1.5, ttl=600, transient=True)
    client.do("screen", name="a", priority=3)
    assert client.do("screens")["screens"][1] == {
        "name": "a", "priority": 3, "duration": 1.5, "ttl": 600, "transient": True,
        "expire": "remove", "hidden": False, "backlight": True, "keys": False, "empty": True,
        "widgets": 0}


def test_drawing_on_a_hidden_screen_costs_no_writes(client):
    client.ask([{"cmd": "screen", "name": "main", "priority": 1}, {"cmd": "test"}, {"cmd": "sync"}])
    before = client.do("stats")["bus_writes"]
    client.ask([{"cmd": "print", "text": "unseen", "screen": "b"}, {"cmd": "sync"}])
    assert client.do("stats")["bus_writes"] == before


def test_removing_main_starts_it_afresh(client):
    client.do("print", text="a")
    client.do("screen", name="main", remove=True)
    assert (names(client), client.glass().dots) == (["main"], set())
    assert client.error("screen", name="mian", remove=True)["code"] == "not_found"


def test_a_transient_screen_ends_with_its_connection(daemon, client):
    client.do("screen", name="mine", transient=True)
    client.do("print", text="mine", screen="mine")
    client.do("screen", name="lasting")
    daemon.connect().close()
    assert daemon.client.glass().text[0] == "mine"
    client.close()
    eventually(lambda: names(daemon.client) == ["main", "lasting"], "the screen to go")
    assert not daemon.client.glass().dots


def test_a_subscriber_hears_of_each_switch_after_its_own_reply(client):
    client.do("subscribe")
    client.do("print", text="a", screen="a")
    assert [client.reply(), client.reply()] == [{"event": "hidden", "screen": "main"},
                                                {"event": "shown", "screen": "a"}]
    client.do("screen", name="a", ttl=0.01)
    assert [client.reply() for _ in range(3)] == [{"event": "hidden", "screen": "a"},
                                                  {"event": "removed", "screen": "a"},
                                                  {"event": "shown", "screen": "main"}]


def test_a_notification_covers_the_screen(client):
    client.do("print", text="under")
    under = client.glass()
    client.do("notify", text="Hi", seconds=3600)
    assert client.glass() == client.model() != under
    assert client.model(screen="main") == under


def test_a_batch_for_one_screen_may_end_with_a_look_at_the_glass(client):
    reply = client.do("batch", screen="a", commands=[{"cmd": "print", "text": "hi"},
                                                     {"cmd": "snapshot", "source": "glass"}])
    assert reply["results"][1]["rows"][0].strip() == "hi"


def test_set_changes_all_of_its_widgets_or_none(client):
    client.do("widget", name="a", **BAR)
    client.do("widget", name="b", **{**BAR, "y": 4})
    client.do("set", values={"a": 42, "b": "7"})
    assert client.glass().dots == box(0, 0, 42, 2) | box(0, 4, 7, 2)
    assert '"b"' in client.error("set", values={"a": 1, "b": "full"})["message"]
    assert client.error("set", values={"a": 1, "c": 1})["code"] == "not_found"
    assert client.glass().dots == box(0, 0, 42, 2) | box(0, 4, 7, 2)


def test_set_says_which_screen_has_the_widget(client):
    client.do("widget", name="cpu", screen="stats", **BAR)
    assert '"stats"' in client.error("set", values={"cpu": 1})["message"]


def test_the_canvas_returns_when_a_widget_is_removed(client):
    client.do("pixel", x=5, y=1)
    client.do("widget", name="a", **BAR)
    assert not client.glass().dots
    client.do("widget", name="a", remove=True)
    assert client.glass().dots == {(5, 1)}
    assert client.error("widget", name="a", remove=True)["code"] == "not_found"


def test_image_widgets_take_files_from_set(client):
    for name, x in ("a", 0), ("b", 8):
        client.do("widget", name=name, type="image", x=x, y=0, w=2, h=1)
    client.do("set", values={"a": base64.b64encode(b"P1 2 1 1 0").decode(),
                             "b": base64.b64encode(b"P1 2 1 0 1").decode()})
    assert client.glass().dots == {(0, 0), (9, 0)}


@pytest.mark.parametrize("limit, request_, already", [
    ("screens", lambda i: {"cmd": "screen", "name": str(i)}, 1),
    ("screen_widgets", lambda i: {"cmd": "widget", "name": str(i), **BAR}, 0),
    ("glyphs", lambda i: {"cmd": "glyph", "char": chr(0xe000 + i), "rows": ["#"]}, 0),
    ("notifications", lambda i: {"cmd": "notify", "text": str(i), "seconds": 3600}, 0),
])
def test_each_limit_is_the_one_that_info_states(client, limit, request_, already):
    most = client.do("info")["limits"][limit] - already
    client.do("batch", commands=[request_(i) for i in range(most)])
    assert client.ask(request_(most))["error"]["code"] == "limit"


def test_widgets_of_all_screens_share_a_limit_on_memory(client):
    graph = {"cmd": "widget", "type": "graph", "x": 0, "y": 0, "w": 256, "h": 9, "value": [0] * 256}
    replies = (client.ask([{**graph, "name": str(i), "screen": str(screen)} for i in range(256)])
               for screen in range(63))
    error = next(reply["error"] for reply in replies if not reply["ok"])
    assert error["code"] == "limit" and "bytes" in error["message"]


def test_show_refuses_what_takes_no_turns(client):
    client.do("print", text="low")
    client.do("screen", name="empty", priority=1)
    client.do("screen", name="high", priority=1)
    client.do("print", screen="high", text="high")
    for name, words in ("main", "higher priority"), ("empty", "empty"), ("hihg", '"high"'):
        error = client.error("show", name=name)
        assert error["code"] == "not_found" and words in error["message"]
    for fields in {}, {"step": 0}, {"step": 1, "name": "high"}:
        assert client.error("show", **fields)["code"] == "bad_field"


@pytest.mark.parametrize("name", ["main", "other"])
def test_a_hidden_screen_stays_so_across_a_restart(start, folder, name):
    daemon = start("--state-dir", folder)
    daemon.client.do("widget", screen=name, name="a", value=9, **BAR)
    daemon.client.do("screen", name=name, ttl=0.01, expire="hide")
    eventually(lambda: not daemon.client.glass().dots, "the screen to hide")
    daemon.stop()
    client = start("--state-dir", folder).client
    listed = client.do("screens")["screens"][-1]
    assert (listed["expire"], listed["hidden"], client.glass().dots) == ("hide", True, set())
    assert "hidden" in client.error("show", name=name)["message"]
    client.do("screen", name=name, ttl=0)
    assert client.glass().dots == box(0, 0, 9, 2)


def test_screens_lists_notifications_in_the_order_of_showing(client):
    client.do("notify", text="later", seconds=3600, beep=True)
    client.do("notify", text="now", name="alarm", priority=2, hold=True)
    assert client.do("screens")["notifications"] == [
        {"text": "now", "name": "alarm", "priority": 2, "hold": True},
        {"text": "later", "name": None, "priority": 0, "hold": False}]
    assert client.error("dismiss", name="alarm", all=True)["code"] == "bad_field"
    client.do("dismiss", all=True)
    assert (client.do("screens")["notifications"], client.glass().dots) == ([], set())


@pytest.mark.parametrize("module", ["cfag14432c", "st7920-128x64", "nhd-240128wg"])
def test_a_notification_shows_its_icon(start, module):
    client = start("--module", module).client
    pictures = []
    for icon in "bell", "mdi:fire":
        client.do("notify", name="n", text="Hall", icon=icon, hold=True)
        pictures.append(client.glass())
    assert pictures[0] != pictures[1]
    assert client.error("notify", name="n", text="Hall", icon="belll")["code"] == "not_found"
    assert client.glass() == pictures[1]


def test_a_batch_holds_only_so_many_notifications(client):
    most = client.do("info")["limits"]["batch_notifications"]
    level = {"cmd": "notify", "name": "level", "text": "60%"}
    assert client.ask([level] * most)["ok"]
    assert client.ask([level] * (most + 1))["error"]["code"] == "too_large"


def test_display_replies_with_its_settings(client):
    settings = {"ok": True, "on": True, "backlight": True, "invert": False, "mix": "xor",
                "brightness": 100, "idle": 0, "idle_brightness": 0, "asleep": False}
    assert client.do("display") == settings
    assert client.do("display", invert=True) == {**settings, "invert": True} == client.do("display")


def test_a_display_that_is_off_says_so_even_after_a_restart(start, folder):
    daemon = start("--state-dir", folder)
    assert daemon.client.do("stats")["display"] == "on" and "switched off" not in daemon.log
    daemon.client.do("display", on=False)
    daemon.stop()
    again = start("--state-dir", folder)
    assert again.client.do("stats")["display"] == "off"
    assert "switched off" in daemon.log and "switched off" in again.log


@pytest.mark.parametrize("requests, words", [
    ([{"cmd": "display", "on": False}], "switched off"),
    ([{"cmd": "display", "mix": "and"}], "mix"),
    ([{"cmd": "notify", "text": "hi", "hold": True}], "notification"),
    ([{"cmd": "screen", "name": "b", "priority": 1}, {"cmd": "print", "screen": "b", "text": "b"}],
     '"b" has a higher priority'),
    ([{"cmd": "screen", "name": "b", "duration": 99}, {"cmd": "print", "screen": "b", "text": "b"}],
     'turn of the screen "b"')])
def test_the_test_pattern_says_why_it_cannot_be_seen(start, requests, words):
    daemon = start("--module", "nhd-240128wg")
    client = daemon.client
    assert client.do("test") == {"ok": True}
    pattern = client.glass()
    assert client.ask([{"cmd": "clear"}, *requests])["ok"]
    assert words in client.do("test")["warning"] and client.glass() != pattern
    assert words in subprocess.run([GLCDCTL, "test"], capture_output=True, text=True, check=True,
                                   env={"GLCDD_HOST": f"unix:{daemon.socket_path}"}).stderr
