#!/usr/bin/python3
"""How long others wait while one client does its worst. Words as arguments choose the rows."""
import concurrent.futures
import json
import multiprocessing
import pathlib
import sys
import tempfile
import threading
import time

from measure import (LARGEST, converse, dial, exchange, line, megabytes, running, table,
                     write_request)
import heavy
from harness import Daemon

ABUSE_S = 2
PING_TARGET_MS, CHANGE_TARGET_MS = 50, 500


def repeat(data, connections=1, reads=True):
    def abuse(port):
        def drain(connection):
            while connection.recv(1 << 20):
                pass

        def flood(connection):
            while True:
                connection.sendall(data)

        for connection in [dial(port) for _ in range(connections)]:
            for job in [flood, drain] if reads else [flood]:
                threading.Thread(target=job, args=[connection], daemon=True).start()
        threading.Event().wait()
    return abuse


def trickle(port):
    with dial(port) as connection:
        connection.sendall(b'{"cmd":"print","text":"' + b"x" * 900000)
        for _ in range(100000):
            connection.sendall(b"x")
            time.sleep(0.001)


def vanish(port):
    for _ in range(10000):
        with dial(port) as connection:
            connection.sendall(b'{"cmd":"help"}{"cmd":"sync"}{"cmd":"print","te')
        time.sleep(0.0005)


def manners():
    writes = b"".join(map(write_request, range(1000)))
    return {
        "does nothing": lambda port: None,
        "floods": repeat(writes),
        "floods on 100 connections": repeat(writes, connections=100),
        "never reads": repeat(line({"cmd": "help"}) * 100, reads=False),
        "trickles": trickle,
        "connects and vanishes": vanish,
        "sends the most JSON values": repeat(line([{"cmd": "ping", "x": [0] * 8000}] * 60)),
    }


def worst_ms(connection, request_at):
    times, end = [], time.monotonic() + ABUSE_S
    while time.monotonic() < end:
        times.append(exchange(connection, [request_at(len(times))]) * 1e3)
        time.sleep(0.002)
    return max(times)


def waits(daemon, abuse):
    with converse(daemon.port) as asker, converse(daemon.port) as writer:
        abuser = multiprocessing.get_context("fork").Process(target=abuse, args=[daemon.port])
        abuser.start()
        try:
            with concurrent.futures.ThreadPoolExecutor() as pool:
                ping, change = pool.map(worst_ms, (asker, writer),
                                        (lambda _: line({"cmd": "ping"}), write_request))
        finally:
            abuser.kill()
            abuser.join()
    over = ping > PING_TARGET_MS or change > CHANGE_TARGET_MS
    return f"{ping:.0f}", f"{change:.0f}", megabytes(daemon.kilobytes("VmHWM")), "OVER" * over


def processor_ms(daemon, message):
    """What the event loop's thread spends on a message, which must be accepted."""
    def spent():
        return int(pathlib.Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0])

    before = spent()
    reply = daemon.client.ask(line(message))
    assert reply["ok"], json.dumps(reply)
    return f"{(spent() - before) / 1e6:.0f}"


def manner_row(name, abuse):
    with running(Daemon, *LARGEST) as daemon:
        return name, *waits(daemon, abuse)


def load_row(name, scene, message):
    with tempfile.TemporaryDirectory() as state, \
            running(Daemon, *LARGEST, "--state-dir", state) as daemon:
        processor_ms(daemon, [*scene, {"cmd": "sync"}])
        return name, processor_ms(daemon, message), *waits(daemon, repeat(line(message)))


def main(words):
    def chosen(rows):
        return [row for row in rows.items() if not words or any(w in row[0] for w in words)]

    results = ("worst ping, ms", "worst write, ms", "peak MB", "")
    table("While another client", ("", *results), *(manner_row(*row) for row in chosen(manners())))
    table("While another sends", ("", "processor, ms", *results),
          *(load_row(name, *load) for name, load in chosen(heavy.loads())))


if __name__ == "__main__":
    main(sys.argv[1:])
