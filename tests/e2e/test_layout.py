"""Layouts, and the tables and logs that go in them."""
import base64
import functools
import io
import itertools
import json
import os
import random

import pytest
from PIL import Image, ImageChops, ImageOps, features

from harness import ROOT, eventually, stopped_clock
from idle import await_sleep
from tools import Shell

GLASSES = ["cfag14432c", "nhd-19232wg-btmi", "st7920-128x64", "nhd-240128wg"]
EXAMPLES = ROOT / "clients" / "examples" / "layouts"


def picture_file(side, color):
    file = io.BytesIO()
    Image.new("L", (side, side), color).save(file, "PNG")
    return base64.b64encode(file.getvalue()).decode()


# Each kind of widget, and two values that it must tell apart. A number differs in either end.
KINDS = [
    ({}, "ab", "ac"), ({"wrap": True}, "ab", "cb"), ({"unit": "°C"}, 12345, 12346),
    ({"decimals": 2}, 123.45, 123.46), ({"decimals": 0, "unit": " kWh"}, 72345, 12345),
    ({"decimals": 1, "min": -9999999, "max": 0}, -9999998.7, -9999998.8),
    ({"font": "medium", "unit": "%"}, 12345, 12346), ({"type": "bar"}, 10, 90),
    ({"type": "bar", "unit": "%", "decimals": 1}, 99.1, 99.2),
    ({"type": "bar", "direction": "up", "unit": "%"}, 91, 92),
    ({"type": "bar", "direction": "up"}, 10, 90), ({"type": "graph"}, [1, 2], [2, 1]),
    ({"type": "graph", "unit": "W"}, [12345], [12346]), ({"type": "gauge"}, 100, 101),
    ({"type": "table"}, [["a", 1]], [["a", 2]]), ({"type": "log"}, ["a"], ["b"]),
    ({"type": "icon"}, "play", "pause"),
    ({"type": "image"}, picture_file(4, 0), picture_file(4, 255)),
    ({"type": "clock", "format": "%A %d %B %Y"}, None, None), ({"type": "clock"}, None, None)]
TITLES = ["CPU", "Living room", "温度", "A rather long title for it"]


def any_tree(chance, values, depth=0):
    """A group. values gets the two values of each widget."""
    items = []
    for _ in range(chance.randint(1, 4)):
        if depth < 3 and chance.random() < 0.3:
            item = any_tree(chance, values, depth + 1)
        else:
            kind, *pair = chance.choice(KINDS)
            item = dict(kind, name=f"w{len(values)}")
            values[item["name"]] = pair
            if kind.get("type") != "icon":
                extras = dict(title=chance.choice(TITLES), icon=chance.choice(["home", "pig"]),
                              border=True, invert=True)
                item.update({key: each for key, each in extras.items()
                             if chance.random() < (0.5 if key == "title" else 0.1)})
        item.update(chance.choice([{}, {}, {}, {"grow": chance.randint(0, 3)},
                                   {"size": chance.randint(1, 32)}]))
        items.append(item)
    return {chance.choice(["rows", "columns"]): items}


def boxes(client, **fields):
    return [{key: value for key, value in each.items() if key != "value"}
            for each in client.do("widgets", **fields)["widgets"]]


def overlap(a, b):
    return a["page"] == b["page"] and all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size]
                                          for at, size in (("x", "w"), ("y", "h")))


def inside(picture, box):
    return [picture[x, y] for y in range(box["y"], box["y"] + box["h"])
            for x in range(box["x"], box["x"] + box["w"])]


@pytest.mark.parametrize("glass", [("--module", name) for name in GLASSES] + [
    ("--controller", "t6963c", "--size", "256x128"),
    ("--controller", "t6963c", "--size", "240x64")],
    ids=lambda flags: flags[-1])
def test_any_tree_gives_each_widget_a_place_of_its_own_in_which_it_shows(start, glass):
    client = start(*glass).client
    info = client.do("info")
    for seed in range(int(os.environ.get("GLCDD_ROUNDS", 40))):
        values = {}
        tree = any_tree(random.Random(seed), values)
        client.do("clear")
        pages = client.do("layout", **tree)["pages"]
        placed = boxes(client)
        assert [box["name"] for box in placed] == list(values)
        assert {box["page"] for box in placed} == set(range(pages))
        for box in placed:
            assert 0 <= box["x"] < box["x"] + box["w"] <= info["width"], (seed, box)
            assert 0 <= box["y"] < box["y"] + box["h"] <= info["height"], (seed, box)
        assert not any(overlap(a, b) for a, b in itertools.combinations(placed, 2)), seed

        pictures = []
        for which in 0, 1:
            client.do("set", values={name: pair[which] for name, pair in values.items() if pair[0]})
            pictures.append([client.model(page=page) for page in range(pages)])
        for box in placed:
            one, other = (inside(each[box["page"]], box) for each in pictures)
            assert one != other if values[box["name"]][0] else len(set(one)) == 2, (
                f"seed {seed}: {box} {pictures[0][box['page']]}")
        client.do("layout", **tree)
        assert boxes(client) == placed, seed


