"""glcdctl's command line: arguments, output, help and completion."""
import io
import json
import re
import shlex
import subprocess

import pytest
from PIL import Image

from harness import PATIENCE_S, ROOT, eventually
from tools import LARGE, Shell, local_shell

BOX = {"x": 0, "y": 0, "w": 60, "h": 20}

shell = pytest.fixture(local_shell)


@pytest.mark.parametrize("line, message", [
    ("print Hello  wide 'wo\"rld\\'", {"cmd": "print", "text": 'Hello wide wo"rld\\'}),
    ("print -5°C '--- x'", {"cmd": "print", "text": "-5°C --- x"}),
    ("print -- --help", {"cmd": "print", "text": "--help"}),
    ("print 007", {"cmd": "print", "text": "007"}),
    ("write 0 Hi --align center", {"cmd": "write", "row": 0, "text": "Hi", "align": "center"}),
    ("write --col=3 --text Hi 1", {"cmd": "write", "row": 1, "text": "Hi", "col": 3}),
    ("write 0 --invert off", {"cmd": "write", "row": 0, "text": "off", "invert": True}),
    ("rect --fill -4 1 20 9", {"cmd": "rect", "x": -4, "y": 1, "w": 20, "h": 9, "fill": True}),
    ("circle 9 9 5 --fill no", {"cmd": "circle", "x": 9, "y": 9, "r": 5}),
    ("polygon -2,0 30,2 9,20 --no-closed",
     {"cmd": "polygon", "points": [[-2, 0], [30, 2], [9, 20]], "closed": False}),
    ("text Hi --x 5 --font large", {"cmd": "text", "text": "Hi", "x": 5, "font": "large"}),
    ("widget g --type graph --x 0 --y 0 --w 60 --h 20 --value [1,5,2]",
     {"cmd": "widget", "name": "g", "type": "graph", "value": [1, 5, 2], **BOX}),
])
def test_command_line_draws_what_its_request_draws(start, folder, line, message):
    daemon = start(*LARGE)
    assert daemon.client.ask(message)["ok"]
    wanted = daemon.client.model()
    daemon.client.do("clear")

    assert Shell(folder, daemon.socket_path).glcdctl(*shlex.split(line)) == b""
    assert wanted.dots and daemon.client.glass() == wanted


def test_set_gives_widgets_values_as_typed(shell, client):
    client.do("widget", name="cpu", type="bar", **BOX)
    client.do("widget", name="note", type="label", **{**BOX, "x": 70, "w": 120})
    shell.glcdctl("set", "cpu=42", "note=[a=51.50]")
    drawn = client.glass()
    client.do("set", values={"cpu": 0, "note": ""})
    assert client.glass() != drawn
    client.do("set", values={"cpu": 42, "note": "[a=51.50]"})
    assert client.glass() == drawn


def test_glyph_takes_its_rows_and_none_restores_it(shell, client):
    client.do("print", text="§")
    original = client.glass()
    shell.glcdctl("glyph", "§", "##", ".#")
    assert client.glass().dots == {(0, 0), (1, 0), (1, 1)}
    shell.glcdctl("glyph", "§")
    assert client.glass() == original


def test_screen_option_goes_anywhere(shell, client):
    shell.glcdctl("--screen", "a", "print", "one")
    shell.glcdctl("print", "two", "--screen=a")
    assert client.model(screen="a").text == ["one", "two"]


@pytest.mark.parametrize("option", ["--idle-brightness", "--idle_brightness"])
def test_option_takes_a_hyphen_for_an_underscore(shell, client, option):
    shell.glcdctl("display", option, "5")
    assert client.do("display")["idle_brightness"] == 5


def test_show_and_dismiss_take_the_name_as_an_argument(shell, client):
    for name in "a", "b":
        client.do("print", screen=name, text=name)
        client.do("notify", name=name, text=name, hold=True)
    shell.glcdctl("show", "b")
    shell.glcdctl("dismiss", "a")
    screens = client.do("screens")
    assert screens["visible"] == "b" and [n["name"] for n in screens["notifications"]] == ["b"]
    assert "not both" in shell.refused("show", "a", "--name", "b", status=2)


def test_every_option_that_the_manual_uses_exists(folder):
    offline = Shell(folder, folder / "absent.sock")
    pages = ROOT / "README.md", *(ROOT / "docs").glob("*.md")
    texts = [re.sub(r"'.*?'|\".*?\"", "TEXT", page.read_text()) for page in pages]
    uses = {use for text in texts for use in re.findall(r"glcdctl ([^`|&\n]*--\w[^`|&\n]*)", text)}
    assert len(uses) > 20
    for use in uses:
        offline.glcdctl(*use.split(), "--help")


