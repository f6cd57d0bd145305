"""The cache of compiled kernels: never stale, and not needed."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from tests.support import ROOT

CALLEE = "from qsapviz.reduction.compiling import kernel\n\n@kernel\ndef inner():\n    return {}\n"
CALLER = """from qsapviz.reduction.compiling import kernel
from qsapviz.reduction import (
    callee,
)

@kernel
def outer():
    return callee.inner()

print(outer(), sum(outer.stats.cache_hits.values()))
"""


def package_in(folder):
    package = folder / "qsapviz" / "reduction"
    package.mkdir(parents=True)
    for each in (package, package.parent):
        (each / "__init__.py").touch()
    shutil.copy(ROOT / "qsapviz/reduction/compiling.py", package)
    (package / "callee.py").write_text(CALLEE.format(1))
    (package / "caller.py").write_text(CALLER)
    return package


def run_in(folder, cache):
    places = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME", "LOCALAPPDATA"), str(cache))
    return subprocess.run(
        [sys.executable, "-B", "-m", "qsapviz.reduction.caller"],
        cwd=folder,
        env=os.environ | places | {"QSAPVIZ_SAID_COMPILING": ""},
        capture_output=True,
        text=True,
        check=True,
    )


def test_an_edit_to_a_kernel_reaches_its_callers_in_other_files(tmp_path):
    package = package_in(tmp_path)
    assert [run_in(tmp_path, tmp_path / "cache").stdout for _ in range(2)] == ["1 0\n", "1 1\n"]
    (package / "callee.py").write_text(CALLEE.format(2))
    assert run_in(tmp_path, tmp_path / "cache").stdout == "2 0\n"


def test_with_no_folder_to_write_to_kernels_run_and_the_remedy_is_named_once(tmp_path):
    blocked = package_in(tmp_path).parent / "__pycache__"
    blocked.touch()  # not even root can make a folder inside a file
    done = run_in(tmp_path, blocked)
    assert done.stdout == "1 0\n"
    assert done.stderr.count("NUMBA_CACHE_DIR") == 1 and "Traceback" not in done.stderr


def test_of_two_processes_one_compiles_and_says_so_and_the_other_loads(tmp_path):
    package_in(tmp_path)
    with ThreadPoolExecutor() as both:
        runs = list(both.map(run_in, [tmp_path] * 2, [tmp_path / "cache"] * 2))
    assert sorted(run.stdout for run in runs) == ["1 0\n", "1 1\n"]
    assert any("Compiling the solver" in run.stderr for run in runs)
    assert run_in(tmp_path, tmp_path / "cache").stderr == ""


def test_with_a_numba_that_has_renamed_its_private_parts_kernels_run_and_are_kept(tmp_path):
    renaming = (
        "from numba.core import caching, cpu\nimport numba.misc.appdirs\n"
        "del caching._CacheLocator, cpu.CPUTargetOptions, numba.misc.appdirs.user_cache_dir\n"
    )
    (package_in(tmp_path) / "__init__.py").write_text(renaming)
    assert [run_in(tmp_path, tmp_path / "cache").stdout for _ in range(2)] == ["1 0\n", "1 1\n"]
