"""Picture files, sent to the daemon as they are and through glcdctl."""
import base64
import io
import random
import struct

import pytest
from PIL import Image, ImageDraw, ImageOps

from tools import LARGE, Shell, local_shell

ORIENTATION = 0x0112

shell = pytest.fixture(local_shell)


def saved(picture, kind="PNG", orientation=None, **options):
    if orientation:
        options["exif"] = Image.Exif()
        options["exif"][ORIENTATION] = orientation
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def blocks(size, zoom=1):
    """Black and white at random, so that every turn and mirror of it differs."""
    bits = random.Random(1).randbytes((size[0] + 7) // 8 * size[1])
    picture = Image.frombytes("1", size, bits).convert("L")
    return picture.resize((size[0] * zoom, size[1] * zoom), Image.NEAREST)


class Glass:
    """Both ways draw a file on a clear glass, and return its dots."""

    def __init__(self, daemon, folder):
        self.client, self.shell = daemon.client, Shell(folder, daemon.socket_path)

    def sent(self, file, **fields):
        self.client.do("clear")
        self.reply = self.client.do("image", data=base64.b64encode(file).decode(), **fields)
        return self.client.glass().dots

    def through_glcdctl(self, file, *options):
        self.client.do("clear")
        self.shell.glcdctl("image", "-", *options, stdin=file)
        return self.client.glass().dots


@pytest.fixture
def glass(start, folder):
    return Glass(start(*LARGE), folder)


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
@pytest.mark.parametrize("size, zoom, fields", [
    ((40, 16), 8, {"w": 40, "h": 40}),
    ((300, 280), 1, {"w": 400, "h": 400, "x": -7, "y": -30}),
], ids=["shrunk", "panned"])
def test_the_daemon_turns_a_photo_upright(glass, kind, size, zoom, fields):
    for orientation in range(1, 9):
        file = saved(blocks(size, zoom), kind, orientation)
        upright = saved(ImageOps.exif_transpose(Image.open(io.BytesIO(file))))
        assert (glass.sent(file, dither="none", **fields)
                == glass.sent(upright, dither="none", **fields)), orientation


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_glcdctl_turns_upright_what_it_reduces(glass, kind):
    for orientation in range(1, 9):
        file = saved(blocks((16, 8), 64), kind, orientation)
        too_long = file + bytes(1 << 20)
        assert (glass.through_glcdctl(too_long, "--dither", "none")
                == glass.sent(file, dither="none")), orientation


def test_glcdctl_leaves_a_jpeg_to_the_daemon(glass):
    file = saved(Image.radial_gradient("L").resize((1111, 777)).convert("RGB"), "JPEG")
    assert glass.through_glcdctl(file, "--format", "jpeg") == glass.sent(file, format="jpg")


def test_glcdctl_reduces_a_jpeg_that_needs_too_much_memory(glass):
    picture = blocks((15, 8), 256).convert("RGB")
    file = saved(picture, "JPEG", progressive=True, subsampling=0)
    assert (glass.through_glcdctl(file, "--dither", "none", "--format", "jpeg")
            == glass.sent(saved(blocks((15, 8), 16))))


def test_a_jpeg_is_a_widgets_value(glass):
    glass.client.do("widget", name="art", type="image", x=0, y=0, w=16, h=16, dither="none",
                    data=base64.b64encode(saved(blocks((16, 16), 8), "JPEG")).decode())
    assert glass.client.glass().dots == glass.sent(saved(blocks((16, 16))))


@pytest.mark.parametrize("scale, fields, zoom", [
    (3, {}, 3),
    (3, {"x": -4, "y": -8}, 3),
    (16, {}, 12),
    (4, {"w": 50}, 2),
])
def test_scale_enlarges_as_far_as_the_picture_fits(glass, scale, fields, zoom):
    expected = glass.sent(saved(blocks((19, 10), zoom)), **fields)
    assert glass.sent(saved(blocks((19, 10))), scale=scale, **fields) == expected
    assert (glass.reply["w"], glass.reply["h"]) == (19 * zoom, 10 * zoom)


def test_scale_enlarges_raw_dots(glass):
    assert (glass.sent(b"\x80\x40", format="raw", w=2, h=2, scale=2, x=-1)
            == {(0, 0), (0, 1), (1, 2), (2, 2), (1, 3), (2, 3)})


def logo(colours, stroke, side):
    picture = Image.new("RGBA", (side, side))
    for start, colour in zip((0, 180), colours):
        ImageDraw.Draw(picture).arc((0, 0, side - 1, side - 1), start, start + 180, colour, stroke)
    return picture


@pytest.mark.parametrize("module, colours", [
    ("nhd-19232wg-btmi", ("black", "navy")),
    ("nhd-19232wg-bggh", ("white", "yellow")),
])
@pytest.mark.parametrize("stroke", [100, 4])
def test_a_logo_never_vanishes_into_the_glass(start, folder, module, colours, stroke):
    glass = Glass(start("--module", module), folder)
    shape = glass.sent(saved(logo(("red", "red"), stroke, 512)))
    file = saved(logo(colours, stroke, 512))
    assert len(shape) > 50
    assert glass.sent(file) == shape
    assert glass.through_glcdctl(file + bytes(1 << 20)) == shape


def test_a_logo_that_shows_keeps_its_shading_and_a_dark_photo_stays_dark(start, folder):
    glass = Glass(start("--module", "nhd-19232wg-btmi"), folder)
    assert (glass.sent(saved(logo(("black", "white"), 8, 32)))
            < glass.sent(saved(logo(("white", "white"), 8, 32))))
    night = Image.new("RGBA", (256, 256), "black")
    night.putpixel((0, 0), (0, 0, 0, 0))
    night.putpixel((9, 9), (0, 0, 255, 255))
    assert not glass.sent(saved(night))


def long_netpbm(kind, maximum, picture):
    samples = [value * maximum // 255 for value in picture.tobytes()]
    header = b"%s # 1 2\n%d %d\n%d\n" % (kind, *picture.size, maximum)
    if kind == b"P2":
        return header + " ".join(map(str, samples)).encode()
    return header + struct.pack(f">{len(samples)}{'H' if maximum > 255 else 'B'}", *samples)


@pytest.mark.parametrize("kind, maximum", [(b"P2", 9), (b"P5", 15), (b"P5", 255),
                                           (b"P5", 4095), (b"P5", 65535)])
def test_a_long_pgm_is_reduced(glass, kind, maximum):
    file = long_netpbm(kind, maximum, blocks((32, 32), 32))
    assert glass.through_glcdctl(file) == glass.sent(saved(blocks((32, 32), 4)))


@pytest.mark.parametrize("module", ["nhd-19232wg-btmi", "nhd-19232wg-bggh"])
def test_a_long_pbm_is_still_ink(start, folder, module):
    glass = Glass(start("--module", module), folder)
    assert (glass.through_glcdctl(saved(blocks((32, 32), 96).convert("1"), "PPM"))
            == glass.sent(saved(blocks((32, 32)).convert("1"), "PPM")))


def bmp(header, rest):
    start = 14 + len(header) + 1024
    return b"BM" + struct.pack("<III", start + len(rest), 0, start) + header + bytes(1024) + rest


@pytest.mark.parametrize("file, cause", [
    (bmp(struct.pack("<IiiHHI20x", 40, 4, 1, 1, 8, 1), b"\4\1\0\1"), "run-length"),
    (bmp(struct.pack("<IiiHHI20x", 40, 4, 1, 1, 4, 2), b"\4\1\0\1"), "run-length"),
    (bmp(struct.pack("<IHHHH", 12, 4, 1, 1, 8), bytes(4)), "OS/2"),
    (bmp(struct.pack("<IiiHH48x", 64, 4, 1, 1, 8), bytes(4)), "OS/2"),
], ids=["rle8", "rle4", "os2-1", "os2-2"])
def test_a_sound_bmp_is_not_called_damaged(shell, file, cause):
    message = shell.refused("image", "-", stdin=file)
    assert cause in message and "damaged" not in message
