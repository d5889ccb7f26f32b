"""The HTTP port, through real sockets."""
import base64
import io
import json
import re
import socket
import struct
import subprocess

import pytest
from PIL import Image

from harness import ROOT, eventually
from idle import await_sleep
from web_harness import (HELLO, MIB, PING, TOKEN, WATCH, Site, await_event, descriptors, events,
                         failure, posting, read_answer, with_token)

BEARER = {"Authorization": f"Bearer {TOKEN}"}


@pytest.fixture
def site(start):
    return Site(start)


@pytest.fixture
def locked(start, folder):
    return Site(start, *with_token(folder))


def reset(client):
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()


@pytest.mark.parametrize("kind", ["application/x-www-form-urlencoded", "text/plain", "a/b"])
def test_a_post_draws_whatever_its_content_type(site, kind):
    response = site.post({**HELLO, "text": "a+b=%41&", "id": 7}, Content_Type=kind)
    assert (response.status, response.data) == (200, b'{"ok":true,"id":7}\n')
    assert site.client.glass().text[0] == "a+b=%41&"


def test_a_batch_is_all_or_nothing(site):
    assert json.loads(site.post([HELLO, {"cmd": "rect"}]).data)["error"]["index"] == 1
    assert not site.client.glass().dots
    assert len(json.loads(site.post([HELLO, {"cmd": "sync"}]).data)["results"]) == 2


def test_each_failure_has_its_status(site):
    for message, expected in [
        (b"", (400, "bad_json")), (b" \n", (400, "bad_json")), (b'{"cmd":', (400, "bad_json")),
        (b"cmd=ping", (400, "bad_json")), (b"GET / HTTP/1.1\r\n", (400, "bad_json")),
        (b"\xff\0", (400, "bad_json")),
        (json.dumps(HELLO).encode() * 2, (400, "bad_request")),
        ({"cmd": "nope"}, (400, "unknown_command")), ({"cmd": "rect"}, (400, "bad_field")),
        ({"cmd": "subscribe"}, (400, "unsupported")),
        ({"cmd": "screen", "name": "a", "transient": True}, (400, "unsupported")),
        ({"cmd": "set", "values": {"nope": 1}}, (404, "not_found")),
        ([{"cmd": "screen", "name": f"s{n}"} for n in range(70)], (409, "limit")),
    ]:
        assert failure(site.post(message)) == expected, message
    assert not site.client.glass().dots


def test_quiet_and_close(site):
    client = site.connect(posting({**PING, "quiet": True}))
    assert read_answer(client) == (204, b"")
    client.send(posting({"cmd": "nope", "quiet": True}) + posting({**PING, "close": True}))
    assert [read_answer(client)[0] for _ in range(2)] == [400, 200]
    assert client.lines.read() == b""


def test_the_body_may_be_one_mebibyte(site):
    assert site.post(json.dumps(PING).encode().ljust(MIB)).status == 200
    for size in (MIB + 1, 8 * MIB):
        assert failure(site.post(json.dumps(PING).encode().ljust(size))) == (413, "too_large")


@pytest.mark.parametrize("header", ["Expect: 100-continue", "Transfer-Encoding: chunked"])
@pytest.mark.parametrize("size", [100_000, MIB + 1])
def test_curl_sends_large_bodies(site, header, size):
    printed = subprocess.check_output(
        ["curl", "-sS", "--noproxy", "*", "-H", header, "--data-binary", "@-", site.url + "/api"],
        input=json.dumps(PING).encode().ljust(size))
    assert json.loads(printed).get("error", {}).get("code") == ("too_large" if size > MIB else None)


def test_a_client_that_expects_100_gets_it(site):
    client = site.connect(
        b"POST /api HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 14\r\n\r\n")
    assert read_answer(client)[0] == 100
    client.send(b'{"cmd":"ping"}')
    assert read_answer(client)[0] == 200


@pytest.mark.parametrize("expect", [b"", b"Expect: 100-continue\r\n"])
def test_a_body_over_the_limit_is_refused_before_it_is_sent(site, expect):
    client = site.connect(b"POST /api HTTP/1.1\r\n%sContent-Length: %d\r\n\r\n" % (expect, MIB + 1))
    status, body = read_answer(client)
    assert (status, json.loads(body)["error"]["code"]) == (413, "too_large")
    assert client.lines.read() == b""


