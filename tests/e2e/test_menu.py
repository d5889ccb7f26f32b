"""The menu widget, and glcdctl menu."""
import subprocess

import pytest

from harness import PATIENCE_S, eventually
from tools import local_shell

BOX = dict(x=0, y=0, w=144, h=32)
ITEMS = [
    "Play",
    {"text": "Shuffle", "id": "mix", "on": False},
    {"text": "Target", "value": 0.1, "min": 0, "max": 0.45, "step": 0.1},
    {"text": "Source", "choices": ["Radio", "USB", "Line"], "value": "USB"},
    {"text": "System", "items": ["Restart", {"text": "Empty", "items": []}]},
]


def press(client, keys):
    """Presses the keys, and gives what the menu reported."""
    client.do("subscribe")
    client.send([{"cmd": "key", "key": key} for key in keys.split()])
    assert client.reply()["ok"]
    client.send({"cmd": "ping"})
    return [tuple(event.values())[3:] for event in iter(client.reply, {"ok": True})
            if event["event"] == "menu"]


@pytest.fixture(params=["box", "layout", "unnamed"])
def show(request):
    def show_menu(client, items):
        if request.param == "box":
            client.do("widget", name="m", type="menu", items=items, **BOX)
        else:
            name = {"name": "m"} if request.param == "layout" else {}
            client.do("layout", columns=[{"type": "menu", "items": items, **name}, {"value": "x"}])
    return show_menu


@pytest.mark.parametrize("keys, events", [
    ("up enter back", [("Play",), (None,)]),
    ("down enter enter", [("mix", True), ("mix", False)]),
    ("down down enter up right enter", [("Target", 0.3)]),
    ("down down enter up up up up up enter enter left enter", [("Target", 0.45), ("Target", 0.35)]),
    ("down down enter down down enter", [("Target", 0)]),
    ("down down enter up back enter enter", [("Target", 0.1)]),
    ("down down down enter down down enter enter up up up enter",
     [("Source", "Line"), ("Source", "Radio")]),
    ("down " * 9 + "enter enter down enter down enter back back back", [("Restart",), (None,)]),
])
def test_keys_choose(client, keys, events):
    client.do("widget", name="m", type="menu", items=ITEMS, **BOX)
    assert press(client, keys) == events


def test_enter_acts_on_its_release_and_a_hold_is_back(daemon, client):
    client.do("widget", screen="s", name="m", type="menu", items=ITEMS, **BOX)
    subscriber = daemon.connect()
    subscriber.do("subscribe")
    for action in "press", "release", "press", "hold", "release":
        client.do("key", key="enter", action=action)
    events = [subscriber.reply() for _ in range(7)]
    assert [event.get("action") for event in events] == [
        "press", "release", None, "press", "hold", None, "release"]
    assert events[2] == {"event": "menu", "screen": "s", "widget": "m", "item": "Play"}
    assert events[5]["item"] is None
    assert client.do("widgets", screen="s")["widgets"][0]["value"] is None


def test_every_step_shows_on_the_glass(client, show):
    show(client, [f"Item {n}" for n in range(9)] + ITEMS[1:])
    pictures = [client.glass().data]
    for key in ("down " * 9 + "enter down enter up enter down down enter").split():
        client.do("key", key=key)
        pictures.append(client.glass().data)
    assert len(set(pictures)) == len(pictures)


def test_a_menu_sent_again_keeps_its_place(client, show):
    show(client, ITEMS)
    press(client, "down down enter up")
    before = client.glass()
    show(client, ITEMS)
    assert client.glass() == before
    show(client, ["New", *ITEMS])
    assert press(client, "enter down down enter") == [("Target", 0.2)]
    show(client, ["Other", {"text": "System", "on": True}])
    assert press(client, "enter") == [("System", False)]
    show(client, ["A", "B"])
    assert press(client, "enter") == [("A",)]


