"""The LCDproc port: what its clients see and show, beside JSON clients, and its limits."""
import pytest

from harness import eventually, free_port
from launch import refused
from lcdd import Talker


class Port:
    def __init__(self, start, *flags):
        self.number = free_port()
        self.daemon = start("--lcdproc", f"127.0.0.1:{self.number}", *flags)
        self.json = self.daemon.client
        self.talkers = []

    def connect(self):
        self.talkers.append(Talker(self.number))
        return self.talkers[-1]

    def greet(self, *lines):
        talker = self.connect()
        assert talker.ask("hello").startswith("connect ")
        talker.do(*lines)
        return talker

    def show(self, *widgets):
        """A new client whose screen s has these widgets, each a type and a value."""
        return self.greet("screen_add s", *(
            line for i, (kind, value) in enumerate(widgets)
            for line in (f"widget_add s {i} {kind}", f"widget_set s {i} {value}")))

    @property
    def visible(self):
        return self.json.do("screens")["visible"]

    @property
    def names(self):
        return [screen["name"] for screen in self.json.do("screens")["screens"]]


@pytest.fixture
def open_port(start):
    ports = []

    def open_with(*flags):
        ports.append(Port(start, *flags))
        return ports[-1]

    yield open_with
    for talker in (talker for port in ports for talker in port.talkers):
        talker.close()


@pytest.fixture
def port(open_port):
    return open_port()


@pytest.fixture
def native(open_port):
    return open_port("--lcdproc-grid", "native")


def box(x, y, w, h):
    return {(i, j) for i in range(x, x + w) for j in range(y, y + h)}


@pytest.mark.parametrize("module, grid, size", [
    ("nhd-19232wg-btmi", "small", "wid 32 hgt 4 cellwid 6 cellhgt 8"),
    ("nhd-19232wg-btmi", "native", "wid 24 hgt 2 cellwid 8 cellhgt 16"),
    ("cfag14432c", "small", "wid 24 hgt 4 cellwid 6 cellhgt 8"),
    ("st7920-128x64", "small", "wid 21 hgt 8 cellwid 6 cellhgt 8"),
    ("nhd-240128wg", "small", "wid 30 hgt 8 cellwid 8 cellhgt 16"),
    ("nhd-240128wg", "native", "wid 30 hgt 16 cellwid 8 cellhgt 8"),
])
def test_hello_announces_the_grid(open_port, module, grid, size):
    talker = open_port("--module", module, "--lcdproc-grid", grid).connect()
    assert talker.ask("hello") == f"connect LCDproc 0.5.9 protocol 0.3 lcd {size}"
    assert module in talker.ask("info")


def test_a_string_looks_as_json_text_does(port):
    port.json.do("text", text="Grüße, world", x=12, y=8, screen="json")
    port.json.do("screen", name="json", priority=-100)
    port.show(("string", "3 2 {Grüße, world}"))
    assert port.json.glass() == port.json.model(screen="json")


@pytest.mark.parametrize("sent, shown", [
    ("café".encode("latin-1"), "café"), ("café".encode(), "café"), ("cafe\u0301".encode(), "café"),
    (rb"a\nb\tc", "a b c"), (b"%s%n", "%s%n"), ("日本 x".encode(), "日本 x"),
    ("Дверь ".encode() + b"\xd0", "Дверь"), ("5 °C €".encode()[:-1] + b"...", "5 °C ..."),
    ("Дверь".encode()[1:-1] + b"  ", "вер"), ("é 😀".encode()[:-1], "é"),
    ("°C à".encode("latin-1"), "°C à"), ("ß« und ä x".encode("latin-1"), "ß« und ä x"),
])
def test_text_is_utf8_or_else_latin1(native, sent, shown):
    native.show(("string", "1 1 x")).do(b"widget_set s 0 1 1 {%s}" % sent)
    assert native.json.model().text == [shown, ""]


