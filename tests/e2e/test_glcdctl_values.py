"""How glcdctl reads a value for each type of widget, and a layout."""
import json

import pytest
from PIL import Image

from tools import local_shell

BOX = {"x": 0, "y": 0, "w": 100, "h": 32}
ROWS = [{"name": "a", "value": "Grüße"}, {"columns": [{"name": "b", "type": "bar"}]}]

shell = pytest.fixture(local_shell)


def widgets(client, **fields):
    return {widget["name"]: widget for widget in client.do("widgets", **fields)["widgets"]}


@pytest.fixture(params=["set", "set -", "widget"])
def give(request, shell):
    """give(word) gives the widget w a value, in each of the three ways."""
    return {"set": lambda word: shell.glcdctl("set", f"w={word}"),
            "set -": lambda word: shell.glcdctl("set", "-", stdin=f"w {word}\n".encode()),
            "widget": lambda word: shell.glcdctl("widget", "w", "--value", word)}[request.param]


@pytest.mark.parametrize("kind, first, word, value", [
    ("label", "a", "[2009]", "[2009]"),
    ("label", "a", '["a"]', '["a"]'),
    ("label", "a", "null", "null"),
    ("label", "a", "@home", "@home"),
    ("bar", 1, "null", None),
    ("graph", 1, "[1, 4, 2]", 2),
    ("table", [["a"]], '[["b","c"],["d","e"]]', [["b", "c"], ["d", "e"]]),
    ("log", "a", '["b","c"]', ["b", "c"]),
    ("log", "a", "[2009]", ["a", "[2009]"]),
    ("log", "a", "null", ["a", "null"]),
])
def test_value_is_read_as_its_widget_takes_it(give, client, kind, first, word, value):
    client.do("widget", name="w", type=kind, value=first, **BOX)
    give(word)
    assert widgets(client)["w"]["value"] == value


@pytest.mark.parametrize("kind, typed, value", [
    ("bar", '"63%"', 63),
    ("graph", "'[1, 4, 2]'", 2),
    ("label", '" a b " ', " a b "),
    ("label", '""', ""),
    ("label", """'"Heroes"'""", '"Heroes"'),
    ("label", '"A" and "B"', '"A" and "B"'),
    ("label", "'Tis the season", "'Tis the season"),
    ("label", '12"', '12"'),
    ("label", '"', '"'),
])
def test_piped_value_loses_only_quotes_around_the_whole(shell, client, kind, typed, value):
    client.do("widget", name="w", type=kind, value=1, **BOX)
    shell.glcdctl("set", "-", stdin=f"w={typed}\n".encode())
    assert widgets(client)["w"]["value"] == value


def test_image_widget_takes_a_file_and_null(give, client, folder):
    Image.radial_gradient("L").save(folder / "cover.jpg")
    client.do("widget", name="w", type="image", **BOX)
    give("@cover.jpg")
    assert client.glass().dots
    give("null")
    assert not client.glass().dots


def test_missing_picture_changes_nothing(shell, client):
    client.do("widget", name="w", type="image", **BOX)
    client.do("widget", name="title", type="label", value="old", **BOX)
    assert "cannot read absent.jpg" in shell.refused("set", "title=new", "w=@absent.jpg")
    assert widgets(client)["title"]["value"] == "old"


def test_new_label_takes_a_list_as_text_and_no_value_empties_it(shell, client):
    shell.glcdctl(*"widget w --type label --x 0 --y 0 --w 90 --h 9 --value [2009]".split())
    assert widgets(client)["w"]["value"] == "[2009]"
    shell.glcdctl("widget", "w", "--no-value")
    assert widgets(client)["w"]["value"] is None


def test_null_makes_a_graphs_range_automatic(shell, client):
    client.do("widget", name="w", type="graph", value=[1, 5, 2], **BOX)
    automatic = client.glass()
    shell.glcdctl("widget", "w", "--min", "-20", "--max", "20")
    assert client.glass() != automatic
    shell.glcdctl("widget", "w", "--min", "null", "--max", "null")
    assert client.glass() == automatic


def test_test_says_why_it_cannot_be_seen(shell, client):
    client.do("display", on=False)
    result = shell.run("glcdctl", "test")
    assert result.returncode == 0 and b"warning" in result.stderr and b"off" in result.stderr
    assert b"on: no\n" in shell.glcdctl("display")


def test_box_that_leaves_the_glass_is_warned_of(shell):
    result = shell.run(*"glcdctl widget w --type bar --x 0 --y 20 --w 240 --h 9".split())
    assert result.returncode == 0 and b"leaves the glass" in result.stderr


@pytest.mark.parametrize("words, text", [
    (["--rows", json.dumps(ROWS, indent=1)], None),
    ([json.dumps(ROWS)], None),
    (["a.json"], ROWS),
    (["a.json"], {"rows": ROWS}),
    (["a.json"], [{"cmd": "layout", "rows": ROWS}]),
    ([], {"cmd": "layout", "rows": ROWS}),
])
def test_layout_comes_in_any_form(shell, client, folder, words, text):
    text = ("// A comment\r\n" + json.dumps(text, indent=1, ensure_ascii=False)).encode("utf-16")
    (folder / "a.json").write_bytes(text)
    assert shell.glcdctl("layout", "--screen", "home", *words, stdin=text) == b""
    client.do("layout", rows=ROWS)
    assert widgets(client, screen="home") == widgets(client)


def test_error_in_a_layout_names_its_file_and_item(shell, folder):
    (folder / "a.json").write_text('\n[{"name":"a"},\n {"columns":[{"type":"barr"}]}]')
    message = shell.refused("layout", "a.json")
    assert "a.json:2: " in message and "rows[1].columns[0]" in message
    assert "not both" in shell.refused("layout", "a.json", "--rows", "[]", status=2)


@pytest.mark.parametrize("flags, fields", [("--font medium", {"font": "medium", "wrap": True}),
                                           ("--no-wrap", {"font": "small", "wrap": False})])
def test_tail_shows_its_lines_in_a_log(shell, client, flags, fields):
    lines = ['["a"]', "a line that is too long for the glass to show whole"]
    shell.glcdctl("tail", *flags.split(), stdin="\n".join(lines).encode())
    client.do("layout", screen="wanted", rows=[{"type": "log", "value": lines, **fields}])
    assert widgets(client)["log"]["value"] == lines
    assert client.model(screen="main") == client.model(screen="wanted")


def test_tail_feeds_a_log_that_is_there_with_lines_of_any_length(shell, client):
    client.do("layout", rows=[{"type": "clock"}, {"name": "news", "type": "log"}])
    shell.glcdctl("tail", "--widget", "news", stdin=("a" + "é" * 600).encode())
    assert "".join(widgets(client)["news"]["value"]) == "a" + "é" * 600
    assert len(widgets(client)) == 2
