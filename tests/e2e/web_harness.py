"""A daemon with an HTTP port, and plain ways to talk to it."""
import http.client
import json
import socket

from harness import PATIENCE_S, free_port

TOKEN = "correct-horse-battery-staple"
MIB = 1024 * 1024
PING = {"cmd": "ping"}
HELLO = {"cmd": "write", "row": 0, "text": "hello"}
WATCH = b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n"


def with_token(folder):
    (folder / "token").write_text(TOKEN + "\n")
    (folder / "token").chmod(0o600)
    return "--token-file", folder / "token"


class Site:
    def __init__(self, start, *flags, port=None, **options):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.daemon = start("--http", f"127.0.0.1:{self.port}", *flags, **options)
        self.client = self.daemon.client

    def ask(self, method, path, body=None, **headers):
        """The response, with its body in .data."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)
        connection.request(method, path, body,
                           {name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        response.data = response.read()
        connection.close()
        return response

    def get(self, path, **headers):
        return self.ask("GET", path, **headers)

    def post(self, message, **headers):
        body = message if isinstance(message, bytes) else json.dumps(message)
        return self.ask("POST", "/api", body, **headers)

    def connect(self, first=b"", receive_buffer=None):
        """A bare connection, which is closed after the daemon has stopped."""
        connection = socket.socket()
        if receive_buffer:
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
        connection.connect(("127.0.0.1", self.port))
        client = self.daemon._keep(connection)
        client.send(first)
        return client


def failure(response):
    assert response.headers["Content-Type"] == "application/json"
    return response.status, json.loads(response.data)["error"]["code"]


def posting(message):
    body = json.dumps(message).encode()
    return b"POST /api HTTP/1.1\r\nContent-Length: %d\r\n\r\n%s" % (len(body), body)


def read_answer(client):
    status = int(client.lines.readline().split()[1])
    headers = http.client.parse_headers(client.lines)
    return status, client.lines.read(int(headers.get("Content-Length", 0)))


def events(client):
    """The stream's events. No chunk ends within one, so the chunks' sizes are just passed over."""
    for line in client.lines:
        if line.startswith(b"event: "):
            yield line[7:-1].decode(), json.loads(client.lines.readline()[6:])


def await_event(stream, wanted, condition=bool):
    return next(data for name, data in stream if name == wanted and condition(data))


def descriptors(site):
    return site.daemon.descriptors()
