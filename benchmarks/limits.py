"""What ``solve`` promises on large instances: its memory, its time limit, and how soon it hears a stop."""

import time
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context

from benchmarks import families
from benchmarks.common import fresh, heading, parser_for, peak_bytes, row, verdict
from qsapviz.model import Instance
from qsapviz.search import solve
from qsapviz.search.solving.solver import compile_solver

SIZES = [
    ("mesh", 100, 2500, 32),
    ("general", 100, 2500, 32),
    ("mesh", 1000, 3000, 8),
    ("mesh", 20_000, 60_000, 8),
]
SECONDS = 15


def _measure(instance: Instance) -> tuple[float, float, int]:
    """The seconds taken, the longest time between two looks for a stop, and the peak of memory."""
    compile_solver()
    looks = [time.perf_counter()]
    solve(instance, SECONDS, stop=lambda: bool(looks.append(time.perf_counter())))
    looks.append(time.perf_counter())
    return looks[-1] - looks[0], max(after - before for before, after in pairwise(looks)), peak_bytes()


def main(seed: int, files: list[Instance]) -> None:
    heading(f"Limits, {SECONDS} s allowed", "Instance", "Seconds", "Slowest stop (s)", "Peak (MB)")
    met = True
    loaded = [families.chip(256, 1000, 256, seed), families.spread(20_000, 60_000, 8, seed)]
    for instance in files + fresh(SIZES, seed) + loaded:
        with ProcessPoolExecutor(1, get_context("spawn")) as child:
            seconds, deaf, peak = child.submit(_measure, instance).result()
        row(instance.name, f"{seconds:.1f}", f"{deaf:.2f}", f"{peak / 1e6:.0f}")
        met &= seconds <= SECONDS + max(1, SECONDS / 10) and deaf <= 2 and peak < 2e9
    verdict("under 2 GB, a stop heard within 2 s, and an overrun of at most 1 s or 10%", met)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
