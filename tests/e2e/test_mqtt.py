"""Commands, retained layouts and values, and what a display publishes, through mosquitto."""
import base64
import io
import itertools
import json
import signal
import subprocess

import pytest
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from PIL import Image

from harness import eventually

pytest_plugins = ["broker"]

HOME = {"rows": [{"name": "a"}, {"name": "b", "type": "bar"}, {"name": "c", "type": "log"}]}


def png(side):
    file = io.BytesIO()
    Image.new("L", (side, side), 0).save(file, "PNG")
    return file.getvalue()


def test_a_request_reaches_the_glass_and_gets_its_reply(join, peer):
    daemon = join()
    peer.publish("glcdd/hall/request", '[\n {"cmd": "print", "text": "one", "id": 1e3}\n]\n')
    peer.publish("glcdd/all/request", {"cmd": "print", "text": "two", "quiet": True})
    assert peer.ask({"cmd": "stats"})["mqtt"] == "ok"
    assert peer.heard("glcdd/hall/reply")[1:-1] == [b'{"ok":true,"results":[{"ok":true,"id":1e3}]}']
    assert daemon.client.glass().text == ["one", "two"]
    assert daemon.client.glass().dots


@pytest.mark.parametrize("payload, text", [
    ("Door open\n", "Door open"), ('{"text":"Hot","seconds":60}', "Hot"), ("[1]", "[1]"),
    ("{oops", "{oops"), ("21", "21"), ("%s ü", "%s ü"), ("GET / HTTP/1.1", "GET / HTTP/1.1"),
    ("\ufeffFrom Notepad\r\n", "From Notepad")])
def test_notify_takes_fields_or_else_text(join, peer, payload, text):
    join()
    peer.publish("glcdd/all/notify", payload)
    assert [each["text"] for each in peer.ask({"cmd": "screens"})["notifications"]] == [text]


@pytest.mark.parametrize("form", ["{}\n", "\ufeff{}\r\n"])
def test_every_topic_takes_a_file_as_an_editor_saves_it(join, peer, form):
    daemon = join()
    glasses = []
    for each in "{}", form:
        for subtopic, payload in [
                ("request", '[{"cmd":"clear"},{"cmd":"display","on":false}]'),
                ("control/display", "ON"), ("control/backlight", '{"state":"ON"}'),
                ("print", "p"), ("layout/s", json.dumps({"columns": HOME["rows"]})),
                ("set/s/a", "a"), ("set/s/b", "50"), ("set/s/c", '["x","y"]'),
                ("control/text", "t"), ("control/screen", "s"), ("notify", "n"),
                ("control/dismiss", "PRESS")]:
            peer.publish(f"glcdd/hall/{subtopic}", each.format(payload))
        assert (peer.errors(), peer.values("s")) == ([], ["a", 50, ["x", "y"]])
        daemon.client.do("screen", name="s", priority=1)
        glasses.append(daemon.client.glass())
    assert glasses[0] == glasses[1] and glasses[0].dots


def test_what_is_wrong_gets_an_error_with_its_topic_and_changes_nothing(join, peer):
    daemon = join()
    peer.publish("glcdd/hall/layout/home", HOME)
    peer.publish("glcdd/hall/set/home/b", "40")
    wrong = [
        ("request", "hello", "bad_json"), ("request", '{"cmd":', "bad_json"),
        ("request", '{"cmd":"ping"}{"cmd":"ping"}', "bad_json"),
        ("request", {"cmd": "subscribe"}, "unsupported"),
        ("notify", b"caf\xe9", "bad_field"), ("print", b"a\0b", "bad_field"),
        ("notify", "x" * 1025, "too_large"), ("notify", {"txt": "a"}, "bad_field"),
        ("print", {"cmd": "clear"}, "bad_request"), ("print", "x" * (2**20 + 1), "too_large"),
        ("layout/home", [], "bad_request"), ("layout/" + "s" * 65, HOME, "bad_request"),
        ("set/home/b", "warm", "bad_field"), ("set/home/z", "1", "not_found"),
        ("set/home/a", "x" * (2**20 + 1), "too_large"), ("set//a", "1", "bad_request"),
        ("control/display", "MAYBE", "bad_field"), ("control/volume", "1", "not_found")]
    for subtopic, payload, _ in wrong:
        peer.publish(f"glcdd/hall/{subtopic}", payload)
    assert peer.errors() == [(subtopic, code) for subtopic, _, code in wrong]
    assert peer.values("home") == [None, 40, None]
    assert daemon.client.do("screens")["notifications"] == []


