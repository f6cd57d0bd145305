"""Waiting for kernels that other processes compile."""

import json
import os
import subprocess
import sys

from tests.support import ROOT

#: Stops a solve at its third report of compiling, and says what happened.
STOPPED = """
import json
from qsapviz.lower_bounds import selection
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.search.solving.precompiling import compiled_aside

shown = []
with compiled_aside(show=shown.append) as waiting:
    solution = solve(generate("mesh", 8, 20, 3), 5, stop=lambda: len(shown) >= 3)
print(json.dumps({
    "stopped": solution.stopped,
    "shown": [str(progress).split(",")[0] for progress in shown],
    "compiled here": len(selection._select.signatures),
    "counted": solution.seconds >= waiting.seconds,
}))
"""


def test_a_cold_solve_shows_progress_holds_its_clock_and_stops_before_a_kernel_is_done(tmp_path):
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "QSAPVIZ_SAID_COMPILING": ""}
    done = subprocess.run([sys.executable, "-c", STOPPED], cwd=ROOT, env=cold, capture_output=True, text=True)
    assert done.stderr.count("Compiling the solver") == 1 and "Traceback" not in done.stderr
    found = json.loads(done.stdout)
    assert (found["stopped"], found["compiled here"], found["counted"]) == (True, 0, False)
    assert len(found["shown"]) == 3 and found["shown"][0].startswith("Compiling the solver: 0 of")
