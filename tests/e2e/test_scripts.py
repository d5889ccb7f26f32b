"""Right-to-left text, marks and escape sequences, on the glass of each controller."""
import random
import shutil

import pytest

from harness import ROOT

LEFT_TO_RIGHT = "\u202d"  # Overrides the direction of what follows.
SENTENCES = ["الباب مفتوح، السلام 21°", "מטבח (שָׁלוֹם) 21°", "ประตูเปิดอยู่",
             "कुल दरवाज़ा खुला है",
             "Cửa đã mở", "门开着 q\u0301", "door אב 12 גד (x)"]

each_controller = pytest.mark.parametrize("module", ["nhd-19232wg-btmi", "nhd-240128wg"])


def glass_after(client, *requests):
    assert client.ask([{"cmd": "clear"}, *requests])["ok"]
    assert client.glass() == client.model()
    return client.glass()


def write(text, row=0, **fields):
    return {"cmd": "write", "row": row, "text": text, **fields}


@each_controller
def test_rows_are_in_the_order_of_reading(start, module):
    client = start("--module", module).client
    for text in SENTENCES:
        for request in write(text), {"cmd": "print", "text": text}:
            assert glass_after(client, request).text[0] == text


@each_controller
@pytest.mark.parametrize("text, seen", [
    ("מטבח (21°)", "(21°) חבטמ"), ("سلام باب", "\ufe8f\ufe8e\ufe91 \ufee1\ufefc\ufeb3")])
def test_the_grid_is_reordered_and_joined(start, module, text, seen):
    client = start("--module", module).client
    expected = glass_after(client, write(LEFT_TO_RIGHT + seen))
    assert glass_after(client, write(text)) == expected
    assert glass_after(client, {"cmd": "print", "text": text}) == expected


def test_a_wrapped_paragraph_keeps_its_direction(client):
    wrapped = glass_after(client, {"cmd": "print", "text": "א" * 23 + "בab גד"})
    assert wrapped.text[1] == "ab גד"
    assert wrapped == glass_after(client, write(LEFT_TO_RIGHT + "ב" + "א" * 23),
                                  write(LEFT_TO_RIGHT + "דג ab", row=1))


def test_each_write_stays_in_its_own_cells(client):
    fields = glass_after(client, write("מטבח", col=0), write("21°", col=5), write("x", col=0))
    assert fields == glass_after(client, write(LEFT_TO_RIGHT + "xבטמ 21°"))


@each_controller
def test_a_mark_shares_the_cell_of_a_character_from_the_rom(start, module):
    client = start("--module", module).client
    plain, marked = (glass_after(client, write(text)) for text in ("qq!", "q\u0301q!"))
    assert {x // 8 for x, _ in plain.dots ^ marked.dots} == {0}


def test_a_vowel_sign_is_not_lost(client):
    assert glass_after(client, write("कुल")) != glass_after(client, write("कल"))


@pytest.mark.parametrize("request_with", [
    write, lambda text: {"cmd": "print", "text": text},
    lambda text: {"cmd": "text", "text": text, "w": 99, "align": "right"},
    lambda text: {"cmd": "widget", "name": "w", "type": "label", "x": 0, "y": 0, "w": 99, "h": 8,
                  "value": text}], ids=["write", "print", "text", "label"])
def test_escape_sequences_are_left_out(client, request_with):
    coloured = "\033]0;title\a\033[32mOK\033(B\033[m done\n\033[0m"
    assert glass_after(client, request_with(coloured)) == glass_after(
        client, request_with("OK done"))


@each_controller
def test_the_saved_state_brings_any_grid_back(start, folder, module):
    flags = "--module", module, "--state-dir", folder / "state"
    daemon = start(*flags)
    info = daemon.client.do("info")
    chance = random.Random(1)
    pieces = [*SENTENCES, *"  \t\r\n()1aאلاب中\u0301\u064e\u200c\u200d\u200f\u202b\u202e\u2066"]
    before = {}
    for screen in map(str, range(20)):
        for _ in range(2 * info["rows"]):
            text = "".join(chance.choices(pieces, k=chance.randrange(1, 8)))
            place = {"row": chance.randrange(info["rows"]), "col": chance.randrange(info["cols"])}
            if chance.random() < 0.3:
                daemon.client.do("print", screen=screen, text=text)
            else:
                daemon.client.do("write", screen=screen, text=text, **place,
                                 invert=chance.random() < 0.2)
        before[screen] = daemon.client.model(screen=screen)
    daemon.stop()

    client = start(*flags).client
    for screen, then in before.items():
        now = client.model(screen=screen)
        assert (now.rows, now) == (then.rows, then)


def test_a_grid_saved_in_format_1_keeps_its_cells(start, folder):
    shutil.copy(ROOT / "tests/fixtures/state-v1-right-to-left.jsonl", folder / "state.jsonl")
    client = start("--state-dir", folder).client
    restored = client.glass()
    assert restored.text == ["מטבח 21° (x)", 'الباب ٣ 4 "ok"']
    assert restored == glass_after(client, *(
        write(letter, row, col=col)
        for row, text in enumerate(restored.text) for col, letter in enumerate(text)))
