"""What a reading shows is its value, correctly rounded; or that it has none; or ###."""
import decimal
import random

import pytest

from harness import eventually

FONTS = ["huge", "large", "medium", "small", "tiny"]
LARGEST = ("--module", "nhd-240128wg")
NO_VALUE = [None, "", "unavailable", "Unknown", "NONE", "null", "NaN", "n/a", " unavailable\n"]


def cropped(dots):
    left, top = min((x for x, _ in dots), default=0), min((y for _, y in dots), default=0)
    return frozenset((x - left, y - top) for x, y in dots)


def look(client, **fields):
    """The dots of one new widget, alone on the glass."""
    reply = client.ask([{"cmd": "clear"}, {"cmd": "widget", "name": "w", "x": 0, "y": 0, **fields}])
    assert reply["ok"], reply
    return client.model().dots


def written(client, text, font="small"):
    assert client.ask([{"cmd": "clear"}, {"cmd": "text", "text": text, "font": font}])["ok"]
    return cropped(client.model().dots)


class Type:
    """Sets text by itself, from the daemon's picture of each character."""

    def __init__(self, client):
        self.letters = {}
        for font in FONTS:
            for letter in "0123456789.-+e#°CkW% ":
                client.do("clear")
                advance = client.do("text", text=letter, font=font)["w"]
                self.letters[font, letter] = advance, client.model().dots

    def set(self, text, font, scale):
        dots, pen = set(), 0
        for letter in text:
            advance, ink = self.letters[font, letter]
            dots |= {((pen + x) * scale + i, y * scale + j)
                     for x, y in ink for i in range(scale) for j in range(scale)}
            pen += advance
        return cropped(dots)

    def count(self, text, font, scale):
        return sum(len(self.letters[font, letter][1]) for letter in text) * scale * scale


def roundings(spelt):
    for places in range(40):
        number = decimal.Decimal(spelt).quantize(
            decimal.Decimal(10) ** -places, decimal.ROUND_HALF_UP, decimal.Context(prec=99))
        yield f"{number + 0 if number == 0 else number:f}"


def any_number(chance):
    digits = "".join(chance.choices(chance.choice(["0123456789", "9995", "0005"]),
                                    k=chance.randrange(12)))
    return chance.choice([
        repr(chance.uniform(0, 10 ** chance.randrange(-3, 10))),
        f"{chance.randrange(10 ** chance.randrange(1, 9))}.{digits}5",
        f"{chance.choice([0, 9, 99])}.{digits}0",
        f"{chance.randrange(1, 999)}e{chance.randint(-8, 8)}"])


def test_a_reading_shows_its_value_rounded_or_hashes_and_never_a_part(start):
    client, chance, shown = start(*LARGEST).client, random.Random(7), set()
    type_ = Type(client)
    for _ in range(400):
        kind = chance.choice(["label", "label", "bar", "gauge"])
        # Below its range, a bar or a gauge adds nothing but its figures.
        spelt = (chance.choice(["", "-"]) if kind == "label" else "-") + any_number(chance)
        unit = chance.choice(["°C", " kW", "%"])
        fields = dict(type=kind, unit=unit, font=chance.choice(FONTS), w=chance.randint(12, 160),
                      h=chance.randint(6, 40))
        if kind == "gauge":
            fields.update(w=chance.randint(48, 200), h=chance.randint(28, 100))
        if kind == "label":
            fields.update(scale=chance.choice([1, 1, 2]), align=chance.choice(["left", "right"]))
        if kind != "gauge" and unit == "°C":  # Its ring is higher than a digit, and may be cut.
            fields["h"] = 64
        if chance.random() < 0.5:
            fields["decimals"] = chance.randint(0, 6)
        ground = look(client, **fields)
        dots = look(client, **fields, value=spelt)
        assert dots >= ground, (fields, spelt)
        ink = cropped(dots - ground)
        texts = [text + unit for text in roundings(spelt)][:fields.get("decimals", 99) + 1]
        texts += ["###"] + [spelt + unit] * ("decimals" not in fields)
        found = [text for text in texts for font in FONTS for scale in (1, 2)
                 if type_.count(text, font, scale) == len(ink)
                 and type_.set(text, font, scale) == ink]
        assert found, f"{fields} {spelt} {client.model()}"
        shown.add((kind, found[0] == "###"))
    assert len(shown) == 6