def test_a_client_that_has_stopped_sending_is_answered(site):
    client = site.connect(posting([HELLO, *[{"cmd": "help"}] * 20, {"cmd": "sync"}]))
    client.socket.shutdown(socket.SHUT_WR)
    status, body = read_answer(client)
    assert status == 200 and len(json.loads(body)["results"]) == 22


def test_clients_may_vanish_at_any_point(site):
    before = descriptors(site)
    message = posting([HELLO, {"cmd": "refresh"}, {"cmd": "sync"}])
    for sent in [message[:cut] for cut in range(0, len(message), 9)] + [message * 2, WATCH] * 9:
        site.connect(sent).close()
        client = site.connect(sent)
        site.post(PING)
        reset(client)
    eventually(lambda: descriptors(site) <= before, "the connections to close")
    assert site.client.glass().text[0] == "hello"


def test_a_snapshot_is_the_picture_magnified(site):
    site.post([HELLO, {"cmd": "screen", "name": "a b", "priority": -1},
               {"cmd": "pixel", "screen": "a b", "x": 3, "y": 4}])
    on = tuple(bytes.fromhex(site.client.do("info")["look"]["on"][1:]))
    for query, scale, dots in [("", 1, site.client.glass().dots),
                               ("?screen=a%20b&scale=3&t=1", 3, {(3, 4)})]:
        image = Image.open(io.BytesIO(site.get("/snapshot.png" + query).data)).convert("RGB")
        assert image.size == (192 * scale, 32 * scale)
        assert all((image.getpixel((x, y)) == on) == ((x // scale, y // scale) in dots)
                   for x in range(image.width) for y in range(image.height))
    assert Image.open(io.BytesIO(site.get("/snapshot.png?scale=16").data)).width == 192 * 16


@pytest.mark.parametrize("query", ["1700000000&scale=2", "scale=2&0.5", "&scales=3&&=&scale=2&"])
def test_anything_may_be_added_to_a_snapshot_query(site, query):
    assert site.get("/snapshot.png?" + query).data == site.get("/snapshot.png?scale=2").data


def test_a_bad_snapshot_query_is_explained(site):
    for query in ["scale=0", "scale=17", "scale=2x", "scale=", "scale", "screen=%ff"]:
        assert failure(site.get("/snapshot.png?" + query))[0] == 400, query
    assert failure(site.get("/snapshot.png?screen=nope")) == (404, "not_found")


def test_metrics_agree_with_stats(site):
    site.post([HELLO, {"cmd": "sync"}])
    text = site.get("/metrics").data.decode()
    stats = site.client.do("stats")
    figures = dict(re.findall(r"^# TYPE (\w+) (?:counter|gauge)\n\1(?:{.*})? (\S+)$", text, re.M))
    assert len(text.splitlines()) == 3 * len(figures)
    for name in ("requests", "errors", "flushes", "bus_writes", "writes_saved", "bus_errors"):
        assert int(figures[f"glcdd_{name}_total"]) == stats[name]
    assert figures["glcdd_panel_up"] == "1"


def test_the_manual_lists_every_metric(site):
    manual = (ROOT / "docs" / "http.md").read_text()
    served = re.findall(r"^# TYPE (\w+) ", site.get("/metrics").data.decode(), re.M)
    assert set(served) == set(re.findall(r"`(glcdd_\w+)`", manual))


@pytest.mark.parametrize("path", ["/", "/metrics", "/snapshot.png", "/events", "/nope"])
def test_head_has_no_body(site, path):
    client = site.connect(f"HEAD {path} HTTP/1.1\r\nConnection: close\r\n\r\n".encode())
    head, body = client.lines.read().split(b"\r\n\r\n", 1)
    assert head.split()[1] == (b"404" if path == "/nope" else b"200") and body == b""


def test_wrong_paths_and_methods_are_explained(site):
    assert b"POST /api" in site.get("/nope").data
    for method, path, allowed in [("GET", "/api", "POST"), ("OPTIONS", "/api", "POST"),
                                  ("POST", "/", "GET, HEAD"), ("PUT", "/metrics", "GET, HEAD")]:
        response = site.ask(method, path)
        assert failure(response) == (405, "bad_request") and response.headers["Allow"] == allowed


def test_every_answer_is_hardened(site):
    for response in (site.get("/"), site.get("/nope"), site.post(PING), site.post(b" " * 2 * MIB)):
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"


def test_only_the_page_needs_no_token(locked):
    assert locked.get("/").status == 200
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Authorization": f"Basic {TOKEN}"}):
        for path in ("/metrics", "/snapshot.png", "/events", "/nope", f"/metrics?token={TOKEN}"):
            assert failure(locked.get(path, **headers)) == (401, "unauthorized")
        for message in (HELLO, {**HELLO, "token": "wrong"}, [HELLO], {"cmd": "nope"}, b"{", b""):
            assert failure(locked.post(message, **headers)) == (401, "unauthorized")
    assert not locked.client.glass().dots


def test_the_token_comes_as_a_bearer_or_a_field_with_each_request(locked):
    assert locked.get("/metrics", **BEARER).status == 200
    assert locked.post(PING, **BEARER).status == 200
    client = locked.connect(posting({**PING, "token": TOKEN}) + posting(PING))
    assert [read_answer(client)[0] for _ in range(2)] == [200, 401]
    assert client.lines.read() == b""


def test_a_foreign_origin_is_refused_even_with_the_token(site, locked):
    for each in (site, locked):
        for origin in ("null", "", "http://other.example", "http://127.0.0.1:1", each.url + "0"):
            assert failure(each.post(HELLO, Origin=origin, **BEARER)) == (403, "unauthorized")
        assert not each.client.glass().dots
        assert each.post(PING, Origin=each.url, **BEARER).status == 200


def test_the_page_s_header_excuses_its_origin_only_if_a_token_is_set(site, locked):
    proxied = {"Origin": "https://proxy.example", "X-Requested-With": "glcdd"}
    assert b"behind a proxy" in site.post(HELLO, **proxied).data and not site.client.glass().dots
    assert locked.post(PING, **proxied).status == 401
    assert locked.post(PING, **proxied, **BEARER).status == 200
    asking = locked.ask("OPTIONS", "/api", Origin=proxied["Origin"],
                        Access_Control_Request_Headers="x-requested-with")
    assert asking.status == 403 and "Access-Control-Allow-Origin" not in asking.headers


def test_a_foreign_host_needs_the_token(site, locked):
    own = socket.gethostname()
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example",
                 f"{own}.other.example", "192.0.2.1:80", "[2001:db8::1]", "[", "a" * 300):
        assert site.post(HELLO, Host=host, Origin=f"http://{host}", **BEARER).status == 403
        assert site.get("/snapshot.png", Host=host).status == 403
        assert site.get("/", Host=host).status == 403
        assert locked.get("/", Host=host).status == 200
        assert locked.get("/snapshot.png", Host=host).status == 401
        assert locked.post(PING, Host=host, **BEARER).status == 200
        assert locked.post({**PING, "token": TOKEN}, Host=host).status == 200
    for host in ("localhost:1", "LOCALHOST.", "127.0.0.1", "[::1]:7921", own):
        assert site.post(PING, Host=host).status == 200


def test_the_stream_follows_the_display(start):
    site = Site(start, "--refresh", 0)
    stream = events(site.connect(WATCH))
    newest = dict(next(stream) for _ in range(4))
    assert list(newest) == ["module", "frame", "screens", "panel"]

    def await_state(topic, condition):
        """An event is sent once, and may come while another is awaited."""
        while not condition(newest[topic]):
            newest.update([next(stream)])

    site.post(HELLO)
    dots = site.client.glass().data
    await_state("frame", lambda frame: base64.b64decode(frame["data"]) == dots)
    site.post({"cmd": "screen", "name": "two"})
    await_state("screens", lambda data: len(data["screens"]) == 2)
    assert site.post([{"cmd": "refresh"}, {"cmd": "sync"}]).status == 200
    assert site.client.do("stats")["heals"] == 1
    await_state("panel", lambda panel: panel["heals"] == 1)


def test_an_idle_stream_wakes_the_daemon_only_for_its_comment(start):
    site = Site(start, "--refresh", 0)
    await_event(events(site.connect(WATCH)), "panel")
    await_sleep(site.daemon, 20)


def test_a_slow_viewer_skips_to_the_newest_frame(start):
    site = Site(start, "--module", "nhd-240128wg")
    slow, quick = events(site.connect(WATCH, 2048)), events(site.connect(WATCH))
    for x in range(40):
        site.client.do("pixel", x=x, y=0)
        dots = base64.b64encode(site.client.model().data).decode()
        await_event(quick, "frame", lambda frame: frame["data"] == dots)
    frames = (data["data"] for name, data in slow if name == "frame")
    assert len(list(iter(frames.__next__, dots))) < 30
