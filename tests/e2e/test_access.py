"""Who may draw: the rules at start-up, tokens and TLS. Nothing here listens beyond loopback."""
import contextlib
import json
import signal
import socket
import ssl
import subprocess

import pytest

from harness import PATIENCE_S, Client, eventually, free_port
from launch import built_with, make_certificate, needs, printed, refused

SECRET = "correct-horse"


@pytest.fixture
def token(folder):
    (folder / "token").write_text(SECRET + "\n")
    return folder / "token"


def admits(daemon, secret):
    return daemon.connect().ask({"cmd": "ping", "token": secret})["ok"]


def reload(daemon, expected):
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: expected in daemon.log, expected)


@pytest.mark.parametrize("flag", ["--listen", "--http"])
@pytest.mark.parametrize("address", ["0.0.0.0:7999", "[::]:7999", "192.0.2.1:7999"])
def test_beyond_loopback_needs_a_token_or_consent(token, flag, address):
    message = refused("--check", flag, address)
    assert f"{flag} {address}: " in message
    assert "token-file" in message and "allow-anonymous" in message
    printed("--check", flag, address, "--token-file", token)
    printed("--check", flag, address, "--allow-anonymous", "yes")


def test_lcdproc_beyond_loopback_needs_consent_even_with_a_token(token):
    flags = ("--check", "--token-file", token, "--lcdproc")
    assert "no tokens" in refused(*flags, "0.0.0.0:13666")
    printed(*flags, "0.0.0.0:13666", "--allow-anonymous", "yes")
    printed(*flags, "127.0.0.1:13666")


@pytest.mark.parametrize("flags", [(), ("--allow-anonymous", "yes")])
def test_tcp_needs_the_token_and_the_unix_socket_does_not(start, token, flags):
    daemon = start("--token-file", token, *flags)
    assert daemon.connect().error("ping")["code"] == "unauthorized"
    assert admits(daemon, SECRET)
    daemon.connect_unix().do("ping")


@pytest.mark.parametrize("secret", [SECRET, "x" * 1024])
def test_only_the_whole_token_matches(start, token, secret):
    token.write_text(secret)
    daemon = start("--token-file", token)
    for wrong in ("", secret[:-1], secret + "x", secret.upper(), secret[:-1] + "!"):
        assert not admits(daemon, wrong)
    assert admits(daemon, secret)
    assert secret[:-1] not in daemon.log


@pytest.mark.parametrize("form", ["{}", "\ufeff{}\r\n", "\n  {}\t\n\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16le"])
def test_white_space_around_the_token_is_ignored(start, token, form, encoding):
    token.write_bytes(form.format(SECRET).encode(encoding))
    assert admits(start("--token-file", token), SECRET)


@pytest.mark.parametrize("content, cause", [
    (b" \n", "no token"),
    (f"# mine\n{SECRET}\n".encode(), "several lines"),
    (SECRET.encode("utf-16") + b"\n", "UTF-16"),
    (f"{SECRET}\u00a0".encode(), "byte 14"),
    (f"{SECRET}\0x".encode(), "NUL"),
    (SECRET.encode() * 100, "over 1024"),
])
def test_a_bad_token_file_is_explained_without_showing_it(token, content, cause):
    token.write_bytes(content)
    message = refused("--check", "--token-file", token)
    assert cause in message and str(token) in message and SECRET not in message


def test_sighup_takes_a_new_token_and_keeps_the_old_over_a_bad_one(start, token):
    daemon = start("--token-file", token)
    token.write_text("short")
    reload(daemon, "reloaded the token")
    assert admits(daemon, "short") and not admits(daemon, SECRET)

    token.write_text("")
    reload(daemon, "keeping the old token")
    assert admits(daemon, "short") and not admits(daemon, "")


class Secure:
    """A daemon with a TLS listener."""

    def __init__(self, start, folder, *flags):
        self.cert, self.key = make_certificate(folder, "first")
        self.port = free_port()
        self.daemon = start("--listen", f"tls:127.0.0.1:{self.port}",
                            "--tls-cert", self.cert, "--tls-key", self.key, *flags)

    def connect(self, version=ssl.TLSVersion.MAXIMUM_SUPPORTED, trusted=None):
        context = ssl.create_default_context(cafile=trusted or self.cert)
        context.maximum_version = version
        context.options &= ~getattr(ssl, "OP_IGNORE_UNEXPECTED_EOF", 0)
        plain = socket.create_connection(("127.0.0.1", self.port), PATIENCE_S)
        return contextlib.closing(Client(
            context.wrap_socket(plain, server_hostname="localhost", suppress_ragged_eofs=False)))


@pytest.fixture
def secure(start, folder):
    if not built_with("tls"):
        pytest.skip("built without tls")
    return Secure(start, folder)


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3])
def test_drawing_through_tls(secure, version):
    with secure.connect(version) as client:
        client.do("print", text="Hello")
        assert client.glass().text[0] == "Hello"


