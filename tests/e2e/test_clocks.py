"""What clocks take from the system: the names of days and months, and the time zone."""
import ctypes
import os
import pathlib
import shutil
import subprocess

import pytest

from harness import GLCDD, clean_environment, eventually

BOX = {"x": 0, "y": 0, "w": 192, "h": 16}
ZONES = pathlib.Path("/usr/share/zoneinfo")
CLONE_NEWNS, CLONE_NEWUSER, MS_BIND = 0x20000, 0x10000000, 0x1000


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    """The environment in which there is a French locale, and one in Latin-1."""
    folder = tmp_path_factory.mktemp("locales")
    for name, charset in ("fr_FR.UTF-8", "UTF-8"), ("fr_BE", "ISO-8859-1"):
        subprocess.run(["localedef", "-i", name[:5], "-f", charset, folder / name], check=True)
    # glibc's newlocale() never frees its copy of LOCPATH.
    (folder / "leaks").write_text("leak:argz_add_sep\n")
    return {"LOCPATH": str(folder), "LSAN_OPTIONS": f"suppressions={folder}/leaks"}


def says(client, text):
    client.do("widget", screen="model", name="w", type="label", value=text, **BOX)
    return client.model(screen="main") == client.model(screen="model")


@pytest.mark.parametrize("locale", ["C", "fr_FR.UTF-8"])
def test_only_the_setting_names_days_and_months(start, locales, locale):
    client = start("--locale", locale, env={**locales, "LC_ALL": "fr_FR.UTF-8"}).client
    client.do("widget", name="w", type="clock", format="%A %B", **BOX)
    eventually(lambda: says(client, subprocess.check_output(
        ["date", "+%A %B"], env={**locales, "LC_ALL": locale}, text=True).strip()), "the names")


def test_numbers_do_not_follow_the_locale(start, locales):
    client = start("--locale", "fr_FR.UTF-8", env=locales).client
    client.do("widget", screen="c", name="w", type="clock", **BOX)
    client.do("screen", name="main", duration="1.5")
    client.do("widget", name="w", type="label", value=21.5, **BOX)
    assert client.do("screens")["screens"][0]["duration"] == 1.5 and says(client, "21.5")


@pytest.mark.parametrize("name, words", [("xx_YY.UTF-8", "dpkg-reconfigure locales"),
                                         ("fr_BE", "fr_BE.UTF-8")])
def test_a_locale_that_will_not_do_is_an_error(locales, name, words):
    result = subprocess.run([GLCDD, "--config", "none", "--check", "--locale", name], text=True,
                            env=clean_environment(**locales), capture_output=True, timeout=60)
    assert result.returncode == 2 and f"--locale {name}" in result.stderr and words in result.stderr


def test_a_clock_follows_the_systems_zone(start, folder, monkeypatch):
    def take_as_etc():
        libc = ctypes.CDLL(None)
        if libc.unshare(CLONE_NEWUSER | CLONE_NEWNS) or libc.mount(
                bytes(etc), b"/etc", None, ctypes.c_ulong(MS_BIND), None):
            raise OSError

    def set_zone(name):
        (etc / "new").symlink_to(ZONES / name)
        os.replace(etc / "new", etc / "localtime")

    etc = folder / "etc"
    etc.mkdir()
    shutil.copy("/etc/ld.so.cache", etc)
    set_zone("Asia/Tokyo")
    monkeypatch.delenv("TZ", raising=False)
    try:
        client = start(preexec_fn=take_as_etc).client
    except subprocess.SubprocessError:
        pytest.skip("needs a user namespace")
    client.do("widget", name="w", type="clock", format="%z", **BOX)
    assert says(client, "+0900")
    set_zone("Asia/Kathmandu")
    assert says(client, "+0545")
