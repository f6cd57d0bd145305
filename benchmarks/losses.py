"""The losses against their bound's own time, and how soon they are ready on "The paper's size"."""

import time
from collections.abc import Callable
from functools import partial

from benchmarks.common import best_times, fresh, heading, parser_for, row, verdict
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import BOUND_NAMES, arc_order, lagrangean, partition
from qsapviz.lower_bounds.five import li_bound, partition_bounds
from qsapviz.lower_bounds.lagrangean_record import record_ascent
from qsapviz.lower_bounds.losses import bound_losses, split_losses
from qsapviz.lower_bounds.what_if import parts_for, solve_parts
from qsapviz.model import CostGraph, Floats, Instance, Ints
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search.solving.survey import first_look
from qsapviz.views.player import playback_for

SEVEN = (*BOUND_NAMES, "ld_prime", "ld")
#: Fewer than the usual thousand, which can only make the ratio worse.
_ITERATIONS = 100


def _bound(graph: CostGraph, key: str) -> object:
    return li_bound(graph) if key == "li_red" else partition_bounds(graph, iter(parts_for(graph, key)))


def _lagrangean_losses(graph: CostGraph, parts: list[Ints], added: Floats, mapping: Ints) -> object:
    return split_losses(graph, solve_parts(graph, parts, added=added), mapping)


def _pair(graph: CostGraph, key: str, mapping: Ints) -> list[Callable[[], object]]:
    """The bound, and its losses. Those of the five begin from nothing, and so choose their parts again."""
    if key in BOUND_NAMES:
        return [partial(_bound, graph, key), partial(bound_losses, graph, key, mapping)]
    parts, prime = list(partition(graph, arc_order(graph))), key == "ld_prime"
    until = (_ITERATIONS // 5, 0 if prime else _ITERATIONS)
    added = record_ascent(graph, parts, prime, until=until).added_costs(graph)
    return [
        partial(lagrangean, graph, parts, until=until),
        partial(_lagrangean_losses, graph, parts, added, mapping),
    ]


def against_their_bounds(seed: int, files: list[Instance]) -> None:
    heading(
        "Time of the losses over that of their bound", "Instance", *(ALL_BOUND_NAMES[key] for key in SEVEN)
    )
    worst = 0.0
    sizes = [("mesh", 100, 2500, 32), ("general", 2000, 6000, 4)]
    for instance in [sample("paper-size"), *fresh(sizes, seed), *files]:
        graph = instance.graph
        if (mapping := first_look(graph).mapping) is None:
            continue
        times = (best_times(_pair(graph, key, mapping), 5) for key in SEVEN)
        ratios = [losses / bound for bound, losses in times]
        row(instance.name, *(f"{ratio:.2f}" for ratio in ratios))
        worst = max(worst, *ratios)
    verdict("at most 2", worst <= 2)


def on_the_page() -> None:
    heading("The paper's size: from the click to the ending's data", "Bound", "The run (s)", "Its losses (s)")
    instance = sample("paper-size")
    record, slowest = first_look(instance.graph), 0.0
    for key in SEVEN:
        start = time.perf_counter()
        run = playback_for(instance, key)
        recorded = time.perf_counter()
        run.ending(record)
        end = time.perf_counter()
        row(ALL_BOUND_NAMES[key], f"{recorded - start:.3f}", f"{end - recorded:.3f}")
        slowest = max(slowest, end - start)
    verdict("both within 1 s", slowest <= 1)


def main(seed: int, files: list[Instance]) -> None:
    against_their_bounds(seed, files)
    on_the_page()


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