def check_picture(start, name, painters):
    """A row for each painter, which draws on a daemon and returns its screen's name.

    With GLCDD_RENEW=1 it writes the picture, in which the time is always the same.
    """
    path = ROOT / "docs" / "images" / name
    sheet, left = Image.new("RGB", (758, 140 * len(painters) + 6), "white"), 6
    for module in GLASSES:
        daemon = start("--module", module, env=stopped_clock("2024-05-14 09:41:00"))
        client, ground = daemon.client, daemon.client.do("info")["look"]["off"]
        for row, paint in enumerate(painters):
            screen = paint(daemon)
            for page in range(boxes(client, screen=screen)[-1]["page"] + 1):
                data = client.do("snapshot", screen=screen, page=page)["data"]
                picture = Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
                picture = ImageOps.expand(picture, 3, ground)  # The glass goes on beyond its dots.
                sheet.paste(picture, (left, 6 + 140 * row + page * (picture.height + 4)))
        left += picture.width + 6
    if os.environ.get("GLCDD_RENEW"):
        doubled = sheet.resize((2 * sheet.width, 2 * sheet.height), Image.NEAREST)
        doubled.quantize(dither=Image.NONE).save(path, optimize=True)
    printed = Image.open(path).convert("RGB").resize(sheet.size, Image.NEAREST)
    differences = ImageChops.difference(sheet, printed).convert("L").tobytes()
    wrong = {divmod(at, sheet.width) for at, level in enumerate(differences) if level}
    # The pictures are FreeType 2.12's. Other versions differ in lone dots on the edges of icons.
    if not features.version("freetype2").startswith("2.12."):
        wrong = {(y, x) for y, x in wrong if {(y, x + 1), (y + 1, x)} & wrong}
    assert not wrong


def test_the_gallery_in_the_manual_is_what_the_examples_show(start):
    def send(name, daemon):
        text = (EXAMPLES / f"{name}.json").read_text()
        assert len(text.splitlines()) <= 15 and daemon.client.ask(text.encode())["ok"]
        return json.loads(text)["screen"]

    check_picture(start, "gallery.png", [functools.partial(send, name) for name in (
        "weather", "monitor", "now-playing", "departures", "clock-log")])


def test_the_readme_s_picture_is_what_its_first_lines_show(start, folder):
    def run(daemon):
        lines = (ROOT / "README.md").read_text().split("```")[1].removeprefix("sh")
        assert Shell(folder, daemon.socket_path).run("bash", "-ec", lines).returncode == 0
        return "home"

    check_picture(start, "layout.png", [run])


def test_the_same_layout_again_keeps_values_and_costs_no_bus_writes(start):
    client = start("--refresh", 0).client
    layout = [{"name": "g", "type": "graph", "value": 1}, {"value": "Heading"},
              {"type": "image", "value": picture_file(300, 255)}, {"type": "log", "value": "a"}]
    client.do("layout", columns=layout)
    client.do("set", values={"g": 5})
    before, writes = client.glass(), client.do("stats")["bus_writes"]
    client.do("layout", columns=layout)
    assert client.glass() == before and client.do("stats")["bus_writes"] == writes
    client.do("layout", rows=[{"name": "g", "type": "graph", "value": 9, "title": "New"}])
    assert client.do("widgets")["widgets"][0]["value"] == 5
    client.do("layout", rows=[{"name": "g", "type": "bar", "value": 9}])
    assert client.do("widgets")["widgets"][0]["value"] == 9


def test_a_still_layout_wakes_nothing(start):
    daemon = start("--refresh", 0, "--module", "nhd-240128wg")
    for name in "weather", "now-playing":
        daemon.client.ask({**json.loads((EXAMPLES / f"{name}.json").read_text()), "screen": "main"})
        daemon.client.do("sync")
        await_sleep(daemon)


