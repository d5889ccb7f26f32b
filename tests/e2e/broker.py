"""Debian's mosquitto on loopback, and a client that publishes to it and hears everything.

Tests load it as a plugin, for its fixtures, after importing it: PYTEST_DONT_REWRITE
"""
import getpass
import itertools
import json
import pathlib
import socket
import subprocess
import threading

import paho.mqtt.client as paho
import pytest

from harness import PATIENCE_S, ROOT, eventually, free_port
from launch import built_with

# scripts/test unpacks the package, since installing it would start its service.
UNPACKED = ROOT / ".cache" / "mosquitto"
PREFIX = UNPACKED if UNPACKED.exists() else pathlib.Path("/")
MOSQUITTO = PREFIX / "usr/sbin/mosquitto"


class Peer:
    """Keeps every message that its filter matches, as (topic, payload, was retained)."""

    ids = itertools.count()

    def __init__(self, port, hears="#", user=None):
        self.messages = []
        self.paho = paho.Client(protocol=paho.MQTTv5)
        subscribed = threading.Event()
        self.paho.on_message = lambda client, data, message: self.messages.append(
            (message.topic, message.payload, bool(message.retain)))
        self.paho.on_subscribe = lambda *arguments: subscribed.set()
        if user:
            self.paho.username_pw_set(*user)
        self.paho.connect("127.0.0.1", port)
        self.paho.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.paho.subscribe(hears, options=paho.SubscribeOptions(noLocal=True))
        self.paho.loop_start()
        assert subscribed.wait(PATIENCE_S)

    def publish(self, topic, payload="", retain=False, **options):
        """Returns once the broker has it. A list or a dictionary goes as JSON."""
        if isinstance(payload, (list, dict)):
            payload = json.dumps(payload)
        self.paho.publish(topic, payload, qos=1, retain=retain, **options).wait_for_publish()

    def heard(self, topic):
        return [payload for each, payload, _ in list(self.messages) if each == topic]

    def json(self, topic):
        return [json.loads(payload) for payload in self.heard(topic)]

    def await_last(self, topic, payload):
        eventually(lambda: self.heard(topic)[-1:] == [payload], f"{payload} on {topic}")

    def ask(self, request, name="hall"):
        """The reply, by which time the display has dealt with all that came before."""
        mark = f"ask-{next(self.ids)}"
        self.publish(f"glcdd/{name}/request", {**request, "id": mark})
        return eventually(lambda: [reply for reply in self.json(f"glcdd/{name}/reply")
                                   if reply.get("id") == mark], "a reply")[0]

    def values(self, screen="main", name="hall"):
        reply = self.ask({"cmd": "widgets", "screen": screen}, name)
        return [widget["value"] for widget in reply.get("widgets", [])]

    def errors(self, name="hall"):
        self.ask({"cmd": "ping"}, name)
        return [(reply["topic"].split("/", 2)[2], reply["error"]["code"])
                for reply in self.json(f"glcdd/{name}/reply") if not reply["ok"]]

    def close(self):
        self.paho.disconnect()
        self.paho.loop_stop()


class Broker:
    """Anyone may use .port. The lines configure a second listener, on .guarded_port."""

    def __init__(self, folder, *lines):
        self.port, self.guarded_port = free_port(), free_port()
        self.flags = ("--mqtt", f"127.0.0.1:{self.port}")
        self.config = folder / f"mosquitto-{self.port}.conf"
        self.log_path = self.config.with_suffix(".log")
        self.config.write_text("\n".join([
            f"user {getpass.getuser()}", "per_listener_settings true", "set_tcp_nodelay true",
            "log_type all", "persistence true", f"persistence_file {folder}/{self.port}.db",
            f"listener {self.port} 127.0.0.1", "allow_anonymous true",
            f"listener {self.guarded_port} 127.0.0.1", *lines, ""]))
        self.peers = []
        self.start()

    def start(self):
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen([MOSQUITTO, "-c", self.config], stderr=log)
        eventually(self._is_running, "mosquitto to listen")

    def _is_running(self):
        assert self.process.poll() is None, self.log
        return " running" in self.log

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def peer(self, port=None, **options):
        self.peers.append(Peer(port or self.port, **options))
        return self.peers[-1]

    def stop(self):
        """What is retained outlasts this."""
        while self.peers:
            self.peers.pop().close()
        self.process.terminate()
        self.process.wait(PATIENCE_S)


def password_file(folder, **passwords):
    path = folder / "passwords"
    path.write_text("".join(f"{user}:{password}\n" for user, password in passwords.items()))
    subprocess.run([PREFIX / "usr/bin/mosquitto_passwd", "-U", path], check=True)
    return path


def health(daemon):
    return daemon.client.do("stats")["mqtt"]


def await_health(daemon, words):
    eventually(lambda: words in health(daemon) if words != "ok" else health(daemon) == words,
               f"MQTT to say {words}")


@pytest.fixture
def start_broker(folder):
    if not built_with("mqtt") or not MOSQUITTO.exists():
        pytest.skip("built without mqtt, or scripts/test has not unpacked mosquitto")
    brokers = []
    yield lambda *lines: brokers.append(Broker(folder, *lines)) or brokers[-1]
    for each in brokers:
        each.stop()


@pytest.fixture
def broker(start_broker):
    return start_broker()


@pytest.fixture
def peer(broker):
    return broker.peer()


@pytest.fixture
def join(broker, peer, start):
    """join(*flags) gives a daemon that is online, and has had what is retained for it."""
    def join_broker(*flags, name="hall", **options):
        status = f"glcdd/{name}/status"
        before = peer.heard(status).count(b"online")
        daemon = start(*broker.flags, "--mqtt-name", name, *flags, **options)
        eventually(lambda: peer.heard(status).count(b"online") > before, "the display")
        peer.ask({"cmd": "ping"}, name)
        return daemon
    return join_broker