def test_refusal_is_the_daemons_message(shell, client):
    message = client.error("rect", x=0, y=0, w="wide", h=8)["message"]
    assert shell.refused("rect", "0", "0", "wide", "8") == f"glcdctl: {message}\n"


@pytest.mark.parametrize("line, hint", [
    ("pritn Hi", 'did you mean "print"'),
    ("help wtach", 'did you mean "watch"'),
    ("write 0 Hi --aling left", "did you mean --align"),
    ("text Hi -x 5", "did you mean --x"),
    ("write 0", "write needs TEXT"),
    ("write 0 Hi --col", "--col needs a value"),
    ("pixel 1 2 3", "no use for the argument 3"),
    ("set cpu", "NAME=VALUE"),
    ("polygon 1 2", "X,Y"),
    ("display --on=perhaps", "expected yes or no"),
    ("ping --timeout soon", "expected seconds"),
    ("ping --host 127.0.0.1:none", "is not an address"),
    ("snapshot out.jpg", ".png, .pbm or .raw"),
    ("\033[2J", '"?[2J"'),
])
def test_misuse_says_what_would_work(shell, line, hint):
    assert hint in shell.refused(*line.split(), status=2)


def test_queries_print_for_people_or_as_json(shell, client):
    client.do("print", text="Hi", screen="news")
    assert {b"width: 192", b"  nesting: 16"} <= set(shell.glcdctl("info").splitlines())
    assert b"\n  name=news " in shell.glcdctl("screens")
    assert json.loads(shell.glcdctl("info", "--json")) == client.do("info")
    assert json.loads(shell.glcdctl("--json", "text", "Hi"))["w"] > 0


def test_snapshot_format_follows_the_name(shell, client, folder):
    client.do("print", text="Hello")
    for name, kind in ("a.png", "PNG"), ("b.PBM", "PPM"):
        shell.glcdctl("snapshot", name)
        with Image.open(folder / name) as picture:
            assert (picture.format, picture.size) == (kind, (192, 32))
    assert Image.open(io.BytesIO(shell.glcdctl("snapshot"))).format == "PNG"
    assert shell.glcdctl("snapshot", "-", "--format", "raw") == client.model().data


def test_failed_snapshot_keeps_the_old_file(shell, folder):
    (folder / "a.png").write_text("old")
    shell.refused("snapshot", "a.png", "--screen", "missing")
    assert (folder / "a.png").read_text() == "old"
    assert "cannot write no/a.png" in shell.refused("snapshot", "no/a.png")


def test_full_output_is_a_failure(shell):
    for command in "glcdctl info >/dev/full", "glcdctl snapshot /dev/full":
        result = shell.run("sh", "-c", command)
        assert result.returncode == 1 and b"No space" in result.stderr


def test_subscribe_prints_events_until_the_daemon_leaves(shell, daemon):
    with shell.background("glcdctl", "subscribe", "--json", stdout=subprocess.PIPE) as process:
        assert json.loads(process.stdout.readline())["ok"]
        daemon.client.do("print", text="Hi", screen="news")
        shown = {"event": "shown", "screen": "news"}
        eventually(lambda: json.loads(process.stdout.readline()) == shown, "the event")
        daemon.stop()
        assert process.wait(PATIENCE_S) == 3


def test_help_and_manual_cover_every_command(folder, client):
    offline = Shell(folder, folder / "absent.sock")
    overview = offline.glcdctl("--help").decode()
    manual = (ROOT / "docs" / "glcdctl.md").read_text()
    for command in client.do("help")["commands"]:
        name = command["name"]
        assert f"\n  {name} " in overview and f"`{name}" in manual
        text = offline.glcdctl(name, "--help").decode()
        assert text == offline.glcdctl("help", name).decode()
        if name not in ("batch", "help"):
            assert all(field["help"] in text for field in command["fields"])


@pytest.mark.parametrize("line, offers", [
    ("sn", "snapshot"),
    ("--screen text wa", "watch"),
    ("help ta", "tail"),
    ("write 0 --al", "--align"),
    ("write 0 --align ", "left center right"),
    ("write 0 --align = c", "center"),
    ("rect --fill --ho", "--host"),
    ("rect --radius ", ""),
    ("print lo", ""),
    ("image lo", "logo.jpg"),
    ("--token-file lo", "logo.jpg"),
])
def test_completion(folder, line, offers):
    (folder / "logo.jpg").touch()
    script = ('. "$0"; COMP_WORDS=(glcdctl "$@"); COMP_CWORD=$#; '
              '_glcdctl glcdctl; echo "${COMPREPLY[*]}"')
    output = Shell(folder, folder / "absent.sock").do(
        "bash", "-c", script, ROOT / "clients/glcdctl/completion.bash", *line.split(" "))
    assert output.decode().strip() == offers