@pytest.mark.parametrize("charset, sent, shown", [
    ("koi8-r", "Дверь".encode("koi8-r"), "Дверь"), ("KOI8-R", "Дверь".encode()[:-1], "Двер"),
    ("CP1251", "Лёд".encode("cp1251"), "Лёд"), ("CP1251", b"\xe0\x98\xe1\xe2", "а\ufffdбв"),
    ("GBK", "中文字".encode("gbk")[:-1], "中文"), ("UTF-8", b"Door \xd0", "Door"),
    ("CP1258", "đa".encode("cp1258"), "đa"),
])
def test_text_that_is_not_utf8_is_in_the_charset(start, charset, sent, shown):
    native = Port(start, "--lcdproc-grid", "native", "--lcdproc-charset", charset)
    with native.show(("string", "1 1 x")) as talker:
        talker.do(b"widget_set s 0 1 1 {%s}" % sent)
        assert native.json.model().text == [shown, ""]


@pytest.mark.parametrize("charset", ["no-such-charset", "UTF-16", "IBM500"])
def test_a_charset_that_cannot_be_spoken_is_refused(charset):
    assert "iconv -l" in refused("--check", "--lcdproc-charset", charset)


@pytest.mark.parametrize("text", ["कुल", "Now: الباب مفتوح  x", "שָׁלוֹם עולם 21"])
def test_a_string_is_laid_out_as_any_text_is(native, text):
    native.json.do("write", screen="same", row=0, text=text)
    native.show(("string", "1 1 x")).do(b"widget_set s 0 1 1 {%s}" % text.encode())
    shown = native.json.model(screen=next(n for n in native.names if n not in ("main", "same")))
    expected = native.json.model(screen="same")
    assert (shown.rows, shown) == (expected.rows, expected)


def test_half_a_wide_character_is_blank(native):
    native.show(("string", "1 1 日本"), ("string", "2 1 ab"), ("string", "24 2 日"))
    assert native.json.model().text == [" ab", ""]


def test_bars_are_as_long_as_asked_in_dots(port):
    port.show(("hbar", "2 1 23"), ("vbar", "20 4 19"), ("hbar", "31 2 5000"), ("hbar", "1 3 -4"))
    assert port.json.glass().dots == box(6, 1, 23, 5) | box(114, 13, 5, 19) | box(180, 9, 12, 5)


def test_a_pbar_fills_what_its_labels_leave(native):
    native.show(("pbar", "1 1 13 250 A BC"))
    assert native.json.model().text[0] == "A          BC"
    assert native.json.model(layer="graphics").dots == box(8, 2, 80, 10) - box(28, 3, 59, 8)


def test_big_digits_differ_and_keep_to_their_cells(port):
    talker = port.show(("num", "2 0"))
    pictures = set()
    for digit in range(11):
        talker.do(f"widget_set s 0 2 {digit}")
        dots = port.json.model().dots
        assert dots and dots <= box(6, 0, 6 if digit == 10 else 18, 32)
        pictures.add(frozenset(dots))
    assert len(pictures) == 11


def test_parked_widgets_do_not_move_big_digits(open_port):
    """Kodi keeps all its widgets, and puts those that it does not need out of sight."""
    port = open_port("--module", "nhd-240128wg")
    talker = port.show(("num", "2 8"), ("scroller", '1 1 30 1 m 1 ""'), ("hbar", "0 0 0"),
                       ("icon", "0 0 BLOCK_FILLED"), ("num", "0 0"))
    centred = port.json.model().dots
    assert centred and centred <= box(8, 32, 24, 64)
    talker.do("widget_set s 1 1 8 30 8 m 1 { }")
    assert port.json.model().dots == {(x, y - 32) for x, y in centred}


@pytest.mark.parametrize("grid", ["small", "native"])
def test_every_icon_has_a_picture_of_its_own(open_port, grid):
    port = open_port("--lcdproc-grid", grid)
    talker = port.show(("icon", "1 1 PLAY"))
    names = """BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT
        CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS STOP
        PAUSE PLAY PLAYR FF FR NEXT PREV REC""".split()
    pictures = set()
    for name in names:
        talker.do(f"widget_set s 0 1 1 {name}")
        pictures.add(port.json.model().data)
    assert len(pictures) == len(names)


def test_a_scroller_moves_within_its_cells_and_leaves_nothing(port):
    talker = port.show(("scroller", "3 2 8 2 m -1 {longer than six cells}"))
    first = port.json.model()
    eventually(lambda: port.json.model() != first, "it to move")
    assert port.json.model().dots <= box(12, 8, 36, 8)
    talker.do("widget_del s 0")
    assert not port.json.model().dots


