"""Many clients at once, with disconnections and bus faults at random moments.

Every request is answered once and in order, every batch is whole, and the glass ends as the model.
What each client sends is seeded; how they interleave is up to the daemon.
"""
import concurrent.futures
import itertools
import random
import socket
import struct
import time

import pytest

from board import Board, Wiring
from harness import Picture, eventually

CLIENTS, VISITS, BURSTS, BURST = 12, 4, 3, 8
SHARED = ("main", "a", "b", "c")
DATA = ",".join(f"d{bit}={20 + bit}" for bit in range(8))
WIRINGS = {
    "st7920": Wiring("nhd-19232wg-btmi", "parallel8", "rs=17,e=16," + DATA),
    "st7920-spi": Wiring("st7920-128x64", "spi", "cs=17"),
    "t6963c": Wiring("nhd-240128wg", "parallel8", "cd=17,wr=5,rd=6,dir=13," + DATA, "yes"),
}
LOOK = {"cmd": "snapshot", "format": "raw", "layer": "graphics"}


def flag(number, chance):
    """Requests that leave the number in two rows and two bars, with a long middle at times."""
    def half(row):
        return [{"cmd": "write", "row": row, "text": number},
                {"cmd": "rect", "x": 0, "y": row * 16, "w": number, "h": 16, "fill": True}]
    flicker = [{"cmd": "circle", "x": 60, "y": 9, "r": 300, "fill": True, "color": "invert"}] * 2
    return [{"cmd": "clear"}, *half(0), *flicker * chance.choice((0, 0, 5, 80, 400)), *half(1)]


def number_on(snapshot):
    """The number of the flag that it shows, which must be whole. An empty screen gives 0."""
    picture = Picture(snapshot)
    number, stride = int(picture.text[0] or 0), picture.width // 8
    row = ((1 << number) - 1 << picture.width - number).to_bytes(stride, "big")
    assert picture.text[0] == picture.text[1], picture.text
    assert picture.data == row * 32 + bytes(stride * (picture.height - 32)), picture
    return number


class Visit:
    """One connection. Its actions give a request, and a judge of the reply."""

    def __init__(self, client, name, chance):
        self.client, self.name, self.chance = client, name, chance
        self.ids, self.steps, self.shown = itertools.count(), 0, None
        client.do("batch", screen=name, commands=[
            {"cmd": "screen", "name": name, "transient": True, "priority": -1},
            {"cmd": "pixel", "x": 0, "y": 0}])
        if chance.random() < 0.5:
            client.do("subscribe")

    def _batch(self, number, *ending):
        name = self.chance.choice(SHARED)
        life = self.chance.choice(({"transient": True}, {"ttl": 0.01}, {"transient": False}, {}))
        screen = {"cmd": "screen", "name": name, "priority": SHARED.index(name),
                  **(life if name != "main" else {})}
        return {"cmd": "batch", "screen": name,
                "commands": [screen, *flag(number, self.chance), *ending]}

    def paint(self):
        number = self.chance.randrange(1, 100)
        return self._batch(number, LOOK), lambda reply: number_on(reply["results"][-1]) == number

    def paint_and_sync(self):
        return (self._batch(self.chance.randrange(1, 100), {"cmd": "sync"}),
                lambda reply: reply["ok"] or reply["error"]["code"] == "hardware")

    def fail(self):
        return (self._batch(100, {"cmd": "set", "values": {"missing": 1}}),
                lambda reply: reply["error"]["code"] == "not_found")

    def look(self):
        return ({**LOOK, "screen": self.chance.choice(SHARED)},
                lambda reply: number_on(reply) < 100 if reply["ok"]
                else reply["error"]["code"] == "not_found")

    def step(self):
        """Moves its own dot, which so counts how often the requests have run."""
        self.steps += 1
        dot = (0x80 << 24 >> self.steps).to_bytes(4, "big")
        commands = [{"cmd": "scroll", "dx": 1}, LOOK]
        return ({"cmd": "batch", "screen": self.name, "commands": commands},
                lambda reply: Picture(reply["results"][1]).data.startswith(dot))

    def wait(self):
        commands = [{"cmd": "refresh"}] * self.chance.randrange(2) + [{"cmd": "sync"}]
        return ({"cmd": "batch", "commands": commands},
                lambda reply: reply["ok"] or reply["error"]["code"] == "hardware")

    def save(self):
        return {"cmd": "save"}, lambda reply: reply["ok"]

    def remove(self):
        return ({"cmd": "screen", "name": self.chance.choice(SHARED), "remove": True},
                lambda reply: reply["ok"] or reply["error"]["code"] == "not_found")

    def send_burst(self):
        actions = {self.paint: 8, self.fail: 3, self.look: 12, self.step: 5, self.remove: 1,
                   self.paint_and_sync: 1, self.wait: 0.5, self.save: 0.5}
        sent = []
        for action in self.chance.choices(list(actions), actions.values(), k=BURST):
            request, judge = action()
            sent.append((next(self.ids), action.__name__, judge))
            self.client.send({**request, "id": sent[-1][0]})
        return sent

    def reply(self):
        """Skips events, in which every screen that is shown must be the next to be hidden."""
        while (line := self.client.reply()) and "event" in line:
            if line["event"] == "hidden":
                assert self.shown in (None, line["screen"])
                self.shown = ""
            elif line["event"] == "shown":
                assert self.shown == ""
                self.shown = line["screen"]
        return line

    def collect(self, sent):
        for number, name, judge in sent:
            reply = self.reply()
            assert reply and reply["id"] == number and judge(reply), (name, reply)

    def run(self):
        for _ in range(self.chance.randrange(BURSTS)):
            self.collect(self.send_burst())
        sent, manner = self.send_burst(), self.chance.choice(("polite", "close", "reset"))
        if manner == "polite":
            self.client.socket.shutdown(socket.SHUT_WR)
            self.collect(sent)
            assert self.reply() is None
        else:
            self.collect(sent[:self.chance.randrange(BURST)])
            self.client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER,
                                          struct.pack("ii", manner == "reset", 0))
        self.client.close()


