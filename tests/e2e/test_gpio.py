"""The real daemon and the real libgpiod, down to the ioctls, which a stand-in answers."""
import base64
import random
import re
import signal
import subprocess

import pytest

from board import Board, Wiring
from harness import GLCDD, PATIENCE_S, ROOT, clean_environment, eventually, free_port

HIGH_DATA = "d4=24,d5=25,d6=26,d7=27"
DATA = "d0=20,d1=21,d2=22,d3=23," + HIGH_DATA
PLAIN = Wiring("nhd-19232wg-btmi", "parallel8", "rs=17,e=16,backlight=18," + DATA)
WIRINGS = {
    "8-bit": PLAIN,
    "8-bit-read": Wiring("nhd-19232wg-bggh", "parallel8", "rs=17,rw=12,e=16,dir=13," + DATA, "yes"),
    "4-bit": Wiring("cfag14432c", "parallel4", "rs=17,e=16," + HIGH_DATA),
    "4-bit-read": Wiring("cfag14432c", "parallel4", "rs=17,rw=12,e=16," + HIGH_DATA, "yes"),
    "serial": Wiring("st7920-128x64", "serial", "sid=10,sclk=11,cs=17,reset=4"),
    "serial-no-cs": Wiring("st7920-128x64", "serial", "sid=10,sclk=11"),
    "spi": Wiring("st7920-128x64", "spi", "cs=17,reset=4"),
    "spi-no-pins": Wiring("st7920-128x64", "spi", ""),
    "t6963c": Wiring("nhd-240128wg", "parallel8", "cd=17,wr=5,reset=4," + DATA),
    "t6963c-read": Wiring("nhd-240128wg", "parallel8",
                          "cd=17,wr=5,rd=6,ce=16,dir=13,fs=19,rv=12," + DATA, "yes", 6),
    "inverted": Wiring("cfag14432c", "parallel8",
                       ("rs=17,rw=12,e=16,dir=13," + DATA).replace("=", "=!"), "yes"),
}
READING = [name for name, wiring in WIRINGS.items() if wiring.read == "yes"]
HIGH_AT_REST = {"wr", "rd", "ce", "reset", "dir", "backlight", "fs"}


def by_name(pins, prefix):
    return re.sub(r"=(\d)", rf"={prefix}\1", pins)


def raspberry_pi(folder, wiring=PLAIN):
    board = Board(folder, wiring)
    board.add_chip(0, "pinctrl-rp1")
    board.add_spi()
    return board


def pin_flags(board, pins):
    pins = board.wiring.pins if pins is None else pins
    return ["--pins", pins] if pins else []


@pytest.fixture
def drive(start):
    return lambda board, *flags, pins=None: start(
        *board.flags, *pin_flags(board, pins), *flags, env=board.environment)


def refusal(board, *flags, pins=None, status=1):
    """What the daemon says as it declines to start."""
    result = subprocess.run(
        [GLCDD, "--config", "none", "--listen", f"127.0.0.1:{free_port()}", *board.flags,
         *pin_flags(board, pins), *flags],
        env=clean_environment(**board.environment), stderr=subprocess.PIPE, text=True,
        timeout=PATIENCE_S)
    assert result.returncode == status, result.stderr
    return result.stderr


