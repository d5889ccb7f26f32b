"""A program written against a release keeps working.

The recordings were made from released binaries by record_release.py, and are never rewritten.
Replies may gain members and reword their messages; all else must be as it was.
"""
import base64
import json
import re
import shutil
import subprocess

import pytest

from harness import BUILD, ROOT, Picture, eventually
from launch import make_certificate, needs, run
from release import RECORDINGS, Player, unpack
from web_harness import with_token

RELEASES = sorted(RECORDINGS.iterdir())
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def each_recording(pattern):
    return pytest.mark.parametrize("path", sorted(RECORDINGS.glob(f"*/{pattern}.jsonl")),
                                   ids=lambda path: f"{path.parent.name}-{path.stem}")


def load(path):
    head, *steps, tail = map(json.loads, path.read_text().splitlines())
    return head["flags"], steps, tail["events"]


def differences(then, now, where):
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key in now:
                yield from differences(value, now[key], f"{where}.{key}")
            else:
                yield f"{where}.{key} is gone from {now}"
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now)):
            yield from differences(*pair, f"{where}[{index}]")
    elif then != now or isinstance(then, bool) != isinstance(now, bool):
        yield f"{where} was {then!r}, and is {now!r}"


@each_recording("*")
def test_replies_and_pictures_are_as_released(start, folder, path):
    flags, steps, events = load(path)
    player = Player(start, folder, flags)
    shown = {}
    for number, step in enumerate(steps, 2):
        where = f"{path.name}:{number}"
        assert not list(differences(step["reply"], player.play(step), f"{where}: reply"))
        now = player.glass()
        if not step.get("moving"):
            shown.update(step)
            then = Picture({"w": now.width, "h": now.height, "rows": shown["rows"],
                            "data": base64.b64encode(unpack(shown["glass"]))})
            if step.get("lags"):
                eventually(lambda: player.glass() == then, f"the glass of {where}:{then}")
            elif (then, then.rows) != (now, now.rows):
                pytest.fail(f"{where}: the glass was {then.text}{then}\nand is {now.text}{now}")
    assert not list(differences(events, player.events({e["event"] for e in events}), "events"))


def accepted_requests(steps):
    for step in steps:
        if "send" in step and isinstance(step["reply"], dict) and step["reply"]["ok"]:
            message = step["send"]
            yield from message if isinstance(message, list) else [message]


@each_recording("*[0-9]x[0-9]*")
def test_every_released_command_and_field_is_recorded(path):
    _, steps, _ = load(path)
    commands = next(s for s in steps if s.get("send") == {"cmd": "help"})["reply"]["commands"]
    released = {(name, field) for name, command in commands.items()
                for field in ("cmd", *command["fields"])}
    used = {(request.get("cmd"), field) for request in accepted_requests(steps)
            for field in request}
    assert not released - used


@each_release
def test_each_controller_is_recorded(release):
    assert {"st7920", "t6963c"} <= {
        step["reply"]["controller"] for path in release.glob("*.jsonl")
        for step in load(path)[1] if step.get("send") == {"cmd": "info"}}


@needs("tls")
@each_release
def test_every_released_setting_works_as_a_key_and_as_a_flag(folder, monkeypatch, release):
    settings = re.findall(r"^([\w-]+) = (.*)$", (release / "every-key.conf").read_text(), re.M)
    released = re.findall(r"^  --([\w-]+) \S", (release / "help.txt").read_text(), re.M)
    assert {"config", *dict(settings)} == set(released)

    monkeypatch.chdir(folder)
    shutil.copy(release / "every-key.conf", folder)
    (folder / "startup.json").write_text('{"cmd":"print","text":"Hello"}')
    with_token(folder)
    make_certificate(folder, "lcd")
    for flags in (["--config", "every-key.conf"], [f"--{key}={value}" for key, value in settings]):
        status, _, log = run("--check", *flags)
        assert status == 0, log


@each_release
def test_the_library_keeps_its_functions_and_their_types(release):
    declarations = (release / "functions.txt").read_text()
    header, library = ROOT / "clients/libglcdd/glcdd.h", BUILD / "clients/libglcdd/libglcdd.so.1"
    subprocess.run(["cc", "-fsyntax-only", "-include", header, "-xc", "-"],
                   input=declarations, text=True, check=True)
    exported = subprocess.run(["nm", "-D", "--defined-only", library],
                              capture_output=True, text=True, check=True).stdout
    assert set(re.findall(r"(\w+)\(", declarations)) <= set(re.findall(r"(\w+)@", exported))


@pytest.mark.parametrize("now", [{}, {"a": []}, {"a": [2]}, {"a": [True]}, {"a": [1, 1]}, None])
def test_the_comparison_allows_only_new_members(now):
    assert not list(differences({"a": [1]}, {"a": [1], "b": 2}, ""))
    assert list(differences({"a": [1]}, now, ""))
