"""scripts/demo, on the build under test. tests/system/fresh covers installing and building."""
import contextlib
import pathlib
import re
import signal
import socket
import subprocess

import pytest

from harness import BUILD, PATIENCE_S, ROOT, Client, clean_environment, eventually

DEMO = ROOT / "scripts" / "demo"
ENVIRONMENT = clean_environment(GLCDD_BUILD=str(BUILD))


@contextlib.contextmanager
def demo(folder, *flags):
    """Gives what it printed up to the first picture, and a client on the port that it names."""
    log = folder / "output"
    with log.open("wb") as output, subprocess.Popen(
            [DEMO, *flags], stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            env=ENVIRONMENT) as process:
        try:
            eventually(lambda: process.poll() is not None or "█".encode() in log.read_bytes(),
                       "a picture")
            printed = log.read_text(errors="replace")
            assert process.poll() is None, printed
            port = int(re.search(r"nc -N localhost (\d+)", printed)[1])
            client = Client(socket.create_connection(("127.0.0.1", port)))
            scratch = scratch_folder_of(process)
            yield printed, client
        finally:
            process.send_signal(signal.SIGTERM)
    assert client.reply() is None, "the daemon outlived the demo"
    assert not scratch.exists()
    client.close()


def scratch_folder_of(process):
    proc = pathlib.Path("/proc")
    for stat in proc.glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(stat.read_text().rpartition(")")[2].split()[1]) == process.pid:
                if found := re.search(r"unix:([^\0]*)", (stat.parent / "cmdline").read_text()):
                    return pathlib.Path(found[1]).parent
    raise AssertionError("the demo has no daemon")


@pytest.mark.parametrize("flags, width", [
    ((), 192),
    (("--module", "nhd-240128wg"), 240),
    (("--module", "st7920-128x64"), 128),
    (("--controller", "st7920", "--size", "64x32"), 64),
])
def test_the_suggested_line_replaces_the_welcome(folder, flags, width):
    with demo(folder, *flags) as (printed, client):
        assert client.model().width == width
        assert client.do("screens")["visible"] == "welcome"
        subprocess.run(re.search(r"echo .*", printed)[0], shell=True, check=True,
                       timeout=PATIENCE_S)
        assert client.model().text[0] == "Hello"


def test_its_menu_can_be_worked(folder):
    with demo(folder) as (_, client):
        eventually(lambda: client.do("stats")["clients"] == 3, "the menu's program")
        for key in "down down enter down enter down enter".split():
            client.do("key", key=key)
        eventually(lambda: client.do("display")["brightness"] == 90, "the brightness")
        assert client.do("display")["invert"]
        client.do("key", key="back")
        eventually(lambda: client.do("screens")["visible"] == "welcome", "the welcome")


def test_it_moves_away_from_ports_in_use(folder):
    with contextlib.ExitStack() as held:
        for port in 7920, 7921:
            with contextlib.suppress(OSError):
                held.enter_context(socket.create_server(("127.0.0.1", port)))
        with demo(folder) as (printed, _):
            port = int(re.search(r"http://127.0.0.1:(\d+)/", printed)[1])
            web = Client(held.enter_context(socket.create_connection(("127.0.0.1", port))))
            web.send(b"GET / HTTP/1.0\r\nHost: localhost\r\n\r\n")
            assert b" 200 " in web.lines.readline()


def test_a_bad_flag_ends_it_with_the_daemons_message():
    result = subprocess.run([DEMO, "--module", "nhd"], capture_output=True, text=True,
                            env=ENVIRONMENT, timeout=PATIENCE_S)
    assert result.returncode == 2
    assert "--module" in result.stderr
