"""Keys and menus of LCDproc clients."""
import contextlib
import os
import random
import struct

import pytest

from harness import eventually, free_port
from lcdd import KEY_CODES, KEYPAD, LCDD, LCDd, Talker


@pytest.fixture
def serve(start):
    """serve() gives a JSON client, and a function that makes LCDproc clients."""
    with contextlib.ExitStack() as talkers:
        def serve_lcdproc(*flags):
            port = free_port()
            daemon = start("--lcdproc", f"127.0.0.1:{port}",
                           *flags or ("--lcdproc-remote-keys", "yes"))
            return daemon.client, lambda *lines: greet(talkers.enter_context(Talker(port)), *lines)
        yield serve_lcdproc


def greet(talker, *lines):
    talker.ask("hello")
    talker.do("client_set -name me", *lines)
    return talker


def press(client, keys):
    for key in keys.split():
        client.do("key", key=key)


def heard(talker):
    """The keys and menu events since the last call."""
    talker.replies()
    events, talker.events = talker.events, []
    return [event.removeprefix("menuevent ") for event in events
            if event.startswith(("key ", "menuevent "))]


def shows_menu(client):
    return client.do("screens")["visible"].endswith("#menu")


MENU = [f"menu_add_item {rest}" for rest in [
    '"" a action A', '"" c checkbox C', '"" g checkbox G -allow_gray true -value gray',
    r'"" r ring R -strings "x\ty\tz" -value 4', '"" m menu M',
    "m s slider S -stepsize 40 -maxvalue 90", "m close action Close -menu_result close",
    "m w menu W -prev r", "w s2 slider S2 -prev _none_ -next s", "w c2 checkbox C2 -next g",
    "w r2 ring R2 -strings p -next _close_", "w jump action Jump -next s2 -prev m",
    '"" quit action Quit -next _quit_',
]]


def stroll(seed):
    """Keys, and now and then a command."""
    rng = random.Random(seed)
    return [rng.choice([*KEY_CODES, "enter", "enter", "down"]) if rng.random() < 0.85 else
            rng.choice(["menu_goto m", "menu_goto w", "menu_goto w", "menu_goto s",
                        'menu_set_item "" s -value 50']) for _ in range(60)]


WALKS = {
    **{f"stroll {seed}": ['menu_set_main ""', "back", *stroll(seed)] for seed in range(3)},
    "editors": ['menu_add_item "" n numeric N -value 5', 'menu_add_item "" t alpha T -value HI',
                'menu_add_item "" i ip I -value 10.0.0.1', "menu_goto n", "up", "up", "down",
                "enter", "menu_goto n", "up", "back", "menu_goto n", "enter", "menu_goto t",
                "enter", "menu_goto i", "enter", "up", "enter", "back"],
    "changes": ['menu_set_item "" a -is_hidden true', 'menu_goto ""', "enter", "menu_goto w s",
                "back", 'menu_del_item "" m', "up", "enter"],
}


@pytest.mark.skipif(not LCDD.exists(), reason="needs the lcdproc package")
@pytest.mark.parametrize("name", WALKS)
def test_events_are_lcdd_s(serve, folder, name):
    def walk(talker, press_key):
        for step in WALKS[name]:
            if step in KEY_CODES:
                press_key(step)
            else:
                talker.do(step)
            yield step, heard(talker)

    client, connect = serve()
    ours = list(walk(connect(*MENU), lambda key: press(client, key)))
    lcdd = LCDd(folder, more=KEYPAD)
    try:
        with Talker(lcdd.port) as talker:
            theirs = list(walk(greet(talker, *MENU), lcdd.press))
    finally:
        lcdd.stop()
    assert ours == theirs


