"""What clients that wait are told by a bus that fails, is reset, or is slow."""
import pytest

from test_gpio import WIRINGS, await_repaint, draw_noise, drive, raspberry_pi, show_noise

__all__ = ["drive"]


@pytest.mark.parametrize("spare", [0, 700, 2500])
@pytest.mark.parametrize("requests", [
    [{"cmd": "refresh"}, {"cmd": "sync"}],
    [{"cmd": "snapshot", "source": "glass"}],
], ids=["healing", "reading"])
def test_a_waiter_is_answered_whenever_the_fault_comes(folder, drive, requests, spare):
    board = raspberry_pi(folder, WIRINGS["4-bit-read"])
    client = drive(board).client
    dots = show_noise(client, board).dots
    board.set(spare=spare, fail=1)
    reply = client.ask(requests)
    assert reply["ok"] or reply["error"]["code"] == "hardware"
    await_repaint(client, board, dots)
    assert client.do("stats")["bus_errors"] == 1


def test_a_still_glass_adds_no_flushes_and_saves_no_writes(client):
    draw_noise(client, 1)
    client.do("sync")
    before = client.do("stats")
    client.glass()
    client.do("refresh")
    draw_noise(client, 1)
    client.do("sync")
    after = client.do("stats")
    assert (after["flushes"], after["writes_saved"]) == (before["flushes"], before["writes_saved"])


def test_refresh_pulses_reset_only_when_asked(folder, drive):
    board = raspberry_pi(folder, WIRINGS["t6963c"])
    client = drive(board).client
    dots = show_noise(client, board).dots
    for reset in (False, True):
        client.do("refresh", reset=reset)
        client.do("sync")
        look = board.look()
        assert look.resets == reset and look.dots == dots
        assert look.faults == 0, look.first_fault


def test_a_reset_without_the_pin_is_refused(client):
    error = client.error("refresh", reset=True)
    assert (error["code"], error["field"]) == ("unsupported", "reset")


@pytest.mark.parametrize("name", ["8-bit", "t6963c", "t6963c-read"])
def test_only_a_t6963c_without_reset_is_warned_of(folder, drive, name):
    daemon = drive(raspberry_pi(folder, WIRINGS[name]))
    daemon.client.do("ping")
    assert ("needs a reset after power-on" in daemon.log) == (name == "t6963c-read")


def test_a_four_bit_bus_works_on_slow_lines(folder, drive):
    board = raspberry_pi(folder, WIRINGS["4-bit"])
    board.set(call_us=20)
    client = drive(board, "--hardware-scroll", "no").client
    show_noise(client, board, 1)
    client.do("refresh")
    look = show_noise(client, board, 2)
    assert look.faults == 0, look.first_fault
