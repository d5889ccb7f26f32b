"""Asks the kernel when a daemon will next wake by itself, so that no timer is too slow to see."""
import functools
import pathlib
import re
import subprocess
import time

from harness import eventually

NO_TIMEOUT = {"epoll_wait": 0xffffffff, "epoll_pwait": 0xffffffff, "epoll_pwait2": 0, "futex": 0,
              "futex_time64": 0}  # Each takes its time-out as the fourth argument.


@functools.cache
def system_calls():
    macros = subprocess.run(["cc", "-E", "-dM", "-"], input="#include <sys/syscall.h>",
                            capture_output=True, text=True, check=True).stdout
    return {number: name for name, number in re.findall(r"__NR_(\w+) (\d+)$", macros, re.M)}


def waits_for_ever(thread):
    number, *arguments = (thread / "syscall").read_text().split()
    call = system_calls().get(number)
    return call in NO_TIMEOUT and int(arguments[3], 16) & 0xffffffff == NO_TIMEOUT[call]


def seconds_to_wake_up(daemon):
    """What is left on its nearest timer: infinity for none, 0 if a thread is busy or keeps time."""
    process = pathlib.Path(f"/proc/{daemon.process.pid}")
    try:
        if not all(map(waits_for_ever, process.glob("task/*"))):
            return 0
        timers = "".join(path.read_text() for path in process.glob("fdinfo/*"))
    except (FileNotFoundError, ProcessLookupError):  # A thread or a descriptor has just gone.
        return 0
    left = [int(s) + int(ns) / 1e9 for s, ns in re.findall(r"it_value: \((\d+), (\d+)\)", timers)]
    return min(filter(None, left), default=float("inf"))


def wake_ups(daemon):
    status = pathlib.Path(f"/proc/{daemon.process.pid}/status").read_text()
    return re.findall(r"ctxt_switches.*", status)


def await_sleep(daemon, seconds=float("inf")):
    """Waits until nothing but a client could wake the daemon for that long."""
    def sleeps():
        # A timer that has just run out looks like none, until the daemon wakes.
        before = wake_ups(daemon)
        left = seconds_to_wake_up(daemon)
        time.sleep(0.1)
        return left >= seconds and wake_ups(daemon) == before
    eventually(sleeps, "the daemon to sleep")
