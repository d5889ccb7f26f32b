"""Flags and the configuration file, as the real binary takes them."""
import re

import pytest

from harness import ROOT, free_port
from launch import printed, refused, run

ACTIONS = {"check", "help", "list-modules", "version"}


def flags_in_help():
    return set(re.findall(r"^  --([a-z-]+)", printed("--help"), re.MULTILINE))


def test_the_manual_has_a_row_for_every_flag_and_no_other():
    manual = (ROOT / "docs" / "settings.md").read_text()
    rows = set(re.findall(r"^\| `--([a-z-]+)", manual, re.MULTILINE))
    assert rows == flags_in_help() > ACTIONS


def test_the_manual_gives_the_defaults_that_help_does():
    manual = (ROOT / "docs" / "settings.md").read_text()
    defaults = dict(re.findall(r"^  --([a-z-]+) \S+\s+.* \(([\w-]+)\)$", printed("--help"), re.M))
    stated = dict(re.findall(r"^\| `--([a-z-]+)` .* \| `?(.*?)`? \|$", manual, re.M))
    assert defaults["max-fps"] == "20"
    assert defaults == {name: stated[name] for name in defaults}


def test_the_example_in_the_manual_is_valid(folder):
    example = re.search(r"```ini\n(.*?)```", (ROOT / "docs" / "settings.md").read_text(), re.DOTALL)
    (folder / "x.conf").write_text(example[1])
    assert "real pins" in printed("--config", folder / "x.conf", "--check")


def test_help_and_version_work_whatever_the_file_holds(folder):
    broken = ("--config", folder / "missing")
    assert printed(*broken, "-h") == printed("--help")
    assert re.match(r"glcdd \d+\.\d+\.\d+\n", printed(*broken, "--version"))


def test_every_listed_module_starts_by_name_and_by_part_number(start):
    rows = [line.split() for line in printed("--list-modules").splitlines()]
    assert len(rows) >= 5
    for name, controller, size, part_number, *_ in rows:
        info = start("--module", name if part_number == "-" else part_number).client.do("info")
        assert (info["module"], info["controller"]) == (name, controller)
        assert f"{info['width']}x{info['height']}" == size


def test_the_file_configures_the_daemon_and_flags_win(start, folder):
    (folder / "x.conf").write_bytes(
        b"\xef\xbb\xbf# A comment\r\nmodule = nhd-240128wg\r\ncell-width = 8\r\n")
    info = start("--config", folder / "x.conf", "--cell-width", 6).client.do("info")
    assert (info["module"], info["cols"]) == ("nhd-240128wg", 40)


def test_a_bad_key_is_one_line_with_file_and_line(folder):
    (folder / "x.conf").write_text("read = no\nrotat = 180\n")
    assert refused("--config", folder / "x.conf", "--check") == (
        f"glcdd: {folder}/x.conf:2: rotat = 180: unknown key; did you mean rotate?\n")


def test_a_value_with_a_newline_stays_on_one_line():
    assert "--bus a\\x0a%s: expected" in refused("--check", "--bus", "a\n%s")


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16le", "utf-16be", "utf-32"])
def test_a_wide_encoding_is_read_or_else_named(folder, encoding):
    flags = ("--config", folder / "x.conf", "--check")
    content = "listen = unix:/\u4e2d\u00e9\r\n".encode(encoding)
    (folder / "x.conf").write_bytes(content)
    assert printed(*flags).endswith("unix:/\u4e2d\u00e9\n")
    (folder / "x.conf").write_bytes(content + b"read = no\n#")
    assert f"starts as {encoding.upper()}," in refused(*flags)


@pytest.mark.parametrize("flag, value", [
    ("--config", "{}"), ("--token-file", "{}"), ("--startup", "{}"), ("--font", "mine={}")])
@pytest.mark.parametrize("name", ["missing", "."])
def test_a_file_that_cannot_be_read_is_named(folder, flag, value, name):
    message = refused("--check", flag, value.format(f"{folder}/{name}"))
    assert flag in message and str(folder) in message


def test_a_file_that_is_too_large_is_refused_whole(folder):
    (folder / "x.conf").write_text("#\n" * 40000)
    assert "over 65536 bytes" in refused("--check", "--config", folder / "x.conf")


def test_a_bad_start_up_file_is_a_bad_setting(folder):
    (folder / "up.json").write_text('{"cmd":"prnt"}\n')
    assert "up.json" in refused("--startup", folder / "up.json", "--listen", f"unix:{folder}/s")
    assert not (folder / "s").exists()


def test_check_tries_the_start_up_file_on_the_module(folder):
    (folder / "up.json").write_text('{"cmd":"clear"}\n{"cmd":"write","row":5,"text":"\u00e9"}\n')
    flags = ("--check", "--startup", folder / "up.json")
    assert "up.json:2: row is 5" in refused(*flags)
    printed(*flags, "--module", "nhd-240128wg")


@pytest.mark.parametrize("flags, warned", [
    (("--read", "yes"), True), (("--read", "yes", "--pins", "dir=9"), False), ((), False)])
def test_reading_with_no_sign_of_a_level_shifter_gets_a_warning(flags, warned):
    status, _, log = run("--check", "--bus", "parallel4",
                         "--pins", "rs=1,rw=2,e=3,d4=4,d5=5,d6=6,d7=7", *flags)
    assert (status, "5 V" in log) == (0, warned)


def test_a_file_is_no_state_folder(folder):
    (folder / "file").touch()
    for path in folder / "file", folder / "file" / "below":
        assert f"--state-dir {path}: " in refused("--check", "--state-dir", path)
    printed("--check", "--state-dir", folder / "new")
    assert not (folder / "new").exists()


def test_check_shows_the_default_listeners_and_makes_nothing(folder):
    output = printed("--check", env={"XDG_RUNTIME_DIR": str(folder)})
    assert output.endswith(f"127.0.0.1:7920, unix:{folder}/glcdd/glcdd.sock\n")
    assert not list(folder.iterdir())


def test_check_leaves_a_running_daemon_alone(daemon):
    printed("--check", "--listen", f"127.0.0.1:{daemon.port}",
            "--listen", f"unix:{daemon.socket_path}")
    daemon.connect_unix().do("ping")


@pytest.mark.parametrize("flag", ["--listen", "--http", "--lcdproc"])
def test_two_listeners_cannot_share_an_address(flag):
    port = free_port()
    message = refused("--check", "--listen", f"localhost:{port}", flag, f"127.0.0.1:{port}")
    assert f"{flag} 127.0.0.1:{port}: " in message and f"--listen localhost:{port}" in message
