"""The same scripts go to Debian's LCDd and to glcdd, which must answer and show the same."""
import itertools

import pytest

from harness import eventually, free_port
from lcdd import LCDD, LCDd, Talker

pytestmark = pytest.mark.skipif(not LCDD.exists(), reason="needs the lcdproc package")

COLS, ROWS = 20, 4
LETTERS = "abcdefghijklmnopqrstuvwxyz0123"


@pytest.fixture
def lcdd(folder):
    server = LCDd(folder, COLS, ROWS)
    yield server
    server.stop()


@pytest.fixture
def glcdd(start):
    """A daemon whose own grid is the size of LCDd's, so that a snapshot holds its text."""
    port = free_port()
    daemon = start("--controller", "t6963c", "--size", f"{COLS * 8}x{ROWS * 8}",
                   "--lcdproc", f"127.0.0.1:{port}", "--lcdproc-grid", "native")
    daemon.lcdproc_port = port
    return daemon


SETUP = "hello|client_set -name me|screen_add s|"
REPLIES = {
    "before hello": "noop|info|screen_add s|backlight on|client_set -name x|bogus|hello x|hello",
    "basics": SETUP + "HELLO|bogus x|noop x|client_set|client_set -name|client_set name x|"
    "client_set -name x y|client_set -foo x|backlight|backlight on|backlight toggle|"
    "backlight foo|backlight on x|output|output on|output 5|output x||noop\r",
    "quoting": SETUP + r'{a b}|"c d"|e\ f|{a{b}c}|"x\"y"|a"b c"d|{a"b}|"a{b"|{a\}b}|'
    r"'a b'|{}|a\qb|a}|{open|" + '"open|end\\|screen_add\tt|  screen_add   u  |screen_add {v}{w}',
    "screens": SETUP + "screen_add|screen_add s|screen_add a b|screen_add {a b}|screen_del {a b}|"
    "screen_del {a b}|screen_add {a b}|screen_del|screen_del s x|screen_set|screen_set s|"
    "screen_set z|screen_set z -name x",
    "options": SETUP + "|".join(f"screen_set s {options}" for options in [
        "name x", "-name x -wid 20 -hgt 4", "-foo 1 -name x", "-duration x", "-duration -5",
        "-timeout -1", "-timeout 0", "-heartbeat foo", "-backlight foo", "-backlight blink",
        "-cursor foo", "-cursor_x 0", "-cursor_x 21", "-cursor_y 5", "-cursor_x 20 -cursor_y 4",
        "-wid 30 -cursor_x 30",
        *(f"-priority {p}" for p in "foo 0 -1 1 300 INFO hidden alert input info".split()),
        *"-name -wid -hgt -priority -duration -timeout -heartbeat -backlight -cursor".split(),
        "-cursor_x", "-cursor_y"]),
    "adding widgets": SETUP + "widget_add|widget_add z a string|" + "|".join(
        f"widget_add s {rest}" for rest in [
            "a", "a foo", "a none", "a string", "a title", "b string -in", "b string -in z",
            "b string x", "c string x y", "d string x y z", "f frame", "g string in f",
            "h hbar -in f"])
    + "|widget_del|widget_del s z|widget_del z a|widget_del s a x|widget_del s b|widget_del s b",
    "setting widgets": SETUP + "|".join(
        f"widget_add s {kind} {kind}"
        for kind in "string title hbar vbar icon scroller frame num".split())
    + "|widget_set|widget_set z a 1|" + "|".join(f"widget_set s {rest}" for rest in [
        "z 1", "string", "string 1", "string 1 1 a b", "string x 1 a", "string -1 1 a",
        "string 0 0 a", "string 1x 1.5 a", "string 1 1 {}", "title a b", "title {}", "hbar 1 1",
        "hbar 1 1 x", "hbar 1 1 -5", "vbar 1 1 5 5", "vbar 1 4 5", "icon 1 1 foo", "icon 1 1",
        "icon x 1 PLAY", "icon 1 1 play", "scroller 1 1 9 1 h 1", "scroller 1 1 9 1 x 1 a",
        "scroller 1 1 9 1 hx x a", "scroller 1 1 x 1 h 1 a", "frame 1 1 9 1 9 1 m 1",
        "frame 1 1 9 1 9 1 h", "frame 1 1 9 1 x 1 h 1", "frame 1 1 9 1 9 1 h -1", "num 1",
        "num 1 10", "num 1 11",
        *(f"icon 1 1 {name}" for name in """
            BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT
            CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS
            STOP PAUSE PLAY PLAYR FF FR NEXT PREV REC""".split())]),
    "keys and menus": SETUP + "client_add_key|client_add_key Up Down|client_add_key -shared Left|"
    "client_add_key -exclusively Right|client_add_key -foo A|client_del_key|client_del_key Up|"
    'menu_add_item|menu_add_item "" a|menu_add_item "" a action|menu_add_item "" b foo|'
    'menu_add_item "" m menu Menu|menu_add_item m c checkbox Text -value on|menu_set_item|'
    "menu_set_item m c -value off|menu_set_main|menu_set_main m|menu_goto|menu_del_item c|"
    "menu_del_item m c",
    "claims": SETUP + "|".join(f"client_{rest}" for rest in [
        "add_key A B", "add_key A", "add_key -exclusively A", "add_key -exclusively C",
        "add_key -exclusively C", "add_key C D", "add_key -shared", "del_key C Z", "add_key C"]),
    "no menu": 'hello|menu_add_item "" a action|menu_set_item "" a -text x|menu_del_item "" a|'
    'menu_goto ""|menu_goto a|menu_set_main ""|menu_set_main a|menu_set_main _main_',
    "items": SETUP + "|".join(
        f'menu_add_item "" {kind} {kind} Text'
        for kind in "menu action checkbox ring slider numeric alpha ip".split())
    + '|menu_add_item "" ip ip|menu_add_item z b action|menu_add_item "" _client_menu_ action|'
    'menu_add_item menu n action -text N -foo|menu_del_item "" z|menu_goto z|'
    'menu_set_item z ip -text A|' + "|".join(f'menu_set_item "" {rest}' for rest in [
        "z -text A", "action x -foo -value 1 -text", "action -is_hidden x -menu_result x",
        "menu -next ip", "action -next z -prev z", "action -next ip -prev _quit_",
        "checkbox -value x -allow_gray true -value gray", "ring -strings a -value 0x10 -value {}",
        "slider -value 1x -mintext a -maxtext b -minvalue -3 -maxvalue 9 -stepsize 0",
        "numeric -stepsize 1 -minvalue 2", "ip -v6 1 -v6 true -value ::1",
        "alpha -maxlength 20 -minlength 1 -password_char * -allow_caps true -allow_noncaps x "
        "-allow_numbers false -allowed_extra . -value A", "_client_menu_ -text Me",
        "alpha -maxlength 2000"]),
}


