"""What glcdd and systemd tell each other, with the test in systemd's place."""
import signal
import socket
import ssl

import pytest

from harness import PATIENCE_S, Client
from launch import connect, make_certificate, needs, printed, refused, running

pytestmark = needs("systemd")
OTHERS = [pytest.param(name, marks=needs(name)) for name in ("http", "lcdproc")]


class Manager:
    """The socket that NOTIFY_SOCKET names."""

    def __init__(self, folder):
        self.env = {"NOTIFY_SOCKET": str(folder / "notify")}
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(self.env["NOTIFY_SOCKET"])
        self.socket.settimeout(PATIENCE_S)

    def until(self, start):
        """The messages up to the first with this start."""
        messages = [self.socket.recv(4096).decode()]
        while not messages[-1].startswith(start):
            messages.append(self.socket.recv(4096).decode())
        return messages


@pytest.fixture
def manager(folder):
    mock = Manager(folder)
    with mock.socket:
        yield mock


@pytest.fixture
def tcp():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server


@pytest.fixture
def unix(folder):
    with socket.create_server(str(folder / "passed"), family=socket.AF_UNIX) as server:
        yield server


def test_ready_reloading_and_stopping(manager, start):
    daemon = start(env=manager.env)
    assert "on the emulator" in manager.until("READY=1")[0]
    daemon.process.send_signal(signal.SIGHUP)
    assert manager.until("READY=1")[-2].startswith("RELOADING=1\nMONOTONIC_USEC=")
    daemon.stop()
    assert "WATCHDOG=1" not in manager.until("STOPPING=1")


def test_the_watchdog_is_fed(manager, folder):
    with running("--listen", f"unix:{folder}/s", env={**manager.env, "WATCHDOG_USEC": "400000"}):
        manager.until("READY=1")
        assert manager.until("WATCHDOG=1") and manager.until("WATCHDOG=1")


def test_it_is_ready_while_it_waits_for_its_chip_and_says_so(manager, start, folder):
    start("--bus", "parallel4", "--pins", "rs=1,e=2,d4=4,d5=5,d6=6,d7=7",
          "--chip", folder / "late-chip", env=manager.env)
    status = manager.until("READY=1")[-2]
    if not status.startswith("STATUS=Panel fault: "):
        status = manager.until("STATUS=Panel fault: ")[-1]
    assert "late-chip" in status


def test_passed_sockets_replace_the_defaults_and_stay(tcp, unix, folder):
    passed = [("glcdd.socket", tcp), ("glcdd.socket", unix)]
    host, port = tcp.getsockname()
    options = {"passed": passed, "env": {"RUNTIME_DIRECTORY": str(folder)}}
    assert printed("--check", **options).endswith(f"on {host}:{port}, unix:{folder}/passed\n")

    with connect(unix.getsockname()) as early:
        early.send({"cmd": "print", "text": "Early"})
        with running(**options), connect(tcp.getsockname()) as client:
            assert early.reply() == {"ok": True}
            assert client.model().text[0] == "Early"
    assert [path.name for path in folder.iterdir()] == ["passed"]


def test_listen_settings_are_opened_too_unless_they_were_passed(unix, folder):
    with running("--listen", f"unix:{folder}/own", "--listen", f"unix:{folder}/passed",
                 passed=[("json", unix)]):
        for name in ("own", "passed"):
            with connect(folder / name) as client:
                client.do("ping")
    assert [path.name for path in folder.iterdir()] == ["passed"]


def test_only_a_passed_socket_with_a_file_mode_is_spared_the_token(tcp, unix, folder):
    (folder / "token").write_text("secret")
    with socket.create_server(f"\0{folder}", family=socket.AF_UNIX) as abstract, running(
            "--token-file", folder / "token", passed=[("a", tcp), ("b", unix), ("c", abstract)]):
        for server, admitted in ((tcp, False), (unix, True), (abstract, False)):
            with connect(server.getsockname()) as client:
                assert client.ask({"cmd": "ping"})["ok"] == admitted


@needs("tls")
def test_a_socket_named_tls_speaks_tls(tcp, folder):
    cert, key = make_certificate(folder, "passed")
    assert "tls-cert" in refused(passed=[("tls", tcp)])
    with running("--listen", f"unix:{folder}/s", "--tls-cert", cert, "--tls-key", key,
                 passed=[("tls", tcp)]):
        client = Client(ssl.create_default_context(cafile=cert).wrap_socket(
            socket.create_connection(tcp.getsockname(), PATIENCE_S), server_hostname="localhost"))
        client.do("ping")
        client.close()


@pytest.mark.parametrize("name", OTHERS + [pytest.param("tls", marks=needs("tls"))])
def test_a_name_chooses_the_protocol_and_leaves_the_default_listeners(tcp, folder, name):
    cert, key = make_certificate(folder, "passed")
    flags = ("--tls-cert", cert, "--tls-key", key) if name == "tls" else ()
    line = printed("--check", *flags, passed=[(name, tcp)], env={"RUNTIME_DIRECTORY": str(folder)})
    assert f"listening on {name}:" in line
    assert line.endswith(f", 127.0.0.1:7920, unix:{folder}/glcdd.sock\n")


@pytest.mark.parametrize("name", ["glcdd.socket", *OTHERS])
def test_a_passed_socket_beyond_loopback_needs_consent(name):
    with socket.socket() as never_listening:
        never_listening.bind(("0.0.0.0", 0))
        passed = [(name, never_listening)]
        message = refused("--check", passed=passed)
        assert f"passed by systemd as {name}: " in message and "allow-anonymous" in message
        printed("--check", "--allow-anonymous", "yes", passed=passed)


def test_a_descriptor_that_does_not_listen_is_refused(folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as datagrams, \
            (folder / "file").open("w") as file:
        for each in (datagrams, file):
            assert "ListenStream=" in refused(passed=[("glcdd.socket", each)])
