"""Buttons, the encoder and the buzzer, through the real libgpiod on the stand-in board."""
import os
import random
import signal
import time

import pytest

from board import Board
from harness import eventually
from idle import await_sleep
from subscriber import Subscriber, taps
from test_gpio import PLAIN, draw_noise, drive, raspberry_pi, refusal, show_noise

__all__ = ["drive"]

MS = 10**6
A, B = 0, 1


@pytest.fixture
def board(folder):
    return raspberry_pi(folder)


@pytest.mark.parametrize("mark, bias, rest", [("", "up", 1), ("!", "down", 0)])
def test_a_button_that_bounces_is_pressed_once(board, drive, mark, bias, rest):
    button = board.add_probe(5, rest)
    daemon = drive(board, "--keys", f"play={mark}GPIO5")
    subscriber = Subscriber(daemon)
    assert button.bias == bias
    button.bounce_to(1 - rest)
    assert subscriber.strokes(2) == ["play press", "play hold"]
    button.bounce_to(rest)
    assert subscriber.strokes(1) == ["play release"]
    await_sleep(daemon)
    assert subscriber.events() == []


def test_presses_that_have_waited_in_the_kernel_all_count(board, drive):
    button = board.add_probe(5)
    subscriber = Subscriber(drive(board, "--keys", "enter=5"))
    # The second is so short that its release is taken for bounce at first.
    times = [0, 1, 2, 80, 81, 82, 200, 205, 300, 400]
    button.send([(10**10 + ms * MS, i % 2) for i, ms in enumerate(times)])
    assert subscriber.strokes(6) == taps("enter") * 3


def test_a_held_arrow_repeats(board, drive):
    button = board.add_probe(5)
    subscriber = Subscriber(drive(board, "--keys", "down=5"))
    button.bounce_to(0)
    assert subscriber.strokes(4) == ["down press", "down hold", "down press", "down press"]


