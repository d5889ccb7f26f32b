"""Clients that flood, never read, vanish or crowd: each is served, and the others are too."""
import base64
import contextlib
import io
import json
import select
import signal
import socket
import struct

import pytest
from PIL import Image

from harness import eventually


def lines(requests):
    return b"".join(json.dumps(request).encode() + b"\n" for request in requests)


def huge_image():
    file = io.BytesIO()
    Image.new("L", (4096, 4096), 255).save(file, "PNG")
    return {"cmd": "image", "data": base64.b64encode(file.getvalue()).decode()}


def send_until_blocked(daemon, client, line):
    """Returns how many bytes the daemon took before it stopped running this client's requests."""
    block, sent, others = line * 1000, 0, None
    client.socket.setblocking(False)
    while True:
        assert sent < 200e6, "the daemon never stopped reading"
        with contextlib.suppress(BlockingIOError):
            sent += client.socket.send(block[sent % len(line):])
            continue
        before, others = others, daemon.client.do("stats")["requests"] - 1
        if before == others - 1 and not select.select([], [client.socket], [], 0.2)[1]:
            client.socket.setblocking(True)
            return sent


@pytest.mark.parametrize("transport", ["connect", "connect_unix"])
def test_a_client_that_closes_without_reading_has_all_its_requests_run(daemon, transport):
    client = getattr(daemon, transport)()
    client.send(lines({"cmd": "pixel", "x": i % 192, "y": i // 192} for i in range(600)))
    client.close()
    eventually(lambda: len(daemon.client.glass().dots) == 600, "every dot")


def test_a_client_that_never_reads_is_held_back_and_loses_nothing(daemon):
    line, client = b'{"cmd":"info"}\n', daemon.connect_unix()
    sent = send_until_blocked(daemon, client, line)
    daemon.client.do("print", text="served")
    client.socket.shutdown(socket.SHUT_WR)
    assert sum(reply["ok"] for reply in iter(client.reply, None)) == sent // len(line)


def test_a_client_that_vanishes_while_held_back_is_let_go(daemon, client):
    send_until_blocked(daemon, client, b'{"cmd":"help"}' + b" " * 1000)
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()
    eventually(lambda: daemon.client.do("stats")["clients"] == 1, "the client to go")


def test_a_subscriber_that_never_reads_is_dropped_and_told_why(daemon):
    subscriber = daemon.connect_unix()
    subscriber.do("subscribe")
    come = [{"cmd": "screen", "name": f"{i:064}"} for i in range(63)]
    go = [{**request, "remove": True} for request in come]
    for _ in range(1000):
        daemon.client.do("batch", commands=come)
        daemon.client.do("batch", commands=go)
    assert daemon.client.do("stats")["clients"] == 1
    assert "left unread" in list(iter(subscriber.reply, None))[-1]["error"]["message"]


def test_others_are_answered_during_a_long_request_and_see_none_of_it(daemon, client):
    client.send([{"cmd": "print", "text": "first"}, huge_image(), {"cmd": "clear"}])
    answered = 0
    while not select.select([client.socket], [], [], 0)[0]:
        assert daemon.client.model().text[0] == ""
        answered += 1
    assert client.reply()["ok"] and answered


def test_changes_that_wait_for_a_long_request_are_not_lost(daemon, client):
    others = [daemon.connect() for _ in range(8)]
    others[7].do("screen", name="gone", transient=True)
    client.send([{"cmd": "write", "row": 1, "text": "long"}, huge_image()])
    for col, other in enumerate(others):
        other.send({"cmd": "write", "row": 0, "col": col, "text": col, "close": True})
    assert all(each.reply()["ok"] for each in [client, *others])
    assert others[7].reply() is None
    assert daemon.client.glass().text == ["01234567", "long"]
    assert len(daemon.client.do("screens")["screens"]) == 1


def test_the_images_of_a_message_share_the_limit_on_pixels(client):
    error = client.ask([huge_image()] * 2)["error"]
    assert (error["code"], error["index"]) == ("too_large", 1)


@pytest.mark.parametrize("limit, request_", [
    ("batch_requests", {"cmd": "ping"}), ("batch_snapshots", {"cmd": "snapshot"}),
    ("batch_snapshots", {"cmd": "snapshot", "source": "glass"}),
    ("batch_qr_codes", {"cmd": "qr", "text": "1"})])
def test_a_batch_has_limits(client, limit, request_):
    batch = [request_] * client.do("info")["limits"][limit]
    client.do("batch", commands=batch)
    assert client.ask(batch + [request_])["error"]["code"] == "too_large"


def test_the_results_of_a_batch_have_a_limit(client):
    assert client.ask([{"cmd": "help"}] * 1000)["error"]["code"] == "too_large"


def test_a_query_at_the_start_of_a_batch_does_not_make_it_undo_other_changes(daemon, client):
    client.send([{"cmd": "write", "row": 1, "text": "long"}, huge_image()])
    daemon.client.do("ping")
    daemon.client.do("batch", commands=[{"cmd": "screens"}, {"cmd": "print", "text": "short"}])
    assert client.reply()["ok"] and client.glass().text == ["short", "long"]


def test_the_limit_on_json_values_applies_to_each_request_of_a_batch(client):
    client.do("batch", commands=[{"cmd": "polygon", "points": [[1, 2]] * 1024}] * 100)
    most = client.do("info")["limits"]["request_values"]
    for count, code in (most, "bad_field"), (most + 1, "too_large"):
        request = {"cmd": "ping", "x": [[]] * (count - 3)}
        assert client.ask(request)["error"]["code"] == code
        assert client.ask([request])["error"]["code"] == code


def test_the_connection_past_the_limit_is_told_so(daemon):
    clients = [daemon.connect() for _ in range(255)]
    for client in clients:
        client.do("ping")
    for _ in range(100):
        refused = daemon.connect()
        assert refused.error("ping")["code"] == "limit"
        assert refused.reply() is None
    clients[0].close()
    eventually(lambda: daemon.client.do("stats")["clients"] == 255, "a place")
    daemon.connect().do("ping")
    assert daemon.log.count("refused a client") == 1


def test_a_burst_past_the_limit_is_told_so_too(daemon):
    for _ in range(255):
        daemon.connect().do("ping")
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        burst = [daemon.connect_unix() for _ in range(120)]
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    assert {client.reply()["error"]["code"] for client in burst} == {"limit"}


def test_stopping_does_not_wait_for_clients(daemon, client):
    daemon.connect().send(b'{"cmd":"print","te')
    client.send(huge_image())
    daemon.client.do("ping")
    daemon.stop()
    assert daemon.process.returncode == 0
