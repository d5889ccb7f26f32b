"""Saved state and the start-up file."""
import shutil
import signal
import subprocess

import pytest

from harness import GLCDD, ROOT, clean_environment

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


@pytest.mark.parametrize("spoil, words", [
    (lambda text: b"", "cut short"),
    (lambda text: text[:len(text) // 2], "checksum"),
    (lambda text: text.replace(b"one", b"One"), "checksum"),
    (lambda text: bytes(len(text)), "not a state file"),
    (lambda text: text.replace(b'"glcdd_state":1', b'"glcdd_state":2'), "version 2"),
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


def test_the_start_up_file_runs_only_when_there_is_no_saved_state(boot, folder):
    script = folder / "startup.json"
    script.write_bytes(b'\xef\xbb\xbf{"cmd":"print","text":"booting"}\r\n{"cmd":"sync"}')
    saved(boot, "ready", "--startup", script)
    assert boot("--startup", script).client.glass().text == ["booting", "ready"]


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