def test_size_is_exact_and_grow_shares_the_rest(start):
    client = start("--module", "nhd-240128wg").client
    client.do("layout", rows=[{"type": "bar", "size": 5}, {"type": "graph", "grow": 1},
                              {"type": "graph", "grow": 3}])
    thin, one, three = (box["h"] for box in boxes(client))
    assert thin == 5 and three > 2 * one and thin + one + three == 128 - 2 * 4


def test_pages_take_turns_and_can_be_stepped_through(client):
    assert client.do("layout", rows=[{"value": f"Line {n}"} for n in range(12)])["pages"] == 3
    client.do("screen", name="main", duration=3600)
    pages = [client.model(page=page) for page in range(3)]
    for step, page in (1, 1), (1, 2), (1, 0), (-1, 2):
        client.do("show", step=step)
        assert client.glass() == pages[page]
    client.do("screen", name="main", duration=0.1)
    for page in pages:
        eventually(lambda: client.glass() == page, "the page's turn")
    assert client.error("snapshot", page=3)["field"] == "page"


def test_widget_edits_the_tree(client):
    client.do("layout", columns=[{"name": "a"}, {"name": "b", "value": "kept"}, {"name": "c"}])
    client.do("widget", name="a", remove=True)
    client.do("widget", name="c", type="bar", title="C")
    edited = boxes(client), client.model()
    client.do("layout", screen="x", columns=[{"name": "b", "value": "kept"},
                                             {"name": "c", "type": "bar", "title": "C"}])
    assert edited == (boxes(client, screen="x"), client.model(screen="x"))
    for key in "xywh":
        error = client.error("widget", name="b", **{key: 1})
        assert (error["code"], error["field"]) == ("bad_field", key)


def test_a_box_that_leaves_the_glass_is_said_to_be_clipped(client):
    assert "clipped" not in client.do("widget", name="a", type="bar", x=0, y=0, w=192, h=32)
    for box in dict(x=1), dict(x=0, y=-1), dict(y=40):
        assert client.do("widget", name="a", **box)["clipped"] is True


def test_a_saved_layout_is_laid_out_anew_for_another_glass(start, folder):
    tree = dict(rows=[{"columns": [{"name": "g", "type": "graph", "value": [1, None], "unit": "W"},
                                   {"name": "t", "type": "table", "value": [["a", 1.50]]}]},
                      {"type": "image", "value": picture_file(9, 255)}, {"value": 12.5}])
    daemon = start("--state-dir", folder / "state", "--module", "nhd-240128wg")
    daemon.client.do("layout", **tree)
    daemon.client.do("layout", screen="tall", rows=[{"name": "x", "size": 100}])
    daemon.stop()
    client = start("--state-dir", folder / "state").client
    client.do("layout", screen="new", **tree)
    assert client.do("widgets") == client.do("widgets", screen="new")
    assert client.model(screen="main", page=0) == client.model(screen="new")
    assert boxes(client, screen="tall")[0]["h"] == 32


@pytest.mark.parametrize("item, code, field", [
    ({"titel": "x"}, "bad_field", "titel"), ({"x": 0}, "bad_field", "x"),
    ({"type": "bar", "wrap": True}, "bad_field", "wrap"), ({"size": 193}, "bad_field", "size"),
    ({"type": "bar", "value": "full"}, "bad_field", "value"), ({"name": "a"}, "bad_field", "name"),
    ({"font": "nice"}, "not_found", "font"), ({"icon": "hoem"}, "not_found", "icon"),
    ({"font": "huge", "scale": 2}, "bad_field", "font"), ({"remove": True}, "bad_field", "remove"),
    ({"rows": [], "title": "x"}, "bad_field", "title"), ({"rows": 1}, "bad_field", "rows"),
    ({"rows": [], "columns": []}, "bad_field", "columns"), ("label", "bad_field", ""),
    ({"type": "image", "value": "AAAA"}, "bad_field", "data"),
    ({"type": "table", "value": "text"}, "bad_field", "value"),
    ({"type": "table", "value": [[0] * 9]}, "too_large", "value"),
    ({"type": "table", "value": [[]] * 65}, "too_large", "value"),
    ({"type": "table", "value": [["x" * 4097]]}, "too_large", "value"),
    ({"type": "log", "value": [["x"]]}, "bad_field", "value")])
def test_an_error_names_the_item_and_changes_nothing(client, item, code, field):
    client.do("layout", rows=[{"name": "old", "value": "old"}])
    before = client.do("widgets")
    error = client.error("layout", rows=[{"name": "a"}, {"columns": [item, {}]}])
    assert (error["code"], error["field"]) == (code, f"rows[1].columns[0].{field}".rstrip("."))
    assert error["message"].startswith("rows[1].columns[0]: ") and client.do("widgets") == before