def test_values_are_saved(start, folder, show):
    first = start("--state-dir", folder)
    show(first.client, ITEMS)
    press(first.client, "down enter down enter up enter down enter up enter")
    first.stop()
    assert press(start("--state-dir", folder).client, "down enter down enter enter down enter enter"
                 ) == [("mix", False), ("Target", 0.2), ("Source", "Radio")]


def test_only_the_menu_on_show_takes_keys(client):
    for name in "ab":
        client.do("screen", name=name, duration=3600)
        client.do("widget", screen=name, name="m", type="menu", items=[name, name * 2], **BOX)
    assert press(client, "down enter right enter") == [("aa",), ("b",)]
    client.do("screen", name="b", keys=True)
    assert press(client, "enter back") == []


def nested(depth):
    return [{"text": "x", "items": nested(depth - 1)}] if depth > 1 else ["x"]


@pytest.mark.parametrize("items, code, field", [
    ("Play", "bad_field", "items"),
    ([None], "bad_field", "items[0]"),
    ([{"id": "a"}], "bad_field", "items[0].text"),
    ([{"text": "a", "onn": True}], "bad_field", "items[0].onn"),
    ([{"text": "a", "on": True, "value": 1}], "bad_field", "items[0]"),
    (["a", {"text": "a", "items": [{"text": "b", "value": 101}]}], "bad_field",
     "items[1].items[0].value"),
    ([{"text": "a", "value": "high"}], "bad_field", "items[0].value"),
    ([{"text": "a", "min": 2, "max": 1}], "bad_field", "items[0].min"),
    ([{"text": "a", "step": 0}], "bad_field", "items[0].step"),
    ([{"text": "a", "choices": []}], "bad_field", "items[0].choices"),
    ([{"text": "a", "choices": ["b"], "value": "c"}], "bad_field", "items[0].value"),
    ([{"text": "a", "choices": ["b" * 257]}], "too_large", "items[0].choices"),
    (["a" * 257], "too_large", "items[0].text"),
    ([{"text": "a", "choices": ["b"] * 256}] * 2, "too_large", "items"),
    (nested(7), "too_large", "items[0]." * 6 + "items"),
])
def test_a_bad_item_is_named(client, items, code, field):
    error = client.error("widget", name="m", type="menu", items=items, **BOX)
    assert (error["code"], error["field"]) == (code, field)


def test_the_deepest_and_largest_menu_works_and_is_saved(start, folder):
    first = start("--state-dir", folder)
    first.client.do("layout", rows=[{"name": "m", "type": "menu"}])
    first.client.do("widget", name="m", items=nested(6) + [
        {"text": "t", "id": "i", "value": 1, "min": 0, "max": 2, "step": 1}] * 506)
    first.stop()
    assert press(start("--state-dir", folder).client, "enter " * 6) == [("x",)]


@pytest.mark.parametrize("keys, status, output", [
    ("down enter", 0, "Größe 2\n"), ("down back", 1, "")])
def test_glcdctl_prints_the_choice(folder, daemon, client, keys, status, output):
    client.do("screen", name="high", priority=5000)
    client.do("print", screen="high", text="busy")
    with local_shell(folder, daemon).background(
            "glcdctl", "menu", "--title", "Pick", "One", "Größe 2", stdout=subprocess.PIPE) as ask:
        eventually(lambda: client.do("screens")["visible"] != "high", "the menu")
        for key in keys.split():
            client.do("key", key=key)
        assert (ask.communicate(timeout=PATIENCE_S)[0].decode(), ask.returncode) == (output, status)
    assert [screen["name"] for screen in client.do("screens")["screens"]] == ["main", "high"]


def test_glcdctl_does_not_wait_for_a_menu_that_is_not_there(folder, daemon, client):
    shell = local_shell(folder, daemon)
    assert "ITEM" in shell.refused("menu", status=2)
    assert "256" in shell.refused("menu", "x" * 257)
    with shell.background("glcdctl", "menu", "a", stderr=subprocess.DEVNULL) as ask:
        eventually(lambda: client.do("screens")["visible"] != "main", "the menu")
        client.do("screen", name=client.do("screens")["visible"], remove=True)
        assert ask.wait(PATIENCE_S) == 1
