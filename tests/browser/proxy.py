"""Caddy on loopback, in front of the app."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import time

import pytest

from tools.app import end

needs_caddy = pytest.mark.skipif(not shutil.which("caddy"), reason="needs Caddy")

#: Leaves the machine as it was: one port on loopback, and certificates that stay in the test's folder.
_CONTAINED = """{
    admin off
    default_bind 127.0.0.1
    auto_https disable_redirects
    local_certs
    skip_install_trust
}
import Caddyfile
"""


def is_before_2_8():
    version = subprocess.check_output(["caddy", "version"], text=True)
    return tuple(map(int, re.findall(r"\d+", version)[:2])) < (2, 8)


@contextlib.contextmanager
def running_caddy(folder, port, **variables):
    """Serves the ``Caddyfile`` in ``folder``, which must listen on ``port``."""
    (folder / "contained").write_text(_CONTAINED)
    homes = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"), str(folder))
    command = ["caddy", "run", "--adapter", "caddyfile", "--config", "contained"]
    with open(folder / "log", "w") as log:
        caddy = subprocess.Popen(command, cwd=folder, env={**os.environ, **homes, **variables}, stderr=log)
    try:
        for _ in range(1200):
            said = (folder / "log").read_text()
            assert caddy.poll() is None, said
            with socket.socket() as probe:
                certified = "QSAPVIZ_SITE" not in variables or "certificate obtained" in said
                if certified and probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield
    finally:
        end(caddy)
