"""Clients that stall share one budget of memory, and those that have gone give up their places."""
import fcntl
import json
import pathlib
import select
import signal
import socket
import ssl
import sys
import termios

import pytest

from board import Board, Wiring
from harness import eventually, free_port, is_sanitized
from launch import built_with, make_certificate, needs
from lcdd import Talker
from web_harness import Site

KIB, MIB = 1024, 1024 * 1024
SYNC = {"cmd": "sync"}
WIRING = Wiring("nhd-240128wg", "parallel8",
                "cd=17,wr=5,reset=4," + ",".join(f"d{bit}={20 + bit}" for bit in range(8)))


def line(message):
    return json.dumps(message, separators=(",", ":")).encode() + b"\n"


def unfinished(size):
    return b'{"cmd":"ping","token":"'.ljust(size, b"a")


def post(body):
    return b"POST /api HTTP/1.1\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)


WIDGETS = b"hello\nscreen_add s\n" + b"".join(
    b"widget_add s %0128d string\n" % number for number in range(1024))
HELP = line({"cmd": "help"})
CHURN = [{"cmd": "screen", "name": f"{i:064}"} for i in range(60)]

# The port, and what a client sends to it before it stalls.
STALLS = {
    "messages": ("json", unfinished(MIB)),
    "replies": ("json", line({"cmd": "help", "command": "widget"}) * 2000),
    "results": ("json", line([{"cmd": "help"}] * 20) * 8),
    "events": ("json", line({"cmd": "subscribe"})),
    "syncs": ("json", line([{"cmd": "ping", "token": "a" * 1_000_000}, SYNC])),
    "tls": ("tls", unfinished(MIB)),
    "handshakes": ("handshake", bytes.fromhex("1603010004 01020144")),
    "lcdproc": ("lcdproc", WIDGETS + (b"x" * 128 + b"\n") * 8000),
    "bodies": ("http", post(unfinished(MIB))[:-1]),
    "headers": ("http", b"GET / HTTP/1.1\n" + b"a:\n" * 8000),
    "answers": ("http", post(line([{"cmd": "help"}] * 20))),
}


@pytest.fixture
def stuck(start, folder):
    """stuck(*flags) gives a Site whose panel needs minutes for a frame, so that sync waits."""
    board, sites = Board(folder, WIRING), []
    board.add_chip(0, "pinctrl-rp1")

    def start_stuck(*flags, byte_us=65535):
        # Meson's MALLOC_PERTURB_ would make pages resident that the daemon never touches.
        sites.append(Site(start, *board.flags, "--pins", WIRING.pins, "--byte-us", byte_us, *flags,
                          env={**board.environment, "MALLOC_PERTURB_": "0"}))
        sites[-1].client.do("rect", x=0, y=0, w=240, h=128, fill=True)
        return sites[-1]

    yield start_stuck
    for site in sites:
        assert site.daemon.process.poll() is None, site.daemon.log
        site.daemon.stop(signal.SIGKILL)


def push(payloads):
    """Sends each socket its bytes, for as long as the daemon takes them."""
    left = {each: memoryview(payload) for each, payload in payloads.items()}
    for each in left:
        each.setblocking(False)
    while left and (ready := select.select([], list(left), [], 0.5)[1]):
        for each in ready:
            try:
                left[each] = left[each][each.send(left[each][:64 * KIB]):]
            except (BlockingIOError, ssl.SSLWantWriteError):
                continue
            except OSError:
                left[each] = None
            if not left[each]:
                del left[each]


class Crowd:
    def __init__(self, stuck, folder):
        self.ports = {"lcdproc": free_port(), "tls": free_port()}
        flags = ["--lcdproc", f"127.0.0.1:{self.ports['lcdproc']}"]
        if built_with("tls"):
            cert, key = make_certificate(folder, "crowd")
            flags += ["--listen", f"tls:127.0.0.1:{self.ports['tls']}", "--tls-cert", cert,
                      "--tls-key", key]
            self.tls = ssl.create_default_context(cafile=cert)
        site = stuck(*flags)
        self.daemon = site.daemon
        self.ports.update(json=self.daemon.port, http=site.port, handshake=self.ports["tls"])

    def connect(self, port):
        connection = socket.socket()
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4 * KIB)
        connection.connect(("127.0.0.1", self.ports[port]))
        if port == "tls":
            connection = self.tls.wrap_socket(connection, server_hostname="localhost")
        return self.daemon._keep(connection).socket

    def stall(self, kinds, count):
        chosen = [STALLS[kinds[i % len(kinds)]] for i in range(count)]
        push({self.connect(port): payload for port, payload in chosen})

    def await_calm(self):
        """Until the daemon has done all that they have asked for."""
        def requests():
            return self.daemon.client.do("stats")["requests"]

        def calm():
            before = requests()
            select.select([], [], [], 0.2)
            return requests() == before + 1
        eventually(calm, "the requests to stop")

    def queued_bytes(self):
        """What the kernel holds for each of the daemon's TCP connections."""
        for row in map(str.split, pathlib.Path("/proc/net/tcp").read_text().splitlines()[1:]):
            if int(row[1].split(":")[1], 16) in self.ports.values():
                yield sum(int(queue, 16) for queue in row[4].split(":"))