@pytest.mark.parametrize("fields, text, font", [
    (dict(w=46, h=16, font="medium", unit="°C", value="48.312"), "48°C", "medium"),
    (dict(w=24, h=16, font="medium", unit="°C", value="48.5"), "49°C", "small"),
    (dict(w=18, h=8, value=12345678), "###", "small"),
    (dict(w=48, h=8, font="large", value=21.5), "21.5", "small"),
    (dict(w=42, h=8, value="21.299999237"), "21.3", "small"),
    (dict(decimals=2, value="2.675"), "2.68", "small"),
    (dict(decimals=0, value=-2.5), "-3", "small"),
    (dict(decimals=1, value="-0.04"), "0.0", "small"),
    (dict(decimals=3, value=5), "5.000", "small"),
    (dict(decimals=1, unit="°C", value="21.55 °C"), "21.6°C", "small"),
    (dict(decimals=0, unit="%", value="63.4%"), "63%", "small"),
    (dict(decimals=1, unit="V", value=3.14159, overflow="clip"), "3.1V", "small"),
    (dict(unit=" W", value="off"), "off W", "small"),
    (dict(value="unavailable"), "unavailable", "small"),
    (dict(value=None), "--", "small"),
    (dict(w=42, value="Kitchen light", overflow="ellipsis"), "Kitche…", "small")])
def test_a_label_says(client, fields, text, font):
    dots = look(client, **{"type": "label", "w": 120, "h": 8, **fields})
    assert cropped(dots) == written(client, text, font)


def test_a_gauge_has_no_float_noise_and_nothing_over_its_arc(start):
    client = start(*LARGEST).client
    gauge = dict(type="gauge", w=120, h=60, font="small", min=50, unit="°C")
    arc = look(client, **gauge)
    assert cropped(look(client, **gauge, value=21.299999237) - arc) == written(client, "21.3°C")
    gauge = dict(type="gauge", w=48, h=24)
    assert look(client, **gauge, value=-12345678) > look(client, **gauge)


@pytest.mark.parametrize("kind", [
    dict(type="label", unit="%"), dict(type="bar"), dict(type="gauge"),
    dict(type="graph"), dict(type="graph", style="bars")])
def test_no_value_is_taken_in_every_spelling_and_never_looks_like_zero(client, kind):
    kind = dict(kind, w=64, h=32)
    none = look(client, **kind, value=None)
    assert none != look(client, **kind, value=0)
    for value in NO_VALUE:
        assert look(client, **kind, value=value) == none
        assert client.do("widgets")["widgets"][0]["value"] is None


def test_a_dead_sensor_does_not_hold_back_the_others_but_text_is_an_error(client):
    client.do("layout", rows=[{"name": "out", "unit": "°C"}, {"name": "hum", "type": "bar"},
                              {"name": "note"}])
    client.do("set", values={"out": "13.1", "hum": "unavailable", "note": 7})
    error = client.error("set", values={"out": 1, "hum": "damp"})
    assert (error["code"], error["field"]) == ("bad_field", "values") and "damp" in error["message"]
    assert [each["value"] for each in client.do("widgets")["widgets"]] == [13.1, None, "7"]


@pytest.mark.parametrize("fields", [
    dict(type="label"), dict(type="label", unit="W"), dict(type="gauge"), dict(type="bar"),
    dict(type="graph", unit="W")], ids=str)
