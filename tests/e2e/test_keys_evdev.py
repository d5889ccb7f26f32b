"""Input devices, as FIFOs that carry evdev's records."""
import os
import shutil
import struct

import pytest

from harness import BUILD, eventually
from idle import await_sleep
from subscriber import Subscriber, taps

SYN, KEY, REL = 0, 1, 2
SYN_DROPPED = 3
CODES = {103: "up", 108: "down", 105: "left", 106: "right", 28: "enter", 352: "enter", 1: "back",
         158: "back", 60000: "code_60000"}


def records(*events):
    return b"".join(struct.pack("llHHi", 0, 0, *event) for event in events)


def tap(code):
    return records((KEY, code, 1), (SYN, 0, 0), (KEY, code, 2), (KEY, code, 0), (SYN, 0, 0))


@pytest.fixture
def device(folder):
    os.mkfifo(folder / "remote")
    return folder / "remote"


def test_keys_get_their_names(start, device):
    has_names = "HAVE_EVDEV 1" in (BUILD / "config.h").read_text()
    codes = {**CODES, 115: "volumeup" if has_names else "code_115"}
    daemon = start("--refresh", 0, "--input-device", device)
    subscriber = Subscriber(daemon)
    for code, name in codes.items():
        device.write_bytes(tap(code))
        assert subscriber.strokes(2) == taps(name)
    await_sleep(daemon)


def test_a_flood_in_odd_pieces_loses_nothing(start, device):
    subscriber = Subscriber(start("--input-device", device))
    data = records((REL, 0, 2), (REL, 1, 9), (REL, 0, -1)) * 800 + records((REL, 0, -2**31))
    with device.open("wb", 0) as fifo:
        for at in range(0, len(data), 101):
            fifo.write(data[at:at + 101])
    assert subscriber.strokes(5000) == taps("down", "down", "up") * 800 + taps("up") * 100


def test_a_release_that_may_be_lost_is_made_up(start, device):
    subscriber = Subscriber(start("--input-device", device))
    device.write_bytes(records((KEY, 105, 1), (SYN, SYN_DROPPED, 0)))
    assert subscriber.strokes(2) == taps("left")


def test_a_device_may_come_and_go_with_its_folder(start, folder):
    path = folder / "input" / "by-id" / "remote"
    daemon = start("--refresh", 0, "--input-device", path)
    subscriber = Subscriber(daemon)
    for times in 1, 2:
        await_sleep(daemon)
        path.parent.mkdir(parents=True)
        os.mkfifo(path)
        eventually(lambda: daemon.log.count("works now") == times, "the device")
        path.write_bytes(records((KEY, 28, 1)))
        assert subscriber.strokes(2) == ["enter press", "enter hold"]
        shutil.rmtree(folder / "input")
        assert subscriber.strokes(1) == ["enter release"]
    assert f"waiting for {path}: No such file" in daemon.log


def test_what_is_no_device_is_named_and_left_alone(start, folder):
    (folder / "file").write_bytes(tap(28))
    daemon = start("--refresh", 0, "--input-device", folder / "file", "--input-device", folder)
    await_sleep(daemon)
    assert daemon.log.count("expected a device such as") == 2
