"""The sample configurations and the manual pages. tests/system/ installs and runs them."""
import re
import shutil
import subprocess

import pytest

from harness import BUILD, GLCDD, ROOT, clean_environment

EXAMPLES = sorted((ROOT / "systemd" / "examples").glob("*.conf"))
UNIT = (ROOT / "systemd" / "service.in").read_text()
# Those that are not named for a listed module, and what --check says of each.
OTHER_SAMPLES = {"i2c-backpack": "cfag14432c", "reprap-full-graphic": "st7920-128x64",
                 "t6963c-240x64": "240x64"}
needs_scdoc = pytest.mark.skipif(not shutil.which("scdoc"), reason="needs scdoc")


def output_of(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, env=clean_environment(),
                            **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def words(text):
    return re.findall(r"[^\W_]+", text.lower())


def without_roff(page):
    return re.sub(r"\\f[BIR]|\\&|\\\(\w\w", "", page).replace("\\e", "\\").replace("\\-", "-")


def test_every_module_has_a_sample():
    listed = re.findall(r"^(\S+) +(?:st7920|t6963c) ", output_of(GLCDD, "--list-modules"),
                        re.MULTILINE | re.IGNORECASE)
    assert sorted([*listed, *OTHER_SAMPLES]) == [path.stem for path in EXAMPLES]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_a_sample_drives_its_module_and_never_reads(path):
    settings = path.read_text().splitlines()
    assert "backend = gpiod" in settings and "splash = yes" in settings
    assert not any(line.startswith("read") for line in settings)
    assert OTHER_SAMPLES.get(path.stem, path.stem) in output_of(GLCDD, "--config", path, "--check")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_what_a_sample_comments_out_is_valid_too(path, folder):
    text = path.read_text()
    if "#bus" in text:
        text = re.sub(r"(?m)^(bus|spi-device) =.*", "", text)
    (folder / "all.conf").write_text(re.sub(r"(?m)^#(?=\w)", "", text))
    assert OTHER_SAMPLES.get(path.stem, path.stem) in output_of(
        GLCDD, "--config", folder / "all.conf", "--check")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_a_sample_draws_and_heals_on_the_emulator(path, start):
    client = start("--config", path, "--backend", "sim").client
    client.do("circle", x=20, y=15, r=12)
    client.do("refresh")
    client.do("sync")
    assert client.glass().data == client.model().data
    assert client.do("stats")["bus_errors"] == 0


def test_the_unit_s_memory_limit_is_the_sum_that_the_manual_gives():
    section = (ROOT / "docs" / "service.md").read_text().split("## Memory")[1].split("\n## ")[0]
    limit = f"MemoryMax={sum(map(int, re.findall(r'(?m)([0-9]+) [|]$', section)))}M"
    assert limit in section and limit in UNIT.splitlines()


def test_the_unit_lets_the_daemon_see_a_new_host_name():
    assert not re.search("^ProtectHostname=", UNIT, re.M)


@needs_scdoc
@pytest.mark.parametrize("source, pages", [
    ("glcdctl.md", ["glcdctl.1"]),
    ("settings.md", ["glcdd.8", "glcdd.conf.5"]),
    ("protocol.md", ["glcdd-protocol.7"]),
    ("drawing.md", ["glcdd-protocol.7"]),
    ("widgets.md", ["glcdd-protocol.7"]),
])
def test_the_manual_pages_lose_no_word(source, pages):
    paths = [BUILD / "docs" / page for page in pages]
    if not paths[0].exists():
        pytest.skip("built without manual pages")
    # All but pictures, links, the languages of code, list numbers and the heads of tables.
    text = re.sub(r"(?m)!\[.*\)|\[\S+\.md\]|\]\(.*?\)|```.*|^ *\d+\. |^\|.*\n\|[-: |]+$", " ",
                  (ROOT / "docs" / source).read_text())
    manual = without_roff("".join(path.read_text() for path in paths))
    assert set(words(text)) - set(words(manual)) == set()


@needs_scdoc
@pytest.mark.parametrize("markdown, shown", [
    ("`a_b*c` and _d", "a_b*c and _d"),
    ("`\\u0000`", "\\u0000"),
    ("written in\nC++", "written in C++"),
    ("[1, 2] and #3", "[1, 2] and #3"),
    ("; not a comment", "; not a comment"),
    ("| a | b |\n|---|---|\n| -1 | x \\| y |", "x | y"),
    ("```\n# *a* \\n\n```", "# *a* \\n"),
    ("See [the flags](settings.md#wiring).", "See the flags (glcdd(8))."),
])
def test_text_that_looks_like_scdoc_markup_stays_text(markdown, shown, folder):
    (folder / "page.md").write_text(f"# Title\n\n{markdown}\n")
    source = output_of(ROOT / "scripts" / "markdown-to-scdoc", "page.1", "summary",
                       folder / "page.md", "--doc-dir", "/doc", "--see-also", "other.1")
    assert shown in without_roff(output_of("scdoc", input=source)).replace("\\\\", "\\")
