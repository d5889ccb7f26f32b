"""Records a release for test_release.py: GLCDD_BUILD=ITS_BUILD python3 record_release.py

It keeps the recordings that exist. A new release also needs its every-key.conf, functions.txt and
help.txt, and steps for what it added. Keep those free of chance: mark what moves,
and let no two screens of one priority have content.
"""
import base64
import io
import json
import pathlib
import tempfile
import time

from PIL import Image

from harness import Daemon
from release import RECORDINGS, Player, pack

MODULES = {
    "st7920-192x32": [],
    "st7920-128x64": ["--controller", "st7920", "--size", "128x64", "--rotate", "180"],
    "t6963c-240x128": ["--controller", "t6963c", "--size", "240x128"],
    "t6963c-240x64": ["--controller", "t6963c", "--size", "240x64", "--cell-width", "6"],
}
COLORS = ("on", "invert", "off")
ALIGNS = ("left", "center", "right")
DITHERS = ("diffusion", "ordered", "none")
ARROW = "GDx+/xgYGBg="
BOX = {"x": 2, "y": 1, "w": 100, "h": 30}


def do(cmd, **fields):
    return {"send": {"cmd": cmd, **fields}}


def batch(*steps):
    return {"send": [step["send"] for step in steps]}


def moving(step):
    return {**step, "moving": True}


