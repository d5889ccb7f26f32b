#!/usr/bin/python3
"""The real daemon's share of a core, from request to pins, with a stand-in for the kernel.

Give a number of seconds to measure each figure for that long.
"""
import contextlib
import math
import pathlib
import sys
import tempfile
import time

from measure import table
from board import Board, Wiring
from harness import Daemon

DATA = ",".join(f"d{n}={20 + n}" for n in range(8))
ST7920 = Wiring("nhd-19232wg-btmi", "parallel8", "rs=17,rw=12,e=16," + DATA)
T6963C = Wiring("nhd-240128wg", "parallel8", "cd=17,wr=5,rd=6," + DATA)
SETUPS = {
    "192x32": (ST7920, []),
    "240x128, tiles no": (T6963C, ["--tiles", "no"]),
    "240x128, tiles": (T6963C, []),
}
READINGS = ["cpu", "memory", "disk", "net", "load", "swap"]
WARM_UP_S = 3


def scrolling_label(client):
    client.do("widget", name="news", type="label", x=0, y=8, w=client.do("info")["width"], h=16,
              font="medium", value="The 17:42 to Harbour is running 12 minutes late, and will "
              "leave from platform 4")
    while True:
        yield


def dashboard(client):
    names = READINGS[:client.do("info")["height"] // 10]
    client.do("layout", rows=[
        {"name": name, "type": "bar", "title": name, "unit": "%", "decimals": 0} for name in names])
    for second in range(sys.maxsize):
        client.do("set", values={name: 50 + 30 * math.sin(i + second * (i + 1) / 20)
                                 for i, name in enumerate(names)})
        yield


@contextlib.contextmanager
def on_pins(wiring, flags):
    with tempfile.TemporaryDirectory(prefix="glcdd-") as name:
        board = Board(pathlib.Path(name), wiring)
        board.add_chip(0, "pinctrl-rp1")
        daemon = Daemon(pathlib.Path(name), *board.flags, "--pins", wiring.pins, *flags,
                        env=board.environment)
        try:
            yield daemon
        finally:
            daemon.stop()


def processor_seconds(daemon):
    threads = pathlib.Path(f"/proc/{daemon.process.pid}/task").iterdir()
    return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9


def run_for(seconds, steps):
    for _ in range(seconds):
        next(steps)
        time.sleep(1)


def share(workload, wiring, flags, seconds):
    """The whole process's percentage, and the panel thread's part of it."""
    with on_pins(wiring, flags) as daemon:
        def reading():
            daemon.client.do("sync")
            return (time.monotonic(), processor_seconds(daemon),
                    daemon.client.do("stats")["panel_cpu"])

        steps = workload(daemon.client)
        run_for(WARM_UP_S, steps)
        before = reading()
        run_for(seconds, steps)
        elapsed, total, panel = (now - then for now, then in zip(reading(), before))
    return f"{100 * total / elapsed:.2f} ({100 * panel / elapsed:.2f})"


def main():
    seconds = int(sys.argv[1]) if len(sys.argv) > 1 else 10
    table("Percent of a core, write-only (the panel thread's part)", ("", *SETUPS),
          *((workload.__name__.replace("_", " "),
             *(share(workload, *setup, seconds) for setup in SETUPS.values()))
            for workload in (scrolling_label, dashboard)))


if __name__ == "__main__":
    main()