def test_tls_before_1_2_is_refused(secure):
    result = subprocess.run(["openssl", "s_client", "-connect", f"127.0.0.1:{secure.port}",
                             "-tls1_1", "-cipher", "DEFAULT:@SECLEVEL=0"],
                            input="", capture_output=True, text=True, timeout=PATIENCE_S)
    assert "alert protocol version" in result.stderr


@needs("tls")
def test_tls_does_not_waive_the_token(start, folder, token):
    secure = Secure(start, folder, "--token-file", token)
    with secure.connect() as stranger, secure.connect() as friend:
        assert stranger.error("ping")["code"] == "unauthorized"
        friend.do("ping", token=SECRET)
    assert "token-file" in refused("--check", "--listen", "tls:0.0.0.0:7999",
                                   "--tls-cert", secure.cert, "--tls-key", secure.key)


def test_a_tls_client_that_just_closes_has_its_requests_run(secure):
    with secure.connect() as client:
        client.send(b'{"cmd":"print","text":"Bye"}')
    eventually(lambda: secure.daemon.client.model().text[0] == "Bye", "the text")


@needs("tls")
@pytest.mark.parametrize("attempt", range(12))
def test_stopping_while_a_tls_connection_ends_frees_everything(secure, attempt):
    """The sanitizer finds the leak, if the signal comes in the right round of the loop."""
    with secure.connect() as client:
        client.send({"cmd": "print", "text": attempt})
    eventually(lambda: secure.daemon.client.model().text[0] == str(attempt), "the text")
    secure.daemon.stop()
    assert secure.daemon.process.returncode == 0


def test_a_tls_client_that_half_closes_gets_all_its_replies_and_a_goodbye(secure):
    """However full the last reply leaves the socket's buffer."""
    for count in *range(60), 200:
        with secure.connect() as client:
            client.send(b'{"cmd":"help"}\n' * count + b'{"cmd":"sync"}')
            socket.socket.shutdown(client.socket, socket.SHUT_WR)
            assert [json.loads(line)["ok"] for line in client.lines] == [True] * (count + 1)


def test_the_daemon_ends_tls_in_good_order(secure):
    with secure.connect() as client:
        client.do("ping", close=True)
        assert client.reply() is None


def test_plain_text_on_the_tls_port_draws_nothing_and_harms_nobody(secure):
    with secure.connect() as client:
        plain = secure.daemon.connect(secure.port)
        plain.send({"cmd": "print", "text": "Plain"})
        with contextlib.suppress(ConnectionResetError):
            assert b'"ok"' not in plain.lines.read()
        assert client.model().text[0] == ""


def test_sighup_takes_a_new_certificate_and_keeps_the_old_over_a_bad_one(secure, folder):
    cert, key = make_certificate(folder, "second")
    with secure.connect() as old:
        secure.key.write_bytes(key.read_bytes())
        reload(secure.daemon, f"keeping the old certificate: --tls-key {secure.key}")
        with secure.connect() as client:
            client.do("ping")

        secure.cert.write_bytes(cert.read_bytes())
        reload(secure.daemon, "reloaded the certificate")
        with secure.connect(trusted=cert) as client:
            client.do("ping")
        old.do("ping")


@needs("tls")
def test_bad_certificates_and_keys_are_named(folder):
    cert, key = make_certificate(folder, "one")
    other_key, locked_key = make_certificate(folder, "other")[1], folder / "locked.key"
    subprocess.run(["openssl", "pkey", "-in", key, "-out", locked_key, "-aes128",
                    "-passout", "pass:word"], check=True)

    def message(cert, key):
        return refused("--check", "--listen", "tls:127.0.0.1:7999",
                       "--tls-cert", cert, "--tls-key", key)
    assert "No such file" in message(folder / "missing", key)
    assert f"--tls-cert {key}: " in message(key, cert)
    assert f"--tls-key {other_key}: " in message(cert, other_key)
    assert "no passphrase" in message(cert, locked_key)


def test_a_tls_listener_needs_a_certificate():
    assert "tls-cert and tls-key" in refused("--check", "--listen", "tls:127.0.0.1:7999")


@needs("tls")
def test_a_certificate_without_a_tls_listener_is_warned_of(start, folder):
    cert, key = make_certificate(folder, "unused")
    assert "nothing is encrypted" in start("--tls-cert", cert, "--tls-key", key).log


@pytest.mark.skipif(built_with("tls"), reason="built with tls")
def test_a_build_without_tls_says_so():
    assert "unsupported" in refused("--check", "--listen", "tls:127.0.0.1:7999",
                                    "--tls-cert", "cert", "--tls-key", "key")