class Hand:
    """Turns an encoder, on a clock of its own. Each change bounces, and some turns are given up."""

    def __init__(self, steps, seed):
        self.steps, self.random = steps, random.Random(seed)
        self.ns, self.levels, self.edges = 10**10, [1, 1], [[], []]

    def flip(self, line, pause_ns):
        for _ in range(1 + 2 * self.random.randrange(4)):
            self.ns += self.random.randrange(1000, 50000)
            self.levels[line] ^= 1
            self.edges[line].append((self.ns, self.levels[line]))
        self.ns += pause_ns

    def turn(self, key):
        pause_ns = self.random.choice([10, 10, 30, 200]) * MS // self.steps
        if self.random.random() < 0.1:
            path = self.random.choice([[A, B, A], [B, A, B]])[:self.random.randrange(self.steps)]
            for line in path + path[::-1]:
                self.flip(line, pause_ns)
        for line in ([A, B] if key == "down" else [B, A]) * (self.steps // 2):
            self.flip(line, pause_ns)

    def deliver(self, daemon, probes):
        """The daemon stands still meanwhile, as a kernel would not fill one queue ahead."""
        daemon.process.send_signal(signal.SIGSTOP)
        os.waitpid(daemon.process.pid, os.WUNTRACED)
        try:
            for probe, edges in zip(probes, self.edges):
                probe.send(edges)
                edges.clear()
        finally:
            daemon.process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("steps, detents", [(4, 10000), (2, 1000)])
def test_no_detent_is_lost_or_invented(board, drive, steps, detents):
    board.add_chip(1, "expander", "EXP", wired=2)
    probes = board.add_probe(5), board.add_probe(32 + 5)
    daemon = drive(board, "--encoder", "a=5,b=expander:5", "--encoder-steps", steps)
    subscriber, hand = Subscriber(daemon), Hand(steps, seed=steps)
    for burst in range(detents // 10):
        keys = hand.random.choices(["up", "down"], hand.random.choice([(9, 1), (1, 9)]), k=10)
        for key in keys:
            hand.turn(key)
        if burst % 5 == 0:
            draw_noise(daemon.client, burst)
        hand.deliver(daemon, probes)
        assert subscriber.strokes(20) == taps(*keys)
    daemon.client.do("sync")
    assert subscriber.events() == []
    assert daemon.client.do("stats")["flushes"] > 1


@pytest.mark.parametrize("flags, gap_ns, edges, most", [
    (["--keys", "a=5"], 25 * MS, 400, 61), (["--keys", "a=5"], 1000, 5000, 2),
    (["--encoder", "a=5,b=6"], 1000, 50000, 0)])
def test_a_line_that_chatters_is_given_up(board, drive, flags, gap_ns, edges, most):
    line, _ = board.add_probe(5), board.add_probe(6)
    daemon = drive(board, *flags)
    subscriber = Subscriber(daemon)
    with pytest.raises(OSError):  # The line is no longer watched.
        for first in range(0, 10 * edges, 50):
            line.send([(10**10 + i * gap_ns, i % 2) for i in range(first, first + 50)])
            daemon.client.do("ping")
    assert "chatters" in daemon.log
    await_sleep(daemon, 10)
    actions = [event[2] for event in subscriber.events()]
    assert actions.count("press") == actions.count("release") <= most


def test_a_stuck_button_presses_nothing(board, drive):
    button = board.add_probe(5, 0)
    daemon = drive(board, "--keys", "down=5")
    subscriber = Subscriber(daemon)
    await_sleep(daemon)
    assert "the key down is down from the start" in daemon.log
    now = time.monotonic_ns()
    button.send([(now, 1), (now + 50 * MS, 0), (now + 100 * MS, 1)])
    assert subscriber.strokes(2) == taps("down")


def test_the_picture_does_not_wait_for_a_key_s_chip(board, drive):
    button = board.add_probe(32 + 3)
    daemon = drive(board, "--keys", "back=expander:3")
    subscriber = Subscriber(daemon)
    show_noise(daemon.client, board)
    assert "waiting for the key back" in daemon.log
    board.add_chip(1, "expander", "EXP", wired=2)
    eventually(lambda: "the key back works now" in daemon.log, "the chip")
    button.bounce_to(0)
    assert subscriber.strokes(1) == ["back press"]


@pytest.mark.parametrize("flags, words", [
    (["--keys", "enter=17"], "rs and enter are both on line 17; give each its own"),
    (["--keys", "enter=GPIO17"], "rs=17 and enter=GPIO17 are the same line; give each its own"),
    (["--keys", "up=5,down=5"], "up and down are both on line 5"),
    (["--keys", "up=5", "--encoder", "a=6,b=5"], "up and b are both on line 5"),
    (["--keys", "up=5", "--pins", "buzzer=5"], "buzzer and up are both on line 5"),
    (["--keys", "my key=5"], "a key is named"),
    (["--keys", "5"], "is not NAME=LINE"),
    (["--encoder", "a=5"], "expected a=LINE,b=LINE"),
    (["--encoder", "a=5,b=5"], "a and b are both on line 5"),
])
def test_bad_keys_stop_the_start(board, flags, words):
    assert words in refusal(board, *flags, status=2)


@pytest.mark.parametrize("mark, silent, loud", [("", "0", "1"), ("!", "1", "0")])
def test_the_buzzer_sounds_when_asked_and_no_longer(board, drive, mark, silent, loud):
    buzzer = board.add_probe(5, loud)
    daemon = drive(board, "--pins", f"buzzer={mark}5")
    client = daemon.client
    assert not client.ask([{"cmd": "beep"}, {"cmd": "beep", "seconds": 6}])["ok"]
    client.do("notify", text="quiet", hold=True, priority=1)
    client.do("notify", text="loud", hold=True, beep=True)
    await_sleep(daemon)
    assert buzzer.levels == loud + silent
    client.do("dismiss")
    client.do("notify", text="between", seconds=0.1, priority=1)
    await_sleep(daemon)
    assert buzzer.levels == (loud + silent) * 2
    client.do("beep", seconds=5)
    daemon.stop()
    assert buzzer.levels == (loud + silent) * 3


def test_a_restart_silences_the_buzzer_even_if_the_bus_is_missing(folder, drive):
    board = Board(folder, PLAIN._replace(module="st7920-128x64", bus="spi", pins="cs=17"))
    board.add_chip(0, "pinctrl-rp1")
    buzzer = board.add_probe(5, 0)
    first = drive(board, "--pins", "buzzer=5")
    first.client.do("beep", seconds=5)
    first.client.do("ping")
    first.stop(signal.SIGKILL)
    assert buzzer.levels[-1] == "1"
    drive(board, "--pins", "buzzer=5")
    assert buzzer.levels[-1] == "0"
