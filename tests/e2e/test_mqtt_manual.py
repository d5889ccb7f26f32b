"""The recipes of docs/mqtt.md, as they are printed."""
import re
import subprocess
import xml.etree.ElementTree

from broker import await_health, password_file
from harness import ROOT, eventually
from launch import make_certificate

pytest_plugins = ["broker"]

PAGE = (ROOT / "docs" / "mqtt.md").read_text()


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.S)


def run(script, broker):
    script = script.replace("-h broker.local", f"-h 127.0.0.1 -p {broker.port} -q 1")
    subprocess.run(["sh", "-ec", script], check=True)


def test_the_first_example(join, peer, broker):
    join()
    run(blocks("sh")[0].splitlines()[1], broker)
    assert peer.ask({"cmd": "screens"})["notifications"][0]["text"] == "Washing done"


def test_the_sensor_dashboard(join, peer, broker, folder):
    (folder / "glcdd.conf").write_text(blocks("ini")[0].replace("broker.local", broker.flags[1]))
    (folder / "sensors.json").write_text(blocks("json")[0])
    peer.publish("meter/sensor/power/state", "412.5", retain=True)
    daemon = join("--config", folder / "glcdd.conf")
    before = daemon.client.glass()
    peer.publish("zigbee2mqtt/lounge", {"battery": 100, "temperature": 21.43, "occupancy": True})
    peer.publish("tele/cellar/SENSOR", {"Time": "2026-01-01T10:00", "BME280": {"Humidity": 71.2}})
    assert peer.values() == [21.43, 71.2, 412.5]
    assert daemon.client.glass() != before


def test_the_fleet(join, peer, broker):
    kitchen = ("--mqtt-group", "all", "--mqtt-group", "kitchen")
    join(*kitchen, name="early")
    run(blocks("sh")[1], broker)
    join(*kitchen, "--module", "nhd-240128wg", name="late")
    join("--module", "cfag14432c", name="shop")
    assert [peer.values("news", name) for name in ("early", "late", "shop")] == [
        ["Soup is off", 63], ["Soup is off", 63], ["Open until six", 63]]


def test_the_login(start_broker, start, folder):
    cert, key = make_certificate(folder, "broker-ca")
    cert.rename(folder / "broker-ca.pem")
    broker = start_broker(f"certfile {folder / 'broker-ca.pem'}", f"keyfile {key}",
                          f"password_file {password_file(folder, hall='h')}")
    (folder / "mqtt-password").write_text("h\n")
    (folder / "glcdd.conf").write_text(
        blocks("ini")[1].replace("broker.local", f"localhost:{broker.guarded_port}"))
    await_health(start("--config", folder / "glcdd.conf"), "ok")


def test_the_acl(start_broker, start, folder):
    (folder / "acl").write_text(blocks("acl")[0])
    (folder / "secret").write_text("h\n")
    passwords = password_file(folder, hall="h", shed="s", office="o")
    broker = start_broker(f"acl_file {folder / 'acl'}", f"password_file {passwords}")
    office = broker.peer(broker.guarded_port, user=("office", "o"))
    shed = broker.peer(broker.guarded_port, user=("shed", "s"))
    daemon = start("--mqtt", f"127.0.0.1:{broker.guarded_port}", "--mqtt-name", "hall",
                   "--mqtt-user", "hall", "--mqtt-password-file", folder / "secret")
    await_health(daemon, "ok")
    office.await_last("glcdd/hall/status", b"online")
    for name in "hall", "all":
        shed.publish(f"glcdd/{name}/print", "shed")
    office.publish("glcdd/all/print", "office")
    assert [row.strip() for row in office.ask({"cmd": "snapshot"})["rows"]] == ["office", ""]
    eventually(lambda: office.heard("homeassistant/device/glcdd_hall/config"), "the discovery")
    assert "Denied PUBLISH from glcdd-hall" not in broker.log


def test_the_avahi_example_names_the_default_port():
    group = xml.etree.ElementTree.parse(ROOT / "clients" / "examples" / "avahi.service")
    assert group.findtext("service[type='_glcdd._tcp']/port") == "7920"