def draw_noise(client, seed):
    info = client.do("info")
    dots = random.Random(seed).randbytes(info["width"] // 8 * info["height"])
    client.do("image", format="raw", w=info["width"], h=info["height"],
              data=base64.b64encode(dots).decode())
    return dots


def show_noise(client, board, seed=1):
    dots = draw_noise(client, seed)
    client.do("sync")
    look = board.look()
    assert look.dots == dots and not look.contended
    return look


def await_repaint(client, board, dots):
    eventually(lambda: client.ask({"cmd": "sync"})["ok"], "the display to work")
    assert board.look().dots == dots
    assert client.do("stats")["panel"] == "ok"


@pytest.mark.parametrize("name", WIRINGS)
def test_picture_and_text_reach_the_glass(folder, drive, name):
    board = raspberry_pi(folder, WIRINGS[name])
    client = drive(board).client
    show_noise(client, board, 1)
    look = show_noise(client, board, 2)
    assert look.faults == 0, look.first_fault
    assert bool(look.reads) == (name in READING)

    client.do("print", text="Hello")
    client.do("sync")
    assert board.look().text == "Hello"
    assert client.do("stats")["bus_errors"] == 0


@pytest.mark.parametrize("name", READING)
def test_the_glass_is_read_back(folder, drive, name):
    client = drive(raspberry_pi(folder, WIRINGS[name])).client
    dots = draw_noise(client, 1)
    assert client.glass().data == dots


def test_a_write_only_wiring_is_never_read(folder, drive):
    board = raspberry_pi(folder, WIRINGS["8-bit-read"]._replace(read="no"))
    client = drive(board).client
    assert client.error("snapshot", source="glass")["code"] == "unsupported"
    assert show_noise(client, board).reads == 0


def test_the_backlight_pin_follows_the_display_command(folder, drive):
    board = raspberry_pi(folder, PLAIN._replace(pins=PLAIN.pins.replace("=18", "=!18")))
    client = drive(board).client
    for lit in (False, True):
        client.do("display", backlight=lit)
        client.do("sync")
        assert board.look().pins["backlight"] == lit


def documented_wirings():
    manual = (ROOT / "docs" / "wiring.md").read_text()
    for block in re.findall(r"```ini\n(module = .*?)```", manual, re.S):
        keys = dict(re.findall(r"(?m)^([\w-]+) = (.*)$", block))
        yield Wiring(keys["module"], keys["bus"], keys["pins"], keys.get("read", "no")), block


@pytest.mark.parametrize("wiring, text", list(documented_wirings()))
def test_the_manuals_configurations_work(folder, start, wiring, text):
    board = raspberry_pi(folder, wiring)
    for label in re.findall(r"(?m)^chip = (.*)$", text):
        board.add_chip(0, label)
    (folder / "glcdd.conf").write_text(text)
    show_noise(start("--config", folder / "glcdd.conf", env=board.environment).client, board)


@pytest.mark.parametrize("number", [0, 4, 12])
@pytest.mark.parametrize("chip", [None, "pinctrl-rp1", "gpiochip{}", "/dev/gpiochip{}"])
def test_the_header_is_found_wherever_the_kernel_put_it(folder, drive, number, chip):
    board = Board(folder, PLAIN)
    for other in {0, 4, 12} - {number}:
        board.add_chip(other, f"gpio-brcmstb@{other}", "AON", wired=False)
    board.add_chip(number, "pinctrl-rp1")
    show_noise(drive(board, *(["--chip", chip.format(number)] if chip else [])).client, board)


@pytest.mark.parametrize("flags", [[], ["--chip", "gpiochip4"]])
def test_a_link_to_a_chip_is_the_same_chip(folder, drive, flags):
    board = raspberry_pi(folder)
    (board.dev / "gpiochip4").symlink_to("gpiochip0")
    show_noise(drive(board, *flags).client, board)


@pytest.mark.parametrize("header_prefix", ["GPIO", "PA"])
def test_named_lines_choose_their_chip_and_the_header_breaks_a_tie(folder, drive, header_prefix):
    board = Board(folder, PLAIN)
    board.add_chip(0, "expander", "PA", wired=header_prefix != "PA")
    board.add_chip(1, "pinctrl-bcm2711", header_prefix, wired=header_prefix == "PA")
    show_noise(drive(board, pins=by_name(PLAIN.pins, "PA")).client, board)


def test_offsets_on_an_unknown_board_need_a_chip(folder):
    board = Board(folder, PLAIN)
    board.add_chip(0, "sunxi")
    board.add_chip(1, "expander")
    assert "set chip to one of gpiochip0 (sunxi), gpiochip1 (expander)" in refusal(board)
    assert "more than one GPIO chip fits" in refusal(board, pins=by_name(PLAIN.pins, "GPIO"))
    assert board.look().pins == {}


def test_a_busy_line_names_its_holder_and_nothing_is_touched(folder):
    board = Board(folder, PLAIN)
    board.add_chip(0, "pinctrl-rp1", held=(27, "w1-gpio"))
    assert 'pin d7: line 27 of gpiochip0 (pinctrl-rp1) is held by "w1-gpio"; stop' in refusal(board)
    assert board.look().pins == {}


@pytest.mark.parametrize("old, new, status, complaint", [
    ("e=16,", "", 2, "also needs e;"),
    ("e=16", "e=16,e=15", 2, "e is given twice"),
    ("e=16", "e=17", 2, "rs and e are both on line 17"),
    ("e=16", "e=GPIO17", 1, "rs=17 and e=GPIO17 are the same line"),
    ("e=16", "e=28", 1, "has no line 28; use an offset below 28"),
    ("e=16", "e=GPIO99", 1, "pin e: gpiochip0 (pinctrl-rp1) has no line GPIO99"),
])
def test_a_wrong_pin_is_named(folder, old, new, status, complaint):
    pins = PLAIN.pins.replace(old, new)
    assert complaint in refusal(raspberry_pi(folder), pins=pins, status=status)


def test_a_file_of_the_wrong_kind_is_refused(folder):
    board = raspberry_pi(folder, WIRINGS["spi"])
    other = folder / "other"
    other.touch()
    assert f"{other} is not a GPIO chip" in refusal(board, "--chip", other)
    assert "expected a device such as /dev/spidev0.0" in refusal(board, "--spi-device", other)


@pytest.mark.parametrize("name, flags, complaint", [
    ("8-bit", [], "there is no GPIO chip in /dev"),
    ("8-bit", ["--chip", "gpiochip3"], "there is no GPIO chip /dev/gpiochip3"),
    ("8-bit", ["--chip", "pinctrl-rp1"], "or set chip to one of gpiochip0 (other)"),
    ("spi-no-pins", [], "dtparam=spi=on"),
])
def test_a_late_device_is_waited_for(folder, drive, name, flags, complaint):
    board = Board(folder, WIRINGS[name])
    if flags:
        board.add_chip(0, "other", wired=False)
    daemon = drive(board, *flags)
    dots = draw_noise(daemon.client, 1)
    error = daemon.client.error("sync")
    assert error["code"] == "hardware" and complaint in error["message"]
    assert complaint in daemon.client.do("stats")["panel"]

    board.add_chip(3, "pinctrl-rp1")
    board.add_spi()
    await_repaint(daemon.client, board, dots)
    assert daemon.log.count(complaint) == 1


@pytest.mark.parametrize("name", WIRINGS)
def test_a_failed_ioctl_is_followed_by_a_repaint(folder, drive, name):
    board = raspberry_pi(folder, WIRINGS[name])
    daemon = drive(board)
    show_noise(daemon.client, board)
    board.set(spare=1 if "spi" in name else 500, fail=1)
    await_repaint(daemon.client, board, draw_noise(daemon.client, 2))
    assert daemon.client.do("stats")["bus_errors"] == 1
    assert "Input/output error" in daemon.log and not board.look().contended


@pytest.mark.parametrize("name, knob, complaint", [
    ("8-bit", "unplugged", "has gone|cannot claim"),
    ("8-bit-read", "busy", "stays busy"),
    ("t6963c-read", "busy", "stays busy"),
])
def test_commands_are_taken_while_the_module_is_away(folder, drive, name, knob, complaint):
    board = raspberry_pi(folder, WIRINGS[name])
    client = drive(board).client
    show_noise(client, board)
    board.set(**{knob: 1})
    for seed in (2, 3):
        dots = draw_noise(client, seed)
        error = client.error("sync")
        assert error["code"] == "hardware" and re.search(complaint, error["message"])
    board.set(**{knob: 0})
    await_repaint(client, board, dots)


def test_requests_are_answered_while_the_bus_stands_still(folder, drive):
    board = raspberry_pi(folder)
    client = drive(board).client
    show_noise(client, board)
    board.set(hang=1)
    for seed in range(2, 20):
        dots = draw_noise(client, seed)
    assert client.model().data == dots
    board.set(hang=0)
    await_repaint(client, board, dots)


@pytest.mark.parametrize("name", WIRINGS)
def test_sigterm_finishes_the_flush_and_parks_the_pins(folder, drive, name):
    board = raspberry_pi(folder, WIRINGS[name])
    daemon = drive(board)
    show_noise(daemon.client, board)
    dots = draw_noise(daemon.client, 2)
    daemon.stop()
    look = board.look()
    assert look.dots == dots
    assert look.faults == 0, look.first_fault
    assert look.pins == {pin: pin in HIGH_AT_REST
                         for pin in re.findall(r"(\w+)=", board.wiring.pins)}


@pytest.mark.parametrize("name, knobs", [
    *((name, {"spare": 1 if "spi" in name else 500, "kill": 1}) for name in WIRINGS),
    *((name, {"kill_read": 1}) for name in READING),
])
def test_a_successor_takes_over_from_a_killed_daemon(folder, drive, name, knobs):
    board = raspberry_pi(folder, WIRINGS[name])
    victim = drive(board)
    show_noise(victim.client, board)
    board.set(**knobs)
    victim.client.send({"cmd": "rect", "x": 0, "y": 0, "w": 256, "h": 128, "fill": True})
    assert victim.process.wait(PATIENCE_S) == -signal.SIGKILL
    show_noise(drive(board).client, board, 2)
