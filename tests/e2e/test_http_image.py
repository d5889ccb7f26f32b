"""POST /image, which takes a file as it is."""
import base64
import io
import json
import random
import subprocess

import pytest
from PIL import Image

from web_harness import TOKEN, Site, with_token

ART = {"name": "cover art", "type": "image", "x": 8, "y": 2, "w": 40, "h": 28}


@pytest.fixture
def site(start):
    return Site(start)


def picture(kind, size):
    file = io.BytesIO()
    noise = Image.frombytes("L", size, random.Random(1).randbytes(size[0] * size[1]))
    Image.blend(Image.linear_gradient("L").resize(size), noise, 0.3).save(file, kind)
    return file.getvalue()


def error_of(response):
    return response.status, json.loads(response.data)["error"]


def test_a_file_may_be_larger_than_base64_would_allow(site):
    response = site.ask("POST", "/image", picture("PPM", (1020, 1020)))
    assert json.loads(response.data) == {"ok": True, "w": 32, "h": 32}
    assert site.client.glass().dots


@pytest.mark.parametrize("kind, size", [("PNG", (60, 20)), ("JPEG", (900, 600))])
def test_a_file_draws_what_the_commands_draw(site, kind, size):
    file = picture(kind, size)
    data = base64.b64encode(file).decode()
    reply = site.client.do("image", screen="by-json", data=data)
    assert json.loads(site.ask("POST", "/image?screen=by+file", file).data) == reply
    assert site.client.model(screen="by file") == site.client.model(screen="by-json")

    site.client.do("widget", screen="widget", data=data, **ART)
    site.client.do("widget", **ART)
    assert site.ask("POST", "/image?widget=cover%20art&1700000000", file).status == 200
    assert site.client.model(screen="main").dots == site.client.model(screen="widget").dots != set()


@pytest.mark.parametrize("how, fault", [
    (["--data-binary", "@-"], None), (["--upload-file", "-", "-X", "POST"], None),
    (["--form", "file=@-"], "--data-binary")])
def test_curl_sends_it(site, how, fault):
    reply = json.loads(subprocess.check_output(
        ["curl", "-sS", "--noproxy", "*", *how, site.url + "/image"], input=picture("PNG", (9, 9))))
    assert reply["ok"] == bool(site.client.glass().dots) == (not fault)
    assert not fault or fault in reply["error"]["message"]


def test_each_mistake_is_named_and_changes_nothing(site):
    site.client.do("widget", **{**ART, "name": "words", "type": "label"})
    file, before = picture("PNG", (9, 9)), site.client.glass()
    for query, body, status, words in [
        ("", b"", 400, "empty"), ("", b"hello", 400, "PNG"), ("", file[:60], 400, "PNG"),
        ("?widget=word", file, 404, 'did you mean "words"'), ("?widget=words", file, 400, "label"),
        ("?widget=", file, 400, "widget must be"), ("?screen=%ff", file, 400, "screen must be"),
        ("", file.ljust(2**20 + 1), 413, "limit"),
    ]:
        actual, error = error_of(site.ask("POST", "/image" + query, body))
        assert actual == status and words in error["message"], (query, error)
    assert "an image file" in error_of(site.get("/image"))[1]["message"]
    assert site.client.glass() == before and len(site.client.do("screens")["screens"]) == 1


def test_it_is_guarded_like_the_rest(start, folder):
    site, file = Site(start, *with_token(folder)), picture("PNG", (9, 9))
    bearer = {"Authorization": f"Bearer {TOKEN}"}
    assert site.ask("POST", "/image", file).status == 401
    assert site.ask("POST", "/image", file, Origin="http://other.example", **bearer).status == 403
    assert not site.client.glass().dots
    assert site.ask("POST", "/image", file, **bearer).status == 200
