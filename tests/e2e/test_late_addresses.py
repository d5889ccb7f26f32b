"""Listeners whose address, interface or name is not there at the start, as at boot.

The daemon runs in namespaces of its own, so nothing here touches or leaves this machine.
"""
import shutil
import subprocess
import sys

import pytest

from harness import GLCDCTL, GLCDD, clean_environment, eventually
from launch import refused
from web_harness import with_token

UNSHARE = ["unshare", "--map-root-user", "--net", "--mount"]
pytestmark = pytest.mark.skipif(
    not shutil.which("ip") or subprocess.run([*UNSHARE, "true"], capture_output=True).returncode,
    reason="needs ip, and leave to make namespaces")

# Runs between unshare and glcdd, which inherits a name server that never answers.
FURNISH = """
import os, socket, subprocess, sys
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
for name in ("hosts", "nsswitch.conf", "resolv.conf"):
    subprocess.run(["mount", "--bind", f"{sys.argv[1]}/{name}", f"/etc/{name}"], check=True)
silent = socket.socket(type=socket.SOCK_DGRAM)
silent.bind(("127.0.0.1", 53))
silent.set_inheritable(True)
os.execv(sys.argv[2], sys.argv[2:])
"""


class Board:
    """A daemon on a machine that has only loopback, and knows no names."""

    def __init__(self, start, folder, *flags, names_from="files"):
        self.folder = folder
        self.name("")
        (folder / "nsswitch.conf").write_text(f"hosts: {names_from}\n")
        (folder / "resolv.conf").write_text("nameserver 127.0.0.1\noptions timeout:30 attempts:5\n")
        (folder / "furnish.py").write_text(FURNISH)
        (folder / "boot").write_text(
            f"#!/bin/sh\nexec {' '.join(UNSHARE)} '{sys.executable}' '{folder}/furnish.py' "
            f"'{folder}' '{GLCDD}' \"$@\"\n")
        (folder / "boot").chmod(0o700)
        self.daemon = start(*flags, executable=folder / "boot")

    def name(self, line):
        (self.folder / "hosts").write_text(line + "\n")

    def run(self, *command):
        return subprocess.run(
            ["nsenter", "--target", str(self.daemon.process.pid), "--user", "--net",
             "--preserve-credentials", *map(str, command)],
            capture_output=True, text=True, env=clean_environment())

    def ip(self, line):
        result = self.run("ip", *line.split())
        assert result.returncode == 0, result.stderr

    def prints(self, host, *flags):
        return self.run(GLCDCTL, "--host", host, *flags, "print", "late").returncode == 0

    def await_log(self, text, times=1):
        eventually(lambda: self.daemon.log.count(text) == times, text)


def test_an_address_is_served_once_it_is_up_and_still_wants_the_token(start, folder):
    token = with_token(folder)
    board = Board(start, folder, "--listen", "192.0.2.1:7920", "--http", "192.0.2.1:7921", *token)
    assert "--listen 192.0.2.1:7920: cannot listen" in board.daemon.log
    assert "192.0.2.1" not in board.daemon.log.split("listening on")[1]
    board.ip("address add 192.0.2.1/32 dev lo")
    board.await_log("now served", 2)
    assert not board.prints("192.0.2.1:7920") and board.prints("192.0.2.1:7920", *token)
    assert board.daemon.client.glass().text[0] == "late"
    assert "unauthorized" in board.run("curl", "--noproxy", "*", "192.0.2.1:7921/metrics").stdout


def test_an_interface_is_served_once_it_is_there(start, folder):
    board = Board(start, folder, "--listen", "[fe80::1%late0]:7920", "--allow-anonymous", "yes")
    assert "there is no interface %late0" in board.daemon.log
    board.ip("link set lo down")
    board.ip("link set lo name late0 up")
    board.ip("address add fe80::1/64 dev late0 nodad")
    board.await_log("now served")
    assert board.prints("[fe80::1%late0]:7920")


def test_a_name_is_served_once_it_resolves_and_is_warned_of_once(start, folder):
    board = Board(start, folder, "--listen", "late.test:7920")
    board.name("127.0.0.2 late.test")
    board.await_log("now served")
    assert board.prints("127.0.0.2:7920")
    assert board.daemon.log.count("cannot look up late.test") == 1


@pytest.mark.parametrize("flag", ["--listen", "--http", "--lcdproc"])
def test_a_name_that_turns_out_to_be_public_is_not_served_without_consent(start, folder, flag):
    board = Board(start, folder, flag, "late.test:7920")
    board.ip("address add 192.0.2.1/32 dev lo")
    board.name("192.0.2.1 late.test")
    board.await_log("not served: other machines can reach this address")
    assert ":7920" not in board.run("ss", "--listening", "--tcp", "--numeric").stdout
    board.daemon.client.do("ping")


def test_the_name_of_a_broker_is_looked_up_until_it_resolves(start, folder):
    board = Board(start, folder, "--mqtt", "late.test")
    board.await_log("cannot look up late.test")
    board.name("127.0.0.2 late.test")
    board.await_log("late.test port 1883: Connection refused")


def test_a_resolver_that_is_silent_about_the_broker_holds_up_nothing(start, folder):
    board = Board(start, folder, "--mqtt", "late.test", names_from="dns")
    eventually(lambda: "127.0.0.1:53" in board.run("ss", "--udp", "--numeric").stdout, "the query")
    assert board.daemon.client.do("stats")["mqtt"] == "the broker has not answered yet"
    board.daemon.stop()


def test_an_address_on_a_missing_interface_needs_consent_at_once():
    assert "allow-anonymous" in refused("--check", "--listen", "[fe80::1%glcdd-none]:7920")


def test_a_silent_resolver_holds_up_neither_the_clients_nor_the_stop(start, folder):
    board = Board(start, folder, "--listen", "late.test:7920", names_from="dns")
    assert "the resolver does not answer" in board.daemon.log
    eventually(lambda: board.run("ss", "--udp", "--no-header").stdout.count("\n") == 2,
               "a second look-up")
    board.daemon.client.do("print", text="served")
    board.daemon.stop()
