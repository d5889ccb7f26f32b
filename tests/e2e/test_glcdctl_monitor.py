"""glcdctl monitor, on a /proc and a /sys that the test writes."""
import subprocess

import pytest

from harness import PATIENCE_S, eventually
from tools import Shell

MODULES = ["cfag14432c", "nhd-19232wg-btmi", "st7920-128x64", "nhd-240128wg"]
THERMAL, HWMON = "sys/class/thermal/thermal_zone", "sys/class/hwmon/hwmon"
ROUTES = ("Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n"
          "docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\t0\t0\n"
          "wlan9\t00000000\t0101A8C0\t0003\t0\t0\t600\t00000000\t0\t0\t0\n")
BOARD = {
    "proc/sys/kernel/hostname": "kitchen.example.org\n",
    "proc/meminfo": "MemTotal:  1000 kB\nMemFree:  100 kB\nMemAvailable:  750 kB\n",
    "proc/uptime": "273906.52 1000.00\n",
    "proc/net/route": ROUTES,
    THERMAL + "0/type": "cpu-thermal\n", THERMAL + "0/temp": "51540\n",
}


def counters(tick):
    """A processor that is 30% busy, and an interface that only receives."""
    return {"proc/stat": f"cpu  {20 * tick} 0 {10 * tick} {60 * tick} {10 * tick} 0 0 0 5 0\n"
                         "cpu0 1 0 0 0 0 0 0 0 0 0\n",
            "proc/net/dev": f"Inter-| Receive\n face |bytes\n docker0: 1 0 0 0 0 0 0 0 {tick} 0\n"
                            f" wlan9:{10**6 * tick} 0 0 0 0 0 0 0 77 0 0 0 0 0 0 0\n"}


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "new").write_text(text)
        (folder / "new").replace(folder / name)


def values(client):
    reply = client.ask({"cmd": "widgets", "screen": "monitor"})
    return {widget["name"]: widget["value"] for widget in reply.get("widgets", [])}


@pytest.fixture
def once(daemon, folder):
    """once(files) runs the monitor on a machine that has these, and gives what it shows."""
    def run(files):
        put(folder, files)
        Shell(folder, daemon.socket_path, HOST_ROOT=str(folder)).glcdctl(
            "monitor", "--once", "--interval", "0.1")
        return values(daemon.client)

    return run


@pytest.mark.parametrize("module", MODULES)
def test_every_reading_shows_and_the_screen_ends_with_the_monitor(start, folder, module):
    daemon = start("--module", module)
    ticks = iter(range(10**6))

    def all_readings():
        put(folder, counters(next(ticks)))
        shown = values(daemon.client)
        receives = "0.0k" not in (shown.get("received") or "0.0k")
        return shown.get("cpu") and receives and shown

    put(folder, BOARD)
    with Shell(folder, daemon.socket_path, HOST_ROOT=str(folder)).background(
            "glcdctl", "monitor", "--interval", "0.1"):
        shown = eventually(all_readings, "every reading")
        assert daemon.client.do("screens")["visible"] == "monitor" and daemon.client.glass().dots
        boxes = {w["name"]: w for w in daemon.client.do("widgets", screen="monitor")["widgets"]}
    assert "address" not in boxes or boxes["address"]["w"] >= 6 * len("192.168.178.142")
    assert shown.items() >= {"host": "kitchen", "cpu": 30, "memory": 25, "temperature": 52,
                             "sent": "↑ 0.0kB/s", "uptime": "up 3d4h"}.items()
    assert 0 <= shown["disk"] <= 100 and shown["received"][-4] in "kMG"
    eventually(lambda: not values(daemon.client), "the screen to go")


@pytest.mark.parametrize("content", [None, "", "\0\xff nan inf -\n" * 500])
def test_what_the_machine_lacks_is_left_out(once, content):
    names = {*BOARD, *counters(0)} - {"proc/sys/kernel/hostname"}
    shown = once({} if content is None else dict.fromkeys(names, content))
    assert shown.keys() - {"address"} == {"disk"}


@pytest.mark.parametrize("files, celsius", [
    ({THERMAL + "0/type": "acpitz", THERMAL + "0/temp": "-4600"}, -5),
    ({THERMAL + "0/type": "acpitz", THERMAL + "0/temp": "20000",
      THERMAL + "3/type": "x86_pkg_temp", THERMAL + "3/temp": "61000"}, 61),
    ({THERMAL + "0/type": "acpitz", THERMAL + "0/temp": "20000",
      HWMON + "1/name": "k10temp", HWMON + "1/temp1_input": "44125"}, 44),
    ({HWMON + "0/name": "nvme", HWMON + "0/temp1_input": "33000"}, None),
])
def test_the_temperature_is_the_processors(once, files, celsius):
    assert once(files).get("temperature") == celsius


def test_it_runs_on_this_machine_and_outlives_the_daemon(start, folder):
    path = folder / "lcd.sock"
    with Shell(folder, path).background("glcdctl", "monitor", "--retry", "--priority", "4",
                                        stderr=subprocess.PIPE) as monitor:
        for module in MODULES[0], MODULES[-1]:
            assert b"will keep trying" in monitor.stderr.readline()
            daemon = start("--listen", f"unix:{path}", "--module", module)
            eventually(lambda: values(daemon.client).get("memory"), "the monitor")
            assert daemon.client.do("screens")["screens"][-1]["priority"] == 4
            daemon.stop()
        monitor.terminate()
        monitor.wait(PATIENCE_S)


def test_a_sensor_may_come_and_go_and_a_cleared_screen_returns(daemon, folder):
    client = daemon.client
    with Shell(folder, daemon.socket_path, HOST_ROOT=str(folder)).background(
            "glcdctl", "monitor", "--interval", "0.1"):
        assert "temperature" not in eventually(lambda: values(client), "the monitor")
        put(folder, BOARD)
        eventually(lambda: values(client).get("temperature") == 52, "the sensor")
        (folder / THERMAL).with_name("thermal_zone0").joinpath("temp").unlink()
        eventually(lambda: values(client)["temperature"] is None, "no value")
        client.do("screen", name="monitor", remove=True)
        eventually(lambda: values(client).get("memory") == 25, "the screen to return")
