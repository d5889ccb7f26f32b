"""A long request is whole, whatever other clients do while it runs."""
import base64
import io
import random

import pytest
from PIL import Image

from harness import Picture, eventually

CIRCLES = [{"cmd": "circle", "x": 50, "y": 16, "r": 200, "color": "off", "fill": True}] * 9000


def large_image(color=0):
    file = io.BytesIO()
    Image.new("L", (3000, 3000), color).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


def names(client):
    return [each["name"] for each in client.do("screens")["screens"]]


@pytest.mark.parametrize("slow", [CIRCLES, [{"cmd": "image", "data": large_image()}]],
                         ids=["circles", "image"])
@pytest.mark.parametrize("end", ["close", "ttl", "remove"])
def test_a_batch_is_whole_when_its_screen_goes_meanwhile(daemon, client, slow, end):
    chance = random.Random(1)
    for _ in range(6):
        owner = daemon.connect()
        owner.do("screen", name="x", transient=end == "close", ttl=0.02 * (end == "ttl"))
        client.send({"cmd": "batch", "screen": "x", "commands": [
            {"cmd": "write", "row": 0, "text": "first"}, *slow,
            {"cmd": "write", "row": 1, "text": "last"}]})
        for _ in range(chance.randrange(20)):
            owner.do("ping")
        if end == "remove":
            owner.do("screen", name="x", remove=True)
        owner.close()
        assert client.reply()["ok"]
        reply = client.ask({"cmd": "snapshot", "screen": "x"})
        assert not reply["ok"] or [row.strip() for row in reply["rows"]] == ["first", "last"]
        client.ask({"cmd": "screen", "name": "x", "remove": True})


def test_a_screen_goes_after_the_batch_that_was_running_when_its_owner_left(daemon, client):
    for _ in range(5):
        owner = daemon.connect()
        owner.do("screen", name="x", transient=True)
        client.send([{"cmd": "print", "text": "elsewhere"}, *CIRCLES])
        owner.do("ping")
        owner.close()
        assert client.reply()["ok"]
        eventually(lambda: names(client) == ["main"], "the screen to go")


def test_changes_go_on_while_an_image_is_decoded_and_none_is_lost(daemon, client):
    other = daemon.connect()
    client.do("widget", name="art", type="image", x=0, y=0, w=32, h=32)
    client.send([{"cmd": "print", "text": "once"},
                 {"cmd": "set", "values": {"art": large_image(255)}}])
    for x in range(64, 192):
        other.do("pixel", x=x, y=31)
        other.do("widget", name="art", w=16 + x % 2 * 16)
    assert len(client.reply()["results"]) == 2
    picture = client.model(layer="graphics")
    assert picture.text == ["once", ""] and picture[16, 16]
    assert all(picture[x, 31] for x in range(64, 192))


def test_a_slow_scene_reaches_the_glass_and_its_snapshots_see_their_own_moment(start):
    daemon = start("--module", "nhd-240128wg")
    client, other = daemon.client, daemon.connect()
    client.do("batch", commands=[
        dict(cmd="widget", name=str(n), type="label", x=n % 16 + 64, y=n // 16, w=176, h=128,
             wrap=True, overflow="clip", value=f"{n} " * 250) for n in range(256)])
    for round_ in range(3):
        batch = [step for x in range(8) for step in (
            dict(cmd="pixel", x=x, y=round_), dict(cmd="snapshot", format="raw"))]
        client.send([*batch, dict(cmd="refresh"),
                     dict(cmd="snapshot", format="raw", source="glass")])
        for x in range(20):
            other.do("pixel", x=x, y=100 + round_)
        *pictures, glass = [Picture(each) for each in client.reply()["results"] if "data" in each]
        assert [sum(each[x, round_] for x in range(8)) for each in pictures] == [*range(1, 9)]
        assert glass[7, round_] and other.glass() == other.model()
        assert other.model()[19, 100 + round_]
