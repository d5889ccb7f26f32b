"""Saved state and the start-up file."""
import json
import shutil
import signal
import subprocess
import zlib

import pytest

from harness import GLCDD, ROOT, clean_environment, eventually

FIXTURE = ROOT / "tests" / "fixtures" / "state-v1.jsonl"


@pytest.fixture
def state(folder):
    return folder / "state" / "state.jsonl"


@pytest.fixture
def boot(start, state):
    return lambda *flags: start("--state-dir", state.parent, *flags)


def saved(boot, text, *flags):
    daemon = boot(*flags)
    daemon.client.do("print", text=text)
    daemon.stop()


def test_a_clean_stop_saves_and_print_carries_on(boot):
    saved(boot, "one")
    client = boot().client
    client.do("print", text="two")
    assert client.glass().text == ["one", "two"]


def test_a_power_cut_loses_only_what_came_after_the_save(boot):
    daemon = boot()
    assert daemon.client.ask([{"cmd": "print", "text": "kept"}, {"cmd": "save"}])["ok"]
    daemon.client.do("print", text="lost")
    daemon.stop(signal.SIGKILL)
    assert boot().client.glass().text == ["kept", ""]


def test_transient_screens_and_notifications_are_not_saved(boot):
    daemon = boot()
    daemon.client.do("batch", screen="t", commands=[
        {"cmd": "screen", "name": "t", "transient": True}, {"cmd": "test"},
        {"cmd": "notify", "text": "hi", "seconds": 3600}, {"cmd": "save"}])
    daemon.stop(signal.SIGKILL)
    client = boot().client
    assert (len(client.do("screens")["screens"]), client.glass().dots) == (1, set())


