"""The fixture of format 2 opens whole, and is never rewritten. Format 1 is in test_state.py."""
import json
import shutil

from harness import ROOT, free_port
from launch import needs

FIXTURES = ROOT / "tests" / "fixtures"


def view(client):
    screens = client.do("screens")["screens"]
    widgets = [client.do("widgets", screen=each["name"])["widgets"] for each in screens]
    pictures = [client.model(screen=screen["name"], page=page)
                for screen, own in zip(screens, widgets)
                for page in {0, *(widget["page"] for widget in own)}]
    return client.do("display"), screens, widgets, pictures, [each.rows for each in pictures]


@needs("mqtt")
def test_format_2_shows_what_the_requests_that_made_it_show(start, folder):
    flags = ("--module", "nhd-240128wg", "--mqtt", f"127.0.0.1:{free_port()}",
             "--mqtt-read", "home/#")
    (folder / "state").mkdir()
    shutil.copy(FIXTURES / "state-v2.jsonl", folder / "state" / "state.jsonl")
    restored, fresh = start(*flags, "--state-dir", folder / "state").client, start(*flags).client
    fresh.do("batch", commands=json.loads((FIXTURES / "state-v2-requests.json").read_text()))
    assert [path.name for path in (folder / "state").iterdir()] == ["state.jsonl"]
    assert view(restored) == view(fresh)
    assert {each["type"] for own in view(restored)[2] for each in own} == {
        "label", "bar", "graph", "gauge", "clock", "image", "icon", "table", "log", "menu"}
