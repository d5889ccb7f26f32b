"""HTTP connections that crowd, idle, trickle or flood."""
import contextlib
import json
import resource
import select
import socket
import threading

import pytest

from harness import eventually, is_sanitized
from idle import await_sleep, seconds_to_wake_up
from web_harness import (MIB, PING, WATCH, Site, await_event, descriptors, events, failure,
                         posting, read_answer)


@pytest.fixture
def site(start):
    return Site(start)


def flood(site, client, piece):
    """Sends until the daemon hangs up, or has nothing left to do and still does not read."""
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 65536)
    client.socket.setblocking(False)
    sent = 0
    while sent < 8 * MIB:
        try:
            sent += client.socket.send(piece[sent % len(piece):])
        except ConnectionError:
            return "closed"
        except BlockingIOError:
            if not select.select([], [client.socket], [], 0.3)[1]:
                await_sleep(site.daemon, 1)
                if not select.select([], [client.socket], [], 0)[1]:
                    return "held back"
    return "taken"


def test_viewers_and_connections_have_limits(site):
    viewers = [site.connect(WATCH) for _ in range(32)]
    for viewer in viewers:
        await_event(events(viewer), "frame")
    assert failure(site.get("/events")) == (503, "limit")
    assert site.post(PING).status == 200

    before = descriptors(site)
    crowd = [site.connect() for _ in range(100)]
    assert failure(site.post(PING)) == (503, "limit")
    eventually(lambda: descriptors(site) <= before + 32 + 16, "the surplus to go")
    site.daemon.connect().do("ping")
    for client in crowd + viewers[:1]:
        client.close()
    eventually(lambda: site.post(PING).status == 200, "a free place")
    await_event(events(site.connect(WATCH)), "frame")


def test_the_longest_idle_connection_gives_way(site):
    clients = [site.connect() for _ in range(64)]
    for client in clients[1:] + clients[:1]:
        client.send(posting(PING))
        assert read_answer(client)[0] == 200
    clients[1].send(b"POST /api HTTP/1.1\r\n")
    assert site.post(PING).status == 200
    assert clients[2].lines.read() == b""
    for client in clients[:1] + clients[3:]:
        client.send(posting(PING))
        assert read_answer(client)[0] == 200


def test_an_idle_connection_is_kept_for_as_long_as_it_is_told(start):
    site = Site(start, "--refresh", 0)
    assert site.post(PING).headers["Keep-Alive"] == "timeout=75"
    assert "Keep-Alive" not in site.post({**PING, "close": True}).headers
    client = site.connect(posting(PING))
    assert read_answer(client)[0] == 200
    eventually(lambda: 60 < seconds_to_wake_up(site.daemon) < 78, "the timer for idleness")
    client.send(b"P")
    eventually(lambda: 1 < seconds_to_wake_up(site.daemon) <= 10, "the timer for a request")


def test_time_ends_slow_requests_but_neither_idle_connections_nor_viewers(site):
    viewer = site.connect(WATCH)
    await_event(events(viewer), "panel")
    silent, idle, stalled = site.connect(), site.connect(posting(PING)), site.connect(posting(PING))
    assert read_answer(idle)[0] == read_answer(stalled)[0] == 200
    stalled.send(b"GET")
    trickling = site.connect(b"GET / HTTP/1.1\r\nA: ")

    def dropped():
        with contextlib.suppress(ConnectionError):
            return trickling.send(b"a")
        return True

    eventually(dropped, "the slow request to be dropped")
    assert silent.lines.read() == stalled.lines.read() == b""
    assert b": glcdd\n" in viewer.lines
    idle.send(posting(PING))
    assert read_answer(idle)[0] == 200
    site.post({"cmd": "screen", "name": "two"})
    await_event(events(viewer), "screens", lambda data: len(data["screens"]) == 2)


def test_pipelined_requests_are_answered_in_order(site):
    client, count = site.connect(), 2000
    requests = b"".join(posting({"cmd": "sync", "id": n, "token": "a" * 900}) for n in range(count))
    threading.Thread(target=client.send, args=[requests]).start()
    assert [json.loads(read_answer(client)[1])["id"] for _ in range(count)] == list(range(count))


@pytest.mark.parametrize("first, piece, outcome", [
    (b"", b"GET / HTTP/1.1\r\n\r\n", "held back"), (b"", posting({"cmd": "help"}), "held back"),
    (WATCH, b"a", "closed"), (b"GET /", b"a", "closed"),
    (b"GET / HTTP/1.1\r\n", b"A: b\r\n", "closed"),
    (b"POST /api HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n", b"0", "closed"),
], ids=["pages", "posts", "stream", "path", "headers", "chunk size"])
def test_a_client_that_never_reads_cannot_send_for_ever(start, first, piece, outcome):
    site = Site(start, "--refresh", 0)
    assert flood(site, site.connect(first), piece * 4096) == outcome
    assert site.post(PING).status == 200


def test_the_listener_pauses_when_descriptors_run_out(start):
    site = Site(start, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40)))
    crowd = [site.connect() for _ in range(50)]
    eventually(lambda: "cannot accept" in site.daemon.log, "descriptors to run out")
    site.client.do("ping")
    for client in crowd:
        client.close()
    assert site.post(PING).status == 200
    assert site.daemon.log.count("accept") == 1


@pytest.mark.skipif(is_sanitized(), reason="the sanitizer holds on to freed memory")
def test_abandoned_bodies_give_their_memory_back(site):
    def grown():
        return site.daemon.kilobytes("RssAnon") - before

    before = site.daemon.kilobytes("RssAnon")
    start = b"POST /api HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % MIB + b" " * (MIB - 1)
    clients = [site.connect(start) for _ in range(16)]
    eventually(lambda: grown() > 12 * 1024, "the bodies to arrive")
    site.daemon.connect().do("ping")  # It lies above them in the heap, and stays.
    for client in clients:
        client.close()
    eventually(lambda: grown() < 4 * 1024, "the memory to return")
