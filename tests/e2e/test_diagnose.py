"""glcdd --diagnose: by itself where it can read, and through a pseudo-terminal where it cannot."""
import os
import pty
import re
import select
import signal
import subprocess

import pytest

from board import Board, Wiring
from harness import GLCDD, PATIENCE_S, clean_environment
from launch import refused

DATA = ",".join(f"d{n}={20 + n}" for n in range(8))
ST7920 = Wiring("nhd-19232wg-btmi", "parallel8", "rs=17,rw=12,e=16," + DATA, "yes")
T6963C = Wiring("nhd-240128wg", "parallel8", "cd=17,wr=5,rd=6,reset=4," + DATA, "yes")
WRITE_ONLY = ST7920._replace(read="no")
SMALL_T6963C = ["--controller", "t6963c", "--size", "64x16"]
PROMPT = re.compile(r"(to quit|to leave|to finish): $")


def on_board(folder, wiring, pins=None, held=()):
    board = Board(folder, wiring)
    board.add_chip(0, "pinctrl-rp1", held=held)
    return board, [*board.flags, "--pins", pins or wiring.pins]


def diagnose(*flags, env=None):
    done = subprocess.run([GLCDD, "--config", "none", *flags, "--diagnose"], text=True, timeout=60,
                          stdin=subprocess.DEVNULL, capture_output=True,
                          env=clean_environment(**(env or {})))
    return done.returncode, done.stdout + done.stderr


def suspects(output):
    return re.findall(r"^suspect: (.*?)\r?$", output, re.M)


def advice(output):
    return re.findall(r"^([a-z-]+ = \w+)\r?$", output, re.M)


class Person:
    def __init__(self, *flags, env=None):
        self.terminal, other_end = pty.openpty()
        self.process = subprocess.Popen([GLCDD, "--config", "none", *flags, "--diagnose"],
                                        stdin=other_end, stdout=other_end, stderr=other_end,
                                        env=clean_environment(**(env or {})))
        os.close(other_end)
        self.seen = ""

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.terminal)

    def read(self):
        """What is printed until the next prompt, or until the end."""
        printed = b""
        while not PROMPT.search(printed[-20:].decode(errors="replace")):
            assert select.select([self.terminal], [], [], 3 * PATIENCE_S)[0], printed
            try:
                printed += os.read(self.terminal, 65536)
            except OSError:
                break
        self.seen += printed.decode()
        return printed.decode()

    def type(self, line):
        os.write(self.terminal, line.encode() + b"\n")

    def answer(self, *lines):
        for line in lines:
            self.read()
            self.type(line)

    def choose(self, words):
        self.type(re.search(rf"(\d)  No.*{words}", self.read())[1])

    def finish(self):
        while self.read():  # On its way out it may print a prompt that it does not wait at.
            pass
        return self.process.wait(PATIENCE_S)


@pytest.mark.parametrize("wiring", [ST7920, T6963C], ids=["st7920", "t6963c"])
@pytest.mark.parametrize("changes, guilty", [
    ({}, []),
    ({"d1=21": "d1=23", "d3=23": "d3=21"}, ["d1, d3"]),
], ids=["sound", "swapped"])
def test_real_pins_are_tested_without_a_person(tmp_path, wiring, changes, guilty):
    pins = ",".join(changes.get(pin, pin) for pin in wiring.pins.split(","))
    board, flags = on_board(tmp_path, wiring, pins)
    status, output = diagnose(*flags, env=board.environment)
    assert (status, suspects(output)) == (1 if guilty else 0, guilty), output
    assert not board.look().contended and "no dir pin" in output
    assert "No read can test" in output and re.search(r"Report.*\n\n    glcdd \d", output)


def test_a_wait_that_is_too_short_is_corrected():
    status, output = diagnose("--read", "yes", "--byte-us", "40")
    assert status == 1 and not suspects(output)
    [line] = advice(output)
    assert line.startswith("byte-us") and 83 < int(line.split()[-1]) < 120
    assert diagnose("--read", "yes", "--byte-us", line.split()[-1])[0] == 0