def test_a_shared_key_goes_with_the_screen_and_an_exclusive_one_always(serve):
    client, connect = serve()
    first = connect("client_add_key Up Escape", "screen_add s", "screen_set s -priority alert")
    second = connect("client_add_key Up", "client_add_key -exclusively F1", "screen_add s")
    assert second.replies("client_add_key -exclusively Escape")[0].startswith("huh?")
    press(client, "up back f1 down")
    assert (heard(first), heard(second)) == (["key Up", "key Escape"], ["key F1"])
    client.do("key", key="enter", action="hold")
    first.do("screen_del s")
    press(client, "up back")
    assert (heard(first), heard(second)) == (["key Escape"], ["key Up"])


def test_the_key_command_reaches_no_client_by_default(serve):
    client, connect = serve("--lcdproc-grid", "small")
    talker = connect("client_add_key -exclusively Up", *MENU)
    press(client, "up back")
    assert heard(talker) == [] and not shows_menu(client)
    talker.do('menu_goto ""')
    before = client.glass()
    press(client, "down enter")
    assert heard(talker) == ["enter _client_menu_"] and client.glass() == before


def test_a_real_knob_needs_no_leave_and_raises_a_number_clockwise(serve, folder):
    os.mkfifo(folder / "knob")
    with open(folder / "knob", "r+b", buffering=0) as knob:
        client, connect = serve("--input-device", folder / "knob")
        talker = connect('menu_add_item "" s slider S', "menu_goto s")
        assert heard(talker) == ["enter s"]
        knob.write(struct.pack("llHHi", 0, 0, 2, 0, 1))
        assert talker.event() == "menuevent plus s 26"

        talker.do('menu_del_item "" s')
        client.do("layout", rows=[{"type": "menu", "items": [{"text": "N", "value": 5}]}])
        press(client, "enter")
        client.do("subscribe")
        knob.write(struct.pack("llHHi" * 3, 0, 0, 2, 0, 2, 0, 0, 1, 28, 1, 0, 0, 1, 28, 0))
        assert next(e for e in iter(client.reply, None) if e["event"] == "menu")["value"] == 7


def test_it_looks_as_a_menu_widget_does(serve):
    client, connect = serve()
    talker = connect(b'menu_add_item "" s slider Gr\xf6\xdfe', 'menu_add_item "" c checkbox C',
                     'menu_add_item "" h action H -is_hidden true', 'menu_goto ""')
    press(client, "enter up")
    heard(talker)
    picture = client.glass()
    talker.close()
    eventually(lambda: not shows_menu(client), "the menu to go")
    client.do("layout", rows=[{"type": "menu", "title": "me", "items": [
        {"text": "Größe", "value": 25}, {"text": "C", "on": False}]}])
    press(client, "enter up")
    assert client.glass() == picture


def test_the_main_menu_outlasts_a_client_but_not_all(serve):
    client, connect = serve()
    first, second = connect(MENU[0]), connect(MENU[1])
    press(client, "back down enter")
    heard(first)
    host = client.do("screens")["visible"]
    first.close()
    eventually(lambda: client.do("screens")["visible"] not in (host, "main"), "another host")
    press(client, "enter")
    assert heard(second) == ["enter _client_menu_", "update c on"]
    second.do('menu_del_item "" c')
    assert not shows_menu(client)


def test_a_menu_that_cannot_show_takes_no_keys(serve):
    client, connect = serve()
    talker = connect(MENU[0], 'menu_goto ""')
    client.do("screen", name=client.do("screens")["visible"], remove=True)
    press(client, "enter")
    assert heard(talker) == ["enter _client_menu_", "leave _client_menu_"]
    for n in range(63):
        client.do("screen", name=f"s{n}")
    talker.do('menu_goto ""')
    press(client, "enter")
    assert heard(talker) == ["enter _client_menu_", "leave _client_menu_"]


def test_limits(serve):
    client, connect = serve()
    talker = connect(*(f'menu_add_item "" {n} ring {"é" * 999} -strings {"x" * 999}'
                       for n in range(256)), 'menu_goto ""',
                     *(f"client_add_key k{n}" for n in range(64)))
    assert shows_menu(client)
    assert "256" in talker.ask('menu_add_item "" more action')
    assert "64" in talker.replies("client_add_key more")[0]
