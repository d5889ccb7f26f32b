"""Each allocation of a request fails in turn: an error, never a crash or a half change.

Leaks show when the daemon is built with AddressSanitizer, as it checks for them at exit.
"""
import base64
import io
import mmap
import os

import pytest
from PIL import Image

from harness import BUILD

LIBRARY = BUILD / "tests" / "libscarce-memory.so"
BOX = dict(x=4, y=2, w=70, h=24)


def picture(kind="PNG"):
    file = io.BytesIO()
    Image.linear_gradient("L").resize((90, 40)).convert("RGB").save(file, kind)
    return base64.b64encode(file.getvalue()).decode()


def do(cmd, **fields):
    return {"cmd": cmd, **fields}


# What is there before each message. Nothing here or below may change with the time.
SCENE = [
    do("print", text="Before"),
    do("widget", name="label", type="label", value="old", unit="W", x=100, y=0, w=80, h=8),
    do("widget", name="graph", type="graph", value=[1, 3, 2], x=100, y=10, w=40, h=20),
    do("widget", name="image", type="image", x=150, y=10, w=30, h=20),
    do("screen", name="other", priority=-1),
    do("print", screen="other", text="Other"),
]

# To cover a new command or field, add a line. Right-to-left text is left out, as FriBidi does not
# check all of its own allocations.
MESSAGES = {
    "print": do("print", text="é and 中\nscroll"),
    "write": do("write", row=1, text="Ж", screen="new"),
    "glyph": do("glyph", char="B", rows=["#.#", ".#."]),
    "polygon": do("polygon", points=[[0, 0], [50, 9], [9, 30]], fill=True),
    "text": do("text", text="Wrapped é 中 text", font="medium", wrap=True, **BOX),
    "image": do("image", data=picture(), **BOX),
    "jpeg": do("image", data=picture("JPEG"), **BOX),
    "qr": do("qr", text="café"),
    "clear": do("clear"),
    "test": do("test"),
    "display": do("display", invert=True),
    "screen": do("screen", name="other", priority=5),
    "remove-screen": do("screen", name="main", remove=True),
    "key": do("key", key="down"),
    "notify": do("notify", text="Door open", seconds=3600),
    "notify-icon": do("notify", text="Hot", name="n", icon="thermometer", hold=True),
    "new-label": do("widget", name="new", type="label", value="Ω", font="large", **BOX),
    "new-gauge": do("widget", name="new", type="gauge", value=42, unit="%", **BOX),
    "new-clock": do("widget", name="new", type="clock", format="still", **BOX),
    "new-image": do("widget", name="new", type="image", data=picture(), **BOX),
    "new-icon": do("widget", name="new", type="icon", value="pig", **BOX),
    "layout": do("layout", rows=[
        {"name": "label", "title": "Kept", "icon": "home"},
        {"columns": [{"type": "table", "value": [["a", 1]]}, {"type": "log", "value": "b"}]}]),
    "layout-edited": [do("layout", columns=[{"name": "a"}, {"type": "image", "value": picture()}]),
                      do("widget", name="a", remove=True), do("widgets")],
    "menu": [do("widget", name="new", type="menu", **BOX, items=[
        {"text": "Fan", "on": False}, {"text": "Up", "items": [{"text": "A", "choices": ["b"]}]}]),
             do("key", key="enter"), do("key", key="down")],
    "change-widget": do("widget", name="label", unit="kW", font="tiny"),
    "change-type": do("widget", name="graph", type="bar", value=50),
    "remove-widget": do("widget", name="label", remove=True),
    "set": do("set", values={"label": "new", "graph": 4, "image": picture()}),
    "batch": [do("clear"), do("print", text="One", id="a"), do("screens"), do("snapshot"),
              do("screen", name="third", priority=9), do("print", screen="third", text="Two")],
    "queries": [do("info"), do("stats"), do("help", command="pixel"), do("snapshot", format="pbm")],
}


class Subject:
    """A daemon that shows SCENE."""

    def __init__(self, start, folder):
        self.start, self.folder, self.daemon = start, folder, None
        (folder / "countdown").write_bytes(bytes(4))
        with (folder / "countdown").open("r+b") as file:
            self.countdown = memoryview(mmap.mmap(file.fileno(), 0)).cast("i")

    def restart(self):
        if self.daemon:
            self.daemon.stop()
        self.daemon = self.start(env={
            "LD_PRELOAD": str(LIBRARY), "SCARCE_MEMORY": str(self.folder / "countdown"),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"})
        self.daemon.client.do("batch", commands=[*SCENE, do("sync")])
        self.sender = None

    def state(self):
        client = self.daemon.client
        screens = client.do("screens")
        pictures = [client.model(screen=screen["name"]) for screen in screens["screens"]]
        return {"screens": screens, "glass": client.glass(), "pictures": pictures,
                "rows": [picture.rows for picture in pictures]}

    def ask(self, message, failing=0):
        """The reply, or None if the daemon hung up; and whether it came to that allocation."""
        if not self.sender:
            self.sender = self.daemon.connect_unix()
            self.sender.do("ping")
        self.countdown[0] = failing
        try:
            reply = self.sender.ask(message)
        except ConnectionError:
            reply = None
        reached, self.countdown[0] = self.countdown[0] == 0, 0
        if not reply:
            self.sender.close()
            self.sender = None
        return reply, reached


@pytest.mark.parametrize("name", MESSAGES)
def test_a_failed_allocation_changes_all_or_nothing(start, folder, name):
    subject, message = Subject(start, folder), MESSAGES[name]
    subject.restart()
    before = subject.state()
    reply, _ = subject.ask(message)
    if not reply["ok"] and reply["error"]["code"] == "unsupported":
        pytest.skip(reply["error"]["message"])
    assert reply["ok"]
    after = subject.state()

    # What a failed attempt leaves in a cache shortens the next, which then skips an allocation.
    # So the second sweep starts with full caches, from a batch that is undone at its end.
    rehearsal = [*(message if isinstance(message, list) else [message]), do("set", values={"?": 1})]
    for warm in (False, True):
        failing, reached, now = 0, True, None
        while reached:
            if now != before:
                subject.restart()
            if warm:
                subject.ask(rehearsal)
            failing += 1
            reply, reached = subject.ask(message, failing)
            now = subject.state()
            where = f"allocation {failing}: {str(reply)[:300]}"
            if not reply:
                assert now in (before, after), where
            elif reply["ok"]:
                assert now == after, where
            else:
                assert now == before and "memory" in reply["error"]["message"], where
        assert failing > 3 and reply["ok"]
