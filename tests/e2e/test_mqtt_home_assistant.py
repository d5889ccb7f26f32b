"""Plays Home Assistant's part, by the rules of its device discovery. It does not run it."""
import io
import json
import re

import pytest
from PIL import Image

from harness import eventually

pytest_plugins = ["broker"]

CONFIG = "homeassistant/device/glcdd_hall/config"
UNLIT = ("--module", "st7920-128x64", "--bus", "serial", "--backend", "sim",
         "--pins", "sid=1,sclk=2")

# For each platform, the keys that it needs and the others that it knows.
COMMON = {"platform", "unique_id"}, {"name", "entity_category", "device_class"}
PLATFORMS = {
    "notify": ({"command_topic"}, set()),
    "text": ({"command_topic", "state_topic"}, {"min", "max", "pattern"}),
    "switch": ({"command_topic", "state_topic"}, set()),
    "light": ({"command_topic", "state_topic", "schema", "supported_color_modes"},
              {"brightness_scale", "flash", "transition"}),
    "select": ({"command_topic", "state_topic", "options"}, set()),
    "image": ({"image_topic", "content_type"}, set()),
    "button": ({"command_topic"}, {"payload_press"}),
    "binary_sensor": ({"state_topic"}, {"expire_after"}),
    "event": ({"state_topic", "event_types"}, set()),
}


def judged(topic, config):
    """The entities by platform. One unknown key outside a component would void them all."""
    assert re.fullmatch(r"[^+#]+/device/[A-Za-z0-9_-]+/config", topic)
    assert set(config) == {"device", "origin", "components", "availability_topic"}
    assert config["device"]["identifiers"] and config["origin"]["name"]
    assert set(config["device"]) <= {"identifiers", "name", "manufacturer", "model", "sw_version"}
    assert set(config["origin"]) <= {"name", "sw_version", "support_url"}
    entities = config["components"].values()
    assert len({entity["unique_id"] for entity in entities}) == len(entities)
    for entity in entities:
        needed, known = PLATFORMS[entity["platform"]]
        assert needed | COMMON[0] <= set(entity) <= needed | known | COMMON[0] | COMMON[1]
        assert entity.get("max", 0) <= 255 and entity.get("options", True)
        assert not any(re.search("[+#]", entity[key]) for key in entity if key.endswith("_topic"))
    return {entity["platform"]: entity for entity in entities}


def entities(peer):
    return judged(CONFIG, peer.json(CONFIG)[-1])


@pytest.fixture
def hall(join):
    return join("--mqtt-picture", 1).client


def test_a_late_home_assistant_finds_every_entity_and_its_state(hall, broker):
    late = broker.peer()
    late.ask({"cmd": "ping"})
    found = entities(late)
    assert set(found) == set(PLATFORMS)
    assert late.heard(late.json(CONFIG)[-1]["availability_topic"]) == [b"online"]
    assert [late.heard(found[each]["state_topic"]) for each in ("switch", "select", "binary_sensor")
            ] == [[b"ON"], [b"main"], [b"OFF"]]
    picture = eventually(lambda: late.heard(found["image"]["image_topic"]), "the picture")[0]
    assert Image.open(io.BytesIO(picture)).get_format_mimetype() == found["image"]["content_type"]


def test_notify_and_button(hall, peer):
    for platform, payload, left in ("notify", "Washing done", 1), ("button", "PRESS", 0):
        peer.publish(entities(peer)[platform]["command_topic"], payload)
        assert len(peer.ask({"cmd": "screens"})["notifications"]) == left


def test_text(hall, peer):
    text = entities(peer)["text"]
    peer.publish(text["command_topic"], "Back at 5")
    peer.await_last(text["state_topic"], b"Back at 5")
    assert hall.glass().dots
    hall.do("set", screen="text", values={"text": "é" * 300})
    peer.await_last(text["state_topic"], ("é" * text["max"]).encode())
    peer.publish(text["command_topic"], "")
    peer.await_last(text["state_topic"], b"")
    assert not hall.glass().dots


def test_switch(hall, peer):
    switch = entities(peer)["switch"]
    peer.publish(switch["command_topic"], "OFF")
    peer.await_last(switch["state_topic"], b"OFF")
    assert not hall.do("display")["on"]
    hall.do("display", on=True)
    peer.await_last(switch["state_topic"], b"ON")


def test_light(hall, peer):
    light = entities(peer)["light"]

    def await_state(state, brightness):
        wanted = {"state": state, "color_mode": "brightness", "brightness": brightness}
        eventually(lambda: peer.json(light["state_topic"])[-1] == wanted, "the light")
        display = hall.do("display")
        assert (display["backlight"], display["brightness"]) == (state == "ON", brightness)

    await_state("ON", light["brightness_scale"])
    peer.publish(light["command_topic"], {"state": "ON", "brightness": 40})
    await_state("ON", 40)
    peer.publish(light["command_topic"], {"state": "OFF", "transition": 2})
    await_state("OFF", 40)
    hall.do("display", backlight=True, brightness=7)
    await_state("ON", 7)


def test_select(hall, peer):
    for name in "one", "two":
        hall.do("screen", name=name, duration=1000)
        hall.do("print", screen=name, text=name)
    eventually(lambda: entities(peer)["select"]["options"] == ["one", "two"], "the options")
    select = entities(peer)["select"]
    peer.publish(select["command_topic"], "two")
    peer.await_last(select["state_topic"], b"two")
    assert hall.glass().text[0] == "two"
    hall.do("screen", name="two", remove=True)
    peer.await_last(select["state_topic"], b"one")

    options = []
    for topic, payload, _ in peer.messages:
        if topic == CONFIG:
            options = judged(topic, json.loads(payload))["select"]["options"]
        assert topic != select["state_topic"] or payload.decode() in options


def test_event(hall, peer, broker):
    event = entities(peer)["event"]
    for action in event["event_types"]:
        hall.do("key", key="f1", action=action)
    wanted = [{"event_type": each, "key": "f1", "screen": "main"} for each in event["event_types"]]
    eventually(lambda: peer.json(event["state_topic"]) == wanted, "the events")
    late = broker.peer()
    late.ask({"cmd": "ping"})
    assert late.heard(event["state_topic"]) == []


def test_a_fault_of_the_panel(join, peer, folder):
    join("--module", "st7920-128x64", "--bus", "spi", "--spi-device", folder / "missing")
    peer.await_last(entities(peer)["binary_sensor"]["state_topic"], b"ON")


def test_the_configuration_comes_again_when_home_assistant_does(hall, peer):
    peer.publish("homeassistant/status", "online")
    eventually(lambda: len(peer.heard(CONFIG)) == 2, "the configuration")
    assert len(set(peer.heard(CONFIG))) == 1


def test_an_entity_that_is_gone_is_deleted(join, peer):
    join().stop()
    join(*UNLIT, "--mqtt-picture", 0)
    eventually(lambda: len(peer.heard(CONFIG)) == 4, "the deletion")
    deleting = peer.json(CONFIG)[-2]["components"].values()
    assert {"platform": "light"} in deleting and {"platform": "image"} in deleting
    assert set(entities(peer)) == set(PLATFORMS) - {"light", "image"}


def test_any_name_gives_ids_of_its_own(join, peer):
    names = "a.b", "a_b", "küche 1"
    for name in names:
        join("--mqtt-discovery", "my/ha", name=name)
    ids = {judged(topic, json.loads(payload))["switch"]["unique_id"]
           for topic, payload, _ in peer.messages if topic.startswith("my/ha/")}
    assert len(ids) == len(names)
