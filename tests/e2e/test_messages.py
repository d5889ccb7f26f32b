"""Framing, the fields of every request, and batches, as a client meets them."""
import json
import socket

import pytest

from harness import eventually

PRINT = {"cmd": "print", "text": "Hello"}


def finish(client):
    """Ends the input, as nc -N does, and returns all the replies."""
    client.socket.shutdown(socket.SHUT_WR)
    return list(iter(client.reply, None))


def test_what_is_drawn_stays_after_its_client_leaves(daemon, client):
    client.send(json.dumps(PRINT).encode())
    assert finish(client) == [{"ok": True}]
    assert daemon.client.glass().text[0] == "Hello"
    assert daemon.client.glass() == daemon.client.model()
    assert daemon.client.glass().dots


def test_ipv6_and_ipv4_reach_the_same_display(start):
    try:
        with socket.create_server(("::1", 0), family=socket.AF_INET6) as probe:
            port = probe.getsockname()[1]
    except OSError:
        pytest.skip("no IPv6 loopback")
    daemon = start("--listen", f"[::1]:{port}")
    with socket.create_connection(("::1", port)) as connection:
        connection.sendall(json.dumps(PRINT).encode())
        assert connection.recv(100) == b'{"ok":true}\n'
    assert daemon.connect().model().text[0] == "Hello"


def test_clients_that_interleave_their_bytes_are_kept_apart(daemon):
    clients = [daemon.connect() for _ in range(8)]
    messages = [json.dumps({"cmd": "write", "row": 0, "col": i, "text": "é", "id": i},
                           indent=1, ensure_ascii=False).encode() for i in range(8)]
    for at in range(len(messages[0])):
        for client, message in zip(clients, messages):
            client.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            client.send(message[at:at + 1])
        daemon.client.do("ping")
    assert [client.reply()["id"] for client in clients] == list(range(8))
    assert daemon.client.glass().text[0] == "é" * 8


def test_replies_keep_their_order_across_a_sync(client):
    names = ["print", "sync", "ping", "nope", "sync", "info"]
    client.send(b"".join(json.dumps({"cmd": name, "id": i}).encode()
                         for i, name in enumerate(names)))
    assert [(reply["id"], reply["ok"]) for reply in finish(client)] == [
        (0, False), (1, True), (2, True), (3, False), (4, True), (5, True)]


@pytest.mark.parametrize("spelling", [b"0", b"-7", b"18446744073709551615", b'"a \\"b\\""'])
def test_an_id_is_echoed_exactly(client, spelling):
    client.send(b'{"cmd":"ping","id":%s}\n' % spelling)
    assert client.lines.readline() == b'{"ok":true,"id":%s}\n' % spelling


def test_quiet_hides_only_success(client):
    client.send({**PRINT, "quiet": True})
    client.send({"cmd": "write", "row": 9, "text": "", "quiet": True})
    assert [reply["error"]["field"] for reply in finish(client)] == ["row"]


@pytest.mark.parametrize("message, replies", [
    (PRINT, 1), ({**PRINT, "quiet": True}, 0), ({"cmd": "nope"}, 1), ({"cmd": "sync"}, 1)])
def test_close_ends_the_connection_after_the_reply(daemon, client, message, replies):
    client.send(json.dumps({**message, "close": True}).encode()
                + b'\n{"cmd":"write","row":1,"text":"too late"}' * 5000)
    assert len(list(iter(client.reply, None))) == replies
    assert daemon.client.model().text[1] == ""


@pytest.mark.parametrize("bad", [
    b"hello", b"{'cmd':'ping'}", b'{"cmd":"print","text":"open', b'{"cmd":"clear"',
    b'{"cmd":"print","text":"caf\xe9"}', b'{"cmd":"clear","cmd":"clear"}', b"null",
    b'[\n{"cmd":"clear"}\n{"cmd":"clear"}\n]', b'{"cmd":"print","text":"%s"}' % (b"x" * 2**20)],
    ids=lambda bad: repr(bad[:30]))
def test_a_bad_message_costs_only_itself(daemon, client, bad):
    client.send(b'{"cmd":"print","text":"one"}\n%s\n{"cmd":"print","text":"two"}\n' % bad)
    assert [reply["ok"] for reply in finish(client)] == [True, False, True]
    assert daemon.client.glass().text == ["one", "two"]


def test_input_that_ends_inside_a_message_gets_an_error(client):
    client.send(b'{"cmd":"print","text":"cut')
    assert [reply["error"]["code"] for reply in finish(client)] == ["bad_json"]


def test_a_web_page_cannot_draw_through_the_json_port(daemon, client):
    client.send(b"POST / HTTP/1.1\r\nHost: localhost\r\n\r\n" + json.dumps(PRINT).encode())
    assert client.reply() is None
    assert not daemon.client.model().dots


def test_a_batch_gets_one_reply_and_its_queries_see_what_came_before(client):
    reply = client.ask({"cmd": "batch", "id": "b", "commands": [
        {**PRINT, "id": 1}, {"cmd": "snapshot"}, {"cmd": "clear"}, {"cmd": "snapshot"},
        {"cmd": "sync"}]})
    assert (reply["id"], len(reply["results"])) == ("b", 5)
    assert reply["results"][0] == {"ok": True, "id": 1}
    assert [reply["results"][i]["rows"][0].strip() for i in (1, 3)] == ["Hello", ""]
    assert client.ask([]) == {"ok": True, "results": []}


