"""Debian's own LCDproc clients, unchanged, against glcdd."""
import contextlib
import select
import socket
import subprocess
import threading

import pytest

from harness import PATIENCE_S, eventually, free_port
from lcdd import LCDD, PROGRAMS

pytestmark = pytest.mark.skipif(not LCDD.exists(), reason="needs the lcdproc package")

SCREENS = dict(C="CPU", P="SMP-CPU", G="CPUGraph", L="Load", M="Memory", S="ProcSize", D="Disk",
               I="Iface", B="Battery", T="TimeDate", O="OldTime", U="Uptime", K="BigClock",
               N="MiniClock", A="About")


class Tap:
    """Passes one connection on to a port, and keeps what is said each way."""

    def __init__(self, port):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(PATIENCE_S)
        self.port = self.listener.getsockname()[1]
        self.requests, self.replies = bytearray(), bytearray()
        self.thread = threading.Thread(target=self._relay, args=[port])
        self.thread.start()

    def _relay(self, port):
        with self.listener, self.listener.accept()[0] as near, \
                socket.create_connection(("127.0.0.1", port)) as far, \
                contextlib.suppress(ConnectionError):
            ways = {near: (far, self.requests), far: (near, self.replies)}
            while True:
                source = select.select(ways, [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                ways[source][1].extend(data)
                ways[source][0].sendall(data)


@contextlib.contextmanager
def running(port, command):
    """Runs command(port) through a tap. The program must keep running, and never hear huh?."""
    tap = Tap(port)
    process = subprocess.Popen(command(str(tap.port)), stdout=subprocess.DEVNULL,
                               stderr=subprocess.DEVNULL)
    try:
        yield tap
        assert process.poll() is None
    finally:
        process.kill()
        process.wait()
        tap.thread.join()
    assert b"huh?" not in tap.replies


def lcdproc(folder, *screens):
    configuration = folder / f"lcdproc-{''.join(screens)}.conf"
    configuration.write_text("".join(f"[{name}]\nActive={letter in screens}\nInterface0=lo\n"
                                     for letter, name in SCREENS.items()))
    return lambda port: [PROGRAMS / "lcdproc", "-f", "-s", "127.0.0.1", "-p", port,
                         "-c", configuration]


@pytest.mark.parametrize("grid", ["small", "native"])
@pytest.mark.parametrize("module", ["nhd-19232wg-btmi", "nhd-240128wg"])
def test_lcdproc_draws_every_screen(start, folder, module, grid):
    port = free_port()
    daemon = start("--module", module, "--lcdproc", f"127.0.0.1:{port}", "--lcdproc-grid", grid)
    client = daemon.client
    with contextlib.ExitStack() as everything:
        # One program for each screen. Ending it gives the next its turn at once.
        programs = {letter: everything.enter_context(contextlib.ExitStack()) for letter in SCREENS}
        for letter, program in programs.items():
            program.enter_context(running(port, lcdproc(folder, letter)))

        def drawn():
            name = client.do("screens")["visible"]
            letter = name[-1]
            return letter in programs and client.model(screen=name).dots and letter

        while programs:
            programs.pop(eventually(drawn, f"one of {list(programs)} to be drawn")).close()
    client.do("sync")
    assert client.do("stats")["bus_errors"] == 0


def test_lcdproc_runs_all_its_screens_at_once(start, folder):
    port = free_port()
    client = start("--lcdproc", f"127.0.0.1:{port}").client
    with running(port, lcdproc(folder, *SCREENS)) as tap:
        eventually(lambda: len(client.do("screens")["screens"]) == 1 + len(SCREENS), "screens")
        eventually(lambda: b"listen" in tap.replies and client.glass().dots, "a picture")


def test_lcdproc_keeps_drawing_once_it_is_listened_to(start, folder):
    port = free_port()
    client = start("--lcdproc", f"127.0.0.1:{port}").client
    with running(port, lcdproc(folder, "K")) as tap:
        eventually(lambda: b"listen K" in tap.replies and client.glass().dots, "the clock")
        first = client.glass()
        eventually(lambda: client.glass() != first, "the clock to tick")


def press(client, keys):
    for key in keys.split():
        client.do("key", key=key)


def await_answers(tap, last):
    eventually(lambda: last in tap.requests, "the menu")
    eventually(lambda: tap.replies.count(b"success") >= tap.requests.count(b"\n") - 1, "replies")


def test_lcdexec_runs_the_command_that_keys_choose(start, folder):
    port = free_port()
    client = start("--lcdproc", f"127.0.0.1:{port}", "--lcdproc-remote-keys", "yes").client
    configuration = folder / "lcdexec.conf"
    configuration.write_text(
        '[lcdexec]\nShell=/bin/sh\n[MainMenu]\nEntry=One\nEntry=More\n'
        '[More]\nDisplayName="More"\nEntry=Two\n'
        f'[One]\nDisplayName="One"\nExec="touch {folder}/one"\n'
        f'[Two]\nDisplayName="Two"\nExec="touch {folder}/two"\n')
    with running(port, lambda port: [PROGRAMS / "lcdexec", "-f", "-a", "127.0.0.1", "-p", port,
                                     "-c", configuration]) as tap:
        await_answers(tap, b"Two")
        press(client, "back enter down enter enter")
        eventually((folder / "two").exists, "the command")
        assert not (folder / "one").exists()


def test_lcdproc_switches_a_screen_on_from_its_menu(start, folder):
    port = free_port()
    client = start("--lcdproc", f"127.0.0.1:{port}", "--lcdproc-remote-keys", "yes").client
    with running(port, lcdproc(folder, "K")) as tap:
        eventually(lambda: b"listen K" in tap.replies, "the clock")
        press(client, "back enter enter back back")
        eventually(lambda: any(screen["name"].endswith(":C")
                               for screen in client.do("screens")["screens"]), "the new screen")


def test_lcdvc_shows_a_console(start, folder):
    port = free_port()
    client = start("--lcdproc", f"127.0.0.1:{port}", "--lcdproc-grid", "native").client
    # Plain files stand in for the console's devices: its text, and its size and cursor.
    (folder / "vcs").write_bytes(b"login:".ljust(24 * 2))
    (folder / "vcsa").write_bytes(bytes([2, 24, 7, 0]))
    configuration = folder / "lcdvc.conf"
    configuration.write_text(f"[lcdvc]\nvcsDevice={folder}/vcs\nvcsaDevice={folder}/vcsa\n")
    with running(port, lambda port: [PROGRAMS / "lcdvc", "-f", "-a", "127.0.0.1", "-p", port,
                                     "-c", configuration]):
        eventually(lambda: client.model().text == ["login:", ""], "the console")
