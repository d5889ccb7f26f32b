"""The commands of glcdctl that run on while the daemon comes and goes."""
import contextlib
import json
import select
import signal
import subprocess

import pytest

from harness import PATIENCE_S, eventually
from tools import Shell, local_shell

LABELS = [{"cmd": "widget", "name": name, "type": "label", "x": 0, "y": y, "w": 190, "h": 10}
          for name, y in (("a", 0), ("b", 16))]
PRINT = b'{"cmd":"print","text":"%s"}\n'
FEEDERS = [("tail", b"%s\n"), ("set -", b"a=%s\n"),
           ("send --retry", b'{"cmd":"set","values":{"a":"%s"}}\n')]

shell = pytest.fixture(local_shell)


class Site:
    """A socket at which daemons come and go, each with two labels."""

    def __init__(self, start, folder):
        self.path = folder / "lcd.sock"
        self.shell = Shell(folder, self.path)
        (folder / "startup.json").write_text(json.dumps(LABELS))
        self.start = lambda *flags: start("--listen", f"unix:{self.path}", "--startup",
                                          folder / "startup.json", *flags)

    @contextlib.contextmanager
    def feeder(self, line):
        pipe = subprocess.PIPE
        with self.shell.background("glcdctl", *line.split(), stdin=pipe, stdout=pipe, stderr=pipe,
                                   bufsize=0) as process:
            yield process


@pytest.fixture
def site(start, folder):
    return Site(start, folder)


def next_line(stream):
    assert select.select([stream], [], [], PATIENCE_S)[0]
    return stream.readline()


def labelled(daemon, **values):
    """The picture of the two labels with these values."""
    client = daemon.client
    assert client.ask({"cmd": "batch", "screen": "sample", "commands": [
        {"cmd": "screen", "name": "sample", "priority": -1}, {"cmd": "clear"}, *LABELS,
        {"cmd": "set", "values": values}]})["ok"]
    return client.model(screen="sample")


def shows(daemon, text):
    model = daemon.client.model(screen="main")
    return text in model.text or model == labelled(daemon, a=text)


def settings(client, name):
    return next(((screen["priority"], screen["duration"], screen["ttl"], screen["empty"])
                 for screen in client.do("screens")["screens"] if screen["name"] == name), None)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
@pytest.mark.parametrize("command, form", FEEDERS)
def test_feeder_says_once_that_the_daemon_is_gone_and_goes_on(site, command, form, how):
    daemon = site.start()
    with site.feeder(command) as feeder:
        feeder.stdin.write(form % b"before")
        eventually(lambda: shows(daemon, "before"), "the first line")
        daemon.stop(how)
        assert b"will keep trying" in next_line(feeder.stderr)
        feeder.stdin.write(form % b"meanwhile")
        daemon = site.start()
        eventually(lambda: shows(daemon, "meanwhile"), "the backlog")
        assert feeder.communicate(form % b"after", PATIENCE_S) == (b"", b"")
        assert feeder.returncode == 0 and shows(daemon, "after")


@pytest.mark.parametrize("command, form", FEEDERS)
def test_backlog_that_cannot_be_delivered_is_status_3(site, command, form):
    result = site.shell.run("glcdctl", *command.split(), "--retry", "--timeout", "0.2",
                            stdin=form % b"lost")
    assert result.returncode == 3 and result.stderr.count(b"\n") == 2
    assert b"gave up waiting for the daemon after 0.2 s" in result.stderr


@pytest.mark.parametrize("command", ["tail", "set -", "send", "subscribe", "watch"])
def test_without_retry_the_daemon_must_be_up(site, command):
    assert "trying" not in site.shell.refused(*command.split(), status=3)


def test_without_retry_send_ends_with_the_daemon(site):
    daemon = site.start()
    with site.feeder("send") as feeder:
        feeder.stdin.write(PRINT % b"one")
        eventually(lambda: shows(daemon, "one"), "the first request")
        daemon.stop()
        feeder.stdin.write(PRINT % b"two")
        assert feeder.wait(PATIENCE_S) == 3


@pytest.mark.parametrize("command, text", [
    *((command, form % b"early") for command, form in FEEDERS),
    ("batch", PRINT % b"early"), ("print early", b""), ("set a=early", b"")])
def test_retry_waits_for_a_daemon_that_is_not_up(site, command, text):
    with site.feeder(f"{command} --retry --timeout {PATIENCE_S}") as feeder:
        feeder.stdin.write(text)
        feeder.stdin.close()
        assert b"will keep trying" in next_line(feeder.stderr)
        daemon = site.start()
        assert feeder.wait(PATIENCE_S) == 0 and shows(daemon, "early")


@pytest.mark.parametrize("command", ["subscribe --json", "watch"])
def test_with_retry_a_reader_follows_one_daemon_after_another(site, command):
    with site.feeder(command + " --retry") as reader:
        for _ in range(2):
            assert b"will keep trying" in next_line(reader.stderr)
            while select.select([reader.stdout], [], [], 0)[0]:
                reader.stdout.read(65536)
            daemon = site.start()
            assert next_line(reader.stdout)
            daemon.stop()


