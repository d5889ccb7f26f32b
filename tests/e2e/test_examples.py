"""The programs of clients/examples."""
import http.client
import json
import sys
import urllib.parse

import jinja2
import pytest
import yaml

from harness import BUILD, PATIENCE_S, ROOT, eventually, free_port
from tools import Shell, local_shell

EXAMPLES = ROOT / "clients" / "examples"
TOKEN = "a-long-enough-secret-for-a-test"

shell = pytest.fixture(local_shell)


def screens(client):
    return [screen["name"] for screen in client.do("screens")["screens"]]


@pytest.fixture
def token_file(folder):
    (folder / "token").write_text(TOKEN + "\n")
    (folder / "token").chmod(0o600)
    return folder / "token"


def test_c_client_animates_and_takes_its_screen_away(shell, client):
    with shell.background(BUILD / "clients" / "examples" / "wave", 'Say "Hi"'):
        first = eventually(lambda: (glass := client.glass()).text[0] == 'Say "Hi"' and
                           any(y >= 16 for _, y in glass.dots) and glass, "a frame")
        eventually(lambda: client.glass() != first, "another frame")
    eventually(lambda: "wave" not in screens(client), "the screen to go")


def test_python_client_counts_down_and_notifies(start, folder, token_file):
    daemon = start("--token-file", token_file)
    shell = Shell(folder, daemon.socket_path)
    program = sys.executable, "-IS", EXAMPLES / "countdown.py", "--port", str(daemon.port)
    assert b"token" in shell.run(*program, "1").stderr

    with shell.background(*program, "--token-file", token_file, "3600"):
        first = eventually(lambda: (glass := daemon.client.glass()).dots and glass, "the timer")
        eventually(lambda: daemon.client.glass() != first, "the time to change")
    eventually(lambda: "timer" not in screens(daemon.client), "the screen to go")
    shell.do(*program, "--token-file", token_file, "1")
    assert daemon.client.glass().dots


def test_home_assistants_request_shows_its_message(start, folder, token_file):
    class Loader(yaml.SafeLoader):
        pass

    Loader.add_constructor("!secret", lambda *_: "Bearer " + TOKEN)
    snippet = yaml.load((EXAMPLES / "home-assistant.yaml").read_text(), Loader)
    command = snippet["rest_command"]["lcd_notify"]
    message = 'Door "A" <open> at 5°C'
    url, port = urllib.parse.urlsplit(command["url"]), free_port()
    daemon = start("--http", f"127.0.0.1:{port}", "--token-file", token_file)

    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=PATIENCE_S)
    connection.request(
        command["method"].upper(), url.path,
        jinja2.Template(command["payload"]).render(message=message, seconds=3600).encode(),
        {**command["headers"], "Content-Type": command["content_type"], "Host": url.netloc})
    response = connection.getresponse()
    assert (response.status, json.load(response)["ok"]) == (200, True)
    connection.close()

    direct = start().client
    direct.do("notify", text=message, seconds=3600)
    assert direct.glass().dots and daemon.client.glass() == direct.glass()
