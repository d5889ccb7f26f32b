"""Debian's LCDproc programs, and a client of their protocol."""
import os
import pathlib
import pwd
import select
import socket
import struct
import subprocess

from harness import PATIENCE_S, ROOT, eventually, free_port

# scripts/test unpacks the package, since installing it would start its service.
UNPACKED = ROOT / ".cache" / "lcdproc"
PREFIX = UNPACKED if UNPACKED.exists() else pathlib.Path("/")
LCDD = PREFIX / "usr/sbin/LCDd"
PROGRAMS = PREFIX / "usr/bin"

CONFIGURATION = """\
[server]
DriverPath={drivers}/
Driver=text
Driver=linux_input
Bind=127.0.0.1
Port={port}
User={user}
Foreground=yes
ReportToSyslog=no
ServerScreen=blank
Heartbeat=off
[text]
Size={cols}x{rows}
[linux_input]
Device={keys}
"""

KEYPAD = """\
[server]
FrameInterval=10000
[menu]
MenuKey=Escape
EnterKey=Enter
UpKey=Up
DownKey=Down
LeftKey=Left
RightKey=Right
"""
KEY_CODES = dict(back=1, enter=28, up=103, left=105, right=106, down=108)
EVENTS = ("listen ", "ignore ", "key ", "menuevent ")


class Talker:
    """A connection that speaks LCDproc's protocol. Events gather in .events."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.lines = self.socket.makefile("rb")
        self.events = []

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def send(self, *lines):
        self.socket.sendall(b"".join(
            (line if isinstance(line, bytes) else line.encode()) + b"\n" for line in lines))

    def _read(self):
        line = self.lines.readline()
        return line.decode(errors="replace").rstrip("\n") if line else None

    def reply(self):
        """The next line that is no event; None once the server has closed."""
        while (line := self._read()) and line.startswith(EVENTS):
            self.events.append(line)
        return line

    def ask(self, line):
        self.send(line)
        return self.reply()

    def replies(self, *lines):
        """Every reply to the lines, however many each gets."""
        self.send(*lines, "noop")
        return list(iter(self.reply, "noop complete"))

    def do(self, *lines):
        """Sends lines that must succeed."""
        assert self.replies(*lines) == ["success"] * len(lines)

    def event(self):
        return self.events.pop(0) if self.events else self._read()

    def close(self):
        self.lines.close()
        self.socket.close()


class LCDd:
    """LCDd on a free port of the loopback interface, printing its frames to a file."""

    def __init__(self, folder, cols=20, rows=4, more=""):
        self.port, self.rows = free_port(), rows
        self.output = folder / f"LCDd-{self.port}.out"
        configuration = self.output.with_suffix(".conf")
        # It takes a FIFO for an input device.
        keys = self.output.with_suffix(".keys")
        os.mkfifo(keys)
        self.keys = open(keys, "r+b", buffering=0)
        configuration.write_text(CONFIGURATION.format(
            drivers=next(PREFIX.glob("usr/lib/*/lcdproc")), port=self.port, cols=cols, rows=rows,
            user=pwd.getpwuid(os.getuid()).pw_name, keys=keys) + more)
        with self.output.open("wb") as output:
            self.process = subprocess.Popen(["stdbuf", "-oL", LCDD, "-c", configuration],
                                            stdout=output, stderr=subprocess.DEVNULL)
        eventually(self._listens, "LCDd to listen")

    def _listens(self):
        assert self.process.poll() is None, "LCDd has exited"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def press(self, key):
        """It has acted on the key before it reads another command."""
        self.keys.write(struct.pack("llHHi", 0, 0, 1, KEY_CODES[key], 1))
        eventually(lambda: not select.select([self.keys], [], [], 0)[0], "LCDd to read the key")

    def frames(self):
        """Every whole frame so far, as its rows."""
        lines = self.output.read_bytes().decode("latin-1").split("\n")[:-1]
        rows = [line[1:-1].rstrip() for line in lines if line.startswith("|")]
        return [rows[i:i + self.rows] for i in range(0, len(rows) - self.rows + 1, self.rows)]

    def stop(self):
        self.process.kill()
        self.process.wait()
        self.keys.close()
