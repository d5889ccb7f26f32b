"""The heaviest legal messages and scenes that we know, for the 240x128."""
import base64
import io
import itertools
import random

from PIL import Image

from measure import line

MESSAGE_BYTES, BATCH_REQUESTS = 2**20, 10000
FONTS = ("tiny", "small", "medium", "large", "huge")
GLASS = dict(x=0, y=0, w=240, h=128)


def do(cmd, **fields):
    return {"cmd": cmd, **fields}


def batch(request_at, most=BATCH_REQUESTS):
    """As many of request_at(0), request_at(1) and so on as a message may hold."""
    requests, size = [], 2
    for request in map(request_at, range(most)):
        size += len(line(request))
        if size > MESSAGE_BYTES:
            break
        requests.append(request)
    return requests


def same(cmd, **fields):
    return batch(lambda _: do(cmd, **fields))


def letters(first, count):
    """Gives runs of those characters in turn, so that no cache of glyphs helps."""
    supply = itertools.cycle(map(chr, range(first, first + count)))
    return lambda length: "".join(itertools.islice(supply, length))


def file_of(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return base64.b64encode(file.getvalue()).decode()


def shapes():
    corners = [[0, 0], [239, 127], [0, 127], [239, 0]] * 256
    return {
        "filled circles": same("circle", x=120, y=64, r=4096, fill=True, color="invert"),
        "rounded outlines": same("rect", **GLASS, radius=63, color="invert"),
        "lines": same("line", x1=0, y1=0, x2=239, y2=127),
        "large polygons": same("polygon", points=corners, fill=True),
        "small polygons": same("polygon", points=(corners * 2)[:7], fill=True),
        "scrolls": same("scroll", dx=3, dy=1),
        "clearing areas": same("clear", x=1),
        "test patterns": same("test"),
    }


def text():
    chinese, symbols, arabic = letters(0x4e00, 20000), letters(0x100, 0x2b00), letters(0x627, 36)
    mixed = "".join(f"{arabic(2)} {n % 10}a(" for n in range(110000))
    return {
        "Chinese in every font": batch(lambda n: do("text", text=chinese(20), font=FONTS[n % 5])),
        "Chinese, the glass full": batch(
            lambda n: do("text", text=chinese(120), font="medium", w=240, wrap=True)),
        "all scripts, the glass full": batch(
            lambda n: do("text", text=symbols(600), font=FONTS[n % 3], w=240, wrap=True)),
        "tiny text, the glass full": same("text", text="8" * 1300, font="tiny", w=240, wrap=True),
        "text at every scale": batch(
            lambda n: do("text", text=chinese(8), font=FONTS[n % 5], scale=n % 16 + 1)),
        "one text in two directions": do("text", text=mixed, w=100, wrap=True),
        "one text of marks": do("text", text="a" + "\u0301\u0316" * 260000, font="huge"),
        "one text of Chinese": do("text", text=chinese(340000), font="large", w=100, wrap=True),
        "texts in two directions": same("text", text=mixed[:1300], font="tiny", w=240, wrap=True),
        "printing lines": same("print", text="\n" * 38),
        "printing Chinese": do("print", text=chinese(340000)),
        "printing in two directions": do("print", text=mixed),
        "notifications": [do("notify", text=chinese(340), seconds=0.1)] * 32,
    }


def pictures():
    gradient = Image.linear_gradient("L")
    noise = base64.b64encode(random.Random(1).randbytes(30 * 128)).decode()
    return {
        "a 16-megapixel PNG": do("image", data=file_of(
            gradient.resize((4096, 4096)).convert("RGBA"), "PNG")),
        "a 12-megapixel progressive JPEG": do("image", data=file_of(
            gradient.resize((4032, 3024)).convert("RGB"), "JPEG", progressive=True)),
        "PNGs the size of the glass": batch(
            lambda _, data=file_of(gradient.resize((240, 128)), "PNG"): do("image", data=data),
            2**24 // (240 * 128)),
        "PNGs of one pixel": same("image", data=file_of(Image.new("1", (1, 1)), "PNG")),
        "raw images": same("image", data=noise, format="raw", **GLASS),
        "the largest QR codes": batch(lambda n: do("qr", text=f"{n:02}" + "x" * 1400), 64),
        "QR codes of mixed modes": batch(lambda n: do("qr", text="a12345678ABCDEFG" * 90), 64),
        "snapshots of noise": [do("image", data=noise, format="raw", **GLASS),
                               *[do("snapshot")] * 64],
    }


def widgets(offset, **fields):
    """A full screen of them. With an offset, none is wholly covered. Functions give values."""
    return [do("widget", name=str(n), **GLASS | {"x": n % 16 * offset, "y": n // 16 * offset},
               **{key: value() if callable(value) else value for key, value in fields.items()})
            for n in range(256)]


def scenes():
    """For each, what is set up once, and what is then sent again and again."""
    chinese, symbols = letters(0x4e00, 20000), letters(0x100, 0x2b00)
    labels = dict(type="label", font="medium", wrap=True, value=lambda: chinese(340))
    looks = {
        "labels, covered": widgets(0, **labels),
        "labels": widgets(1, **labels),
        "tiny labels": widgets(1, type="label", font="tiny", wrap=True, value=lambda: symbols(340)),
        "enlarged labels": widgets(1, **labels | dict(font="huge", scale=4)),
        "gauges": widgets(1, type="gauge", value=99, unit="中"),
        "graphs": widgets(1, type="graph", value=[0, 9] * 128),
        "tables": widgets(1, type="table", font="tiny", value=[["1.5", "x"] * 4] * 32),
        "logs": widgets(1, type="log", font="tiny", value=lambda: [symbols(300)] * 4),
        "readings": widgets(1, type="label", font="huge", scale=16, value="1." + "7" * 1000),
        "clocks": widgets(1, type="clock", format="%c%c%n" * 10, font="tiny"),
    }
    dot = do("pixel", x=0, y=0, color="invert")
    touch, snapshots = [dot, do("sync")], [dot, do("snapshot")] * 64
    loads = {f"256 {name}": (scene, touch) for name, scene in looks.items()}
    gauges, bars = looks["gauges"], widgets(1, type="bar")
    set_all = same("set", values={str(n): 1 for n in range(256)})
    return loads | {
        "making 256 labels": ([], [do("clear"), *looks["labels"]]),
        "setting 256 labels": (looks["labels"], batch(
            lambda _: do("set", values={str(n): chinese(1) for n in range(256)}))),
        "setting 256 gauges": (gauges, set_all),
        "setting 256 graphs": (looks["graphs"], set_all),
        "changing a label's font": (looks["labels"], batch(
            lambda n: do("widget", name="255", font=FONTS[n % 5]))),
        "layouts of clocks": ([], [do("layout", rows=[{"columns": [
            {"type": "clock", "format": "%A %B", "title": "x"}] * 4}] * 64)] * 6),
        "layouts of mixed kinds": ([], [do("layout", rows=[{"columns": [
            {"type": "gauge", "unit": "%"}, {"decimals": 1, "title": "x"}, {}]}] * 64)] * 8),
        "setting tables": (looks["tables"], same(
            "set", values={str(n): [[1] * 8] * 64 for n in range(12)})),
        "snapshots of 256 labels": (looks["labels"], snapshots),
        "snapshots of 256 logs": (looks["logs"], snapshots),
        "snapshots in a large message": (looks["logs"], [*snapshots, *[dot] * 1000]),
        "snapshots of 256 gauges": (gauges, snapshots),
        "saving 32 screens of widgets": (
            [{**bar, "screen": f"s{n}"} for n in range(32) for bar in bars],
            [dot, do("save")]),
    }


def loads():
    messages = shapes() | text() | pictures()
    return {name: ([], message) for name, message in messages.items()} | scenes()