def test_a_restart_with_no_change_writes_nothing(boot, state):
    saved(boot, "one")
    before = state.stat()
    boot().stop()
    assert (state.stat().st_ino, state.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_a_version_1_file_opens_whole(boot, state):
    state.parent.mkdir()
    shutil.copy(FIXTURE, state)
    client = boot("--module", "nhd-240128wg").client
    assert [path.name for path in state.parent.iterdir()] == ["state.jsonl"]
    assert [(each["name"], each["priority"], each["duration"], each["ttl"], each["widgets"])
            for each in client.do("screens")["screens"]] == [("main", 1, 5, 0, 0),
                                                             ("widgets", -1, 2.5, 3600, 6)]
    glass = client.glass()
    assert glass.text[:3] == ["Grüße 中文 \ue000", "second line", "inverted"]
    assert glass[239, 127] and not glass[238, 127]
    client.do("set", screen="widgets", values={"label": "a", "bar": 1, "graph": 2, "gauge": 3})


def test_version_1_names_lose_their_controls_and_stay_apart(boot, state):
    names = ["a\x85", "a\x9b", "a\u0105", '"\\\x80', "\x9f" * 32]
    requests = [{"glcdd_state": 1, "width": 192, "height": 32, "cols": 24}]
    for name in names:
        requests += [{"cmd": "screen", "name": name}] + [
            {"cmd": "widget", "screen": name, "name": each, "type": "label", "x": 0, "y": 0,
             "w": 99, "h": 9, "value": "text"} for each in names]
    text = "".join(json.dumps(each, ensure_ascii=False, separators=",:") + "\n"
                   for each in requests).encode()
    state.parent.mkdir()
    state.write_bytes(text + b'{"crc32":"%08x"}\n' % zlib.crc32(text))
    daemon = boot()
    screens = daemon.client.do("screens")["screens"][1:]
    assert [each["widgets"] for each in screens] == [len(names)] * len(names)
    assert all(each["name"].isprintable() for each in screens) and screens[2]["name"] == names[2]
    assert "control characters" in daemon.log and len(list(state.parent.iterdir())) == 1


@pytest.mark.parametrize("spoil, words", [
    (lambda text: b"", "cut short"),
    (lambda text: text[:len(text) // 2], "checksum"),
    (lambda text: text.replace(b"one", b"One"), "checksum"),
    (lambda text: bytes(len(text)), "not a state file"),
    (lambda text: text.replace(b'"glcdd_state":2', b'"glcdd_state":3'), "version 3"),
])
def test_a_damaged_or_newer_file_is_set_aside_and_never_overwritten(boot, state, spoil, words):
    for number in 1, 2:
        saved(boot, "one")
        spoilt = spoil(state.read_bytes())
        state.write_bytes(spoilt)
        daemon = boot()
        assert words in daemon.log and not daemon.client.glass().dots
        daemon.stop()
        assert state.with_name(f"state.jsonl.kept-{number}").read_bytes() == spoilt


def test_state_from_a_larger_module_shows_what_fits_and_is_kept(boot, state):
    saved(boot, "a\nb\nc", "--module", "nhd-240128wg")
    original = state.read_bytes()
    daemon = boot()
    assert "240x128" in daemon.log and daemon.client.glass().text == ["a", "b"]
    assert state.with_name("state.jsonl.kept-1").read_bytes() == original


@pytest.mark.parametrize("text, kept", [("", False), ("x" * 40, True)])
@pytest.mark.parametrize("other", [("--module", "nhd-240128wg"), ()], ids=["cells", "glass"])
def test_another_geometry_keeps_the_old_file_only_if_something_may_be_lost(
        boot, state, other, text, kept):
    saved(boot, text, "--module", "nhd-240128wg", "--cell-width", 6)
    boot(*other)
    assert state.with_name("state.jsonl.kept-1").exists() == kept


def test_a_full_disk_leaves_the_old_file_whole_and_the_batch_done(boot, state):
    client = boot().client
    client.do("save")
    original = state.read_bytes()
    state.with_name("state.jsonl.new").symlink_to("/dev/full")
    error = client.ask([{"cmd": "print", "text": "new"}, {"cmd": "save"}])["error"]
    assert (error["code"], error["index"]) == ("io", 1) and "No space" in error["message"]
    assert state.read_bytes() == original and client.glass().text[0] == "new"
    client.do("save")
    assert b"new" in state.read_bytes()


def test_failed_saves_are_counted_and_fail_the_stop(boot, state):
    daemon = boot()
    daemon.client.do("print", text="new")
    state.with_name("state.jsonl.new").mkdir()
    for count in 1, 2:
        assert daemon.client.error("save")["code"] == "io"
        assert daemon.client.do("stats")["save_errors"] == count
    daemon.process.terminate()
    assert daemon.process.wait(60) == 1 and "cannot save" in daemon.log


def test_save_needs_a_state_folder(client):
    assert "--state-dir" in client.error("save")["message"]


def test_the_start_up_file_runs_only_once(boot, folder):
    script = folder / "startup.json"
    script.write_bytes(b'\xef\xbb\xbf{"cmd":"print","text":"booting"}\r\n{"cmd":"sync"}')
    saved(boot, "ready", "--startup", script)
    assert boot("--startup", script).client.glass().text == ["booting", "ready"]


def prints(*texts):
    return "".join(json.dumps({"cmd": "print", "text": text}) + "\n" for text in texts)


@pytest.fixture(params=["restart", "SIGHUP"])
def rerun(request, boot, folder):
    """rerun(text) edits the start-up file of a daemon that has printed "one" and then "two"."""
    script = folder / "startup.json"
    script.write_text(prints("one"))
    flags = "--startup", script, "--module", "st7920-128x64"
    daemon = boot(*flags)
    daemon.client.do("print", text="two")

    def edit(text):
        nonlocal daemon
        script.write_text(text)
        if request.param == "restart":
            daemon.stop()
            daemon = boot(*flags)
        else:
            before = daemon.log.count(script.name)
            daemon.process.send_signal(signal.SIGHUP)
            eventually(lambda: daemon.log.count(script.name) > before, "the log to tell")
        return daemon
    return edit


def test_an_edited_start_up_file_runs_once_over_what_is_there(rerun):
    assert rerun(prints("one")).client.glass().text == ["one", "two", "", ""]
    for _ in range(2):
        assert rerun(prints("new")).client.glass().text == ["one", "two", "new", ""]


def test_an_edit_with_an_error_runs_in_no_part_until_it_is_mended(rerun):
    daemon = rerun(prints("new") + '{"cmd":"prnit"}')
    assert "startup.json:2: " in daemon.log and daemon.client.glass().text == ["one", "two", "", ""]
    assert rerun(prints("new")).client.glass().text == ["one", "two", "new", ""]


def test_an_edit_may_choose_the_screen_that_shows(rerun):
    client = rerun('{"cmd":"test","screen":"b"}{"cmd":"show","name":"b"}{"cmd":"ping"}').client
    assert client.do("screens")["visible"] == "b"


def test_a_rerun_and_a_clients_batches_lose_nothing_of_each_other(start, folder):
    script = folder / "startup.json"
    script.write_text("")
    daemon = start("--startup", script)
    script.write_text('{"cmd":"circle","x":9,"y":9,"r":9,"fill":true}\n' * 20000)
    daemon.process.send_signal(signal.SIGHUP)
    for y in range(32):
        daemon.client.do("pixel", x=99, y=y)
    eventually(lambda: "has been run" in daemon.log, "the file to run")
    assert daemon.client.glass().dots >= {(9, 9), *((99, y) for y in range(32))}


def test_state_with_no_hash_takes_the_present_files(boot, folder, state):
    script = folder / "startup.json"
    script.write_text(prints("old"))
    saved(boot, "one")
    daemon = boot("--startup", script)
    assert daemon.client.glass().text == ["one", ""]
    eventually(lambda: b'"startup"' in state.read_bytes(), "the hash to be saved")
    daemon.stop(signal.SIGKILL)
    script.write_text(prints("new"))
    assert boot("--startup", script).client.glass().text == ["one", "new"]


def test_the_start_up_file_takes_comments(start, folder):
    script = folder / "startup.json"
    script.write_text('# A "logo\n[\n  // {"cmd":"test"},\n  {"cmd":"print","text":"# a // b"}\n]')
    assert start("--startup", script).client.glass().text[0] == "# a // b"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_the_start_up_file_may_be_saved_as_windows_saves_it(start, folder, encoding):
    script = folder / "startup.json"
    script.write_bytes('{"cmd":"print","text":"Grüße"}\r\n'.encode(encoding))
    assert start("--startup", script).client.glass().text[0] == "Grüße"


def test_a_daemon_that_showed_nothing_leaves_no_state_to_shut_out_a_start_up_file(boot, folder):
    boot().stop()
    (folder / "startup.json").write_text('{"cmd":"print","text":"booting"}')
    assert boot("--startup", folder / "startup.json").client.glass().text[0] == "booting"


@pytest.mark.parametrize("text, words", [
    ('[\n{"cmd":"ping"},\n{"cmd":"prnit"},\n{"cmd":"ping"}]', "request 2 of the batch's 3"),
    ('[\n{"cmd":"ping"},\n{"cmd":"write","row":9,"text":""}]', "request 2 of the batch's 2"),
    ('[\n{"cmd":"ping"},\n{cmd:"ping"}\n]\n', "(seen on line 3)"),
    ('[\n{"cmd":"ping"},\n{"cmd":"print","text":"\udce9"},\n{"cmd":"ping"}\n]', "on line 3)"),
    ('[\n{"cmd":"ping"},\n{"cmd":"print","text":"\t"},\n{"cmd":"ping"}\n]', "on line 3)"),
    ('[\n{"cmd":"print","text":"\\u0000"},\n{"cmd":"ping"}\n]', "on line 2)"),
    ('# [\n[\n{"cmd":"ping"\n},\n\n// x\n {"cmd":\n"prnit"}]', "startup.json:7: "),
    ('{"cmd":"ping"}\r\n{"cmd":"batch",\r\n"commands":[\r\n7]}', "startup.json:4: "),
    ("hello\n\n", '"text":"hello"}\n'),
    ('{"cmd":"ping"}\0', "startup.json: the file holds NUL bytes"),
    ('{"cmd":"ping"}\n\n{"cmd":"prnit"}', "startup.json:3: "),
    ('{"cmd":"write","row":9,"text":""}', "startup.json:1: row is 9"),
    (None, "No such file")])
def test_a_bad_start_up_file_stops_the_daemon(folder, text, words):
    if text:
        (folder / "startup.json").write_text(text, errors="surrogateescape")
    result = subprocess.run([GLCDD, "--config", "none", "--listen", f"unix:{folder}/s",
                             "--startup", folder / "startup.json"],
                            env=clean_environment(), capture_output=True, text=True, timeout=60)
    assert result.returncode == 2 and words in result.stderr
