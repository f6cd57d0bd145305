"""What each method and each scheduling rule is worth: ``solve`` without it, beside ``solve`` with everything.

A run's *loss* is its time to a proof; or else the time limit, times how much wider its gap is than the full run's.
The table has each variant's loss over the full run's: the worst, and the geometric mean over the instances.
"""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from statistics import geometric_mean
from unittest.mock import patch

import networkx as nx

import qsapviz
from benchmarks import families
from benchmarks.common import figure, fresh, heading, parser_for, row
from qsapviz.model import Instance
from qsapviz.search import Solution, solve
from qsapviz.search.solving import solver
from qsapviz.search.tuning import TUNING

SIZES = [
    ("mesh", 30, 90, 8),
    ("mesh", 50, 200, 8),
    ("general", 50, 625, 16),
    ("mesh", 100, 2500, 32),
    ("general", 1000, 3000, 8),
]
#: Each rule, and the values that switch it off.
RULES = {
    "the long trial": {"long_trial": 1},
    "weight by pace": {"pace_weight": 0.0},
    "more for a search that stands a chance": {"hopeful_weight": TUNING.least_weight},
    "more for movers when bounds stall": {"stalled_gain": -math.inf},
}


def variants(instance: Instance) -> Iterator[tuple[str, AbstractContextManager]]:
    for method in solver.ROWS:
        if method.applies(instance.graph) and method.engine == "builtin" and method.turns:
            yield (
                method.id,
                patch.object(solver, "ROWS", [each for each in solver.ROWS if each is not method]),
            )
    for name, values in RULES.items():
        yield name, patch.multiple(TUNING, **values)


def loss(run: Solution, full: Solution, seconds: float) -> float:
    if run.settled:
        return max(run.seconds, 0.05)
    return seconds * (
        1.0 if full.settled else min(10.0, (run.cost - run.lower_bound) / (full.cost - full.lower_bound))
    )


def main(seed: int, files: list[Instance], seconds: float = 3, alone: bool = False) -> None:
    novel = replace(qsapviz.read(nx.les_miserables_graph()), name="Les Misérables")
    grids = [families.spin_glass(side, seed) for side in (18, 50)]
    loaded = [
        families.chip(20, 30, 20, seed),
        families.assignment(20, seed),
        families.unequal(40, 10, 0.9, seed),
    ]
    losses: dict[str, dict[str, float]] = {}
    heading(f"Every run, {seconds:g} s allowed", "Instance", "Without", "Bound", "Cost", "Seconds")
    for instance in files if alone else [*files, novel, *fresh(SIZES, seed), *grids, *loaded]:
        solve(instance, seconds / 10)  # the first run also builds the graph
        full = solve(instance, seconds)
        row(instance.name, "", *map(figure, (full.lower_bound, full.cost, full.seconds)))
        for name, without in variants(instance):
            with without:
                run = solve(instance, seconds)
            row("", name, *map(figure, (run.lower_bound, run.cost, run.seconds)))
            losses.setdefault(name, {})[instance.name] = loss(run, full, seconds) / loss(full, full, seconds)
    heading("What leaving each out costs", "Without", "Mean", "Worst", "On")
    for name, ratios in losses.items():
        worst = max(ratios, key=ratios.__getitem__)
        row(name, f"{geometric_mean(ratios.values()):.2f}", f"{ratios[worst]:.2f}", worst)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--seconds", type=float, default=3, help="the time limit of each run")
    parser.add_argument("--alone", action="store_true", help="the given files only")
    main(**vars(parser.parse_args()))
