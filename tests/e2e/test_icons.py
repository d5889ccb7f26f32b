"""Icons in the running daemon, and the manual's sheet of the built-in ones."""
import re
import shutil
import textwrap

import pytest
from PIL import Image

from harness import ROOT
from tools import LARGE

DEBIAN_FONT = ("/usr/share/fonts/truetype/materialdesignicons-webfont/"
               "materialdesignicons-webfont.ttf")
SHEET = ROOT / "docs/images/icons.png"
COLUMNS, CELL_W, CELL_H, ZOOM = 8, 108, 60, 4


def shown(client, icon):
    client.do("notify", name="n", text="Hi", icon=icon)
    return client.glass()


@pytest.mark.parametrize("font", ["none", "/nowhere/icons.ttf", __file__])
def test_without_the_font_the_daemon_says_what_to_install(start, font):
    daemon = start("--icon-font", font)
    assert shown(daemon.client, "mdi:bell") != shown(daemon.client, "partlycloudy")
    error = daemon.client.ask({"cmd": "notify", "text": "Hi", "icon": "saxophone"})["error"]
    assert error["code"] == "unsupported"
    assert "fonts-materialdesignicons-webfont" in error["message"]
    assert ("--icon-font /nowhere" in daemon.log) == font.startswith("/nowhere")


def test_the_font_is_opened_on_first_use_and_may_then_be_overwritten(start, folder):
    font = folder / "icons.ttf"
    font.touch()
    usual, client = start(*LARGE).client, start(*LARGE, "--icon-font", str(font)).client
    shutil.copyfile(DEBIAN_FONT, font)
    assert shown(client, "saxophone") == shown(usual, "saxophone")
    font.write_bytes(b"")
    assert shown(client, "violin") == shown(usual, "violin")


def built_in_icons():
    """Each one's name and rows, from the strips in the source."""
    source = (ROOT / "daemon/draw/icon_dots.c").read_text()
    for names, rows in re.findall(r"\{ \{ (.*?) \}, \{(.*?)\} \}", source, re.DOTALL):
        columns = zip(*(row.split() for row in re.findall(r'"(.*)"', rows)), strict=True)
        yield from zip(re.findall(r'"(.*?)"', names), columns, strict=True)


def draw_sheet(client):
    icons = list(built_in_icons())
    sheet = Image.new("1", (COLUMNS * CELL_W, -(-len(icons) // COLUMNS) * CELL_H), 1)
    for index, (name, rows) in enumerate(icons):
        left, top = index % COLUMNS * CELL_W, index // COLUMNS * CELL_H + ZOOM
        icon = Image.new("1", (8, 8))
        icon.putdata([dot != "#" for row in rows for dot in row])
        sheet.paste(icon.resize((8 * ZOOM, 8 * ZOOM)), (left + CELL_W // 2 - 4 * ZOOM, top))
        client.do("clear")
        client.do("text", text="\n".join(textwrap.wrap(name, 17)), w=CELL_W, align="center")
        glass = client.model()
        label = Image.frombytes("1", (glass.width, glass.height), glass.data, "raw", "1;I")
        sheet.paste(label.crop((0, 0, CELL_W, 16)), (left, top + 9 * ZOOM))
    return sheet


def test_the_manual_shows_every_built_in_icon(client, tmp_path):
    sheet = draw_sheet(client)
    sheet.save(tmp_path / SHEET.name, optimize=True)
    with Image.open(SHEET) as printed:
        same = printed.tobytes() == sheet.tobytes()
    assert same, f"the icons have changed: copy {tmp_path / SHEET.name} to {SHEET}"
