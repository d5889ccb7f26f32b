"""Lines on several chips, chips that are slow or not ready, and kernels that are too old."""
import re

import pytest

from board import Board, Wiring
from test_gpio import (DATA, PLAIN, WIRINGS, await_repaint, draw_noise, drive, raspberry_pi,
                       refusal, show_noise)

__all__ = ["drive"]

BUS = "cd=17,wr=5," + DATA
# The expander's line 5 has the offset of the header's wr.
SPLIT = Wiring("nhd-240128wg", "parallel8", BUS + ",reset=4,backlight=!37")


def with_expander(folder, label="expander", prefix="EXP"):
    board = raspberry_pi(folder, SPLIT)
    board.add_chip(1, label, prefix, wired=2)
    return board


@pytest.mark.parametrize("label, prefix, line, flags", [
    ("expander", "EXP", "expander:5", []),
    ("expander", "EXP", "expander:EXP5", []),
    ("expander", "EXP", "gpiochip1:5", ["--chip", "pinctrl-rp1"]),
    ("expander", "EXP", "/dev/gpiochip1:5", []),
    ("INT34C5:00", "EXP", "INT34C5:00:5", []),
    ("expander", "gpiochip0:", "gpiochip0:5", ["--chip", "pinctrl-rp1"]),
])
def test_a_steady_line_may_be_on_another_chip(folder, drive, label, prefix, line, flags):
    board = with_expander(folder, label, prefix)
    client = drive(board, *flags, pins=f"{BUS},reset=4,backlight=!{line}").client
    assert show_noise(client, board).pins["reset"] == 1
    for lit in (False, True):
        client.do("display", backlight=lit)
        client.do("sync")
        assert board.look().pins["backlight"] == lit


def test_every_line_may_name_its_chip(folder, drive):
    board = Board(folder, PLAIN)
    board.add_chip(0, "other", wired=False)
    board.add_chip(1, "sunxi")
    show_noise(drive(board, pins=PLAIN.pins.replace("=", "=sunxi:")).client, board)


@pytest.mark.parametrize("flags", [[], ["--chip", "som"]])
def test_a_name_with_a_colon_is_not_split(folder, drive, flags):
    board = Board(folder, PLAIN)
    board.add_chip(0, "P8", wired=False)
    board.add_chip(1, "som", "P8:")
    show_noise(drive(board, *flags, pins=PLAIN.pins.replace("=", "=P8:")).client, board)


@pytest.mark.parametrize("old, new, complaint", [
    ("d7=27", "d7=expander:27", r"d0 is on gpiochip0 .* d7 on gpiochip1 \(expander\); a bus's own"),
    ("wr=5", "wr=expander:5", "must share a chip"),
    ("reset=4", "reset=pinctrl-rp1:5", "wr=5 and reset=pinctrl-rp1:5 are the same line"),
    ("reset=4", "reset=expander:28", r"pin reset: gpiochip1 \(expander\) has no line 28"),
    ("reset=4", "reset=expander:", "has no line ;"),
])
def test_a_line_on_the_wrong_chip_is_named(folder, old, new, complaint):
    board = with_expander(folder)
    assert re.search(complaint, refusal(board, pins=(BUS + ",reset=4").replace(old, new)))
    assert board.look().pins == {}


def test_a_late_second_chip_is_waited_for(folder, drive):
    board = raspberry_pi(folder, SPLIT)
    client = drive(board, pins=BUS + ",reset=4,backlight=!expander:5").client
    dots = draw_noise(client, 1)
    said = client.error("sync")["message"]
    assert said.startswith('pin backlight: there is no GPIO chip labelled "expander"')
    board.add_chip(1, "expander", wired=2)
    await_repaint(client, board, dots)


@pytest.mark.parametrize("device, group, flags", [
    ("gpiochip0", "gpio", []),
    ("gpiochip0", "gpio", ["--chip", "pinctrl-rp1"]),
    ("gpiochip0", "gpio", ["--chip", "gpiochip0"]),
    ("spidev0.0", "spi", []),
])
def test_a_permission_is_named_and_waited_for(folder, drive, device, group, flags):
    board = raspberry_pi(folder, WIRINGS["spi"])
    (board.dev / device).chmod(0o400)
    daemon = drive(board, *flags)
    dots = draw_noise(daemon.client, 1)
    for said in (daemon.client.error("sync")["message"], daemon.log):
        assert f"no permission to open /dev/{device}" in said and f"(usually {group})" in said
    (board.dev / device).chmod(0o600)
    await_repaint(daemon.client, board, dots)


def test_the_header_is_not_blamed_for_the_lines_of_a_chip_that_is_not_ours_yet(folder, drive):
    board = Board(folder, PLAIN)
    board.add_chip(0, "pinctrl-rp1", wired=False)
    expander = board.add_chip(1, "expander", "EXP")
    expander.chmod(0o400)
    client = drive(board, pins=PLAIN.pins.replace("=", "=EXP")).client
    dots = draw_noise(client, 1)
    assert "no permission to open /dev/gpiochip1" in client.error("sync")["message"]
    expander.chmod(0o600)
    await_repaint(client, board, dots)


def test_a_kernel_that_is_too_old_is_named(folder):
    board = raspberry_pi(folder)
    board.set(old_kernel=1)
    said = refusal(board)
    assert re.search(r"needs Linux 5\.(5|10) or later", said) and "overlay" not in said
