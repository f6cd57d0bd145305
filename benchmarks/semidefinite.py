"""How soon ``sdp`` alone reaches what the plain version has after 50 iterations."""

import math

from benchmarks.common import figure, fresh, heading, parser_for, row, verdict
from benchmarks.plain_semidefinite import plain_semidefinite
from qsapviz.model import Instance
from qsapviz.search import Solution, solve

SIZES = [("mesh", 50, 200, 8), ("general", 50, 200, 8), ("mesh", 50, 625, 32), ("mesh", 70, 2415, 30)]
MOST_ROWS = 2200
#: Runs on so few rows are short enough for noise to matter, so each side's best of three counts.
SHORT_ROWS = 800


def seconds_to(instance: Instance, goal: float, limit: float) -> float:
    """All of ``solve``'s time counts, its preparation too."""
    reached = []

    def watch(so_far: Solution) -> None:
        if (so_far.bounds["sdp"] or -math.inf) >= goal:
            reached.append(so_far)

    solution = solve(instance, limit, methods="sdp", report=watch, stop=lambda: bool(reached))
    rises = solution.semidefinite.history if solution.semidefinite else ()
    # The history of the interval has each rise, rounded up where costs are whole.
    first = next((rise.value for rise in rises if rise.value >= goal), math.inf)
    return next((point.seconds for point in solution.history if point.lower_bound >= first - 1e-6), math.inf)


def run(instances: list[Instance]) -> None:
    heading("The plain 50-iteration value", "Instance", "N", "Value", "Plain (s)", "qsapviz (s)", "Share")
    shares = []
    for instance in instances:
        plain = ours = math.inf
        for _ in range(3 if instance.n * instance.p <= SHORT_ROWS else 1):
            value, seconds = plain_semidefinite(instance.graph, 50)
            plain, ours = min(plain, seconds), min(ours, seconds_to(instance, value, seconds))
        shares.append(ours / plain)
        row(
            instance.name,
            instance.n * instance.p,
            figure(value),
            f"{plain:.2f}",
            f"{ours:.2f}",
            f"{shares[-1]:.2f}",
        )
    verdict("at most half the plain time", max(shares) <= 0.5)


def main(seed: int, files: list[Instance]) -> None:
    run([each for each in files if each.n * each.p <= MOST_ROWS] + fresh(SIZES, seed))


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
