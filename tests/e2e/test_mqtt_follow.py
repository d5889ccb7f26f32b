"""Widgets that follow a topic."""
import json

import pytest

from broker import await_health
from harness import eventually

pytest_plugins = ["broker"]

READ = ("--mqtt-read", "#")
TASMOTA = '{"Time":"2026-01-01T10:00","BME280":{"Temperature":20.70},"DS18B20-1":{"PM2.5":[3,4]}}'


def follow(daemon, peer, *items):
    daemon.client.do("layout", rows=list(items))
    peer.ask({"cmd": "ping"})


def test_payloads_become_values(join, peer):
    daemon = join(*READ)
    cases = [
        ({"unit": "°C", "pointer": "/BME280/Temperature"}, TASMOTA, 20.7),
        ({"pointer": "/BME280/Temperature"}, TASMOTA, "20.70"),
        ({"type": "bar", "pointer": "/DS18B20-1/PM2.5/1"}, TASMOTA, 4),
        ({"pointer": "/a~1b~0/°"}, '{"a\\/b~": {"\\u00b0": "deep"}}', "deep"),
        ({"pointer": "/occupancy"}, '{"occupancy":true}', "true"),
        ({"type": "gauge", "pointer": "/on"}, '{"on":false}', 0),
        ({"type": "graph"}, "true", 1),
        ({"type": "bar"}, "unavailable", None),
        ({"type": "bar"}, "warm", None),
        ({"type": "bar"}, "", None),
        ({"type": "icon"}, "no-such-icon", None),
        ({}, b"\xff\xfe", None),
        ({}, "x" * (2**20 + 1), None),
        ({}, '"Living room"', "Living room"),
        ({}, "null", None),
        ({"pointer": "/BME280"}, TASMOTA, None),
        ({"type": "table", "pointer": "/t"}, '{"t":[["a",1]]}', [["a", 1]]),
        ({"pointer": "/humidity"}, TASMOTA, "5"),
        ({"pointer": "/humidity"}, "Offline", "5"),
    ]
    first = {"icon": "home", "table": [["5"]]}
    follow(daemon, peer, *({"topic": f"t/{number}", "value": first.get(item.get("type"), 5), **item}
                           for number, (item, *_) in enumerate(cases)))
    for number, (_, payload, _) in enumerate(cases):
        peer.publish(f"t/{number}", payload)
    assert peer.values() == [value for *_, value in cases]
    assert peer.errors() == []


@pytest.mark.parametrize("fields, code", [
    ({"topic": "secret"}, "unauthorized"), ({"topic": "tele/a/b/SENSOR"}, "unauthorized"),
    ({"topic": "$SYS/x/y"}, "unauthorized"), ({"topic": "tele/+/SENSOR"}, "bad_field"),
    ({"topic": "z/#"}, "bad_field"), ({"topic": "z/\n"}, "bad_field"),
    ({"topic": "z" + "/" * 210}, "bad_field"), ({"topic": "z/" + "x" * 255}, "too_large"),
    ({"topic": "z", "pointer": "a"}, "bad_field"), ({"topic": "z", "pointer": "/~2"}, "bad_field"),
    ({"topic": "z", "type": "clock"}, "bad_field")])
def test_topics_are_checked(join, fields, code):
    client = join(*(f"--mqtt-read={each}" for each in ("tele/+/SENSOR", "z/#", "+/x/y"))).client
    client.do("layout", rows=[{"name": "w", "topic": "tele/a/SENSOR"}, {"topic": "z"}])
    assert client.error("layout", rows=[fields])["code"] == code
    assert client.error("widget", name="w", **fields)["code"] == code


def test_without_a_broker_nothing_can_be_followed(client):
    assert client.do("stats")["mqtt"] == "off"
    assert client.error("layout", rows=[{"topic": "a"}])["code"] == "unsupported"


def test_a_newcomer_gets_what_is_retained_and_the_others_do_not(join, peer, broker):
    peer.publish("t", "old", retain=True)
    daemon = join(*READ)
    follow(daemon, peer, {"name": "a", "topic": "t"})
    peer.publish("t", "new")
    assert peer.values() == ["new"]
    follow(daemon, peer, {"name": "b", "topic": "t"}, {"name": "a", "topic": "t"})
    assert peer.values() == ["old", "new"]

    assert daemon.client.ask([{"cmd": "clear"}, {"cmd": "layout", "rows": [
        {"name": "b", "topic": "t"}, {"name": "a", "topic": "t"}]}])["ok"]
    eventually(lambda: peer.values() == ["old", "old"], "the replay")

    daemon.client.do("widget", name="a", topic="")
    peer.publish("t", "newer")
    assert peer.values() == ["newer", "old"]
    assert "UNSUBSCRIBE" not in broker.log
    daemon.client.do("clear")
    eventually(lambda: "Received UNSUBSCRIBE from glcdd-hall" in broker.log, "its end")


