"""The link to the broker: logging in, TLS, and brokers that are absent, slow, old or restarted."""
import signal
import socket
import ssl

import pytest

from broker import await_health, health, password_file
from harness import PATIENCE_S, eventually, free_port
from idle import await_sleep
from launch import make_certificate, needs, printed, refused

pytest_plugins = ["broker"]
pytestmark = needs("mqtt")

SECRET = "correct horse é"


@pytest.fixture
def server():
    """Where a test plays the broker."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(PATIENCE_S)
        yield listener


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL])
def test_the_status_is_retained_however_it_ends(join, broker, how):
    daemon = join()
    broker.peer().await_last("glcdd/hall/status", b"online")
    daemon.stop(how)
    broker.peer().await_last("glcdd/hall/status", b"offline")


@pytest.mark.parametrize("scheme", ["", "tls:"])
def test_an_absent_broker_is_named_once_and_costs_no_time(start, scheme):
    daemon = start("--mqtt", f"{scheme}localhost:{free_port()}", "--refresh", 0)
    await_health(daemon, "refused")
    await_sleep(daemon, 1.01)  # Only the third pause is so long.
    assert daemon.log.count("MQTT") == 1
    daemon.client.do("print", text="alive")
    assert daemon.client.glass().dots


@pytest.mark.parametrize("scheme", ["", "tls:"])
def test_a_silent_broker_holds_up_nothing(start, server, scheme):
    daemon = start("--mqtt", f"{scheme}127.0.0.1:{server.getsockname()[1]}", "--refresh", 0)
    with server.accept()[0]:
        await_sleep(daemon, 1)
        assert health(daemon) == "the broker has not answered yet"
        daemon.stop()


@pytest.mark.parametrize("answer, words", [
    (b"\x20\x02\x00\x01", "too old: glcdd needs MQTT 5"), (b"", "MQTT 5"),
    (b"HTTP/1.1 400 Bad Request\r\n\r\n", "MQTT 5"), (b"\x20\x03\x00\x8a\x00", "Banned")])
def test_what_is_no_willing_mqtt_5_broker_is_explained(start, server, answer, words):
    daemon = start("--mqtt", f"127.0.0.1:{server.getsockname()[1]}")
    with server.accept()[0] as connection:
        connection.recv(1000)
        connection.sendall(answer)
    await_health(daemon, words)


def test_it_comes_back_to_a_broker_that_has_forgotten_everything(join, broker, folder):
    daemon = join("--mqtt-picture", 1)
    broker.stop()
    await_health(daemon, "the broker at")
    (folder / f"{broker.port}.db").unlink()
    broker.start()
    peer = broker.peer()
    peer.await_last("glcdd/hall/status", b"online")
    peer.await_last("glcdd/hall/state/display", b"ON")
    eventually(lambda: peer.heard("glcdd/hall/picture"), "the picture")
    assert peer.heard("homeassistant/device/glcdd_hall/config")
    assert peer.ask({"cmd": "stats"})["mqtt"] == "ok"


def test_it_is_not_online_before_it_listens_even_with_a_backlog(join, peer, broker, folder):
    daemon = join("--mqtt-read", "t")
    daemon.client.do("layout", screen="busy", rows=[{"type": "graph", "topic": "t"}] * 250)
    peer.ask({"cmd": "screen", "name": "main", "priority": 1})
    for number in range(200):
        peer.publish("t", number)
    broker.stop()
    (folder / f"{broker.port}.db").unlink()
    broker.start()
    peer = broker.peer()
    peer.await_last("glcdd/hall/status", b"online")
    peer.publish("glcdd/hall/print", "heard")
    eventually(lambda: daemon.client.glass().text[0] == "heard", "the text")


@pytest.mark.parametrize("how", [signal.SIGCONT, signal.SIGKILL])
def test_replies_wait_for_a_stalled_broker_until_it_goes_on_or_dies(join, peer, broker, how):
    daemon = join("--module", "nhd-240128wg", "--refresh", 0)
    daemon.client.do("layout", screen="big", rows=[{"type": "log", "value": ["x" * 999] * 8}] * 99)
    daemon.client.do("screen", name="big", hide=True)
    daemon.process.send_signal(signal.SIGSTOP)
    for _ in range(16):
        peer.publish("glcdd/hall/request", {"cmd": "widgets", "screen": "big"})
    peer.publish("glcdd/hall/print", "last")
    peer.publish("elsewhere")
    broker.process.send_signal(signal.SIGSTOP)
    try:
        daemon.process.send_signal(signal.SIGCONT)
        await_sleep(daemon, 1)
        assert not daemon.client.glass().dots
    finally:
        broker.process.send_signal(how)
    eventually(lambda: daemon.client.glass().text[0] == "last", "the rest")
    if how == signal.SIGCONT:
        eventually(lambda: len(peer.heard("glcdd/hall/reply")) == 1 + 16, "every reply")
    assert "libevent" not in daemon.log


def test_connected_and_idle_it_sleeps(join):
    await_sleep(join("--refresh", 0), 15)


def test_sighup_reads_the_password_again_and_it_shows_nowhere(start_broker, start, folder):
    broker = start_broker(f"password_file {password_file(folder, lcd=SECRET)}")
    (folder / "secret").write_text("wrong horse\n")
    daemon = start("--mqtt", f"127.0.0.1:{broker.guarded_port}", "--mqtt-user", "lcd",
                   "--mqtt-password-file", folder / "secret")
    await_health(daemon, "not authorized")
    (folder / "secret").write_text("two\nhorses\n")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "keeping the old MQTT credentials" in daemon.log, "the complaint")
    (folder / "secret").write_text(SECRET + "\r\n", encoding="utf-16")
    daemon.process.send_signal(signal.SIGHUP)
    await_health(daemon, "ok")
    assert "horse" not in daemon.log + str([daemon.client.do(each) for each in ("stats", "info")])


@pytest.mark.parametrize("host, subject, trusted, words", [
    ("localhost", "DNS:localhost", True, "ok"), ("127.0.0.1", "IP:127.0.0.1", True, "ok"),
    ("localhost", "DNS:localhost", False, "certificate is refused: self"),
    ("localhost", "DNS:elsewhere.test", True, "hostname mismatch"),
    ("127.0.0.1", "DNS:localhost", True, "IP address mismatch")])
def test_the_certificate_is_checked(start_broker, start, folder, host, subject, trusted, words):
    cert, key = make_certificate(folder, "broker", subject)
    broker = start_broker(f"certfile {cert}", f"keyfile {key}", "allow_anonymous true")
    daemon = start("--mqtt", f"tls:{host}:{broker.guarded_port}", "--mqtt-name", "hall",
                   "--mqtt-ca-file", cert if trusted else "none")
    await_health(daemon, words)
    assert ("as glcdd-hall" in broker.log) == (words == "ok")
    if words == "ok":
        daemon.process.send_signal(signal.SIGHUP)
        eventually(lambda: "reloaded the MQTT credentials" in daemon.log, "the reload")
        peer = broker.peer()
        peer.await_last("glcdd/hall/status", b"online")
        peer.publish("glcdd/hall/print", "word " * 100_000 + "\nend")
        assert peer.ask({"cmd": "snapshot"})["rows"][-1].strip() == "end"


def test_tls_on_one_side_only_is_explained(start_broker, start, folder):
    cert, key = make_certificate(folder, "broker")
    broker = start_broker(f"certfile {cert}", f"keyfile {key}")
    await_health(start("--mqtt", f"127.0.0.1:{broker.guarded_port}"), "write tls: first")
    await_health(start("--mqtt", f"tls:127.0.0.1:{broker.port}"), "does not speak TLS")


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3])
def test_a_broker_that_wants_a_client_certificate_is_explained(start, server, folder, version):
    cert, key = make_certificate(folder, "broker")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(cert, key)
    context.verify_mode, context.maximum_version = ssl.CERT_REQUIRED, version
    daemon = start("--mqtt", f"tls:localhost:{server.getsockname()[1]}", "--mqtt-ca-file", cert)
    with pytest.raises(ssl.SSLError):
        context.wrap_socket(server.accept()[0], server_side=True)
    await_health(daemon, "client certificate")


def test_tls_asks_for_the_broker_by_name(start, server, folder):
    cert, key = make_certificate(folder, "broker")
    context, names = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), []
    context.load_cert_chain(cert, key)
    context.sni_callback = lambda connection, name, context: names.append(name)
    start("--mqtt", f"tls:localhost:{server.getsockname()[1]}", "--mqtt-ca-file", cert)
    context.wrap_socket(server.accept()[0], server_side=True).close()
    assert names == ["localhost"]


def test_the_name_is_the_host_s_and_the_instance_s(broker, peer, start, folder):
    host = socket.gethostname().split(".")[0]
    for state, name in ("glcdd", host), ("glcdd/left", f"{host}-left"):
        start(*broker.flags, "--state-dir", "none", env={"STATE_DIRECTORY": str(folder / state)})
        peer.await_last(f"glcdd/{name}/status", b"online")


@pytest.mark.parametrize("flags, words", [
    (("--mqtt", "mqtt://localhost"), "expected HOST"), (("--mqtt", "localhost:0"), "expected HOST"),
    (("--mqtt-name", "a/b"), "without /"), (("--mqtt-group", "+"), "without /"),
    (("--mqtt-read", "a/#/b"), "topic filter"), (("--mqtt-discovery", "ha/"), "final slash"),
    (("--mqtt-password-file", "/dev/null"), "set mqtt-user"),
    (("--mqtt-user", "u", "--mqtt-password-file", "/dev/null"), "mqtt-password-file /dev/null"),
    (("--mqtt-ca-file", "/dev/null"), "tls:HOST"),
    (("--mqtt", "tls:[::1]", "--mqtt-ca-file", "/dev/null"), "as PEM")])
def test_wrong_settings_are_refused(flags, words):
    assert "valid" in printed("--check", "--mqtt", "localhost")
    assert words in refused("--check", "--mqtt", "localhost", *flags)


@pytest.mark.parametrize("line", ["mqtt-password = hunter2", "MQTT_PASSWORD: hunter2",
                                  "mqtt = mqtt://bob:hunter2@localhost:1883"])
def test_a_password_in_the_configuration_is_refused_and_not_repeated(folder, line):
    (folder / "x.conf").write_text(line)
    message = refused("--check", "--config", folder / "x.conf")
    assert "x.conf:1: " in message and "hunter2" not in message
