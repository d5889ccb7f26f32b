"""Starting, listening and stopping."""
import os
import pathlib
import resource
import signal
import socket
import stat

import pytest

from harness import PATIENCE_S, eventually, free_port
from launch import connect, refused, running


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


def test_the_start_up_line_says_that_it_is_the_emulator(daemon):
    assert "on the emulator, not a real display" in daemon.log
    assert f"127.0.0.1:{daemon.port}, unix:{daemon.socket_path}" in daemon.log


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_closes_the_connections_and_removes_the_socket(daemon, client, how):
    client.do("print", text="Hello")
    daemon.process.send_signal(how)
    assert client.reply() is None
    assert daemon.process.wait(PATIENCE_S) == 0, daemon.log
    assert not daemon.socket_path.exists()


def test_more_signals_do_not_cut_the_stop_short(daemon):
    eventually(lambda: daemon.process.terminate() or daemon.process.poll() is not None, "the stop")
    assert daemon.process.returncode == 0 and not daemon.socket_path.exists()


def test_sigpipe_and_sighup_do_not_stop_it(daemon, client):
    daemon.process.send_signal(signal.SIGPIPE)
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "no token or certificate to reload" in daemon.log, "the reload")
    client.do("ping")


@pytest.mark.skipif(not has_ipv6(), reason="no IPv6 loopback")
@pytest.mark.parametrize("host, reached", [("[::1]", ["::1"]), ("localhost", ["::1", "127.0.0.1"])])
def test_ipv6(start, host, reached):
    port = free_port()
    start("--listen", f"{host}:{port}")
    for address in reached:
        with connect((address, port)) as client:
            client.do("ping")


def test_a_restart_gets_its_port_back_at_once(start, daemon, client):
    client.do("ping")
    daemon.stop()
    start("--listen", f"127.0.0.1:{daemon.port}").connect(daemon.port).do("ping")


def test_hundreds_of_clients_can_wait_to_be_accepted(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    socket.setdefaulttimeout(PATIENCE_S)
    try:
        clients = [daemon.connect() for _ in range(240)]
    finally:
        socket.setdefaulttimeout(None)
        daemon.process.send_signal(signal.SIGCONT)
    for client in clients:
        client.do("ping")


def test_a_busy_port_fails_before_the_panel_is_claimed(daemon, folder):
    (folder / "no-chip").touch()
    wiring = ("--pins", "rs=1,e=2,d4=4,d5=5,d6=6,d7=7", "--bus", "parallel4",
              "--chip", folder / "no-chip", "--listen", f"unix:{folder}/s")
    assert "no-chip" in refused(*wiring, status=1)
    message = refused(*wiring, "--listen", f"127.0.0.1:{daemon.port}", status=1)
    assert f"--listen 127.0.0.1:{daemon.port}: cannot listen: Address already in use" in message
    assert not (folder / "s").exists()


@pytest.mark.parametrize("flags, mode", [((), 0o660), (("--socket-mode", "0606"), 0o606)])
def test_the_socket_has_its_mode_whatever_the_umask(start, flags, mode):
    assert stat.S_IMODE(start(*flags, umask=0o077).socket_path.stat().st_mode) == mode


def test_the_socket_has_its_group(start):
    group = 4321 if os.geteuid() == 0 else max([os.getegid(), *os.getgroups()])
    assert start("--socket-group", group).socket_path.stat().st_gid == group


def test_an_unknown_group_is_refused():
    assert "no such group" in refused("--check", "--socket-group", "glcdd-no-such-group")


def test_the_socket_of_a_killed_daemon_is_replaced(daemon):
    daemon.stop(signal.SIGKILL)
    assert daemon.socket_path.exists()
    with running("--listen", f"unix:{daemon.socket_path}"), connect(daemon.socket_path) as client:
        client.do("ping")


def test_a_live_socket_is_left_alone(daemon):
    assert "in use" in refused("--listen", f"unix:{daemon.socket_path}", status=1)
    daemon.connect_unix().do("ping")


@pytest.mark.parametrize("name", ["file", "link"])
def test_another_file_is_left_alone(folder, name):
    (folder / "file").write_text("mine")
    (folder / "link").symlink_to("file")
    assert "not a socket" in refused("--listen", f"unix:{folder / name}", status=1)
    assert (folder / name).read_text() == "mine"


def test_a_path_that_cannot_be_a_socket_is_explained(folder):
    assert "create the socket's folder" in refused("--listen", f"unix:{folder}/no/s", status=1)
    assert "1 to 107 would work" in refused("--listen", f"unix:{folder}/{'s' * 108}")


def test_out_of_descriptors_the_listener_pauses_quietly(daemon):
    in_use = len(os.listdir(f"/proc/{daemon.process.pid}/fd"))
    limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (in_use + 5, limits[1]))
    clients = [daemon.connect() for _ in range(20)]
    eventually(lambda: "cannot accept" in daemon.log, "the complaint")

    state = pathlib.Path(f"/proc/{daemon.process.pid}/status")
    eventually(lambda: "(sleeping)" in state.read_text(), "the loop to rest")
    daemon.client.do("ping")
    for client in clients:
        client.do("ping")
        client.close()
    assert daemon.log.count("cannot accept") <= 2
    resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, limits)
