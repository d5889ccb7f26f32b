"""What everyday layouts look like, on every glass and with the values that programs send."""
import pytest

from test_layout import shows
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
        return len(client.model().dots)

    assert look(short) > look(short, font="small")
    assert look(long) in [look(long, font=font) for font in ("small", "large") if
                          font == "small" or "unit" in item]
