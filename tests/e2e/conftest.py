import pathlib
import tempfile

import pytest

from harness import Daemon
from launch import built_with


@pytest.fixture
def folder():
    """A scratch folder whose path is short enough for a Unix socket."""
    with tempfile.TemporaryDirectory(prefix="glcdd-") as path:
        yield pathlib.Path(path)


@pytest.fixture
def start(folder):
    """start(*flags) gives a running daemon, which must stop cleanly when the test ends."""
    daemons = []

    def start_daemon(*flags, **options):
        for part in ("http", "lcdproc", "mqtt"):
            if f"--{part}" in flags and not built_with(part):
                pytest.skip(f"built without {part}")
        daemons.append(Daemon(folder, *flags, **options))
        return daemons[-1]

    yield start_daemon
    for daemon in daemons:
        daemon.stop()


@pytest.fixture
def daemon(start):
    return start()


@pytest.fixture
def client(daemon):
    return daemon.connect()
