"""How glcdctl prints replies, with the test playing a daemon that may say anything."""
import contextlib
import json
import os
import re
import socket
import subprocess

import pytest

from harness import PATIENCE_S
from tools import Shell

CONTROLS = "a\x1b[2J\x7f\x85\x9b\rz"


@pytest.fixture
def answer(folder):
    """answer(reply, words) runs glcdctl, and gives its output and its complaints."""
    def run(reply, *words, terminal=False, after=()):
        (folder / "a.json").write_text('\n[{"cmd":"ping"},\n{"cmd":"info"}]')
        master, slave = os.openpty()
        with Shell(folder, folder / "socket").background(
                "glcdctl", *words, stdout=slave if terminal else subprocess.PIPE,
                stderr=subprocess.PIPE) as process:
            os.close(slave)
            with server.accept()[0] as connection, connection.makefile("rwb", 0) as stream:
                stream.readline()
                for message in reply, *after:
                    stream.write(json.dumps(message, ensure_ascii=False).encode() + b"\n")
            output, complaints = process.communicate(timeout=PATIENCE_S)
        with open(master, "rb", 0) as screen, contextlib.suppress(OSError):
            output = output or b""
            while piece := screen.read(4096):
                output += piece.replace(b"\r\n", b"\n")
        return output.decode(), complaints.decode()

    with socket.socket(socket.AF_UNIX) as server:
        server.settimeout(PATIENCE_S)
        server.bind(str(folder / "socket"))
        server.listen()
        yield run


def test_any_command_with_no_fields_prints_what_its_reply_holds(answer):
    reply = {"ok": True, "on": False, "level": 0.5}
    assert answer(reply, "display") == answer(reply, "ping") == ("on: no\nlevel: 0.5\n", "")
    assert answer(reply, "display", "--no-on") == ("", "")


def test_list_of_objects_is_a_table_on_a_terminal(answer):
    reply = {"ok": True, "items": [{"name": "温度", "x": 100, "value": [["a", 1], ["b", 2]]},
                                   {"name": None, "x": 2, "late": True}]}
    assert answer(reply, "info", terminal=True)[0].splitlines() == [
        "items:",
        "  name  x    value     late",
        "  温度  100  a 1; b 2  -",
        "  -     2    -         yes"]
    assert answer(reply, "info")[0].splitlines()[2] == "  name=- x=2 late=yes"


def test_warnings_go_to_standard_error(answer):
    assert answer({"ok": True, "warning": "it is off"}, "test") == (
        "", "glcdctl: warning: it is off\n")
    assert "leaves the glass" in answer({"ok": True, "clipped": True}, "widget", "a")[1]
    results = [{"ok": True}, {"ok": True, "warning": "it is off"}]
    for command in "send", "batch":
        assert answer({"ok": True, "results": results}, command, "a.json") == (
            "", "glcdctl: a.json:3: warning: it is off\n")


@pytest.mark.parametrize("terminal", [False, True])
@pytest.mark.parametrize("line", ["info", "info --json", "send a.json", "subscribe"])
@pytest.mark.parametrize("ok", [False, True])
def test_no_control_character_is_printed_raw(answer, line, ok, terminal):
    odd = {CONTROLS: CONTROLS, "list": [{CONTROLS: [CONTROLS]}], "warning": CONTROLS}
    reply = {"ok": ok, "error": {"message": CONTROLS}, **odd}
    if line.startswith("send"):
        reply["results"] = [odd, odd]
    output, complaints = answer(reply, *line.split(), terminal=terminal,
                                after=[{"event": CONTROLS}] if ok and line == "subscribe" else [])
    assert "a?[2J????z" in complaints
    assert not re.search("[\0-\t\v-\x1f\x7f-\x9f]", output + complaints)
    if "--json" in line:
        assert json.loads(output) == reply