@pytest.mark.parametrize("topic", ["t", "glcdd/all/set/s/w", "glcdd/hall/set/s/w"])
def test_a_topic_that_is_given_later_brings_its_retained_value(join, peer, topic):
    peer.publish(topic, "kept", retain=True)
    daemon = join(*READ)
    follow(daemon, peer, {"value": "kept"})
    wanted = daemon.client.glass()
    daemon.client.do("layout", rows=[{"topic": topic}])
    eventually(lambda: daemon.client.glass() == wanted, "the value")


def test_a_follower_without_a_name_keeps_its_value_only_with_its_topic(join, peer):
    daemon = join(*READ)
    follow(daemon, peer, {"topic": "t", "value": "waiting"})
    peer.publish("t", "heard")
    assert peer.values() == ["heard"]
    for topic, shown in ("t", "heard"), ("u", "waiting"):
        follow(daemon, peer, {"topic": topic, "value": "waiting"})
        assert peer.values() == [shown]


def test_a_replay_adds_nothing_to_a_history_unless_it_is_news(join, peer, broker, folder, start):
    peer.publish("glcdd/hall/layout/main", {"rows": [
        {"name": "a", "type": "log"}, {"name": "b", "type": "log", "topic": "t"},
        {"type": "log", "topic": "t"}]}, retain=True)
    peer.publish("glcdd/all/set/main/a", "beaten", retain=True)
    flags = (*READ, "--state-dir", folder / "state")
    daemon = join(*flags)
    for topic in "glcdd/hall/set/main/a", "t":
        for payload in "1", "2", "2":
            peer.publish(topic, payload, retain=True)
    history = ["beaten", "1", "2", "2"], ["1", "2", "2"], ["1", "2", "2"]
    assert peer.values() == list(history)

    broker.stop()
    await_health(daemon, "the broker")
    broker.start()
    peer = broker.peer()
    peer.await_last("glcdd/hall/status", b"online")
    assert peer.values() == list(history)

    daemon.stop()
    peer.publish("t", "3", retain=True)
    peer.await_last("glcdd/hall/status", b"offline")
    start(*broker.flags, "--mqtt-name", "hall", *flags)
    peer.await_last("glcdd/hall/status", b"online")
    assert peer.values() == [history[0], [*history[1], "3"], ["3"]]


def test_a_restart_repeats_no_payload_however_it_is_spelt(join, peer, folder):
    payloads = {
        "graph": ["21.400000000000002", "\ufeff3\r\n", '"4"', "true", "unavailable", {"a": False},
                  {"a": None}],
        "log": ["a\r\nb\r\n", '"K\\u00fc"', "a\n" * 40 + "b", {"a": 1, "b": 2}, {"a": True}]}
    flags = (*READ, "--state-dir", folder / "state", "--module", "nhd-240128wg")
    daemon = join(*flags)
    follow(daemon, peer, *({"columns": [
        {"name": f"{kind}{number}", "type": kind, "topic": f"{kind}/{number}", "value": [0, 9],
         "pointer": "/a" if isinstance(payload, dict) else ""}
        for number, payload in enumerate(payloads[kind])]} for kind in payloads))
    for kind in payloads:
        for number, payload in enumerate(payloads[kind]):
            peer.publish(f"{kind}/{number}", payload, retain=True)
    assert {each["page"] for each in peer.ask({"cmd": "widgets"})["widgets"]} == {0}
    before = peer.values(), daemon.client.glass()
    daemon.stop()
    daemon = join(*flags)
    assert (peer.values(), daemon.client.glass()) == before

    daemon.stop()
    peer.publish("log/0", "c\nb", retain=True)
    join(*flags)
    assert ["0", "9", "a", "b", "c", "b"] in peer.values()


def test_a_saved_topic_no_longer_allowed_is_kept_but_not_followed(join, peer, folder, start):
    state = ("--state-dir", folder / "state")
    daemon = join(*READ, *state)
    follow(daemon, peer, {"name": "w", "topic": "t", "pointer": "/v", "value": "saved"})
    daemon.stop()
    peer.publish("t", {"v": "secret"}, retain=True)

    daemon = start(*state)
    assert 'widget "w" follows nothing' in daemon.log
    daemon.stop()
    daemon = join(*state)
    daemon.client.do("widget", name="w", title="Still editable")
    assert peer.values() == ["saved"] and daemon.log.count('widget "w" follows nothing') == 1
    daemon.stop()
    join(*READ, *state)
    assert peer.values() == ["secret"]


def test_following_its_own_topics_starts_no_loop(join, peer, folder):
    own = "status", "reply", "event", "state/screen", "print", "set/main/w0"
    (folder / "startup").write_text(json.dumps({"cmd": "layout", "rows": [
        {"name": f"w{number}", "type": "log", "topic": f"glcdd/hall/{subtopic}"}
        for number, subtopic in enumerate(own)]}))
    daemon = join(*READ, "--startup", folder / "startup")
    peer.publish("glcdd/hall/print", "once")
    peer.publish("glcdd/hall/request", "wrong")
    peer.ask({"cmd": "key", "key": "f1"})
    assert peer.values() == [["online"], None, None, None, ["once"], None]
    requests = peer.ask({"cmd": "stats"})["requests"]
    assert peer.ask({"cmd": "stats"})["requests"] == requests + 1
    assert "warning" not in daemon.log