@pytest.mark.parametrize("bad", [
    {"cmd": "nope"}, {"cmd": "write", "row": 2, "text": ""}, {"cmd": "save"},
    {"cmd": "text", "text": "a", "font": "none"}, {"cmd": "image", "data": "AAAA"},
    {"cmd": "qr", "text": "x" * 500}, {"cmd": "set", "values": {"none": 1}},
    {"cmd": "display", "mix": "or"}, {"cmd": "snapshot", "screen": "none"}], ids=str)
def test_a_batch_that_fails_anywhere_changes_nothing(client, bad):
    client.ask([PRINT, {"cmd": "sync"}])
    before = client.glass(), client.do("screens"), client.do("stats")["bus_writes"]
    changes = [
        {"cmd": "print", "text": "more"}, {"cmd": "test", "screen": "other"},
        {"cmd": "glyph", "char": "H", "rows": ["#"]}, {"cmd": "display", "invert": True},
        {"cmd": "widget", "name": "w", "type": "bar", "x": 0, "y": 0, "w": 9, "h": 9},
        {"cmd": "notify", "text": "hi"}, {"cmd": "refresh"}]
    assert client.ask(changes + [bad])["error"]["index"] == len(changes)
    assert (client.glass(), client.do("screens"), client.do("stats")["bus_writes"]) == before


@pytest.mark.parametrize("wait", [{"cmd": "sync"}, {"cmd": "save"},
                                  {"cmd": "snapshot", "source": "glass"}], ids=str)
def test_what_waits_may_only_end_a_batch(start, folder, wait):
    client = start("--state-dir", folder).client
    reply = client.ask([PRINT, {**wait, "id": "w"}, PRINT])
    assert (reply["id"], reply["error"]["code"], reply["error"]["index"]) == ("w", "bad_request", 1)
    assert not client.glass().dots
    reply = client.ask([PRINT, {**wait, "id": 1}, {"cmd": "sync", "id": 2}])
    assert [result.get("id") for result in reply["results"]] == [None, 1, 2]


def test_a_batch_is_one_flush(client):
    client.do("sync")
    before = client.do("stats")["flushes"]
    client.do("batch", commands=[{"cmd": "pixel", "x": i % 192, "y": i // 192 % 32}
                                 for i in range(10000)])
    client.do("sync")
    assert client.do("stats")["flushes"] == before + 1
    assert len(client.glass().dots) == 192 * 32


def test_a_batch_with_no_net_change_costs_no_writes(client):
    client.ask([PRINT, {"cmd": "sync"}])
    before = client.do("stats")["bus_writes"]
    assert client.ask([{"cmd": "test"}, {"cmd": "clear"}, PRINT, {"cmd": "sync"}])["ok"]
    assert client.do("stats")["bus_writes"] == before


def test_info_describes_the_module_and_the_limits(start):
    info = start("--module", "nhd-240128wg", "--cell-width", 6).client.do("info")
    assert {key: info[key] for key in ("protocol", "module", "controller", "backend", "width",
                                       "height", "rows", "cols")} == {
        "protocol": 1, "module": "nhd-240128wg", "controller": "t6963c", "backend": "sim",
        "width": 240, "height": 128, "rows": 16, "cols": 40}
    assert info["fonts"] == ["tiny", "small", "medium", "large", "huge"]
    assert info["limits"]["message_bytes"] == 2**20


def test_stats_count_requests_errors_and_clients(daemon, client):
    before = client.do("stats")
    client.error("nope")
    daemon.connect().ask([PRINT, PRINT, {"cmd": "sync"}])
    after = client.do("stats")
    assert [after[key] - before[key] for key in ("requests", "errors", "clients")] == [3, 1, 1]
    assert (after["panel"], after["bus_errors"]) == ("ok", 0)


def test_a_refresh_happens_with_no_further_request(start):
    client = start("--refresh", 0).client
    for heals in range(1, 4):
        client.do("print", text=heals)
        client.do("refresh")
        eventually(lambda: client.do("stats")["heals"] == heals, "the healing pass")


def test_help_describes_one_command_or_all(client):
    (line,) = client.do("help", command="line")["commands"]
    assert [field["name"] for field in line["fields"]] == ["x1", "y1", "x2", "y2", "color"]
    assert line in client.do("help")["commands"]
    assert "line" in client.error("help", command="lien")["message"]


@pytest.mark.parametrize("name", ["a\x1b[2J", "a\x7f", "a\x85b", "\x9b2J", "\x80"])
def test_a_name_holds_no_control_character(client, name):
    for request in (dict(cmd="screen", name=name), dict(cmd="print", text="", screen=name),
                    dict(cmd="widget", name=name, type="bar", x=0, y=0, w=9, h=9)):
        assert client.error(**request)["code"] == "bad_field"


def test_a_number_that_is_too_long_names_its_limit(client):
    limit = client.do("info")["limits"]["number_bytes"]
    assert client.ask(b'{"cmd":"print","text":%s}\n' % (b"1" * limit))["ok"]
    error = client.ask(b'{"cmd":"print","text":%s}\n' % (b"1" * (limit + 1)))["error"]
    assert error["code"] == "too_large" and str(limit) in error["message"]
