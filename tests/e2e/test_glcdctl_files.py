"""What glcdctl reads: requests, text and pictures."""
import json
import random

import pytest
from PIL import Image, ImageOps

from tools import LARGE, Shell, local_shell

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]
ORIENTATION = 0x0112

shell = pytest.fixture(local_shell)


def write(row, text):
    return {"cmd": "write", "row": row, "text": text}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("command", ["send", "batch"])
def test_requests_are_read_in_any_encoding(shell, client, folder, command, encoding):
    text = ('{"cmd":"print","text":"Grüße","quiet":true,"close":true}\r\n\r\n'
            '[\r\n  {"cmd": "print", "text": "21 °C"}\r\n][]')
    (folder / "a.json").write_bytes(text.encode(encoding))
    assert shell.glcdctl(command, "a.json") == b""
    assert client.model().text == ["Grüße", "21 °C"]


@pytest.mark.parametrize("command", ["send", "batch"])
def test_comments_are_skipped_and_lines_keep_their_numbers(shell, client, command):
    text = (b'#!/usr/bin/glcdctl send\r\n[\n\t// a "{[ caf\xe9\n'
            b' {"cmd":"print",\n  # {\n"text":"# a // b"},\n%s\n]\n// last')
    assert "standard input:7: " in shell.refused(command, stdin=text % b'{"cmd":"pritn"}')
    assert "standard input:2-7: " in shell.refused(command, stdin=text % b'/ {"cmd":"ping"}')
    shell.glcdctl(command, stdin=text % b'{"cmd":"ping"}')
    assert client.model().text == ["# a // b", ""]


def test_send_names_each_bad_line_and_runs_the_rest(shell, client, folder):
    (folder / "a.json").write_bytes(b'{"cmd":"print","text":"one"}\n'
                                    b'{"cmd":"print","text":"cut}\n'
                                    b'{"cmd":"pritn"}\n'
                                    b'{"cmd":"print","text":"caf\xe9"}\n'
                                    b'{"cmd":"print","text":"two"}\n'
                                    b'{"cmd":')
    lines = shell.refused("send", "a.json").splitlines()
    assert [line.split(": ")[1] for line in lines] == [f"a.json:{n}" for n in (2, 3, 4, 6)]
    assert "Latin-1" in lines[2]
    assert client.model().text == ["one", "two"]


@pytest.mark.parametrize("command, wrap", [
    ("send", lambda items: items),
    ("send", lambda items: {"cmd": "batch", "commands": items}),
    ("batch", lambda items: items),
])
def test_error_in_a_batch_names_the_line_of_its_request(shell, client, command, wrap):
    items = [write(0, '"{[\\'), {"cmd": "polygon", "points": [[0, 0]]}, write(99, "x")]
    text = '{"cmd":"ping"}\n' + json.dumps(wrap(items), indent=2)
    line = text[:text.rindex("{")].count("\n") + 1
    assert f"standard input:{line}: " in shell.refused(command, stdin=text.encode())
    assert not client.model().dots


@pytest.mark.parametrize("rest, hint", [
    (b"{oops}", ":2: "),
    (b'{"cmd":"ping"}\n' * 10000, "use send"),
    (json.dumps(write(0, "x" * 600000)).encode() * 2, "use send"),
], ids=["syntax", "count", "size"])
def test_batch_runs_nothing_of_a_bad_file(shell, client, rest, hint):
    assert hint in shell.refused("batch", stdin=b'{"cmd":"print","text":"one"}\n' + rest)
    assert not client.model().dots


@pytest.mark.parametrize("bad", [b' "ping"', b':"caf\xe9"', b':"a\\u0000"', b':"a\tb"'],
                         ids=["syntax", "latin-1", "nul", "tab"])
def test_bad_json_in_a_long_request_names_the_line_that_it_is_on(shell, bad):
    text = b'\n[\n {"cmd":"ping"},\n {"cmd"%s},\n {"cmd":"ping"}\n]\n' % bad
    assert "standard input:2-4: " in shell.refused("send", stdin=text)


def test_empty_file_is_an_error_and_an_empty_pipe_is_not(shell, folder):
    (folder / "a.json").write_text("\n")
    assert "holds no request" in shell.refused("send", "a.json")
    assert shell.glcdctl("send") == b""


def test_send_prints_the_replies_to_queries(shell):
    output = shell.glcdctl("send", stdin=b'{"cmd":"text","text":"a"} {"cmd":"info"}')
    assert json.loads(output)["width"] == 192


@pytest.mark.parametrize("command", ["send", "batch", "tail", "image"])
def test_unreadable_file_is_named(shell, command):
    assert "cannot read absent: No such file" in shell.refused(command, "absent")
    assert "cannot read .: Is a directory" in shell.refused(command, ".")


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_tail_drops_escapes_in_any_encoding(shell, client, encoding):
    shell.glcdctl("tail", stdin="old\r\n\033[32m[ 1.5]\033[0m é\r\nlast".encode(encoding))
    assert client.model().text == ["[ 1.5] é", "last"]


