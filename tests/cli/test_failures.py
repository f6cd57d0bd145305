"""Full disks, closed pipes and Ctrl+C: no file is damaged, and no traceback is shown."""

import os
import subprocess
import sys

import pytest

from qsapviz.formats.writers.whole import write_whole
from qsapviz.resources import SAMPLES
from tests.support import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full, limits and signals")
K4 = SAMPLES / "04-k4.json"


def command(*words, before="", **streams):
    script = f"{before}\nfrom qsapviz.cli import main; main()"
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, "-c", script, *words], cwd=ROOT, text=True, check=False, **streams)


def test_a_write_that_fails_half_way_leaves_the_old_file(tmp_path):
    target = tmp_path / "k4.lp"
    target.write_text("precious")
    limit = "import resource, qsapviz.cli.program; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))"
    done = command("convert", K4, "-o", target, before=limit)
    assert (done.returncode, done.stderr) == (2, f"{target}: The file cannot be written: File too large.\n")
    assert target.read_text() == "precious" and list(tmp_path.iterdir()) == [target]


def test_a_replaced_file_keeps_its_links_and_permissions(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    write_whole(link, "é\r\n")
    assert link.is_symlink() and real.read_bytes() == "é\r\n".encode()
    assert real.stat().st_mode & 0o777 == 0o600


def test_standard_output_that_fails_is_one_message_and_the_file_is_still_written(tmp_path):
    with open("/dev/full", "w") as full:
        done = command("convert", K4, "-o", tmp_path / "k4.lp", stdout=full)
    assert (done.returncode, done.stderr.splitlines()[-1]) == (
        2,
        "Standard output cannot be written: No space left on device.",
    )
    assert (tmp_path / "k4.lp").read_text().endswith("End\n")


def test_a_reader_that_leaves_early_gets_no_complaint():
    reader, writer = os.pipe()
    os.close(reader)
    done = command("--help", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, "")


@pytest.mark.parametrize("module", ["numpy", "numba"])
def test_ctrl_c_during_an_import_is_quiet(module):
    press = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Pressing:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                raise ImportError("as an extension module reports it") from None
sys.meta_path.insert(0, Pressing())
"""
    done = command("solve", K4, before=press)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "")
