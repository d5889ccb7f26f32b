"""The stand-in for a board's GPIO and SPI devices (tests/bus/board), with a module on its pins."""
import collections
import os
import re
import struct
import subprocess
import time

from harness import BUILD

BOARDCTL = BUILD / "tests" / "bus" / "board" / "boardctl"
LIBRARY = BUILD / "tests" / "bus" / "board" / "libboard.so"

Wiring = collections.namedtuple("Wiring", "module bus pins read cell_width", defaults=("no", 8))


class Look:
    """The glass and the pins now, and the counts since the last look."""

    def __init__(self, report):
        facts = dict(line.split(" ", 1) for line in report.splitlines() if " " in line)
        self.dots = bytes.fromhex(facts["dots"])
        self.text = facts["text"]
        self.first_fault = facts["first_fault"]
        self.pins = {pin[:-2]: int(pin[-1]) for pin in facts.get("pins", "").split()}
        self.writes, self.reads, self.faults, self.contended = (
            int(facts[name]) for name in ("writes", "reads", "faults", "contended"))
        self.resets, self.first_call_ns = int(facts["resets"]), int(facts["first_call_ns"])


class Probe:
    """A line that leads to the test: a switch, or a buzzer."""

    def __init__(self, stem, level):
        stem.parent.mkdir(exist_ok=True)
        self.edges, self.level, self.watch = map(stem.with_suffix, (".edges", ".level", ".watch"))
        self.level.write_text(str(level))
        os.mkfifo(self.edges)

    @property
    def levels(self):
        """Those that it has had, as digits."""
        return re.sub(r"(.)\1+", r"\1", self.level.read_text())

    @property
    def bias(self):
        return self.watch.read_text().split()[1]

    def send(self, edges):
        """Each is a time in nanoseconds and a level. They arrive together."""
        padding = 4 if self.watch.read_text().startswith("1") else 36
        if edges:
            with self.level.open("a") as level:
                level.write(str(edges[-1][1]))
        with open(os.open(self.edges, os.O_WRONLY | os.O_NONBLOCK), "wb", 0) as fifo:
            records = b"".join(struct.pack(f"QI{padding}x", ns, 2 - level) for ns, level in edges)
            assert fifo.write(records) == len(records)

    def bounce_to(self, level, bounces=3):
        """Returns the time of the first edge."""
        now = time.monotonic_ns()
        self.send([(now + i, level ^ i % 2) for i in range(2 * bounces + 1)])
        return now


class Board:
    """It has no devices until they are added."""

    def __init__(self, folder, wiring):
        self.folder, self.wiring = folder / "board", wiring
        self.folder.mkdir()
        self.dev = self.folder / "dev"
        self._run("create", wiring.module, wiring.cell_width, wiring.bus, wiring.pins)

    def _run(self, *words):
        return subprocess.run([BOARDCTL, self.folder, *map(str, words)], check=True,
                              stdout=subprocess.PIPE, text=True).stdout

    def add_chip(self, number, label, prefix="GPIO", wired=True, held=()):
        """Its 28 lines are named PREFIX0 and so on. held is an offset and its consumer.

        If wired is 2, they are the lines from 32 on in the board's wiring.
        """
        draft = self.folder / "chip"
        draft.write_text(" ".join(map(str, (label, prefix, 28, int(wired), *held))))
        return draft.rename(self.dev / f"gpiochip{number}")

    def add_probe(self, line, level=1):
        return Probe(self.folder / "probes" / str(line), level)

    def add_spi(self):
        (self.dev / "spidev0.0").touch()
        return self.dev / "spidev0.0"

    def set(self, **knobs):
        self._run("set", *(word for pair in knobs.items() for word in pair))

    def look(self):
        return Look(self._run("look"))

    @property
    def flags(self):
        wiring = self.wiring
        return ["--backend", "gpiod", "--module", wiring.module, "--bus", wiring.bus,
                "--cell-width", str(wiring.cell_width), "--read", wiring.read, "--refresh", "0",
                *(["--spi-device", "/dev/spidev0.0"] if wiring.bus == "spi" else [])]

    @property
    def environment(self):
        # AddressSanitizer likes to be loaded first, but does not need to be.
        return {"BOARD_FOLDER": str(self.folder), "LD_PRELOAD": str(LIBRARY),
                "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