def test_a_number_in_a_terminals_colours_is_a_number(client, fields):
    fields = dict(fields, w=40, h=24)
    assert (look(client, **fields, value="\x1b[32m12.3456789\x1b(B\x1b[m") ==
            look(client, **fields, value="12.3456789"))


@pytest.mark.parametrize("align", ["left", "center", "right"])
@pytest.mark.parametrize("kind", ["label", "table"])
def test_a_side_of_the_glass_cuts_no_number(start, kind, align):
    client = start(*LARGEST).client
    whole = {written(client, text, font) for font in ("small", "tiny")
             for text in ("712.68", "712.7", "713", "###")}
    fields = dict(value=712.68, align=align) if kind == "label" else dict(value=[[712.68]])
    for x in [*range(-14, 1), *range(200, 218)]:
        assert cropped(look(client, type=kind, x=x, w=40, h=8, **fields)) in whole, x


def test_a_side_of_the_glass_cuts_no_number_in_a_gauge(client):
    dots = look(client, type="gauge", x=-34, w=64, h=32, font="small", value=71.684)
    assert cropped({(x, y) for x, y in dots if x < 20 and y > 20}) == written(client, "72")


def test_bars_grow_from_zero_and_a_line_has_gaps(client):
    values = [3, 1, 0, -2, -4, -1, 0, 2]
    dots = look(client, type="graph", style="bars", border=False, w=8, h=7, value=values)
    assert dots == {(x, y) for x, value in enumerate(values)
                    for y in range(3 - max(value, 0), 3 - min(value, 0))}
    dots = look(client, type="graph", border=False, w=5, h=3, value=[1, 1, None, "n/a", 3])
    assert dots == {(0, 2), (1, 2), (4, 0)}


def test_null_makes_an_end_of_a_graph_automatic_again(client):
    graph = dict(type="graph", w=40, h=20, value=[4, 6, 5])
    automatic = look(client, **graph)
    assert look(client, **graph, min=0, max=50) != automatic
    client.do("widget", name="w", min=None, max=None)
    assert client.model().dots == automatic


@pytest.mark.parametrize("fields, value", [
    (dict(type="label"), "on"), (dict(type="bar"), 5), (dict(type="gauge"), 5),
    (dict(type="graph", unit="W"), 5), (dict(type="icon"), "home"), (dict(type="log"), "a"),
    (dict(type="table"), [["a"]]), (dict(type="image"), "UDEgMSAxIDE=")])
def test_a_value_goes_stale_and_is_not_restored(start, folder, fields, value):
    daemon = start("--state-dir", folder / "state")
    client, fields = daemon.client, dict(fields, w=64, h=32)
    fresh = look(client, **fields, value=value)
    client.do("set", values={"w": None})
    none = client.model().dots
    assert none != fresh == look(client, **fields, value=value, stale=3600)
    daemon.stop()
    client = start("--state-dir", folder / "state").client
    assert client.glass().dots == none
    look(client, **fields, value=value, stale=0.05)
    eventually(lambda: client.glass().dots == none, "the value to go stale")
    client.do("widget", name="w", stale=0)
    assert client.glass().dots == none


def test_a_caption_lies_inside_the_box_and_leaves_the_number_whole(client):
    number = written(client, "42%")
    for w, h in (64, 8), (40, 16), (44, 8):
        dots = look(client, type="label", w=w, h=h, title="CPU", icon="cpu-64-bit", unit="%",
                    min=0, max=99, value=42)
        assert all(x < w and y < h for x, y in dots)
        assert any({(x + i, y + j) for i, j in number} < dots for x in range(w) for y in range(h))


def test_an_icon_is_checked_by_name(client):
    assert look(client, type="icon", w=16, h=16, value="mdi:home") == look(
        client, type="icon", w=16, h=16, value="home") != set()
    for fields in dict(value="hoem"), dict(type="bar", icon="hoem"):
        error = client.error("widget", name="w", **fields)
        assert error["code"] == "not_found" and '"home"' in error["message"]