def test_items_and_pages_have_limits(client):
    assert client.error("layout")["code"] == "bad_field"
    assert "items" in client.error("layout", rows=[{"rows": [{}] * 200}] * 3)["message"]
    assert "257 widgets" in client.error("layout", rows=[{}] * 257)["message"]
    assert client.do("layout", rows=[{"columns": [{}]}] * 256)["pages"] == 64
    assert "pages" in client.error("layout", rows=[{"size": 32}] * 129)["message"]
    error = client.ask([{"cmd": "layout", "rows": [{}] * 256}] * 9)["error"]
    assert (error["code"], error["index"]) == ("too_large", 8)
    assert client.do("layout", rows=[])["pages"] == 1 and not boxes(client)


def shows(client, lines, **widget):
    """Whether the widget looks as these lines of text do."""
    client.do("widget", name="w", **widget)
    client.do("clear", screen="text")
    client.do("text", screen="text", text="\n".join(lines))
    return client.model(screen="main") == client.model(screen="text")


def test_a_table_fits_its_columns_and_shows_its_rows_in_turns(client):
    box = dict(type="table", x=0, y=0, w=90, h=16)
    assert shows(client, ["a Bern        5", "b Chur     12.5"], **box,
                 value=[["a", "Bern", 5], ["b", "Chur", 12.5]])
    assert shows(client, ["a Interl… 12345", "b Chur       --"],
                 value=[["a", "Interlaken", 12345], ["b", "Chur", None]])
    assert shows(client, ["a", "b"], value=[["a"], ["b"], ["c"], ["d"]])
    eventually(lambda: shows(client, ["c", "d"], value=[["a"], ["b"], ["c"], ["d"]]), "their turn")
    assert client.do("widgets")["widgets"][0]["value"] == [["a"], ["b"], ["c"], ["d"]]


def test_a_log_adds_lines_at_the_bottom(client):
    assert shows(client, ["one"], type="log", x=0, y=0, w=48, h=24, value="one\n")
    assert shows(client, ["2", "three", "and four"], value="2\r\nthree and four")
    assert shows(client, ["one", "2", "three a…"], wrap=False)
    assert shows(client, ["37", "38", "39"], value=list(range(40)))
    assert client.do("widgets")["widgets"][0]["value"] == [str(n) for n in range(8, 40)]


def test_a_table_loses_decimals_before_it_loses_a_number(client):
    assert shows(client, ["3 1234567 5 %"], type="table", x=0, y=0, w=78, h=8,
                 value=[[3.14159265, 1234567, "5 %"]])


@pytest.mark.parametrize("kind, value", [("label", "温度"), ("log", ["温度"]), ("table", [["温度"]])])
def test_a_value_in_another_script_gets_a_font_that_has_it(client, kind, value):
    def inked(**font):
        client.do("layout", columns=[{"name": "w", "type": kind, **font}, {}, {"size": 20}])
        client.do("set", values={"w": value})
        return len(client.model().dots)

    assert inked() == inked(font="medium") != inked(font="small")


def test_a_saved_layout_outlives_a_font_that_it_names(start, folder):
    state = "--state-dir", folder / "state"
    own = "--font", "own=/usr/share/fonts/X11/misc/6x13.pcf.gz"
    daemon = start(*state, *own)
    daemon.client.do("layout", rows=[{"name": "a", "font": "own", "value": "old"}, {"value": "b"}])
    daemon.stop()
    daemon = start(*state)
    assert [each["value"] for each in daemon.client.do("widgets")["widgets"]] == ["old", "b"]
    assert '"own", which is gone' in daemon.log
    daemon.client.do("widget", name="a", value="new", invert=True)
    assert daemon.client.error("layout", rows=[{"name": "a", "font": "own"}])["code"] == "not_found"
    stand_in = daemon.client.model()
    daemon.stop()
    assert start(*state, *own).client.model() != stand_in


def test_a_layout_is_restored_though_it_has_come_to_hold_more_values_than_a_request(start, folder):
    daemon = start("--state-dir", folder / "state")
    daemon.client.do("layout", rows=[{"type": "log", "value": "a\n" * 32, "size": 8}] * 256)
    before = daemon.client.do("widgets")
    daemon.stop()
    assert start("--state-dir", folder / "state").client.do("widgets") == before