def come_and_go(daemon, seed, number):
    chance = random.Random(f"{seed} {number}")
    for visit in range(VISITS):
        Visit(daemon.connect(), f"own-{number}-{visit}", chance).run()


def trouble_the_bus(board, chance, is_over):
    calls = 3 if board.wiring.bus == "spi" else 3000
    while not is_over():
        if chance.random() < 0.7:
            board.set(spare=chance.randrange(calls), fail=chance.choice((1, 1, 3)))
        else:
            knob = chance.choice(("unplugged", "hang"))
            board.set(**{knob: 1})
            time.sleep(chance.uniform(0, 0.03))
            board.set(**{knob: 0})
        time.sleep(chance.uniform(0, 0.4))
    board.set(spare=0, fail=0)


def lasting_screens(client):
    screens = client.do("screens")["screens"]
    if not any(screen["transient"] or screen["ttl"] for screen in screens):
        return {screen["name"]: number_on(client.ask({**LOOK, "screen": screen["name"]}))
                for screen in screens}


@pytest.mark.parametrize("seed", WIRINGS)
def test_a_crowd_on_a_faulty_bus(start, folder, seed):
    board = Board(folder, WIRINGS[seed])
    board.add_chip(0, "pinctrl-rp1")
    board.add_spi()
    daemon = start(*board.flags, "--pins", board.wiring.pins, "--state-dir", folder,
                   env=board.environment)
    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        crowd = [pool.submit(come_and_go, daemon, seed, number) for number in range(CLIENTS)]
        trouble_the_bus(board, random.Random(seed), lambda: all(one.done() for one in crowd))
    for one in crowd:
        one.result()

    client = daemon.client
    eventually(lambda: client.do("stats")["clients"] == 1, "those that left to be gone")
    screens = eventually(lambda: lasting_screens(client), "transient screens to go")
    assert set(screens) <= set(SHARED) and max(screens.values()) < 100

    # Nobody asks for a flush: it must mend the glass by itself.
    model = client.model(layer="graphics")
    eventually(lambda: (look := board.look()).dots == model.data and
               look.text == "".join(model.text), "the glass to equal the model")
    eventually(lambda: client.ask({"cmd": "sync"})["ok"], "the panel to be well")
    assert client.do("stats")["bus_errors"] > 0 and not board.look().contended

    daemon.stop()
    successor = start("--module", board.wiring.module, "--state-dir", folder)
    assert lasting_screens(successor.client) == screens
