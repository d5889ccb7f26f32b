"""Debian's nginx on loopback, in front of a daemon as the manual has it."""
import contextlib
import pathlib
import re
import socket
import subprocess

import pytest

from harness import PATIENCE_S, ROOT, eventually, free_port

# scripts/test unpacks the package, since installing it would start its service.
UNPACKED = ROOT / ".cache" / "nginx"
NGINX = (UNPACKED if UNPACKED.exists() else pathlib.Path("/")) / "usr/sbin/nginx"
needs_nginx = pytest.mark.skipif(not NGINX.exists(), reason="needs nginx")


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextlib.contextmanager
def proxy_for(site, folder, extra=""):
    """Gives the address of the page."""
    manual = (ROOT / "docs" / "security.md").read_text()
    location = re.search(r"```nginx\n(.*?)```", manual, re.S)[1]
    location = location.replace("7921", str(site.port))
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};"
                      for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    port = free_port()
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}\n"
        f"http {{ access_log off; {scratch}\n"
        f"server {{ listen 127.0.0.1:{port}; {extra} {location} }} }}\n")
    with subprocess.Popen([NGINX, "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            eventually(lambda: listens(port), "nginx to listen")
            yield f"http://127.0.0.1:{port}/lcd"
        finally:
            process.terminate()
            process.wait(PATIENCE_S)
