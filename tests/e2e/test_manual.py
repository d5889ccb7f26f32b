"""The manual says what the daemon does."""
import json
import re

import pytest

from harness import ROOT

PROTOCOL = (ROOT / "docs" / "protocol.md").read_text()
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def quoted_words(text):
    return set(re.findall(r"`(\w+)\??`", text))


def test_every_command_has_a_row_with_its_fields(client):
    for command in client.do("help")["commands"]:
        if command["name"] == "batch":
            continue
        row = re.findall(rf"^\| `{command['name']}` \|(.*?)\|.*\|$", PROTOCOL, re.M)[0]
        if command["name"] == "widget":
            widgets = (ROOT / "docs" / "widgets.md").read_text()
            assert {field["name"] for field in command["fields"]} <= quoted_words(row + widgets)
        else:
            assert set(re.findall("`(.*?)`", row)) == {
                field["name"] + "?" * (not field["required"]) for field in command["fields"]}


def test_every_field_of_a_reply_is_described(client):
    info, screens = client.do("info"), client.do("screens")
    fields = {*info, *info["limits"], *info["look"], *client.do("stats"), *screens,
              *screens["screens"][0], *client.do("snapshot")}
    assert fields <= quoted_words(PROTOCOL)


def test_the_limits_are_the_daemon_s(client):
    for name, value in client.do("info")["limits"].items():
        stated = re.search(rf"^\| `{name}` \| (\d.*?) \|", PROTOCOL, re.M)[1]
        assert stated in (f"{value:,}", f"{value // 2**20} MiB")


def test_the_examples_get_the_replies_shown(client):
    lines = re.findall(r"^\[?{.*", PROTOCOL, re.M)
    assert lines
    messages = list(map(json.loads, lines))
    for message, following in zip(messages, [*messages[1:], {}]):
        if "ok" in following:
            assert client.ask(message) == following
        elif "ok" not in message:
            assert client.ask(message)["ok"], message


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-"))
                              for heading in headings]
