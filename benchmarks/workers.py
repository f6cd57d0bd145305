"""Proofs on one core and on two, and proofs at the paper's size."""

from statistics import geometric_mean

from benchmarks import families
from benchmarks.common import figure, fresh, heading, parser_for, row, verdict
from qsapviz.model import Instance
from qsapviz.search import solve

SIZES = [("mesh", 40, 160, 8), ("general", 36, 180, 8)]
PAPER_SIZE, PAPER_SECONDS = ("mesh", 50, 200, 8), 60


def speed_up(instances: list[Instance]) -> None:
    heading("Proofs on two cores", "Instance", "Optimum", "One worker (s)", "Two (s)", "Speed-up")
    ratios = []
    for instance in instances:
        one, two = (solve(instance, PAPER_SECONDS, workers=workers) for workers in (1, 2))
        if one.settled and two.settled:
            ratios.append(one.seconds / two.seconds)
            row(
                instance.name,
                figure(two.cost),
                f"{one.seconds:.1f}",
                f"{two.seconds:.1f}",
                f"{ratios[-1]:.2f}",
            )
    verdict(
        f"at least 1.6 times as fast (geometric mean {geometric_mean(ratios):.2f})",
        geometric_mean(ratios) >= 1.6,
    )


def paper_size(instances: list[Instance]) -> None:
    heading("The paper's size, on two cores", "Instance", "Bound", "Cost", "Seconds")
    met = True
    for instance in instances:
        solution = solve(instance, 1.5 * PAPER_SECONDS, workers=2)
        row(instance.name, figure(solution.lower_bound), figure(solution.cost), f"{solution.seconds:.1f}")
        met &= solution.optimal and solution.seconds <= PAPER_SECONDS
    verdict(f"each is proved within {PAPER_SECONDS} s", met)


def main(seed: int, files: list[Instance]) -> None:
    speed_up([*files, *fresh(SIZES, seed), families.assignment(12, seed)])
    paper_size([each for k in range(3) for each in fresh([PAPER_SIZE], seed + k)])


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