@pytest.mark.parametrize("kinds, http", [
    (["messages"], "bodies"), (["replies"], "answers"), (["events"], "headers"),
    (["results"], "answers"), (["syncs"], "bodies"), (["lcdproc"], "headers"),
    pytest.param(["tls"], "bodies", marks=needs("tls")),
    pytest.param(["handshakes"], "headers", marks=needs("tls")),
    pytest.param(["messages", "replies", "events", "syncs", "lcdproc", "tls", "handshakes"],
                 "answers", marks=needs("tls")),
], ids=lambda value: value if isinstance(value, str) else "+".join(value))
def test_a_full_house_that_stalls_stays_small_and_others_are_served(stuck, folder, kinds, http):
    if is_sanitized() and len(kinds) == 1:
        pytest.skip("the sanitizer holds on to freed memory, so only the mixture runs")
    crowd = Crowd(stuck, folder)
    daemon = crowd.daemon
    crowd.stall(kinds, 254)
    crowd.stall([http], 64)
    for _ in range(30 if kinds == ["events"] else 0):
        daemon.client.do("batch", commands=CHURN)
        daemon.client.do("batch", commands=[{**each, "remove": True} for each in CHURN])
    crowd.await_calm()

    newcomer = daemon.connect()
    newcomer.do("batch", commands=[{"cmd": "pixel", "x": 1, "y": 1}] * 2000)
    newcomer.do("print", text="served")
    assert daemon.client.model(screen="main").text[0] == "served"
    assert "dropped a client" in daemon.log
    assert max(crowd.queued_bytes()) <= 400 * KIB
    peak_mb = daemon.kilobytes("VmHWM") * KIB / 1e6
    print(f"{'+'.join(kinds)} and {http}: {peak_mb:.0f} MB")
    assert is_sanitized() or peak_mb < 64


def hold(daemon, size):
    """A client of which the daemon has read an unfinished message."""
    client = daemon.connect_unix()
    client.send(unfinished(size))
    eventually(lambda: not unsent_bytes(client), "the daemon to read it")
    return client


def unsent_bytes(client):
    return int.from_bytes(fcntl.ioctl(client.socket, termios.TIOCOUTQ, bytes(4)), sys.byteorder)


def test_whoever_holds_most_is_dropped_and_told_why(start):
    daemon = start("--client-memory", 1)
    first, most, last = [hold(daemon, size * KIB) for size in (200, 600, 300)]
    error = most.reply()["error"]
    assert error["code"] == "limit" and "client-memory, which is 1 MiB" in error["message"]
    assert most.reply() is None
    assert first.ask(b'"}')["ok"] and last.ask(b'"}')["ok"]


@pytest.mark.parametrize("transport", ["connect", "connect_unix",
                                       pytest.param("tls", marks=needs("tls"))])
def test_one_that_does_not_read_finds_whole_replies_and_then_the_reason(start, folder, transport):
    flags, port = [], free_port()
    if transport == "tls":
        cert, key = make_certificate(folder, "own")
        flags = ["--listen", f"tls:127.0.0.1:{port}", "--tls-cert", cert, "--tls-key", key]
    daemon = start("--client-memory", 1, *flags)
    if transport == "tls":
        deaf = daemon._keep(ssl.create_default_context(cafile=cert).wrap_socket(
            socket.create_connection(("127.0.0.1", port)), server_hostname="localhost"))
    else:
        deaf = getattr(daemon, transport)()
    hold(daemon, 300 * KIB)
    deaf.send(line({"cmd": "info"}) * 5000)
    eventually(lambda: daemon.client.do("stats")["clients"] == 2, "it to be dropped")
    *replies, last = iter(deaf.reply, None)
    assert replies and all(reply["ok"] for reply in replies)
    assert "client-memory" in last["error"]["message"]


def test_http_and_lcdproc_clients_are_told_in_their_own_way(start):
    port = free_port()
    site = Site(start, "--client-memory", 1, "--lcdproc", f"127.0.0.1:{port}")
    hold(site.daemon, 300 * KIB)
    response = site.post(unfinished(MIB))
    assert response.status == 503 and b"client-memory" in response.data
    with Talker(port) as talker:
        talker.send(*[b"hello"] * 30000)
        eventually(lambda: site.client.do("stats")["clients"] == 2, "it to be dropped")
        assert list(iter(talker.reply, None))[-1].startswith("huh? the clients hold more")


def test_a_lone_client_keeps_its_own_limits_whatever_the_budget(start):
    daemon = start("--client-memory", 1)
    client = daemon.connect_unix()
    client.send(HELP * 200)
    client.socket.shutdown(socket.SHUT_WR)
    assert sum(reply["ok"] for reply in iter(client.reply, None)) == 200
    assert daemon.connect().ask(unfinished(MIB - 2) + b'"}')["ok"]
    assert "dropped" not in daemon.log


def test_a_client_that_is_known_to_have_gone_ends_its_wait(stuck):
    daemon = stuck().daemon
    half_closed, gone = daemon.connect_unix(), daemon.connect_unix()
    gone.do("screen", name="mine", transient=True)
    for client in half_closed, gone:
        client.send(SYNC)
    half_closed.socket.shutdown(socket.SHUT_WR)
    gone.close()
    eventually(lambda: len(daemon.client.do("screens")["screens"]) == 1, "its screen to go")
    assert daemon.client.do("stats")["clients"] == 2


def test_clients_that_hang_up_while_they_wait_keep_nobody_out(stuck):
    site = stuck()
    for _ in range(400):
        client = site.daemon.connect()
        client.do("ping")
        client.send(line(SYNC) * 2)
        client.close()
    for _ in range(100):
        assert site.post({"cmd": "ping"}).status == 200
        site.connect(post(line(SYNC))).close()


def test_one_that_only_stopped_sending_is_answered_though_it_gave_up_its_place(stuck):
    daemon = stuck(byte_us=200).daemon
    for _ in range(254):
        daemon.connect().do("ping")
    netcat = daemon.connect()
    netcat.send(line({"cmd": "test"}) + line(SYNC))
    netcat.socket.shutdown(socket.SHUT_WR)
    assert netcat.reply()["ok"]
    daemon.connect().do("ping")
    assert netcat.reply()["ok"] and netcat.reply() is None
