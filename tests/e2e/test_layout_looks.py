"""What everyday layouts look like, on every glass and with the values that programs send."""
import pytest

from test_layout import GLASSES, boxes, shows
from test_readings import LARGEST, cropped, written


@pytest.mark.parametrize("cell, widths", [
    ("1234.56 kWh", {11: "1234.56 kWh", 10: "1234.6 kWh", 8: "1235 kWh", 7: "###", 4: "###"}),
    ("-98765.4%", {8: "-98765%", 7: "-98765%", 6: "###"}),
    ("120 minutes", {11: "120 minutes", 8: "120 min…", 4: "120…"}),
    ("5 Elm Street", {6: "5 Elm…", 4: "5 E…"})])
def test_a_table_never_cuts_the_figures_of_a_number_with_a_unit(client, cell, widths):
    for letters, shown in widths.items():
        client.do("clear")
        client.do("layout", columns=[{"type": "table", "size": 6 * letters, "value": [[cell]]}, {}])
        assert cropped(client.model().dots) == written(client, shown), letters


@pytest.mark.parametrize("rows, lines", [
    ([["Bern", "Due"], ["Chur", "12 min"]], ["Bern        Due", "Chur     12 min"]),
    ([["Hall", "unknown"], ["Loft", 5]], ["Hall    unknown", "Loft          5"]),
    ([["Kitchen", 100 / 3], ["Loft", 0.1 + 0.2]], ["Kitchen 33.3333", "Loft        0.3"]),
    ([["Super plus 98", 1.79], ["Diesel", 1.65]], ["Super plu… 1.79", "Diesel     1.65"])])
def test_neither_a_word_nor_noise_upsets_a_column_of_numbers(client, rows, lines):
    assert shows(client, lines, type="table", x=0, y=0, w=90, h=16, value=rows)


@pytest.mark.parametrize("item, short, long", [
    ({"unit": "€"}, "1,5", "1 234 567 890,12"), ({"unit": "W"}, "off", "not connected yet"),
    ({}, "10.0.0.7", "192.168.178.123:7920 192.168.178.124"),
    ({"type": "table"}, [["a"]], [["Kitchens", "Bedrooms", "Bathroom", "Basement"]])])
def test_a_font_that_the_layout_chose_gives_way_to_a_long_value(start, item, short, long):
    client = start(*LARGEST).client

    def look(value, **font):
        client.do("layout", rows=[{"name": "w", **item, **font}])
        client.do("set", values={"w": value})
        before = client.model()
        client.do("widget", name="w", invert=False)
        assert client.model() == before
        return len(before.dots)

    assert look(short) > look(short, font="small")
    assert look(long) in [look(long, font=font) for font in ("small", "large") if
                          font == "small" or "unit" in item]


def inks(client, **tree):
    """The dots within each named widget's box, counted from its corner."""
    client.do("clear")
    client.do("layout", **tree)
    return {box["name"]: {(x - box["x"], y - box["y"])
                          for x, y in client.model(page=box["page"]).dots
                          if 0 <= x - box["x"] < box["w"] and 0 <= y - box["y"] < box["h"]}
            for box in boxes(client) if box["name"]}


@pytest.mark.parametrize("glass", GLASSES)
def test_groups_that_are_alike_look_alike(start, glass):
    days = [{"rows": [{"value": "Mon"}, {"type": "icon", "value": "sunny"},
                      {"name": name, "unit": "°", "min": -20, "max": 40, "value": 12}]}
            for name in "abcd"]
    assert len(set(map(cropped, inks(start("--module", glass).client, columns=days).values()))) == 1


