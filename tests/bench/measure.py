"""What the daemon's benchmarks share."""
import contextlib
import json
import pathlib
import socket
import sys
import tempfile
import threading
import time

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parents[1] / "e2e"))

LARGEST = ("--module", "nhd-240128wg")


def line(message):
    return json.dumps(message, separators=(",", ":"), ensure_ascii=False).encode() + b"\n"


def write_request(number):
    return line({"cmd": "write", "row": number % 2, "text": f"reading {number}"})


@contextlib.contextmanager
def running(kind, *flags, **options):
    with tempfile.TemporaryDirectory(prefix="glcdd-") as folder:
        server = kind(pathlib.Path(folder), *flags, **options)
        try:
            yield server
        finally:
            server.stop()


def dial(port):
    connection = socket.create_connection(("127.0.0.1", port), timeout=120)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection


def read_replies(connection, count, mark=b"\n"):
    """Waits for that many of a byte that occurs once in each reply."""
    while count > 0:
        data = connection.recv(1 << 20)
        assert data and b'"ok":false' not in data and b"huh?" not in data, data[:300]
        count -= data.count(mark)


def exchange(connection, requests, mark=b"\n"):
    """The seconds from sending these to the last of their replies."""
    data = b"".join(requests)
    sender = threading.Thread(target=connection.sendall, args=[data])
    started = time.perf_counter()
    if len(requests) == 1:
        connection.sendall(data)
    else:
        sender.start()
    read_replies(connection, len(requests), mark)
    return time.perf_counter() - started


def converse(port):
    """A connection past its first reply, which the daemon holds back for a moment."""
    connection = dial(port)
    exchange(connection, [line({"cmd": "ping"})])
    return connection


def table(title, *rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows)]
    print(f"\n{title}")
    for first, *rest in rows:
        print("  " + first.ljust(widths[0]),
              *(str(cell).rjust(width) for cell, width in zip(rest, widths[1:])), sep="  ")
    sys.stdout.flush()


def megabytes(kilobytes):
    return f"{kilobytes * 1024 / 1e6:.1f}"
