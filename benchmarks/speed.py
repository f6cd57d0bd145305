"""The Series kernel and the five bounds against plain NumPy, and how the five bounds grow."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np

from benchmarks.common import best_times, fresh, heading, parser_for, peak_bytes, row, verdict
from benchmarks.plain import plain_five_bounds, plain_series
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Instance
from qsapviz.model.generators import generate
from qsapviz.reduction.kernels import series
from qsapviz.search.bounds.paper import compile_bounds


def series_kernel(seed: int) -> None:
    heading("Series kernel", "p", "NumPy broadcasting (µs)", "qsapviz (µs)", "Ratio")
    ratios = {}
    for p in (8, 16, 32, 64):
        left, right, out = np.random.default_rng(seed).random((3, p, p))
        series(left, right, out)
        assert np.array_equal(out, plain_series(left, right))
        plain, ours = best_times(
            [partial(plain_series, left, right), partial(series, left, right, out)], 15, 30
        )
        ratios[p] = plain / ours
        row(p, f"{1e6 * plain:.1f}", f"{1e6 * ours:.2f}", f"{ratios[p]:.0f}×")
    verdict("at least 15× at p = 32", ratios[32] >= 15)


def _from_scratch(instance: Instance) -> dict[str, float | None]:
    """The five bounds with nothing kept from an earlier call, not even the instance's arrays."""
    vars(instance).pop("graph", None)
    return dict(five_bounds(instance.graph))


def against_plain(seed: int, files: list[Instance]) -> None:
    heading("Five bounds, subgraph selection included", "Instance", "Plain (s)", "qsapviz (s)", "Ratio")
    ratios = []
    for instance in files + fresh([("mesh", 100, 2500, 32)], seed):
        expected, found = plain_five_bounds(instance), _from_scratch(instance)
        assert all(expected[key] == found[key] for key in ("tree", "red", "tree_p", "red_p"))
        plain, ours = best_times([partial(plain_five_bounds, instance), partial(_from_scratch, instance)], 3)
        ratios.append(plain / ours)
        row(instance.name, f"{plain:.2f}", f"{ours:.3f}", f"{ratios[-1]:.0f}×")
    verdict("at least 20×", min(ratios) >= 20)


def _grow(n: int, seed: int) -> tuple[float, int]:
    compile_bounds()
    instance = generate("mesh", n, 25 * n, 32, seed)
    return best_times([partial(_from_scratch, instance)], 3)[0], peak_bytes()


def growth(seed: int) -> None:
    heading("Growth of the five bounds, p = 32", "n", "m", "Seconds", "µs an arc", "Peak of the process (MB)")
    for n in (100, 300, 1000):
        with ProcessPoolExecutor(1, get_context("spawn")) as child:
            seconds, peak = child.submit(_grow, n, seed).result()
        row(n, f"{25 * n:,}", f"{seconds:.2f}", f"{1e6 * seconds / (25 * n):.0f}", f"{peak / 1e6:.0f}")
    verdict("under 1 GB at n = 1000", peak < 1e9)


def main(seed: int, files: list[Instance]) -> None:
    series_kernel(seed)
    against_plain(seed, files)
    growth(seed)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
