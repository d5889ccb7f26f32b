"""200 clients, a million requests and random disconnects, on loopback."""
import json
import pathlib
import random
import socket
import statistics
import struct
import tempfile
import types

import pytest

from harness import Client, Daemon, eventually, is_sanitized

CLIENTS, ROUNDS, BURST = 200, 50, 100
COLS = 30


def line(message):
    return json.dumps(message).encode() + b"\n"


class Tenant:
    """Owns one cell of main, and a screen that it shares with a few others."""

    def __init__(self, number, daemon, chance):
        self.daemon, self.chance, self.client = daemon, chance, None
        self.cell = dict(cmd="write", row=number // COLS, col=number % COLS)
        self.letter = " "
        name = f"s{number % 20}"
        self.own_screen = line({"cmd": "screen", "name": f"t{number % 20}", "transient": True,
                                "quiet": True})
        self.chatter = [line({**message, "screen": name, "quiet": True}) for message in (
            {"cmd": "print", "text": f"tenant {number} é中"},
            {"cmd": "line", "x1": number, "y1": 0, "x2": 0, "y2": 127, "color": "invert"},
            {"cmd": "widget", "name": "g", "type": "graph", "x": 0, "y": 0, "w": 99, "h": 30,
             "value": number},
            {"cmd": "text", "text": number, "w": 40, "font": "large"},
            {"cmd": "batch", "commands": [{"cmd": "clear"}, {"cmd": "pixel", "x": 1, "y": 1}]},
            {"cmd": "ping"})]
        self.mistakes = [b"not json\n", line([{"cmd": "test"}, {"cmd": "set", "values": {"x": 1}}])]

    def send(self):
        self.client = self.client or Client(
            socket.create_connection(("127.0.0.1", self.daemon.port)))
        self.letter = self.chance.choice("abcdefghijklmnopqrstuvwxyzäöΩ")
        self.client.send(b"".join([
            self.own_screen, self.chance.choice(self.mistakes),
            *self.chance.choices(self.chatter, k=BURST - 3),
            line({**self.cell, "text": self.letter})]))

    def collect(self):
        assert [self.client.reply()["ok"] for _ in range(2)] == [False, True]
        if self.chance.random() < 0.2:
            self.vanish()

    def vanish(self):
        """Leaves with replies unread and a request unfinished, politely or with a reset."""
        self.client.send(b'{"cmd":"info"}{"cmd":"sync"}{"cmd":"clear"')
        if self.chance.random() < 0.5:
            self.client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                          struct.pack("ii", 1, 0))
        self.client.close()
        self.client = None


@pytest.fixture(scope="module")
def daemon():
    with tempfile.TemporaryDirectory(prefix="glcdd-") as path:
        daemon = Daemon(pathlib.Path(path), "--module", "nhd-240128wg", "--refresh", 1)
        yield daemon
        daemon.stop()


@pytest.fixture(scope="module")
def soak(daemon):
    watcher, chance = daemon.client, random.Random(1)
    tenants = [Tenant(number, daemon, chance) for number in range(CLIENTS)]
    watcher.do("screen", name="main", priority=1)
    descriptors = daemon.descriptors()

    def wait_for_clients(count):
        eventually(lambda: watcher.do("stats")["clients"] == count, "those that left to be gone")

    memory = []
    for _ in range(ROUNDS):
        for tenant in tenants:
            tenant.send()
        for tenant in tenants:
            tenant.collect()
        wait_for_clients(1 + sum(bool(tenant.client) for tenant in tenants))
        memory.append(daemon.kilobytes("RssAnon"))
    for tenant in tenants:
        if tenant.client:
            tenant.vanish()
    wait_for_clients(1)
    return types.SimpleNamespace(letters="".join(tenant.letter for tenant in tenants),
                                 descriptors=descriptors, memory=memory)


def test_a_soak_ends_with_the_right_picture_and_nothing_left_open(daemon, soak):
    watcher = daemon.client
    glass, stats = watcher.glass(), watcher.do("stats")
    assert "".join(glass.text) == soak.letters and glass == watcher.model()
    assert stats["requests"] >= 1_000_000 and (stats["panel"], stats["bus_errors"]) == ("ok", 0)
    assert not any(screen["transient"] for screen in watcher.do("screens")["screens"])
    eventually(lambda: daemon.descriptors() == soak.descriptors,
               "every socket to be closed")


@pytest.mark.skipif(is_sanitized(), reason="the sanitizer holds on to freed memory")
def test_memory_stays_flat(soak):
    # One allocation lost in each request would come to 25 MB. Single samples vary by over 1 MB,
    # with the moment at which the heap was last trimmed.
    growth = statistics.median(soak.memory[-10:]) - statistics.median(soak.memory[:10])
    assert growth < 1024, soak.memory
