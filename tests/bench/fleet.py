#!/usr/bin/python3
"""One publish to a hundred daemons, their return after the broker's restart, and what idling costs.

With the word "fleet" or "idle", it runs only that part.
"""
import contextlib
import pathlib
import re
import sys
import time

from measure import running

from broker import Broker, health
from harness import Daemon, eventually

COUNT = 100
ROUNDS = 5
IDLE_S = 125
MODULES = ("nhd-19232wg-btmi", "cfag14432c", "st7920-128x64", "nhd-240128wg")
LAYOUT = {"rows": [{"name": "headline"}, {"name": "sold", "type": "bar", "unit": "%"}]}


def seconds_to_glass(peer, daemons, text):
    """Until the last daemon's emulated glass has been read back with the text on it."""
    def has_text(daemon):
        return daemon.client.do("widgets", screen="news")["widgets"][0]["value"] == text

    before = [daemon.client.glass() for daemon in daemons]
    started = time.monotonic()
    peer.publish("glcdd/all/set/news/headline", text, retain=True)
    for daemon in daemons:
        eventually(lambda: has_text(daemon), "the value")
        daemon.client.send({"cmd": "snapshot", "source": "glass", "format": "raw"})
    replies = [daemon.client.reply() for daemon in daemons]
    seconds = time.monotonic() - started
    for daemon, old, reply in zip(daemons, before, replies):
        assert old != daemon.client.model()
        assert reply["data"] == daemon.client.do("snapshot", format="raw")["data"]
    return seconds


def await_fleet(broker, daemons):
    peer = broker.peer(hears="glcdd/+/reply")
    for number, daemon in enumerate(daemons):
        eventually(lambda: health(daemon) == "ok", "the broker")
        peer.ask({"cmd": "ping"}, f"d{number}")
    return peer


def fleet(broker, stack):
    broker.peer(hears="nothing").publish("glcdd/all/layout/news", LAYOUT, retain=True)
    daemons = [stack.enter_context(running(Daemon, *broker.flags, "--mqtt-name", f"d{number}",
                                           "--module", MODULES[number % len(MODULES)]))
               for number in range(COUNT)]
    peer = await_fleet(broker, daemons)
    slowest = max(seconds_to_glass(peer, daemons, f"Round {n}") for n in range(ROUNDS))
    print(f"One publish on {COUNT} glasses, slowest of {ROUNDS}: {slowest:.2f} s")

    broker.stop()
    for daemon in daemons:
        eventually(lambda: health(daemon) != "ok", "the loss")
    broker.start()
    started = time.monotonic()
    peer = await_fleet(broker, daemons)
    print(f"All back after the broker's restart: {time.monotonic() - started:.1f} s")
    return max(slowest, seconds_to_glass(peer, daemons, "Back")) < 1


def sleeps(daemon):
    threads = pathlib.Path(f"/proc/{daemon.process.pid}/task").glob("*/status")
    return sum(int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", path.read_text(), re.M)[1])
               for path in threads)


def idle(broker, stack):
    daemon = stack.enter_context(running(Daemon, *broker.flags, "--refresh", 0))
    eventually(lambda: health(daemon) == "ok", "the broker")
    time.sleep(1)
    before = sleeps(daemon)
    time.sleep(IDLE_S)
    rate = (sleeps(daemon) - before) * 60 / IDLE_S
    print(f"Wake-ups a minute, connected and idle: {rate:.1f}")
    return rate <= 5 and health(daemon) == "ok" and daemon.log.count("MQTT") == 1


def main():
    held = []
    for part in fleet, idle:
        if sys.argv[1:] in ([], [part.__name__]):
            with running(Broker) as broker, contextlib.ExitStack() as stack:
                held.append(part(broker, stack))
    return 0 if held and all(held) else 1


if __name__ == "__main__":
    sys.exit(main())