def test_spare_ram_is_advised(tmp_path):
    board, _ = on_board(tmp_path, T6963C)
    status, output = diagnose("--backend", "gpiod", "--controller", "t6963c", "--size", "128x128",
                              "--read", "yes", "--pins", T6963C.pins, env=board.environment)
    assert (status, advice(output)) == (0, ["ram = 8"]), output


def test_it_opens_no_socket(tmp_path):
    assert diagnose("--read", "yes", "--listen", f"unix:{tmp_path}/none/s")[0] == 0
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("holder, is_service", [("glcdd", True), ("w1-gpio", False)])
def test_it_says_how_to_stop_the_service(tmp_path, holder, is_service):
    board, flags = on_board(tmp_path, ST7920, held=(17, holder))
    status, output = diagnose(*flags, env=board.environment)
    assert status == 1 and holder in output
    assert ("systemctl stop glcdd" in output) == is_service


def test_without_reads_it_needs_a_terminal():
    assert "terminal" in refused("--diagnose", status=1)


def test_the_emulator_shows_its_glass_and_moves_its_window():
    with Person() as person:
        assert "\u28ff" * 24 + "\u2800" in person.read()
        for line in ["nonsense", "9", "", "r", *"111yY"]:
            person.type(line)
            person.read()
        person.type("1")
        assert person.finish() == 0 and not advice(person.seen)
    writes = dict(re.findall(r"(\w+) at 85 us \((\d+) writes\)", person.seen))
    one_row = 2 + 24
    assert int(writes["scroll"]) <= 12 * (one_row + 4)
    assert int(writes["wrap"]) <= 76 * (one_row + 4)


def test_wrong_scrolling_advises_against_it():
    with Person(*SMALL_T6963C) as person:
        person.answer(*"1111221")
        assert person.finish() == 1 and advice(person.seen) == ["hardware-scroll = no"]
    with Person(*SMALL_T6963C, "--hardware-scroll", "no") as person:
        person.answer(*"1111")
        assert person.finish() == 0


def test_wrong_tiles_advise_against_them():
    with Person(*SMALL_T6963C, "--hardware-scroll", "no") as person:
        person.answer(*"1112")
        assert person.finish() == 1 and advice(person.seen) == ["tiles = no"]
    # In graphics, each of the eight columns would take over 100.
    assert int(re.search(r"tiles at \d+ us \((\d+) writes\)", person.seen)[1]) <= 8 * 20
    with Person(*SMALL_T6963C, "--hardware-scroll", "no", "--tiles", "no") as person:
        person.answer(*"111")
        assert person.finish() == 0


@pytest.mark.parametrize("width, looks, other", [("8", "squeezed", "6"), ("6", "stretched", "8")])
def test_the_wrong_fs_level_advises_the_other_cell_width(width, looks, other):
    with Person(*SMALL_T6963C, "--cell-width", width) as person:
        person.answer("1")
        person.choose(looks)
        assert person.finish() == 1 and advice(person.seen) == [f"cell-width = {other}"]


def test_longer_waits_are_advised_if_they_help():
    with Person("--hardware-scroll", "no") as person:
        person.choose("stray dots")
        person.answer(*"111")
        assert person.finish() == 1
        assert advice(person.seen) == ["byte-us = 340", "command-us = 340"]


def test_the_meter_moves_one_pin_at_a_time_and_never_reads(tmp_path):
    board, flags = on_board(tmp_path, WRITE_ONLY)
    with Person(*flags, env=board.environment) as person:
        person.answer("m")
        for pin in [*(f"d{n}" for n in range(8)), "rs"]:
            assert f"Only {pin} " in person.read()
            look = board.look()
            assert [name for name, level in look.pins.items() if level] == [pin]
            assert look.reads == 0
            person.type("n" if pin == "d5" else "")
        person.answer("q")
        assert person.finish() == 1 and suspects(person.seen) == ["d5"]


def test_an_interrupt_parks_the_pins(tmp_path):
    board, flags = on_board(tmp_path, WRITE_ONLY)
    with Person(*flags, env=board.environment) as person:
        person.answer("m")
        person.read()
        person.process.send_signal(signal.SIGINT)
        assert person.finish() == -signal.SIGINT and "Report" in person.seen
    assert not any(board.look().pins.values())
