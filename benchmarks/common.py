"""Instances, timing and Markdown output for the benchmarks."""

import argparse
import os
import platform
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import qsapviz
from qsapviz.model import InputError, Instance
from qsapviz.model.generators import generate

Size = tuple[str, int, int, int]  # family, n, m, p


def _seeded(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seed", type=int, default=100, help="the seed of the generated instances")
    return parser


def seed_argument(description: str | None) -> int:
    return _seeded(description).parse_args().seed


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """The arguments that the solver's benchmarks share: ``files``, read as instances, and ``seed``."""
    parser = _seeded(description)
    parser.add_argument(
        "files",
        nargs="*",
        type=_read,
        metavar="FILE",
        help="instances to measure too; options follow commas, as in flows.txt,processors=ring:6",
    )
    return parser


def _read(argument: str) -> Instance:
    path, *options = re.split(r",(?=\w+=)", argument)
    try:
        instance = qsapviz.read(path, **dict(option.split("=", 1) for option in options))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return replace(instance, name=Path(path).name)


def fresh(sizes: Iterable[Size], seed: int) -> list[Instance]:
    return [generate(*size, seed) for size in sizes]


def best_times(actions: Sequence[Callable[[], object]], rounds: int, calls: int = 1) -> list[float]:
    """The least seconds a call of each action takes. They take turns, so that noise hits them alike."""
    times = [float("inf")] * len(actions)
    for _ in range(rounds):
        for k, action in enumerate(actions):
            start = time.perf_counter()
            for _ in range(calls):
                action()
            times[k] = min(times[k], (time.perf_counter() - start) / calls)
    return times


def peak_bytes() -> int:
    """The most memory that this process has held."""
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the parent's peak too
        return 1024 * int(status.read_text(encoding="ascii").split("VmHWM:")[1].split()[0])
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def p95(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def figure(value: float) -> str:
    return "none" if abs(value) == float("inf") else f"{value:,.2f}".rstrip("0").rstrip(".")


def verdict(target: str, met: bool) -> None:
    print(f"\nTarget: {target}. {'Met' if met else '**Missed**'}.", flush=True)


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), platform.machine())
    libraries = f"NumPy {version('numpy')}, Numba {version('numba')}"
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, {libraries}"