def test_changes_show_without_a_noop(native):
    native.show(("string", "1 1 old")).ask("widget_set s 0 1 1 new")
    eventually(lambda: native.json.glass().text[0] == "new", "the change")


def test_a_blank_screen_gets_its_turn_beside_json(port):
    port.json.do("print", text="JSON")
    port.json.do("screen", name="main", duration=0.1)
    talker = port.greet("screen_add s", "screen_set s -duration 1")
    assert [talker.event() for _ in range(3)] == ["listen s", "ignore s", "listen s"]


@pytest.mark.parametrize("word, priority", [
    ("background", -10), ("info", 0), ("foreground", 10), ("alert", 20), ("input", 30),
    (1, 10), (64, 10), (65, 0), (192, 0), (193, -10),
])
def test_priorities_rank_among_those_of_json(port, word, priority):
    port.greet("screen_add s", f"screen_set s -priority {word}")
    assert port.json.do("screens")["screens"][1]["priority"] == priority


def test_a_hidden_screen_never_shows_but_keeps_its_widgets(native):
    talker = native.show(("string", "1 1 secret"))
    talker.do("screen_set s -priority hidden")
    assert native.visible == "main"
    talker.do("screen_set s -priority info")
    assert native.json.model().text[0] == "secret"
    assert talker.events == ["listen s", "ignore s", "listen s"]


def test_clients_may_use_the_same_ids(native):
    first, second = native.show(("string", "1 1 first")), native.show(("string", "1 1 second"))
    assert [native.json.model(screen=name).text[0] for name in native.names[1:]] == [
        "first", "second"]
    assert first.ask("bye") is None
    assert second.event() == "listen s"
    assert native.json.model().text[0] == "second"


def test_odd_ids_get_names_of_their_own(port):
    port.greet(*(f"screen_add {{{name}}}" for name in ["", "a b", "#2", "x" * 99, "x" * 100]),
               b"screen_add \xff")
    assert len(port.names) == 7


def test_screens_end_with_their_connection(port):
    port.show(("string", "1 1 x")).close()
    eventually(lambda: port.names == ["main"], "the screen to go")


@pytest.mark.parametrize("how", [{"cmd": "clear"}, {"cmd": "screen", "remove": True}])
def test_a_json_client_may_meddle(port, how):
    talker = port.show(("scroller", "1 1 3 1 h 1 scrolling"))
    assert port.json.ask({**how, "name" if "remove" in how else "screen": port.visible})["ok"]
    assert talker.replies("widget_del s 0") == [
        "huh? Invalid screen id" if "remove" in how else "success"]


def test_the_backlight_need_not_be_wired(port):
    port.show(("string", "1 1 x")).do("backlight off", "screen_set s -backlight flash")
    assert port.json.glass().dots


def test_screens_count_against_the_limit_of_the_scene(port):
    talker = port.greet(*(f"screen_add {i}" for i in range(63)))
    assert "64 screens, which is the limit" in talker.ask("screen_add more")
    talker.do("screen_del 0", "screen_add more")


def test_a_long_line_costs_only_itself(port):
    talker = port.greet()
    assert talker.replies("x" * 100_000, "screen_add s") == [
        "huh? The line is longer than the limit of 8192 bytes", "success"]


def test_a_last_line_needs_no_newline(port):
    talker = port.connect()
    talker.socket.sendall(b"hello\r\nnoop\0screen_add s")
    talker.socket.shutdown(1)
    assert list(iter(talker.reply, None))[1:] == ["noop complete", "success"]


@pytest.mark.parametrize("path", ["/", "/" + "x" * 20_000])
def test_a_web_page_cannot_draw(port, path):
    talker = port.connect()
    talker.send(f"POST {path} HTTP/1.1\r", "Host: localhost\r", "\r", "hello", "screen_add s")
    assert talker.reply() is None


def test_the_token_of_the_other_ports_is_not_asked_for(open_port, folder):
    (folder / "token").write_text("a secret that is long enough")
    (folder / "token").chmod(0o600)
    open_port("--token-file", folder / "token").greet("screen_add s")
