#!/usr/bin/python3
"""Times the real daemon on its emulator, over loopback. Name sections to run only those."""
import pathlib
import statistics
import sys
import tempfile
import time

from measure import (LARGEST, converse, dial, exchange, line, megabytes, read_replies, running,
                     table, write_request)
from board import Board, Wiring
from harness import Daemon
from lcdd import LCDd
from tools import Shell


def time_requests(connection, request, singly, pipelined, mark):
    round_trip = statistics.median(exchange(connection, [request(i)], mark) for i in range(singly))
    requests = [request(i) for i in range(pipelined)]
    seconds = statistics.median(exchange(connection, requests, mark) for _ in range(3))
    return round_trip, pipelined / seconds


def speed():
    with running(Daemon) as daemon, dial(daemon.port) as connection:
        ours = time_requests(connection, write_request, 10000, 300000, b"\n")
    with running(LCDd) as lcdd, dial(lcdd.port) as connection:
        for request in b"hello\n", b"screen_add s\n", b"widget_add s w string\n":
            exchange(connection, [request])
        # LCDd drops a line that two reads split, so it gets no more than one read holds.
        # Only its reply, "success", has a "u".
        theirs = time_requests(connection, lambda i: b"widget_set s w 1 1 {reading %d}\n" % i,
                               100, 200, b"u")
    table("Requests that change a row of text",
          ("", "round trip, us", "pipelined, a second"),
          *((name, f"{trip * 1e6:,.0f}", f"{rate:,.0f}")
            for name, (trip, rate) in (("glcdd", ours), ("LCDd", theirs))),
          ("glcdd is faster by", f"{theirs[0] / ours[0]:,.0f}", f"{ours[1] / theirs[1]:,.0f}"))


def memory():
    rows = [("", "anonymous", "resident")]
    with running(Daemon, *LARGEST) as daemon:
        def measure(when):
            daemon.client.do("sync")
            time.sleep(0.5)
            rows.append((when, *(megabytes(daemon.kilobytes(f)) for f in ("RssAnon", "VmRSS"))))

        daemon.client.do("print", text="Hello")
        measure("after Hello")
        for font in daemon.client.do("info")["fonts"]:
            daemon.client.do("text", text="21.5 °C 中", font=font)
        daemon.client.do("print", text="é中")
        measure("after using every font")
        clients = [daemon.connect() for _ in range(250)]
        for client in clients:
            client.do("help")
        clients[0].do("batch", commands=[{"cmd": "pixel", "x": 1, "y": 1}] * 10000)
        for client in clients:
            client.close()
        measure("after 250 clients and a full batch")
    table("Memory when idle, MB", *rows)


def processor_seconds(process):
    return sum(int(path.read_text().split()[0])
               for path in pathlib.Path(f"/proc/{process.pid}/task").glob("*/schedstat")) / 1e9


def monitor(seconds=20):
    with running(Daemon, *LARGEST) as daemon:
        shell = Shell(daemon.socket_path.parent, daemon.socket_path)
        with shell.background("glcdctl", "monitor") as client:
            time.sleep(1)
            processes = {"glcdctl": client, "glcdd, with its emulator": daemon.process}
            before = {name: processor_seconds(process) for name, process in processes.items()}
            time.sleep(seconds)
            table("glcdctl monitor, per cent of a core", *(
                (name, f"{100 * (processor_seconds(process) - before[name]) / seconds:.2f}")
                for name, process in processes.items()))


def key_delays(board, button, presses=100):
    """From each edge to the first call on the bus, in milliseconds."""
    for _ in range(presses):
        board.look()
        pressed_ns = button.bounce_to(0)
        time.sleep(0.1)
        button.bounce_to(1)
        time.sleep(0.1)
        yield (board.look().first_call_ns - pressed_ns) / 1e6


