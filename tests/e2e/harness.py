"""Runs the real daemon on its emulator, and talks to it through real sockets."""
import base64
import contextlib
import json
import os
import pathlib
import re
import signal
import socket
import subprocess
import time

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("GLCDD_BUILD", ROOT / "build"))
GLCDD = BUILD / "daemon" / "glcdd"
GLCDCTL = BUILD / "clients" / "glcdctl" / "glcdctl"

# Only a guard against hanging; no test measures time.
PATIENCE_S = 60


def is_sanitized():
    """The sanitizer's allocator holds on to freed memory; its check at exit finds leaks instead."""
    return bool(re.search(b"__[at]san_init", GLCDD.read_bytes()))


def free_port():
    """It is left in TIME_WAIT: a server may bind it, but the kernel gives it to nobody else."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        with socket.create_connection(probe.getsockname()):
            probe.accept()[0].close()
        return probe.getsockname()[1]


def eventually(condition, what):
    """Polls until condition() is true, and returns what it gave."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def clean_environment(**extra):
    """The environment, less whatever would lead a program to a daemon that is not the test's."""
    steering = ("GLCDD_", "RUNTIME_DIRECTORY", "STATE_DIRECTORY", "XDG_RUNTIME_DIR",
                "NOTIFY_SOCKET", "LISTEN_", "WATCHDOG_", "JOURNAL_STREAM")
    return {**{k: v for k, v in os.environ.items() if not k.startswith(steering)}, **extra}


def stopped_clock(moment):
    """An environment in which the wall clock stands at a moment of UTC, by libfaketime."""
    library, = pathlib.Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
    return dict(LD_PRELOAD=str(library), FAKETIME=moment, FAKETIME_DONT_FAKE_MONOTONIC="1",
                TZ="UTC", ASAN_OPTIONS="verify_asan_link_order=0")


class Picture:
    """The reply to a raw snapshot."""

    def __init__(self, reply):
        self.width, self.height, self.rows = reply["w"], reply["h"], reply["rows"]
        self.data = base64.b64decode(reply["data"])

    def __getitem__(self, place):
        x, y = place
        return bool(self.data[y * ((self.width + 7) // 8) + x // 8] & 0x80 >> x % 8)

    def __eq__(self, other):
        return (self.width, self.data) == (other.width, other.data)

    def __repr__(self):
        return "".join("\n" + "".join(".#"[self[x, y]] for x in range(self.width))
                       for y in range(self.height))

    @property
    def dots(self):
        return {(x, y) for y in range(self.height) for x in range(self.width) if self[x, y]}

    @property
    def text(self):
        return [row.rstrip() for row in self.rows]


class Client:
    def __init__(self, connection):
        self.socket = connection
        self.socket.settimeout(PATIENCE_S)
        self.lines = connection.makefile("rb")

    def send(self, message):
        """Sends bytes as they are, and anything else as a line of JSON."""
        self.socket.sendall(
            message if isinstance(message, bytes) else json.dumps(message).encode() + b"\n")

    def reply(self):
        """The next line, decoded; None once the daemon has closed."""
        line = self.lines.readline()
        return json.loads(line) if line else None

    def ask(self, message):
        self.send(message)
        return self.reply()

    def do(self, cmd, **fields):
        """Runs a command that must succeed."""
        reply = self.ask({"cmd": cmd, **fields})
        assert reply and reply["ok"], reply
        return reply

    def error(self, cmd, **fields):
        """Runs a command that must fail, and returns its error."""
        reply = self.ask({"cmd": cmd, **fields})
        assert reply and not reply["ok"], reply
        return reply["error"]

    def model(self, **fields):
        return Picture(self.do("snapshot", format="raw", **fields))

    def glass(self):
        return self.model(source="glass")

    def close(self):
        self.lines.close()
        self.socket.close()


class Daemon:
    """glcdd with these flags, listening on a free port and on a socket in the folder."""

    def __init__(self, folder, *flags, env=None, **popen):
        self.port = free_port()
        self.socket_path = folder / f"{self.port}.sock"
        self.log_path = folder / f"{self.port}.log"
        self.clients = []
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [GLCDD, "--config", "none", "--listen", f"127.0.0.1:{self.port}",
                 "--listen", f"unix:{self.socket_path}", *map(str, flags)],
                stderr=log, env=clean_environment(**(env or {})), **popen)
        self.client = eventually(self._try_to_connect, "glcdd to listen")
        self.client.do("ping")

    def _try_to_connect(self):
        assert self.process.poll() is None, self.log
        try:
            return self.connect_unix()
        except (FileNotFoundError, ConnectionRefusedError):
            return None

    def _keep(self, connection):
        self.clients.append(Client(connection))
        return self.clients[-1]

    def connect(self, port=None):
        return self._keep(socket.create_connection(("127.0.0.1", port or self.port)))

    def connect_unix(self):
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(str(self.socket_path))
            return self._keep(connection.dup())

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def kilobytes(self, field):
        """A figure such as RssAnon, from the kernel's account of the process."""
        status = pathlib.Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(rf"^{field}:\s*(\d+) kB", status, re.M)[1])

    def descriptors(self):
        """How many it has open, but for the fonts, which stay open from their first use."""
        targets = []
        for link in pathlib.Path(f"/proc/{self.process.pid}/fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                targets.append(os.readlink(link))
        return sum("/fonts/" not in target for target in targets)

    def stop(self, how=signal.SIGTERM):
        """Stops it, if it runs. After SIGTERM it must exit cleanly, with no sanitizer report."""
        if self.process.returncode is None:
            self.process.send_signal(how)
            status = self.process.wait(PATIENCE_S)
            assert how != signal.SIGTERM or status == 0, self.log
        for client in self.clients:
            client.close()
