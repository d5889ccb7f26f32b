"""Starts glcdd in the ways that harness.Daemon does not: to be refused, or as systemd would."""
import contextlib
import functools
import socket
import subprocess
import sys

import pytest

from harness import GLCDD, PATIENCE_S, Client, clean_environment

# Runs between fork and glcdd: puts the passed descriptors at 3 and up, as systemd does.
PASS_SOCKETS = """
import fcntl, os, sys
moved = [fcntl.fcntl(int(fd), fcntl.F_DUPFD_CLOEXEC, 100) for fd in sys.argv[1].split()]
for index, fd in enumerate(moved):
    os.dup2(fd, 3 + index)
os.environ.update(LISTEN_PID=str(os.getpid()), LISTEN_FDS=str(len(moved)))
os.execv(sys.argv[2], sys.argv[2:])
"""


def spawn(flags, passed=(), env=None):
    """passed is a list of (name, socket)."""
    command = [GLCDD, "--config", "none", *map(str, flags)]
    env = clean_environment(**(env or {}))
    fds = [each.fileno() for _, each in passed]
    if passed:
        command = [sys.executable, "-c", PASS_SOCKETS, " ".join(map(str, fds)), *command]
        env["LISTEN_FDNAMES"] = ":".join(name for name, _ in passed)
    return subprocess.Popen(command, env=env, pass_fds=fds, encoding="utf-8", errors="replace",
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def run(*flags, **options):
    """The exit status, output and log of a glcdd that ends by itself."""
    with spawn(flags, **options) as process:
        try:
            output, log = process.communicate(timeout=PATIENCE_S)
        finally:
            process.kill()
    return process.returncode, output, log


def printed(*flags, **options):
    status, output, log = run(*flags, **options)
    assert (status, log) == (0, "")
    return output


def refused(*flags, status=2, **options):
    """The one line with which glcdd declines to start."""
    actual, output, log = run(*flags, **options)
    assert (actual, output, log.count("\n")) == (status, "", 1), log
    return log


@contextlib.contextmanager
def running(*flags, **options):
    """Gives glcdd's start-up line, and expects a clean stop afterwards."""
    with spawn(flags, **options) as process:
        try:
            yield process.stderr.readline()
        finally:
            process.terminate()
            log = process.communicate(timeout=PATIENCE_S)[1]
        assert process.returncode == 0, log


def connect(address):
    """A client of a path, or of a host and a port."""
    if isinstance(address, tuple):
        return contextlib.closing(Client(socket.create_connection(address[:2])))
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(address if isinstance(address, bytes) else str(address))
    return contextlib.closing(Client(connection))


@functools.cache
def built_with(part):
    return f"+{part}" in printed("--version").split()


def needs(part):
    return pytest.mark.skipif(not built_with(part), reason=f"built without {part}")


def make_certificate(folder, name, subject="DNS:localhost"):
    """A new self-signed certificate for the subject, and its key."""
    cert, key = folder / f"{name}.crt", folder / f"{name}.key"
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:prime256v1", "-nodes", "-days", "2", "-subj", f"/CN={name}",
                    "-addext", f"subjectAltName={subject}", "-keyout", key, "-out", cert],
                   check=True, capture_output=True)
    return cert, key
