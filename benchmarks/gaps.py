"""The interval that ``solve`` leaves with no settings, beside the plain semidefinite bound in the same time."""

from dataclasses import replace

import networkx as nx

import qsapviz
from benchmarks.common import figure, fresh, heading, parser_for, row, verdict
from benchmarks.plain_semidefinite import plain_semidefinite
from qsapviz.model import Instance
from qsapviz.search.bounds.rounding import relative_gap

SIZES = [
    ("mesh", 50, 200, 8),
    ("general", 50, 200, 8),
    ("mesh", 50, 350, 16),
    ("general", 100, 1000, 8),
    ("mesh", 100, 1000, 16),
    ("general", 50, 625, 32),
]
#: The plain version is run on an open instance with at most so many rows.
MOST_ROWS = 1600


def run(instances: list[Instance], seconds: float, plain: bool = True) -> None:
    heading(f"solve in {seconds:g} s", "Instance", "LD", "Plain", "Bound", "Cost", "Gap", "Seconds")
    ahead = []
    for instance in instances:
        solution, baseline = qsapviz.solve(instance, seconds), ""
        if plain and not solution.optimal and instance.n * instance.p <= MOST_ROWS:
            value, _ = plain_semidefinite(instance.graph, 10**9, seconds)
            ahead.append(solution.lower_bound >= value)
            baseline = figure(value)
        ld, gap = solution.bounds["ld"], relative_gap(solution.cost, solution.lower_bound)
        row(
            instance.name,
            "" if ld is None else figure(ld),
            baseline,
            *map(figure, (solution.lower_bound, solution.cost)),
            "proved" if solution.optimal else "" if gap is None else f"{gap:.1%}",
            f"{solution.seconds:.1f}",
        )
    if ahead:
        verdict("a lower bound at least as high as the plain version's", all(ahead))


def main(seed: int, files: list[Instance], seconds: float = 10, alone: bool = False) -> None:
    if alone:
        run(files, seconds, plain=False)
        return
    novel = replace(qsapviz.read(nx.les_miserables_graph()), name="Les Misérables, default mesh")
    run([*files, novel, *fresh(SIZES, seed)], seconds)


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="the time limit")
    parser.add_argument("--alone", action="store_true", help="the given files only, and no plain version")
    main(**vars(parser.parse_args()))
