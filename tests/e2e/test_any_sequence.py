"""After any sequence of commands, the glass equals the model, and so does a restarted daemon's."""
import base64
import random

import pytest

ST7920 = ["nhd-19232wg-btmi", "nhd-19232wg-bggh", "cfag14432c", "st7920-128x64"]
SETUPS = [
    *(f"--module {module} --bus {bus} --read {read}"
      for module in ST7920 for bus in ("parallel8", "parallel4") for read in ("no", "yes")),
    *(f"--module st7920-128x64 --bus {bus}" for bus in ("serial", "spi")),
    *(f"--module nhd-240128wg --cell-width {width} --read {read}"
      for width in (6, 8) for read in ("no", "yes")),
    "--rom gb2312", "--rom big5", "--rotate 180", "--hardware-scroll no",
    "--module nhd-240128wg --rotate 180", "--module nhd-240128wg --hardware-scroll no",
    "--module nhd-240128wg --tiles no",
    "--controller st7920 --size 160x32", "--controller t6963c --size 128x64 --cell-width 6",
]


class Artist:
    """Makes valid requests whose picture does not depend on the time."""

    def __init__(self, seed, info):
        self.random, self.info = random.Random(seed), info

    def some(self, **fields):
        return {key: value for key, value in fields.items() if self.random.random() < 0.4}

    def pick(self, *choices):
        return self.random.choice(choices)

    def below(self, key):
        return self.random.randrange(self.info[key])

    def place(self):
        return self.below("width") - 8, self.below("height") - 8

    def box(self):
        return dict(zip("xy", self.place()), w=self.below("width") + 1, h=self.below("height") + 1)

    def text(self):
        return "".join(self.random.choices("abc XYZ 019~\né°♥→Ω中文😀\ue000\ue001\u0301",
                                           k=self.random.randrange(30)))

    def image(self):
        box = self.box()
        data = self.random.randbytes((box["w"] + 7) // 8 * box["h"])
        return dict(box, format="raw", data=base64.b64encode(data).decode())

    def widget(self):
        kind = self.pick("bar", "graph", "gauge", "label")
        return dict(self.box(), name=kind, type=kind, value=self.random.uniform(-9, 120),
                    **({"overflow": "clip"} if kind == "label" else {}), **self.some(invert=True))

    def request(self):
        pick, some, t6963c = self.pick, self.some, self.info["controller"] == "t6963c"
        ink = some(color=pick("off", "invert"))
        cmd, fields = pick(
            ("print", dict(text=self.text())),
            ("write", dict(row=self.below("rows"), text=self.text(),
                           **some(col=self.below("cols"), width=self.below("cols"),
                                  align=pick("center", "right"), invert=True))),
            ("cursor", dict(visible=pick(True, False), row=self.below("rows"),
                            col=self.below("cols"), height=pick(1, 8) if t6963c else 1)),
            ("glyph", dict(char=pick(*"a\ue000\ue001中"),
                           rows=["".join(self.random.choices("#.", k=6))] * pick(0, 3, 8))),
            ("clear", some(layer=pick("text", "canvas", "widgets"), x=self.below("width"))),
            ("pixel", dict(zip("xy", self.place()), **ink)),
            ("line", dict(zip(("x1", "y1", "x2", "y2"), self.place() + self.place()), **ink)),
            ("rect", dict(self.box(), **some(fill=True, radius=5), **ink)),
            ("circle", dict(zip("xy", self.place()), r=self.below("height"), **ink)),
            ("polygon", dict(points=[self.place() for _ in range(5)], **some(fill=True), **ink)),
            ("text", dict(self.box(), text=self.text(), font=pick(*self.info["fonts"]), **ink)),
            ("image", self.image()),
            ("scroll", dict(dy=pick(-16, -8, -1, 3, 16), **some(dx=5))),
            ("display", dict(on=pick(True, True, True, False), invert=pick(True, False, False),
                             mix=pick("xor", "xor", "or", "and") if t6963c else "xor")),
            ("screen", dict(name=pick("main", "other"), priority=self.random.randrange(10**6))),
            ("widget", self.widget()),
            ("test", {}),
            ("refresh", {}))
        return dict(cmd=cmd, screen=pick("main", "main", "other"), **fields)


def everything(client):
    pictures = [client.glass(), client.model(screen="main"), client.model(screen="other")]
    return client.do("screens"), [(picture, picture.rows) for picture in pictures]


@pytest.mark.parametrize("setup", SETUPS)
def test_the_glass_equals_the_model(start, folder, setup):
    flags = ["--backend", "sim", "--state-dir", folder, *setup.split()]
    daemon = start(*flags)
    client = daemon.client
    artist = Artist(setup, client.do("info"))
    client.do("screen", name="other", priority=-1)
    for _ in range(60):
        batch = [artist.request() for _ in range(artist.pick(1, 1, 2, 6))]
        client.do("batch", commands=batch)
        assert client.glass() == client.model(), batch
    client.do("display", on=True)
    before, stats = everything(client), client.do("stats")
    assert (stats["panel"], stats["bus_errors"]) == ("ok", 0), daemon.log
    daemon.stop()
    assert everything(start(*flags).client) == before
