"""The quick run, on a small suite of its own."""

import json
import os
import re
import subprocess
import sys

from tests.support import ROOT

SUITE = """
import time
from tests import quick

quick.SECONDS = 1e6

def test_slow():
    time.sleep(0.3)

def test_fast():
    pass

def test_broken(request):
    assert request.config.getoption("--quick")

def test_that_uses_up_the_time():
    quick.SECONDS = 0
"""


def test_failures_come_first_then_the_cheapest_and_the_rest_is_left_out(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\naddopts = -v -p tests.quick\n")
    (tmp_path / "test_small.py").write_text(SUITE)
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}

    def outcomes(*options):
        command = [sys.executable, "-m", "pytest", *options]
        said = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True).stdout
        return re.findall(r"^test_small.py::test_(\w+) ([A-Z]+)", said, re.MULTILINE)

    assert [outcome for _, outcome in outcomes()] == ["PASSED", "PASSED", "FAILED", "PASSED"]
    remembered = tmp_path / ".pytest_cache" / "v" / "qsapviz" / "seconds"
    seconds = json.loads(remembered.read_text())
    assert seconds["test_small.py::test_slow"] >= 0.25 and seconds["test_small.py::test_broken"] == 0
    # Set, and not measured, so that a busy machine cannot change the order.
    for name, value in {"slow": 100, "fast": 0.01, "that_uses_up_the_time": 1}.items():
        seconds[f"test_small.py::test_{name}"] = value
    remembered.write_text(json.dumps(seconds))
    assert outcomes("--quick") == [
        ("broken", "PASSED"),
        ("fast", "PASSED"),
        ("that_uses_up_the_time", "PASSED"),
    ]
