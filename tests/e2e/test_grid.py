"""The text grid: print, write, cursor and glyph."""
import pytest


def box(x, y, w, h):
    return {(i, j) for i in range(x, x + w) for j in range(y, y + h)}


@pytest.mark.parametrize("lines, rows", [
    (["a"], ["a", ""]),
    (["a", "b", "c"], ["b", "c"]),
    (["a\n", "b\r\n"], ["a", "b"]),
    (["a\nb"], ["a", "b"]),
    (["a\n\n"], ["a", ""]),
    (["a", ""], ["a", ""]),
    (["a", "", "b"], ["", "b"]),
    (["x" * 24, "b"], ["x" * 24, "b"]),
    (["x" * 24 + "\nb"], ["x" * 24, "b"]),
    (["x" * 25], ["x" * 24, "x"]),
    (["x" * 23 + "中"], ["x" * 23, "中"]),
    (["a\tb\x07"], ["a       b", ""]),
    (["10%\r2"], ["20%", ""]),
    (["e\u0301"], ["é", ""]),
    ([21.50], ["21.5", ""]),
], ids=repr)
def test_print_is_like_echo_to_a_terminal(client, lines, rows):
    for line in lines:
        client.do("print", text=line)
    assert client.glass().text == rows
    assert client.glass() == client.model()


def test_print_starts_at_the_top_after_a_clear(client):
    client.ask([{"cmd": "print", "text": "a\nb\nc"}, {"cmd": "clear", "layer": "text"},
                {"cmd": "print", "text": "d"}])
    assert client.glass().text == ["d", ""]


@pytest.mark.parametrize("fields, row", [
    ({"text": "ab"}, "ab"),
    ({"text": "ab\n"}, "ab"),
    ({"text": "a\nb\tc"}, "a b c"),
    ({"text": "ab", "col": 1}, "0ab3中6"),
    ({"text": "ab", "col": 0, "width": 3}, "ab 3中6"),
    ({"text": "abcd", "col": 0, "width": 3}, "abc3中6"),
    ({"text": "ab", "col": 0, "width": 3, "align": "right"}, " ab3中6"),
    ({"text": "ab", "align": "center"}, " " * 11 + "ab"),
    ({"text": "ab", "align": "right"}, " " * 22 + "ab"),
    ({"text": "abc", "col": 22}, "0123中6" + " " * 15 + "ab"),
    ({"text": "a", "col": 4}, "0123a 6"),
    ({"text": "a", "col": 5}, "0123 a6"),
    ({"text": "文", "col": 5}, "0123 文"),
    ({"text": "a文", "col": 0, "width": 2}, "a 23中6"),
    ({"text": "文", "col": 23}, "0123中6"),
    ({"text": "", "col": 5}, "0123中6"),
], ids=str)
def test_write_changes_only_the_cells_that_it_covers(client, fields, row):
    client.do("write", row=1, text="0123中6")
    client.do("write", row=1, **fields)
    assert client.glass().text == ["", row]
    assert client.glass() == client.model()


@pytest.mark.parametrize("cmd, text", [("write", {"text": "a"}), ("cursor", {})])
@pytest.mark.parametrize("place, field", [
    ({"row": 2}, "row"), ({"row": -1}, "row"), ({"row": 300}, "row"),
    ({"row": 0, "col": 24}, "col"), ({"row": 0, "col": -1}, "col")])
def test_a_place_outside_the_grid_is_an_error(client, cmd, text, place, field):
    error = client.error(cmd, **text, **place)
    assert (error["code"], error["field"]) == ("bad_field", field)
    assert "the grid has 2 rows of 24 columns" in error["message"]


def test_invert_covers_the_padding_too(client):
    client.do("write", row=0, col=2, width=3, text="", invert=True)
    assert client.glass().dots == box(16, 0, 24, 16)


def test_the_grid_is_combined_with_the_canvas_by_xor(client):
    client.do("print", text="Hi")
    text = client.glass().dots
    client.do("rect", x=0, y=0, w=12, h=32, fill=True)
    assert client.glass().dots == text ^ box(0, 0, 12, 32)
    assert client.model(layer="graphics").dots == box(0, 0, 12, 32)


def test_one_changed_character_costs_a_few_writes(client):
    client.ask([{"cmd": "write", "row": 0, "text": "21.5 C"}, {"cmd": "sync"}])
    before = client.do("stats")["bus_writes"]
    client.ask([{"cmd": "write", "row": 0, "text": "21.6 C"}, {"cmd": "sync"}])
    assert 0 < client.do("stats")["bus_writes"] - before <= 4


@pytest.mark.parametrize("module", ["nhd-19232wg-btmi", "nhd-240128wg"])
def test_a_glyph_changes_characters_already_on_show_until_it_is_dropped(start, module):
    client = start("--module", module).client
    client.do("write", row=0, text=" A")
    original = client.glass()
    client.do("glyph", char="A", rows=["#.#", "", ".#"])
    assert client.glass().dots == {(8, 0), (10, 0), (9, 2)}
    client.do("glyph", char="A", rows=[])
    assert client.glass() == original


def test_the_glyph_of_a_wide_character_has_two_cells(client):
    client.do("glyph", char="🔋", rows=["#" * 16])
    client.do("print", text="🔋")
    assert client.glass().dots == box(0, 0, 16, 1)


@pytest.mark.parametrize("char, rows, field", [
    ("", ["#"], "char"), ("ab", ["#"], "char"), (" ", ["#"], "char"), ("\n", ["#"], "char"),
    ("a", ["#" * 9], "rows"), ("a", ["#"] * 9, "rows"), ("a", ["x"], "rows")])
def test_a_glyph_must_fit_its_cell(start, char, rows, field):
    client = start("--module", "nhd-240128wg").client
    assert client.error("glyph", char=char, rows=rows)["field"] == field


def test_the_cursor_keeps_what_a_request_leaves_out(start):
    client = start("--module", "nhd-240128wg").client
    client.do("cursor", row=2, col=3, height=2)
    assert client.glass().dots == box(24, 22, 8, 2)
    client.do("cursor", visible=False)
    assert not client.glass().dots
    client.do("cursor", col=0)
    assert client.glass().dots == box(0, 22, 8, 2)


def test_what_the_st7920_cannot_do_is_unsupported(client):
    assert client.error("cursor", height=2)["code"] == "unsupported"
    assert client.error("display", mix="and")["code"] == "unsupported"
    client.do("display", mix="xor")


def test_a_print_that_takes_many_steps_ends_as_a_short_one_does(client):
    tail = "אבג abc\nlast\tline"
    client.do("print", text="עברית and more, " * 5000 + "\n" + tail)
    client.do("print", screen="short", text=tail)
    assert client.model(screen="main") == client.model(screen="short")
