"""Plays steps to a daemon and notes what a program could rely on, for test_release.py.

A step is a dict. It has `send` (a message), `line` (text, sent as it is), `http` (a method and a
path, with `body` and `headers` if any), `lcdproc` (a line) or `shell` (a command line of glcdctl).
`"moving": true` says that its picture depends on the time, and `"lags": true` that it comes later.
A recording adds its `reply`, and the emulator's `glass` and `rows` where the step changed them.
"""
import base64
import hashlib
import io
import json
import re
import zlib

from PIL import Image

from harness import ROOT, free_port
from lcdd import Talker
from tools import local_shell
from web_harness import Site

RECORDINGS = ROOT / "tests" / "fixtures" / "releases"

FREE_TEXT = {"message", "help", "takes", "version"}
COUNTERS = {"requests", "errors", "flushes", "bus_writes", "writes_saved", "heals", "panel_cpu",
            "uptime", "clients"}
HEADERS = ("Content-Type", "Allow", "WWW-Authenticate")


def pixels_of(png):
    """The same picture may be compressed in another way."""
    image = Image.open(io.BytesIO(png)).convert("RGB")
    return f"PNG {image.width}x{image.height} {hashlib.sha256(image.tobytes()).hexdigest()[:16]}"


def essence(value, key=None):
    """The reply, with wording and counts blanked, and with sets as objects, which may grow."""
    if key in FREE_TEXT and isinstance(value, str):
        return "<text>"
    if key in COUNTERS and isinstance(value, (int, float)):
        return "<number>"
    if key == "data" and value.startswith("iVBORw0KGgo"):
        return pixels_of(base64.b64decode(value))
    if key == "fonts":
        return dict.fromkeys(value, True)
    if key in ("commands", "fields"):
        return {item["name"]: essence(item) for item in value}
    if isinstance(value, dict):
        # A field that was required may become optional.
        return {k: essence(v, k) for k, v in value.items() if (k, v) != ("required", True)}
    if isinstance(value, list):
        return [essence(item) for item in value]
    return value


def metrics_of(text):
    kinds = dict(re.findall(r"^# TYPE (\w+) (\w+)$", text, re.M))
    return {name: {"type": kinds[name], **essence(dict(re.findall(r'(\w+)="(.*?)"', labels)))}
            for name, labels in re.findall(r"^(\w+)(\{.*\})? \S+$", text, re.M)}


def pack(data):
    return base64.b64encode(zlib.compress(data, 9)).decode()


def unpack(text):
    return zlib.decompress(base64.b64decode(text))


class Player:
    def __init__(self, start, folder, flags):
        self.lcdproc_port, self.talker = free_port(), None
        self.site = Site(start, "--state-dir", folder, "--max-fps", 1000,
                         "--lcdproc", f"127.0.0.1:{self.lcdproc_port}", *flags)
        self.shell = local_shell(folder, self.site.daemon)
        self.client = self.site.daemon.connect()
        self.subscriber = self.site.daemon.connect()
        self.subscriber.do("subscribe")

    def glass(self):
        return self.site.client.glass()

    def play(self, step):
        """Returns the essence of the reply."""
        if "http" in step:
            return self._fetch(*step["http"].split(), step.get("body"), step.get("headers", {}))
        if "lcdproc" in step:
            self.talker = self.talker or Talker(self.lcdproc_port)
            return re.sub(r"^huh\?.*", "huh?", self.talker.ask(step["lcdproc"]))
        if "shell" in step:
            return self._run(step["shell"])
        if "line" in step:
            return essence(self.client.ask(step["line"].encode("latin-1")))
        message = step["send"]
        options = message if isinstance(message, dict) else {}
        if options.get("close") or options.get("cmd") == "subscribe":
            return self._ask_alone(message)
        if options.get("quiet"):
            self.client.send(message)
            self.client.send({"cmd": "ping", "id": "end"})
            return essence(list(iter(self.client.reply, {"ok": True, "id": "end"})))
        return essence(self.client.ask(message))

    def events(self, kinds):
        """The events of those kinds that a subscriber has had from the start."""
        self.subscriber.send({"cmd": "sync"})
        return [line for line in iter(self.subscriber.reply, {"ok": True})
                if line["event"] in kinds]

    def _run(self, command_line):
        result = self.shell.run("sh", "-c", command_line)
        output = result.stdout.decode()
        if output.startswith("{"):
            return {"status": result.returncode, "json": essence(json.loads(output))}
        return {"status": result.returncode, "silent": not output,
                "names": dict.fromkeys(re.findall(r"^(\w+): ", output, re.M), True)}

    def _ask_alone(self, message):
        client = self.site.daemon.connect()
        reply = client.ask(message)
        assert not message.get("close") or client.reply() is None
        client.close()
        return essence(reply)

    def _fetch(self, method, path, body, headers):
        if (method, path) == ("GET", "/events"):
            return self._first_events()
        response = self.site.ask(method, path, body, **headers)
        reply = {"status": response.status,
                 **{name: response.headers[name] for name in HEADERS if name in response.headers}}
        kind = reply.get("Content-Type", "").split(";")[0]
        if not response.data:
            reply["body"] = None
        elif kind == "application/json":
            reply["body"] = essence(json.loads(response.data))
        elif kind == "image/png":
            reply["body"] = pixels_of(response.data)
        elif kind == "text/plain":
            reply["body"] = metrics_of(response.data.decode())
        return reply

    def _first_events(self):
        viewer = self.site.connect(b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        events = {}
        while not events.keys() >= {"module", "frame", "screens", "panel"}:
            line = viewer.lines.readline().decode()
            assert line, "the stream ended"
            if line.startswith("event:"):
                name = line[6:].strip()
            elif line.startswith("data:"):
                events[name] = essence(json.loads(line[5:]))
        viewer.close()
        return events