def test_tail_survives_binary_noise(shell, client):
    noise = random.Random(1).randbytes(20000)
    result = shell.run("glcdctl", "tail", stdin=b"ok\n\xff\n" + noise + b"\ncaf\xe9\nend\n")
    assert result.returncode == 0 and result.stderr.count(b"\n") == 1
    assert b"standard input:2: bytes that are not UTF-8" in result.stderr
    assert client.model().text == ["caf?", "end"]


def corner(size):
    """White, with the top left quarter black: every turn and mirror of it differs."""
    picture = Image.new("L", size, 255)
    picture.paste(0, (0, 0, size[0] // 2, size[1] // 2))
    return picture


@pytest.fixture
def show(start, folder):
    """show(picture, name) saves it and draws it on a clear glass, whose dots it returns."""
    daemon = start(*LARGE)

    def save_and_draw(picture, name, **options):
        picture.save(folder / name, **options)
        daemon.client.do("clear")
        Shell(folder, daemon.socket_path).glcdctl("image", name, "--dither", "none")
        return daemon.client.glass().dots

    return save_and_draw


@pytest.mark.parametrize("name, mode", [
    ("a.jpg", "L"), ("a.jpg", "RGB"), ("a.jpg", "CMYK"), ("a.gif", "P"), ("a.bmp", "1"),
    ("a.bmp", "RGB"), ("a.ppm", "RGB"),
])
def test_every_format_looks_like_the_png(show, name, mode):
    assert show(corner((64, 32)).convert(mode), name) == show(corner((64, 32)), "a.png")


def test_transparency_survives_conversion(show):
    picture = corner((64, 32))
    assert show(picture, "a.gif", transparency=255) == show(picture, "a.png", transparency=255)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_photo_is_turned_upright(show, folder, orientation):
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    drawn = show(corner((64, 32)), "a.jpg", exif=exif)
    with Image.open(folder / "a.jpg") as photo:
        assert drawn == show(ImageOps.exif_transpose(photo), "a.png")


@pytest.mark.parametrize("name, size, options", [
    ("a.jpg", (3840, 2048), {"progressive": True}),
    ("a.pgm", (1920, 1024), {}),
    ("a.png", (1920, 1024), {"compress_level": 0}),
    ("a.png", (5760, 3072), {}),
])
def test_picture_past_the_daemons_limits_is_scaled_down(show, name, size, options):
    assert show(corner(size), name, **options) == show(corner((240, 128)), "b.png")


def test_picture_that_does_not_compress_still_fits(show):
    noise = Image.frombytes("LA", (1024, 1024), random.Random(1).randbytes(2 << 20))
    assert show(noise, "a.png")


@pytest.mark.parametrize("name", ["a.jpg", "a.gif", "a.bmp", "a.ppm"])
def test_picture_that_is_cut_short_is_refused(shell, client, folder, name):
    corner((1024, 512)).convert("RGB").save(folder / name)
    whole = (folder / name).read_bytes()
    assert "damaged" in shell.refused("image", "-", stdin=whole[:len(whole) * 9 // 10])
    assert not client.model().dots


def test_raw_dots_come_from_standard_input(shell, client):
    shell.glcdctl("image", "-", "--format", "raw", "--w", "8", "--h", "2", stdin=b"\x80\x01")
    assert client.glass().dots == {(0, 0), (7, 1)}


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", ["P1\r\n2 2\r\n1 0\r\n0 1\r\n", "P2 2 2 255 255 0 0 255\n"])
def test_picture_written_as_text_is_read_in_any_encoding(shell, client, folder, text, encoding):
    (folder / "a.pnm").write_bytes(text.encode(encoding))
    shell.glcdctl("image", "a.pnm")
    assert client.glass().dots == {(0, 0), (1, 1)}


def test_image_widget_takes_a_file(shell, client, folder):
    corner((32, 32)).save(folder / "a.jpg")
    shell.glcdctl(*"widget logo --type image --x 0 --y 0 --w 32 --h 32 --data a.jpg".split())
    assert client.glass()[0, 0] != client.glass()[31, 31]


@pytest.mark.parametrize("content, hint", [
    (b"", "is empty"),
    (b"<svg/>", "is not a PNG, JPEG"),
    (b"\xff\xd8\xff\xe0", "JPEG is damaged: it is cut short"),
    (b"GIF89a\xff\xff\xff\xff\0\0\0", "more than the limit"),
])
def test_bad_picture_is_explained(shell, content, hint):
    assert hint in shell.refused("image", "-", stdin=content)
