"""glcdctl watch, in a pseudo-terminal."""
import contextlib
import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import termios

import pytest

from harness import PATIENCE_S, eventually
from subscriber import Subscriber, taps
from tools import local_shell

BRAILLE = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
BLOCKS = {"▀": [0], "▄": [1], "█": [0, 1]}

shell = pytest.fixture(local_shell)


def dots_in(lines):
    dots = set()
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            dots |= {(column, 2 * row + y) for y in BLOCKS.get(character, [])}
            if "\u2800" <= character <= "\u28ff":
                dots |= {(2 * column + x, 4 * row + y) for bit, (x, y) in enumerate(BRAILLE)
                         if ord(character) >> bit & 1}
    return dots


class Terminal:
    """Understands as much as watch needs: lines, moving up, and erasing."""

    def __init__(self, columns, rows):
        self.master, self.slave = os.openpty()
        self.resize(columns, rows)
        self.output = b""
        os.write(self.slave, b"above\n")

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def read(self):
        while select.select([self.master], [], [], 0)[0]:
            self.output += os.read(self.master, 65536)
        return self.output.decode(errors="ignore")

    def lines(self):
        lines = [""]
        for count, code, text in re.findall(r"\033\[([\d;?]*)(\w)|([^\033]+)", self.read()):
            if code in ("A", "H"):
                lines = lines[:-int(count) - 1 if count else 0] + [""]
            lines[-1:] = (lines[-1] + text.replace("\r", "")).split("\n")
        return lines

    def await_dots(self, dots):
        eventually(lambda: dots_in(self.lines()[1:]) == dots and "quits" in self.lines()[-2],
                   "the picture")

    def echoes(self):
        return bool(termios.tcgetattr(self.slave)[3] & termios.ECHO)

    def await_restored(self):
        eventually(lambda: self.read().rfind("\033[?25h") > self.read().rfind("\033[?25l")
                   and self.echoes(), "the cursor and the echo")


@contextlib.contextmanager
def in_terminal(shell, command, columns=200, rows=50):
    def control_it():
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    terminal = Terminal(columns, rows)
    with shell.background("glcdctl", command, stdin=terminal.slave, stdout=terminal.slave,
                          preexec_fn=control_it) as process:
        yield terminal, process
    os.close(terminal.master)
    os.close(terminal.slave)


@pytest.mark.parametrize("columns, used", [(192, 192), (191, 96), (96, 96)])
def test_every_dot_is_shown_live_below_earlier_lines(shell, client, columns, used):
    with in_terminal(shell, "watch", columns) as (terminal, _):
        for text in "Hello", "again":
            client.do("print", text=text)
            terminal.await_dots(client.glass().dots)
        assert terminal.lines()[0] == "above" and len(terminal.lines()[1]) == used


def test_the_keyboard_presses_the_display_s_keys(shell, daemon):
    subscriber = Subscriber(daemon)
    with in_terminal(shell, "watch") as (terminal, _):
        terminal.await_dots(set())
        os.write(terminal.master, b"\033[A\033OBx\033[15~\033[1;5C\033[D\r\x7f\033")
        assert subscriber.strokes(14) == taps("up", "down", "right", "left", "enter", "back",
                                              "back")


def test_small_terminal_gets_the_whole_glass_squeezed(shell, client):
    client.do("pixel", x=191, y=31)
    with in_terminal(shell, "watch", 80, 24) as (terminal, _):
        terminal.await_dots({(159, 31)})
        assert "96x10" in terminal.lines()[-2]
        terminal.resize(96, 24)
        terminal.await_dots({(191, 31)})
        assert terminal.lines()[0] == "above"


@pytest.mark.parametrize("leave, status", [
    (lambda terminal, process, daemon: os.write(terminal.master, b"q"), 0),
    (lambda terminal, process, daemon: os.write(terminal.master, b"\x03"), -signal.SIGINT),
    (lambda terminal, process, daemon: process.terminate(), -signal.SIGTERM),
    (lambda terminal, process, daemon: daemon.stop(), 3),
], ids=["q", "ctrl-c", "sigterm", "lost"])
def test_terminal_is_restored(shell, daemon, leave, status):
    with in_terminal(shell, "watch") as (terminal, process):
        eventually(lambda: "quits" in terminal.read(), "the picture")
        assert not terminal.echoes()
        leave(terminal, process, daemon)
        assert process.wait(PATIENCE_S) == status
        terminal.await_restored()


def test_terminal_is_restored_while_suspended(shell):
    with in_terminal(shell, "watch") as (terminal, process):
        eventually(lambda: "quits" in terminal.read(), "the picture")
        process.send_signal(signal.SIGTSTP)
        os.waitpid(process.pid, os.WUNTRACED)
        terminal.await_restored()
        process.send_signal(signal.SIGCONT)
        eventually(lambda: terminal.read().count("quits") == 2, "the picture again")
        assert not terminal.echoes()


def test_pipe_gets_frames_without_escapes(shell, client):
    client.do("print", text="Hello")
    with shell.background("glcdctl", "watch", stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE) as process:
        lines = [process.stdout.readline().decode() for _ in range(16)]
    assert dots_in(lines) == client.glass().dots and "\033" not in "".join(lines)


def test_snapshot_is_drawn_in_a_terminal(shell, client):
    client.do("print", text="Hello")
    with in_terminal(shell, "snapshot", 100) as (terminal, _):
        eventually(lambda: dots_in(terminal.lines()[1:]) == client.model().dots, "the picture")