def keys():
    rows = [("", "median", "95%", "worst")]
    data = ",".join(f"d{bit}={20 + bit}" for bit in range(8))
    for wiring in (Wiring("st7920-128x64", "spi", "cs=17"),
                   Wiring("nhd-240128wg", "parallel8", "cd=17,wr=16,reset=4," + data)):
        with tempfile.TemporaryDirectory() as folder:
            board = Board(pathlib.Path(folder), wiring)
            board.add_chip(0, "pinctrl-rp1")
            board.add_spi()
            button = board.add_probe(5)
            with running(Daemon, *board.flags, "--pins", wiring.pins, "--keys", "down=5",
                         env=board.environment) as daemon:
                for name in "ab":
                    daemon.client.do("screen", name=name, duration=3600)
                    daemon.client.do("text", screen=name, text=name * 4, font="large")
                daemon.client.do("sync")
                delays = sorted(key_delays(board, button))
        rows.append((wiring.module, *(f"{delays[i]:.1f}" for i in (49, 94, 99))))
    table("From a key's edge to the first bus write, ms", *rows)


def one_message(message):
    def work(daemon):
        with converse(daemon.port) as connection:
            return exchange(connection, [message])
    return work


def many_clients(count):
    def work(daemon):
        connections = [converse(daemon.port) for _ in range(count)]
        requests = b"".join(map(write_request, range(100)))
        started = time.perf_counter()
        for connection in connections:
            connection.sendall(requests)
        for connection in connections:
            read_replies(connection, 100)
        seconds = time.perf_counter() - started
        for connection in connections:
            connection.close()
        time.sleep(0.05)
        return seconds
    return work


def cost_of(work):
    """Median seconds, and the kilobytes by which the peak of resident memory rose."""
    with running(Daemon, *LARGEST) as daemon:
        daemon.client.ask([{"cmd": "print", "text": "warm"}, {"cmd": "sync"}])
        before = daemon.kilobytes("VmRSS")
        seconds = statistics.median(work(daemon) for _ in range(9))
        return seconds, max(daemon.kilobytes("VmHWM") - before, 0)


def dashboard(widgets):
    kinds = [{"type": "clock"}, {"title": "Heat", "unit": "°C", "decimals": 1, "value": 21.5},
             {"type": "bar", "title": "CPU", "unit": "%", "value": 42}, {"value": "Text"},
             {"type": "graph", "value": [1, 3, 2]}, {"type": "gauge", "value": 5}]
    items = [{"name": f"w{n}", **kinds[n % len(kinds)]} for n in range(widgets)]
    return {"cmd": "layout", "rows": [{"columns": items[n:n + 2]} for n in range(0, widgets, 2)]}


def layout():
    rows = [("widgets", "ms")]
    with running(Daemon, *LARGEST) as daemon, converse(daemon.port) as connection:
        for widgets in 26, 256:
            message = line([{"cmd": "clear"}, dashboard(widgets)])
            assert daemon.client.ask(message)["ok"]
            seconds = statistics.median(exchange(connection, [message]) for _ in range(21))
            rows.append((str(widgets), f"{seconds * 1e3:.2f}"))
    table("A layout, from request to reply", *rows)


def growth():
    rows = [("", "ms", "ms at 10 x", "ratio", "MB", "MB at 10 x")]
    for name, size, work in (
        ("batch of 1,000 requests", 1000, lambda size: one_message(
            line([{"cmd": "write", "row": 0, "text": i} for i in range(size)]))),
        ("message of 100 kB", 100000, lambda size: one_message(
            line({"cmd": "print", "text": "x" * size}))),
        ("25 clients, 100 requests each", 25, many_clients),
    ):
        small, large = cost_of(work(size)), cost_of(work(size * 10))
        rows.append((name, f"{small[0] * 1e3:.1f}", f"{large[0] * 1e3:.1f}",
                     f"{large[0] / small[0]:.1f}", megabytes(small[1]), megabytes(large[1])))
    table("Growth", *rows)


if __name__ == "__main__":
    sections = {section.__name__: section
                for section in (speed, memory, monitor, keys, layout, growth)}
    for name in sys.argv[1:] or sections:
        sections[name]()