def gradient(kind, width, height):
    shades = bytes((x * 255 // width + y) % 256 for y in range(height) for x in range(width))
    file = io.BytesIO()
    Image.frombytes("L", (width, height), shades).save(file, kind)
    return base64.b64encode(file.getvalue()).decode()


def queries():
    yield from map(do, ("ping", "info", "help", "stats", "screens", "sync", "save", "subscribe"))
    yield do("help", command="rect")
    yield do("ping", id=7)
    yield do("ping", id="seven", token="unneeded")
    yield do("ping", close=True)
    yield do("pixel", x=1, y=1, quiet=True)
    yield do("pixel", x=1, quiet=True)
    yield {"line": '\xef\xbb\xbf\r\n{"cmd":\r\n "print", "text": 1.50}\r\n'}
    yield do("rect", x="3", y="20", w="9", h="5")
    for form in ("png", "pbm", "raw"):
        yield do("snapshot", format=form)
    yield do("snapshot", layer="graphics")
    yield do("snapshot", layer="all", source="model", screen="main")
    yield do("snapshot", source="glass")
    yield batch(do("clear"), do("text", text="21.5", font="huge", id=1), do("screens"), do("sync"))
    yield do("batch", commands=[{"cmd": "print", "text": "Batch"}], screen="main", id=2)
    yield do("refresh")
    yield do("sync")


def grid():
    for text in ("Hello", "a\tb\rc\n", "café Ω Ж 温度", "wraps " * 9, "\n".join("abcdefghijklmnopq")):
        yield do("print", text=text)
    yield do("clear", layer="text")
    for align in ALIGNS:
        yield do("write", row=0, col=3, width=9, text="mid", align=align, invert=True)
    yield do("write", row=1, text="21.5 °C e\u0301")
    yield do("write", row=1, col=1, width=2, text="clipped")
    yield moving(do("write", row=1, text="Blink", blink=True))
    yield do("write", row=1, text="Steady", blink=False)
    yield do("glyph", char="A", rows=["..#..", ".###.", "#####", "..#.."])
    yield do("write", row=1, text="ABA")
    yield do("glyph", char="A", rows=[])
    yield do("cursor", row=1, col=2, blink=False, height=1)
    yield do("cursor", height=4)
    yield moving(do("cursor", visible=True, blink=True))
    yield do("cursor", visible=False)


def canvas():
    for n, color in enumerate(COLORS):
        yield do("rect", x=n * 9, y=n * 3, w=60, h=20, fill=True, radius=n * 4, color=color)
        yield do("pixel", x=70 - n * 20, y=9, color=color)
        yield do("line", x1=-9, y1=n * 7, x2=300, y2=40 - n * 20, color=color)
        yield do("circle", x=80 + n * 6, y=14, r=17 - n * 5, fill=True, color=color)
        yield do("polygon", points=[[90, n], [127, 31], [85, 12], [126, 8], [99, 40]], fill=True,
                 color=color)
        yield do("text", text="Ink", x=n * 12, y=n * 5, color=color)
    yield do("scroll", dx=-5, dy=3)
    yield do("scroll", dx=7, dy=-2, x=11, y=3, w=50, h=20)
    yield do("clear", layer="canvas", x=20, y=4, w=33, h=9)
    yield do("clear", layer="all")
    yield do("rect", x=-3, y=2, w=40, h=22)
    yield do("rect", x=9, y=6, w=50, h=24, radius=7)
    yield do("circle", x=70, y=20, r=19)
    yield do("circle", x=-4000, y=16, r=4090)
    for closed in (False, True):
        yield do("polygon", points=[[95, 2], [125, 9], [101, 30]], closed=closed)
    for font in ("tiny", "small", "medium", "large", "huge"):
        yield batch(do("clear"), do("text", text="Ag 19.5%", font=font))
    for align in ALIGNS:
        yield do("text", text="one two three four five", **BOX, align=align, wrap=True)
    yield batch(do("clear"), do("text", text="é Ж\n温度", font="medium"),
                do("text", text="x2", x=60, scale=2))
    for dither in DITHERS:
        yield do("image", data=gradient("PNG", 90, 60), format="png", **BOX, dither=dither)
    yield do("image", data=gradient("PPM", 12, 8), format="pnm", x=50, invert=True)
    yield do("image", data=gradient("PNG", 20, 20), format="auto", x=70)
    yield do("image", data=ARROW, format="raw", x=101, y=3, w=8, h=8)
    yield batch(do("clear"), do("qr", text="glcdd"))
    for scale in (1, 2):
        yield do("qr", text="https://example.org/", x=60, y=1, scale=scale)
    yield do("test")


def display():
    yield batch(do("rect", x=0, y=0, w=30, h=12, fill=True), do("print", text="Mixed"))
    for mix in ("or", "and", "xor"):
        yield do("display", mix=mix)
    for name, value in (("invert", True), ("on", False), ("backlight", False)):
        yield do("display", **{name: value})
        yield do("display", **{name: not value})


def widgets():
    def new(kind, **fields):
        return batch(do("clear", layer="widgets"),
                     do("widget", name="w", type=kind, **BOX | fields))

    yield new("label", value="Label", font="medium", border=True, invert=True)
    for align in ALIGNS:
        yield new("label", value=21.5, unit="°C", scale=2, align=align)
    yield new("label", value="one two three four five six", wrap=True)
    yield new("label", value="too long for the box that it is in", overflow="clip")
    for overflow in ("scroll", "bounce"):
        yield moving(do("widget", name="w", overflow=overflow, speed=10))
    for direction in ("right", "left", "up", "down"):
        yield new("bar", value=30, min=10, max=90, direction=direction)
    yield do("widget", name="w", border=False, value=200)
    yield new("graph", value=[3, 1, 4, 1, 5, 9, 2, 6], style="line")
    yield do("set", values={"w": 5.5})
    yield do("widget", name="w", style="bars", min=0, max=10)
    yield do("set", values={"w": []})
    yield new("gauge", value=42, unit="%", w=64)
    yield new("gauge", value=87, min=20, max=120, font="tiny", w=32)
    yield new("clock", format="100%%%nstill", font="small", align="center")
    yield moving(new("clock"))
    yield new("image", data=ARROW, format="raw", w=8, h=8)
    for dither in DITHERS:
        yield new("image", data=gradient("PNG", 50, 40), dither=dither)
    yield do("set", values={"w": gradient("PPM", 12, 8)})
    yield do("widget", name="over", type="bar", x=40, y=10, w=80, h=9)
    yield do("set", values={"over": "63"})
    yield do("widget", name="over", type="label", value="Now a label")
    yield do("screens")
    yield do("widget", name="w", remove=True)


def screens():
    yield do("print", text="Main")
    yield do("screen", name="door", priority=10, duration=2.5, ttl=3600, backlight=False)
    yield do("print", screen="door", text="Door open")
    yield do("screen", name="low", priority=-1, transient=True)
    yield do("text", screen="low", text="Low")
    yield do("screens")
    yield do("snapshot", screen="low", format="raw")
    yield do("screen", name="door", remove=True)
    yield do("screen", name="main", remove=True)
    yield do("screen", name="low", remove=True)


def errors():
    for line in ('{"cmd":}\n', '{"cmd":"print","text":"\xff"}\n', '{"cmd":"ping","cmd":"ping"}\n',
                 '{"cmd":"print","text":"\\u0000"}\n', '{"text":"no command"}\n'):
        yield {"line": line}
    yield do("no-such-command", id=3)
    yield do("ping", no_such_field=1)
    yield do("rect", x=0, y=0, w="wide", h=8, id="r")
    yield do("rect", x=0, y=0, w=8)
    yield do("pixel", x=0, y=0, color="mauve")
    yield do("write", row=99, text="x")
    yield do("text", text="x", font="no-such-font")
    yield do("image", data="bm90IGEgcGljdHVyZQ==")
    yield do("qr", text="x" * 3000)
    yield do("notify", text="x" * 1025)
    yield do("set", values={"no-such-widget": 1})
    yield do("widget", name="new", type="bar")
    yield do("widget", name="new", type="bar", **BOX, wrap=True)
    yield do("snapshot", screen="no-such-screen")
    yield do("help", command="no-such-command")
    yield batch(do("print", text="Never seen"), do("set", values={"no-such-widget": 1}))
    yield batch(do("sync"), do("ping"))
    yield batch(do("subscribe"))
    yield batch(*(do("screen", name=f"s{n}") for n in range(64)))


def routes():
    for body in ('{"cmd":"print","text":"Posted"}', '[{"cmd":"pixel","x":9,"y":30}]',
                 '{"cmd":"ping","quiet":true}', "", "{", '{"cmd":"ping"}{"cmd":"ping"}',
                 '{"cmd":"subscribe"}', '{"cmd":"screen","name":"t","transient":true}',
                 '{"cmd":"set","values":{"no-such-widget":1}}', '{"cmd":"pixel"}'):
        yield {"http": "POST /api", "body": body}
    for path in ("/", "/snapshot.png", "/metrics"):
        yield {"http": f"GET {path}"}
        yield {"http": f"HEAD {path}"}
    for path in ("/snapshot.png?scale=3&screen=main&t=1", "/snapshot.png?scale=0", "/events",
                 "/snapshot.png?screen=no-such-screen", "/no-such-path", "/api"):
        yield {"http": f"GET {path}"}
    yield {"http": "GET /metrics", "headers": {"Origin": "http://elsewhere.example"}}
    yield {"http": "GET /metrics", "headers": {"Host": "elsewhere.example"}}


def requests():
    for part in (queries, grid, canvas, display, widgets, screens, errors, routes):
        yield from part()
        yield do("clear")
    yield do("notify", text="Backup done", seconds=3600)
    yield do("notify", text="Queued")


def lcdproc():
    widgets = {"title": "{Title}", "string": "2 2 {Café au lait}", "hbar": "1 3 37",
               "vbar": "20 4 13", "icon": "18 2 PLAY", "num": "24 7",
               "scroller": "1 4 16 4 h 1 {Fits}"}
    for lines in (
        ["hello", "client_set -name test", "screen_add s", "screen_set s -priority alert",
         "screen_set s -heartbeat off"],
        [line for kind, value in widgets.items()
         for line in (f"widget_add s {kind} {kind}", f"widget_set s {kind} {value}")],
        ["widget_del s title", "widget_set s missing 1 1 x", "no_such_command"],
        ["screen_del s"],
    ):
        yield from (moving({"lcdproc": line}) for line in lines)
        yield {"lcdproc": "noop", "lags": True}


def glcdctl():
    request = """echo '{"cmd":"print","text":"Piped"}'"""
    for line in (
        "print Hello world", "write 1 Hi --align center --invert", "cursor --row 1 --no-blink",
        "cursor --visible=no", "glyph H .#.#. '#####'", "glyph H .", "clear --layer text",
        "pixel 3 4", "line -5 0 90 31 --color=invert", "rect 9 2 30 20 --radius 4 --fill no",
        "circle 70 16 9 --fill", "polygon 90,0 120,9 99,30", "text --x 130 -- --dashes",
        "scroll --dx -2", "snapshot a.png", "snapshot a.pbm", "qr glcdd", "test",
        "image a.pbm --dither none", "display --invert", "display --no-invert", "clear",
        "widget g --type graph --x 0 --y 0 --w 90 --h 30", "set 'g=[1,4,2]'", "set g=3",
        "screen top --priority 5 --ttl 3600", "--screen top print Top", "screen top --remove",
        "info", "stats", "screens --json", "--json ping", "--timeout 30 sync", "save", "refresh",
        "--host $GLCDD_HOST ping", "set missing=1", "pixel 1", "no-such-command",
        "--host unix:missing ping",
    ):
        yield {"shell": f"glcdctl {line}"}
    for command in ("send", "batch -", "tail"):
        yield {"shell": f"{request} | glcdctl {command}"}
    yield {"shell": "glcdctl notify Backup done --seconds 3600"}


def record(player, flags, steps):
    yield {"flags": flags}
    shown = {}
    for step in steps:
        step["reply"] = player.play(step)
        time.sleep(1 if step.get("lags") else 0)
        glass = player.glass()
        if not step.get("moving"):
            now = {"glass": pack(glass.data), "rows": glass.rows}
            step.update({key: value for key, value in now.items() if shown.get(key) != value})
            shown = now
        yield step
    yield {"events": player.events({"shown", "hidden", "removed"})}


def main():
    scripts = {name: (flags, requests()) for name, flags in MODULES.items()}
    scripts |= {"lcdproc": ([], lcdproc()), "glcdctl": ([], glcdctl())}
    for name, (flags, steps) in scripts.items():
        with tempfile.TemporaryDirectory() as scratch:
            folder = pathlib.Path(scratch)
            player = Player(lambda *all_flags: Daemon(folder, *all_flags), folder, flags)
            try:
                path = RECORDINGS / player.client.do("info")["version"] / f"{name}.jsonl"
                lines = list(record(player, flags, steps))
            finally:
                player.site.daemon.stop()
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(json.dumps(x, separators=(",", ":")) + "\n" for x in lines))


if __name__ == "__main__":
    main()