@pytest.mark.parametrize("glass", GLASSES)
def test_tiles_make_a_grid_whatever_their_captions_and_values(start, glass):
    client = start("--module", glass).client
    dots = inks(client, rows=[
        {"columns": [{"name": "a", "title": "In", "decimals": 0, "value": 8},
                     {"name": "b", "title": "State", "value": "8"}]},
        {"columns": [{"name": "c", "icon": "home", "decimals": 0, "value": 8},
                     {"name": "d", "title": "Wind", "unit": " km/h"}]}])
    a, b, c, d = ((box["x"], box["w"], box["h"]) for box in boxes(client))
    assert a == c and b == d

    def value(name):
        rows = {y for _, y in dots[name]}
        top = max(y for y in rows if y - 1 not in rows)
        return cropped({(x, y) for x, y in dots[name] if y >= top})

    assert value("a") == value("b") == value("c")


@pytest.mark.parametrize("glass", GLASSES)
@pytest.mark.parametrize("body", [{"unit": "W"}, {"columns": [{"title": "A", "border": True}] * 2}])
def test_a_heading_is_a_line_at_the_top(start, glass, body):
    client = start("--module", glass).client
    client.do("layout", rows=[{"value": "Heading", "invert": True}, body])
    heading, *_, last = boxes(client)
    assert heading["y"] == 0 and heading["h"] <= 17
    assert last["y"] + last["h"] == client.do("info")["height"]


@pytest.mark.parametrize("glass", GLASSES)
def test_upright_bars_stand_side_by_side(start, glass):
    client = start("--module", glass).client
    client.do("layout", columns=[{"type": "bar", "direction": "up", "title": title, "unit": "%"}
                                 for title in ("Cyan", "Pink", "Gold", "Black")])
    assert {(box["page"], box["y"]) for box in boxes(client)} == {(0, 0)}


@pytest.mark.parametrize("value", [3, -12.5, 1 / 3, None])
def test_an_icon_keeps_to_its_number_at_the_right(client, value):
    dots = inks(client, rows=[{"columns": [
        {}, {"name": "w", "icon": "home", "unit": "W", "value": value}]}, {"type": "graph"}])["w"]
    columns = sorted({x for x, _ in dots})
    assert max(right - left for left, right in zip(columns, columns[1:])) <= 8


@pytest.mark.parametrize("widget", [
    lambda n: dict(type="graph", value=[0.3, n, 0.3]),
    lambda n: dict(type="graph", value=[-300, -1000 * n]),
    lambda n: dict(type="graph", value=[0.3, n], min=0.3),
    lambda n: dict(type="menu", items=[{"text": "Gain", "value": n, "step": 0.1}])])
def test_float_noise_does_not_show(client, widget):
    assert inks(client, rows=[dict(widget(0.1 + 0.2), name="w")]) == inks(
        client, rows=[dict(widget(0.3), name="w")])


@pytest.mark.parametrize("count", range(4, 10))
def test_a_long_line_of_figures_wraps_to_use_a_large_glass(start, count):
    client = start(*LARGEST).client
    days = [{"name": f"d{n}", "title": "Mon", "unit": "°C", "value": 18} for n in range(count)]

    def height(**font):
        assert client.do("layout", columns=[{**day, **font} for day in days])["pages"] == 1
        return len({y for _, y in client.model().dots})

    assert height() > height(font="small")


@pytest.mark.parametrize("module", GLASSES)
@pytest.mark.parametrize("text", ["Die Waschmaschine ist fertig", "Washing is done. " * 4,
                                  "洗衣机已经洗完了请取出衣服"])
def test_wrapped_text_takes_a_font_in_which_all_of_it_shows(start, module, text):
    client = start("--module", module).client

    def ink(font):
        """Of all its letters, each counted where nothing can cut it."""
        def of(letter):
            client.do("text", screen="alone", text=letter, font=font, w=64, h=32)
            return len(client.model(screen="alone").dots)
        return sum(of(letter) * text.count(letter) for letter in set(text))

    client.do("layout", rows=[{"wrap": True, "value": text}])
    shown = len(client.model(screen="main").dots)
    assert shown in map(ink, ["large", "medium"] + ["small"] * text.isascii())
