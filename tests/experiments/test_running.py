import contextlib
import csv
import itertools
import os
import signal
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

from qsapviz.experiments.running import run
from qsapviz.experiments.sweeps import Sweep, sweep_experiment
from qsapviz.experiments.trials import measure
from qsapviz.experiments.workers import in_processes
from qsapviz.model import InputError
from tests.support import ROOT

SAMPLE = str(ROOT / "sample_instances" / "04-k4.json")
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends signals")


@pytest.fixture
def command(qsapviz_command):
    return partial(qsapviz_command, "experiment")


@contextlib.contextmanager
def under_way(path, *arguments):
    """The command in a process group of its own, once it has written a result."""
    line = [
        sys.executable,
        "-c",
        # A suite that was started in the background hands down an ignored SIGINT.
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from qsapviz.cli import main; main()",
        "experiment",
        *arguments,
        "-o",
        path,
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, cwd=ROOT, start_new_session=True, **pipes) as process:
        try:
            while not (path.exists() and path.read_text().count("\n") > 1):
                assert process.poll() is None, process.stderr.read()
                time.sleep(0.01)
            yield process
        finally:
            process.kill()


def figures(path):
    with path.open(newline="") as file:
        return [{**row, "seconds": None} for row in csv.DictReader(file)]


def test_the_figures_do_not_depend_on_the_workers():
    experiment = sweep_experiment(
        Sweep("balanced", values=(30, 90), n=9, instances=3, ld=True, with_map=False)
    )
    here = {trial: measure(trial).values for trial in experiment.trials}
    assert {result.trial: result.values for result in run(experiment, workers=3)} == here


def test_a_stop_ends_a_worker_in_mid_task():
    def work(seconds):
        time.sleep(seconds)
        return os.getpid()

    seen = []
    for worker in in_processes(work, [0, 3600, 3600], 1, stop=lambda: bool(seen)):
        seen.append(worker)
    assert len(seen) == 1 and not psutil.pid_exists(seen[0])


@posix_only
def test_a_worker_is_deaf_to_ctrl_c_from_its_start():
    (held,) = in_processes(partial(signal.pthread_sigmask, signal.SIG_BLOCK), [()], 1, stop=lambda: False)
    assert signal.SIGINT in held and signal.SIGINT not in signal.pthread_sigmask(signal.SIG_BLOCK, ())


def test_a_worker_that_dies_gives_a_plain_message():
    with pytest.raises(InputError, match="ended unexpectedly"):
        list(in_processes(os._exit, [1], 1, stop=lambda: False))


@posix_only
def test_an_interrupted_run_resumes_to_the_same_figures(tmp_path, command):
    path, arguments = tmp_path / "run.csv", ("tables", "3", "--workers", "1")
    with under_way(path, *arguments) as process:
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=120)
    assert process.returncode == 130 and "Run the same command" in err and "Traceback" not in err
    assert "Table 3" in out
    before = path.read_text().splitlines()

    status, out, err = command("tables", 3, "--workers", 2, "-o", path)
    assert status == 0 and f"already has {(len(before) - 1) // 5} of 90" in err
    assert set(before) < set(path.read_text().splitlines())
    assert command("tables", 3, "--workers", 1, "-o", tmp_path / "unbroken.csv")[1] == out
    assert figures(path) == figures(tmp_path / "unbroken.csv")

    status, out, err = command("tables", 3, "--order", "lightest", "-o", path)
    assert (status, out) == (2, "") and "'order=heaviest', where this run has 'order=lightest'" in err


@posix_only
def test_workers_do_not_outlive_a_killed_run(tmp_path):
    with under_way(tmp_path / "run.csv", "tables", "3", "--instances", "1000", "--workers", "1") as process:
        children = psutil.Process(process.pid).children()
        process.kill()
        # The workers share the command's pipes, which close only when the last of them has ended.
        process.communicate(timeout=120)
    assert children and process.returncode == -signal.SIGKILL


def test_a_sweep_of_a_file(command):
    status, out, _ = command("sweep", SAMPLE, "--vary", "ratio", "--values", "0.5,2", "--instances", 1)
    assert status == 0
    assert all(words in out for words in ("Share of the best known cost", "K4", "The highest bound"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("tables", 9), "no table 9"),
        (("tables", "--workers", 0), "workers"),
        (("sweep", "--values", "ten"), "not a number"),
        (("sweep", "--family", "general", "--vary", "same-processor"), "cost tables"),
        (("sweep", SAMPLE, "--family", "mesh"), "not both"),
        (("sweep", "--processors", "ring:4"), "none was given"),
    ],
)
def test_bad_input_gets_one_message_and_writes_nothing(command, tmp_path, arguments, message):
    status, out, err = command(*arguments, "-o", tmp_path / "run.csv")
    assert (status, out) == (2, "") and message in err and err.count("\n") == 1
    assert not list(tmp_path.iterdir())


def busy(_):
    began = time.monotonic()
    time.sleep(0.02)
    return began, time.monotonic()


def test_no_more_workers_are_busy_than_the_cores_allowed():
    spans = sorted(in_processes(busy, range(12), 2, lambda: False, cores=lambda: 1))
    assert len(spans) == 12
    assert all(first[1] <= second[0] for first, second in itertools.pairwise(spans))
