"""The splash, on a host of the test's own: its name and its network are in new namespaces."""
import ctypes
import os
import pathlib
import shutil
import socket
import subprocess

import pytest

from harness import eventually
from idle import await_sleep

CLONE_NEWUTS, CLONE_NEWUSER, CLONE_NEWNET = 0x4000000, 0x10000000, 0x40000000
IPV6 = "2001:db8:85a3:8d31:1319:8a2e:3701:7348"
MODULES = ["cfag14432c", "nhd-19232wg-btmi", "st7920-128x64", "nhd-240128wg"]


class Host:
    def __init__(self, start, *flags, name="kitchen"):
        def isolate(uid=os.geteuid()):
            if ctypes.CDLL(None).unshare(CLONE_NEWUSER | CLONE_NEWUTS | CLONE_NEWNET):
                raise OSError
            pathlib.Path("/proc/self/uid_map").write_text(f"0 {uid} 1")
            socket.sethostname(name)
            for command in ("set lo up", "add eth0 type veth peer name eth1", "set eth0 up",
                            "set eth1 up"):
                subprocess.run([self.ip_path, "link", *command.split()], check=True)

        self.ip_path = shutil.which("ip", path="/usr/sbin:/usr/bin:/sbin:/bin")
        try:
            self.daemon = start("--splash", "yes", *flags, preexec_fn=isolate)
        except subprocess.SubprocessError:
            pytest.skip("needs iproute2, veth and a user namespace")
        self.client = self.daemon.client

    def ip(self, command):
        subprocess.run(["nsenter", "-t", str(self.daemon.process.pid), "-U", "-n",
                        "--preserve-credentials", self.ip_path, *command.split()], check=True)


def rows_of(picture):
    return ["".join(".#"[picture[x, y]] for x in range(picture.width))
            for y in range(picture.height)]


@pytest.fixture
def shows(start):
    """Whether the glass has this text, in any font, dark or light."""
    scribe = start("--module", "nhd-240128wg").client

    def look(client, text):
        glass = rows_of(client.glass())
        for font in "small", "medium", "large", "huge":
            scribe.do("clear")
            size = scribe.do("text", text=text, font=font)
            ink = [row[:size["w"]] for row in rows_of(scribe.model())[:size["h"]]]
            for rows in ink, [row.translate({35: 46, 46: 35}) for row in ink]:
                if any(all(line.startswith(row, x) for row, line in zip(rows, glass[y:]))
                       for y in range(len(glass) - len(rows) + 1) for x in range(len(glass[0]))):
                    return True
        return False
    return look


@pytest.mark.parametrize("module", MODULES)
def test_it_names_the_host_and_follows_its_addresses(start, shows, module):
    host = Host(start, "--module", module)
    for text in "kitchen", "no network", f"127.0.0.1:{host.daemon.port}":
        assert shows(host.client, text)
    host.ip(f"address add {IPV6}/64 dev eth0 nodad")
    eventually(lambda: shows(host.client, IPV6[:18]) and shows(host.client, IPV6[-19:]), "IPv6")
    host.ip("address add 192.0.2.123/24 dev eth0")
    eventually(lambda: shows(host.client, "192.0.2.123"), "IPv4")
    assert shows(host.client, f"127.0.0.1:{host.daemon.port}")
    host.ip("link set eth1 down")
    eventually(lambda: shows(host.client, "no network"), "the cable to be missed")


def test_it_names_a_listener_once_that_is_served(start, shows):
    host = Host(start, "--module", "nhd-240128wg", "--allow-anonymous", "yes",
                "--listen", "192.0.2.5:7920")
    assert not shows(host.client, "192.0.2.5:7920")
    host.ip("address add 192.0.2.5/24 dev eth0")
    eventually(lambda: shows(host.client, "192.0.2.5:7920"), "the listener")


@pytest.mark.parametrize("module", MODULES)
def test_a_long_name_and_many_addresses_crowd_out_nothing_vital(start, shows, module):
    host = Host(start, "--module", module, name="workshop-display-" + "x" * 47)
    for number in range(1, 11):
        host.ip(f"address add 192.0.2.{number}/32 dev eth0")
    eventually(lambda: shows(host.client, "192.0.2.2"), "the addresses")
    for text in "workshop-display-", "192.0.2.1", f"127.0.0.1:{host.daemon.port}":
        assert shows(host.client, text)


def test_it_is_no_screen_and_is_not_saved(start, folder):
    daemon = start("--splash", "yes", "--state-dir", folder / "state", "--refresh", 0)
    client = daemon.client
    splash = client.glass()
    assert splash.dots and client.model() == splash and not client.model(screen="main").dots
    assert client.do("screens") == start().client.do("screens")
    await_sleep(daemon)
    client.do("notify", text="Hi", hold=True)
    assert client.glass() != splash
    assert not client.ask([{"cmd": "test"}, {"cmd": "prnit"}])["ok"]
    client.do("dismiss")
    assert client.glass() == splash
    daemon.stop()
    assert not list((folder / "state").iterdir())


@pytest.mark.parametrize("drawing", [{"cmd": "clear"}, {"cmd": "pixel", "x": 0, "y": 0},
                                     {"cmd": "print", "text": "a", "screen": "other"}])
def test_it_goes_for_good_at_the_first_drawing(start, drawing):
    client, plain = start("--splash", "yes").client, start().client
    removal = {"cmd": "screen", "name": drawing.get("screen", "main"), "remove": True}
    for request in drawing, removal:
        assert client.ask(request) == plain.ask(request)
        assert client.glass() == plain.glass()


def test_saved_state_or_a_start_up_file_takes_its_place(start, folder):
    (folder / "empty.json").write_text("# Nothing yet.")
    assert not start("--splash", "yes", "--startup", folder / "empty.json").client.glass().dots
    daemon = start("--state-dir", folder)
    daemon.client.do("save")
    daemon.stop()
    assert not start("--splash", "yes", "--state-dir", folder).client.glass().dots