def test_the_broker_withholds_a_message_far_over_the_limit(join, peer, broker):
    join()
    peer.publish("glcdd/hall/print", b"x" * 3 * 2**20)
    assert peer.errors() == []
    assert "Dropping too large outgoing PUBLISH for glcdd-hall" in broker.log
    assert peer.heard("glcdd/hall/status") == [b"online"]


def test_replayed_commands_and_their_clearing_do_nothing(join, peer):
    commands = {"request": {"cmd": "print", "text": "x"}, "print": "x", "notify": "x",
                "control/display": "OFF"}
    for subtopic, payload in commands.items():
        peer.publish(f"glcdd/hall/{subtopic}", payload, retain=True)
    daemon = join()
    for subtopic in [*commands, "layout/never", "set/never/x"]:
        peer.publish(f"glcdd/hall/{subtopic}", "", retain=True)
    assert peer.errors() == []
    assert not daemon.client.glass().dots and daemon.client.do("display")["on"]


def test_it_publishes_under_its_own_name_only_and_obeys_only_its_groups(join, peer):
    daemon = join("--mqtt-group", "north", "--mqtt-group", "hall", "--mqtt-discovery", "none")
    elsewhere = Properties(PacketTypes.PUBLISH)
    elsewhere.ResponseTopic = "boiler/set"
    peer.publish("glcdd/north/request", {"cmd": "ping"}, properties=elsewhere)
    for name in "all", "north", "hall", "hallway":
        peer.publish(f"glcdd/{name}/print", name[:4])
    peer.ask({"cmd": "ping"})
    assert daemon.client.glass().text == ["nort", "hall"]
    assert all(topic.startswith("glcdd/hall/") for topic, *_ in peer.messages)


def test_values_are_bare_lists_files_or_empty(join, peer):
    daemon = join("--module", "nhd-240128wg")
    peer.publish("glcdd/hall/layout/main", {"rows": [
        *HOME["rows"], {"name": "d", "type": "table"}, {"name": "e", "type": "image"}]})
    for widget, payload in zip("abccd", ["[ok] 5\r\n", "true", "one", "two", [["x", 1]]]):
        peer.publish(f"glcdd/hall/set/main/{widget}", payload)
    assert peer.values() == ["[ok] 5", 1, ["one", "two"], [["x", 1]], None]
    before = daemon.client.glass()
    pictures = []
    for payload in png(8), b"P1 1 1 1", "":
        peer.publish("glcdd/hall/set/main/e", payload)
        assert peer.errors() == []
        pictures.append(daemon.client.glass())
    assert pictures[-1] == before and any(picture != before for picture in pictures)
    peer.publish("glcdd/hall/layout/gone", HOME)
    peer.publish("glcdd/hall/layout/gone", "")
    assert [each["name"] for each in peer.ask({"cmd": "screens"})["screens"]] == ["main"]


def test_a_late_display_shows_what_is_retained_in_whatever_order(join, peer):
    messages = [("all/layout/s", {"rows": [{"name": "other"}]}), ("{}/layout/s", HOME),
                ("all/set/s/a", "group"), ("{}/set/s/a", "own"), ("all/set/s/b", "7")]
    for number, order in enumerate(list(itertools.permutations(messages))[::23]):
        name = f"late{number}"
        for topic, _ in messages:
            peer.publish("glcdd/" + topic.format(name), "", retain=True)
        for topic, payload in order:
            peer.publish("glcdd/" + topic.format(name), payload, retain=True)
        daemon = join(name=name)
        assert (peer.values("s", name), peer.errors(name)) == (["own", 7, None], [])
        daemon.stop()


def test_a_retained_value_waits_for_its_widget(join, peer):
    daemon = join()
    peer.publish("glcdd/all/set/home/b", "7", retain=True)
    peer.publish("glcdd/all/set/home/a", "old", retain=True)
    peer.publish("glcdd/all/layout/home", HOME)
    peer.publish("glcdd/all/set/home/a", "new")
    eventually(lambda: peer.values("home") == ["new", 7, None], "the value")
    daemon.client.do("screen", name="home", remove=True)
    peer.ask({"cmd": "ping"})
    daemon.client.do("layout", screen="home", **HOME)
    eventually(lambda: peer.values("home") == ["old", 7, None], "the values again")