def transcript(port, lines):
    """Each line with its replies. A word that is no command marks where they end."""
    with Talker(port) as talker:
        talker.send(*itertools.chain(*([line, "over"] for line in lines)))
        return [(line, list(iter(talker.reply, 'huh? Invalid command "over"'))) for line in lines]


@pytest.mark.parametrize("name", REPLIES)
def test_replies_are_the_same(lcdd, glcdd, name):
    lines = REPLIES[name].split("|")
    expected = [(line, [reply.replace("cellwid 5", "cellwid 8") for reply in replies])
                for line, replies in transcript(lcdd.port, lines)]
    assert transcript(glcdd.lcdproc_port, lines) == expected


def widget(name, kind, value, frame=None):
    return [f"widget_add s {name} {kind}" + (f" -in {frame}" if frame else ""),
            f"widget_set s {name} {value}"]


def rows_in(frame, count):
    return [line for row in range(1, count + 1)
            for line in widget(f"r{row}", "string", f"1 {row} row{row}", frame)]


# Each script, and how many different pictures it makes.
PICTURES = {
    "strings": (widget("a", "string", "1 1 {Hello, world}") + widget("b", "string", "18 2 clipped")
                + widget("c", "string", "2 1 { X }") + widget("d", "string", "3 9 below")
                + widget("e", "string", "0 3 nowhere") + widget("f", "string", r'2 4 "a\"b\\"'), 1),
    "deleted": (rows_in(None, 3) + ["widget_del s r2", "widget_set s r3 5 4 moved"], 1),
    "title": (widget("t", "title", "{A title}"), 1),
    "short scrollers": (widget("h", "scroller", "3 1 12 1 h 1 abcdefghij")
                        + widget("m", "scroller", "3 2 12 2 m 1 abc")
                        + widget("v", "scroller", "3 3 8 4 v 1 {ab cd efg hi}"), 1),
    "still scroller": (widget("h", "scroller", f"3 1 12 1 h 0 {LETTERS}"), 1),
    "bouncing": (widget("h", "scroller", f"3 1 12 1 h 2 {LETTERS[:13]}"), 4),
    "marquee": (widget("m", "scroller", "3 1 6 1 m 2 abcde"), 7),
    "rolling": (widget("v", "scroller", f"3 1 8 2 v 2 {LETTERS[:22]}"), 3),
    "frame": (widget("f", "frame", "3 2 12 4 10 6 v 2") + rows_in("f", 6), 4),
    "sideways frame": (widget("f", "frame", "3 2 12 4 20 6 h 2") + rows_in("f", 6), 1),
    "nested frames": (widget("f", "frame", "3 2 18 4 16 3 v 0")
                      + widget("g", "frame", "2 2 9 3 8 2 v 0", "f") + rows_in("g", 1), 1),
    "tall screen": (["screen_set s -hgt 6 -duration 12"] + rows_in(None, 6), 3),
}


@pytest.mark.parametrize("name", PICTURES)
def test_text_is_the_same(lcdd, glcdd, name):
    lines, count = PICTURES[name]
    theirs, ours = set(), set()
    with Talker(lcdd.port) as original, Talker(glcdd.lcdproc_port) as talker:
        for each in original, talker:
            each.replies("hello", "screen_add s", *lines)
        # The frame that LCDd is printing now may be from before the script ended.
        earlier = len(lcdd.frames()) + 2

        def both_have_shown_all():
            # The rules beside a title are dots here.
            theirs.update(tuple(row.replace("#", " ").rstrip() for row in frame)
                          for frame in lcdd.frames()[earlier:] if any(frame))
            ours.add(tuple(glcdd.client.model().text))
            return min(len(theirs), len(ours)) >= count

        eventually(both_have_shown_all, "every picture")
    assert ours == theirs


def test_listen_and_ignore_are_the_same(lcdd, glcdd):
    steps = [(["screen_add a"], 1), (["screen_add b", "screen_set b -priority 64"], 2),
             (["screen_set a -priority alert"], 2), (["screen_set a -priority hidden"], 2),
             (["screen_add c", "screen_set c -timeout 4 -priority input"], 4),
             (["screen_del b"], 1)]

    def events(port):
        with Talker(port) as talker:
            talker.ask("hello")
            for lines, count in steps:
                talker.replies(*lines)
                yield [talker.event() for _ in range(count)]

    assert list(events(glcdd.lcdproc_port)) == list(events(lcdd.port))