def test_wrong_token_is_not_waited_out(start, folder):
    (folder / "token").write_text("a-long-enough-secret-for-a-test")
    (folder / "token").chmod(0o600)
    shell = Shell(folder, f"127.0.0.1:{start('--token-file', folder / 'token').port}")
    assert "--token-file" in shell.refused("tail", "--retry", stdin=b"a\n")


def test_request_that_always_times_out_is_given_up(site):
    daemon = site.start()
    with site.feeder("tail --timeout 0.3 --retry") as feeder:
        feeder.stdin.write(b"one\n")
        eventually(lambda: shows(daemon, "one"), "the first line")
        daemon.process.send_signal(signal.SIGSTOP)
        try:
            feeder.communicate(b"two\n", PATIENCE_S)
        finally:
            daemon.process.send_signal(signal.SIGCONT)
        assert feeder.returncode == 3


def test_full_backlog_holds_nobody_up_and_keeps_each_newest_value(site):
    with site.feeder(f"set - --retry --timeout {PATIENCE_S}") as feeder:
        feeder.stdin.write(b"b=rare\n")
        for start in range(0, 30000, 100):
            feeder.stdin.write(b"".join(b"a=%d\n" % n for n in range(start, start + 100)))
        feeder.stdin.close()
        next_line(feeder.stderr)
        assert b"backlog is full" in next_line(feeder.stderr)
        daemon = site.start()
        assert feeder.wait(PATIENCE_S) == 0 and feeder.stderr.read() == b""
    assert daemon.client.do("stats")["requests"] < 20000
    assert daemon.client.model(screen="main") == labelled(daemon, a="29999", b="rare")


@pytest.mark.parametrize("source, status", [("a.json", 0), ("-", 1)])
def test_send_drops_nothing_of_a_file_and_fails_if_it_drops_from_a_pipe(site, source, status):
    text = PRINT % b"first" + b'{"cmd":"ping"}%s\n' % (b" " * 100) * 6000
    (site.shell.folder / "a.json").write_bytes(text)
    with site.feeder(f"send {source} --retry --timeout {PATIENCE_S}") as feeder:
        if source == "-":
            feeder.stdin.write(text)
        feeder.stdin.close()
        next_line(feeder.stderr)
        daemon = site.start()
        assert feeder.wait(PATIENCE_S) == status
    assert shows(daemon, "first") == (status == 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text, value", [
    ("a=1", "1"), ("a 21.5 °C\r\n", "21.5 °C"), (" a\t= x=y \n", "x=y"), ("a b=c\n", "b=c"),
    ("# note\n\na old\r// note\na\n", "")])
def test_set_reads_either_form(site, text, value, encoding):
    daemon = site.start()
    daemon.client.do("set", values={"a": "stale"})
    site.shell.glcdctl("set", "-", stdin=text.encode(encoding))
    assert daemon.client.model() == labelled(daemon, a=value)


def test_set_names_each_bad_line_and_takes_the_rest(site):
    daemon = site.start()
    text = b"a=1\nc=2\n=3\na=caf\xe9\na=\0\na=%s\nb=4\n" % (b"x" * 2**20)
    lines = site.shell.refused("set", "-", stdin=text).splitlines()
    assert [line.split(": ")[1] for line in lines] == [f"standard input:{n}" for n in range(2, 7)]
    assert daemon.client.model() == labelled(daemon, a="1", b="4")


@pytest.mark.parametrize("name", ["log", "main"])
@pytest.mark.parametrize("loss", ["ttl", "restart"])
def test_tail_brings_its_screen_back_as_it_was(site, name, loss):
    daemon = site.start("--startup", "none")
    ttl = 2 if loss == "ttl" else 600
    with site.feeder(f"tail --screen {name}") as feeder:
        daemon.client.do("screen", name=name, priority=7, duration=2, ttl=600)
        feeder.stdin.write(b"one\n")
        eventually(lambda: settings(daemon.client, name) == (7, 2, 600, False), "the first line")
        daemon.client.do("screen", name=name, priority=8, ttl=ttl)
        feeder.stdin.write(b"two\n")
        eventually(lambda: "two" in daemon.client.model().text, "the second line")
        if loss == "restart":
            daemon.stop()
            daemon = site.start("--startup", "none")
        eventually(lambda: settings(daemon.client, name) in (None, (0, 5, 0, True)), "its end")
        feeder.stdin.write(b"three\n")
        eventually(lambda: settings(daemon.client, name) == (8, 2, ttl, False), "its return")


def test_tail_gives_its_screen_settings(shell, client):
    shell.glcdctl(*"tail --screen log --priority 3 --ttl 90".split(), stdin=b"a\n")
    assert settings(client, "log") == (3, 5, 90, False)


def test_tail_brings_its_log_back(site):
    client = site.start().client
    with site.feeder("tail --screen log --font medium --priority 2") as feeder:
        for text in "one", "two":
            feeder.stdin.write(text.encode() + b"\n")
            eventually(lambda: settings(client, "log") == (2, 5, 0, False), "the screen")
            eventually(lambda: [widget["value"] for widget in client.do("widgets", screen="log")[
                "widgets"]] == [[text]], "the line")
            client.do("screen", name="log", remove=True)