def test_its_own_retained_layout_stands_until_it_is_withdrawn(join, peer):
    join("--mqtt-group", "all", "--mqtt-group", "north")
    for name in "north", "hall", "all":
        peer.publish(f"glcdd/{name}/layout/s", {"rows": [{"value": name}]}, retain=True)
    for name in "hall", "north", "all":
        eventually(lambda: peer.values("s") == [name], f"the layout of {name}")
        peer.publish(f"glcdd/{name}/layout/s", "", retain=True)
    assert peer.values("s") == []


def test_withdrawing_a_layout_leaves_the_other_screens_alone(join, peer):
    daemon = join()
    for topic in "all/layout/s", "hall/layout/s", "all/layout/changed", "all/layout/removed":
        peer.publish(f"glcdd/{topic}", {"rows": [{"value": topic}]}, retain=True)
    peer.publish("glcdd/hall/layout/changed", {"rows": [{"value": "later"}]})
    peer.publish("glcdd/hall/layout/removed", "")
    peer.ask({"cmd": "screen", "name": "changed", "priority": 1})
    before = daemon.client.glass()
    peer.publish("glcdd/hall/layout/s", "", retain=True)
    eventually(lambda: peer.values("s") == ["all/layout/s"], "the group's layout")
    assert peer.values("removed") == [] and daemon.client.glass() == before
    peer.publish("glcdd/all/layout/s", HOME, retain=True)
    assert peer.values("s") == [None] * 3


def test_events_are_those_of_subscribe(join, peer):
    client = join().connect()
    client.do("subscribe")
    peer.ask({"cmd": "batch", "commands": [{"cmd": "print", "text": "x", "screen": "s"},
                                           {"cmd": "key", "key": "f1"}]})
    events = [client.reply() for _ in range(4)]
    eventually(lambda: peer.json("glcdd/hall/event") == events, "the events")


def test_the_picture_is_paced_retained_and_ends_as_the_glass(join, peer, broker):
    daemon = join("--mqtt-picture", 1)
    join("--mqtt-picture", 0, name="shy")
    for number in range(20):
        daemon.client.do("print", text=str(number))
        daemon.client.do("sync")
    snapshot = base64.b64decode(daemon.client.do("snapshot")["data"])
    peer.await_last("glcdd/hall/picture", snapshot)
    assert len(peer.heard("glcdd/hall/picture")) <= 1 + daemon.client.do("stats")["uptime"]
    broker.peer().await_last("glcdd/hall/picture", snapshot)
    assert peer.heard("glcdd/shy/picture") == []


def test_in_a_flood_a_label_skips_to_the_newest_and_a_log_keeps_each(join, peer, broker):
    daemon = join("--mqtt-read", "flood")
    daemon.client.do("layout", rows=[{"topic": "flood", "pointer": "/n"},
                                     {"topic": "flood", "pointer": "/rare"},
                                     {"topic": "flood", "pointer": "/n", "type": "log"}])
    requests = peer.ask({"cmd": "stats"})["requests"]
    lines = [json.dumps({"n": n, "rare" if n == 700 else "other": "x" * 99}) for n in range(900)]
    daemon.process.send_signal(signal.SIGSTOP)
    subprocess.run(["mosquitto_pub", "-h", "127.0.0.1", "-p", str(broker.port), "-t", "flood",
                    "-l", "-q", "1"], input="\n".join(lines) + "\n", text=True)
    daemon.process.send_signal(signal.SIGCONT)
    assert peer.values() == ["899", "x" * 99, [str(n) for n in range(868, 900)]]
    assert 900 < peer.ask({"cmd": "stats"})["requests"] - requests < 1750


def test_a_flood_of_large_messages_waits_at_the_broker(join, peer):
    daemon = join("--client-memory", 1)
    for number in range(12):
        peer.publish("glcdd/hall/print", "word " * 200_000 + f"\n{number}")
        daemon.client.do("ping")
    assert peer.errors() == []
    assert daemon.client.glass().text[-1] == "11"


def test_it_is_dropped_like_any_client_that_holds_most_and_comes_back(join, peer):
    daemon = join("--client-memory", 1)
    other = daemon.connect_unix()
    other.send(b'{"cmd":"print","text":"' + b"x" * 600_000)

    # A message that is run at once never counts against the budget.
    def is_dropped_for_one_more():
        peer.publish("glcdd/hall/print", "x" * 1_000_000)
        return b"offline" in peer.heard("glcdd/hall/status")

    eventually(is_dropped_for_one_more, "it to be dropped")
    eventually(lambda: peer.heard("glcdd/hall/status") == [b"online", b"offline", b"online"],
               "its return")
    assert "client-memory" in daemon.log and other.ask(b'"}')["ok"]
    assert peer.ask({"cmd": "ping"})["ok"]
