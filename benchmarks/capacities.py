"""``solve`` under capacities, beside toulbar2 and the plain semidefinite bound: one core each, in turn."""

from statistics import geometric_mean

from benchmarks import families
from benchmarks.against_toulbar2 import SHORTEST
from benchmarks.common import figure, heading, parser_for, row, verdict
from benchmarks.gaps import MOST_ROWS
from benchmarks.plain_capacitated import plain_capacitated
from qsapviz.model import Instance
from qsapviz.search import run_toulbar2, solve, toulbar2_available

SECONDS = 10
#: The best known cost is the least of the run's own and of those that other seeds give the movers alone.
OTHER_SEEDS = (1, 2)


def generated(seed: int) -> list[Instance]:
    return [
        families.chip(16, 22, 16, seed),
        families.chip(20, 19, 20, seed),
        families.chip(30, 60, 30, seed),
        families.assignment(11, seed),
        families.assignment(25, seed),
        families.spread(20, 40, 4, seed),
        families.spread(40, 100, 8, seed),
        families.unequal(16, 6, 0.75, seed),
        families.unequal(40, 10, 0.9, seed),
    ]


def run(instances: list[Instance]) -> None:
    columns = "Bound", "Cost", "Seconds", "toulbar2's bound", "Its cost", "Its seconds", "Plain", "Best known"
    heading(f"Capacities, {SECONDS} s each", "Instance", *columns)
    ratios, proved, inside, above, near = [], True, True, True, True
    for instance in instances:
        ours = solve(instance, SECONDS)
        theirs = run_toulbar2(instance.graph, time_limit=SECONDS, count_loading=False)
        plain, best = "", min(ours.cost, theirs.cost)
        if theirs.settled:
            proved &= ours.settled
            ratios.append(max(ours.seconds, SHORTEST) / max(theirs.seconds, SHORTEST))
        inside &= theirs.lower_bound <= ours.lower_bound + 1e-6 and ours.cost <= theirs.cost + 1e-6
        if not ours.settled:
            best = min(
                best,
                *(solve(instance, SECONDS / 2, seed, methods="annealing,moves").cost for seed in OTHER_SEEDS),
            )
            near &= ours.cost <= best + 0.001 * abs(best)
            if instance.n * instance.p <= MOST_ROWS:
                value = plain_capacitated(instance.graph, SECONDS)
                plain, above = figure(value), above and ours.lower_bound >= value
        sides = ((x.lower_bound, x.cost, x.seconds) for x in (ours, theirs))
        row(instance.name, *(figure(x) for side in sides for x in side), plain, figure(best))
    mean = geometric_mean(ratios or [1])
    verdict(
        f"all that toulbar2 proves are proved, in no more time (geometric mean {mean:.2f}×)",
        proved and mean <= 1,
    )
    verdict("an interval inside toulbar2's", inside)
    verdict("a lower bound at least as high as the plain version's", above)
    verdict("a mapping within 0.1% of the best known", near)


def main(seed: int, files: list[Instance], alone: bool = False) -> None:
    if not toulbar2_available():
        print("Skipping the benchmark of capacities: the toulbar2 extra is not installed.")
        return
    run([each for each in files if each.capacitated] + ([] if alone else generated(seed)))


if __name__ == "__main__":
    parser = parser_for(__doc__)
    parser.add_argument("--alone", action="store_true", help="the given files only")
    main(**vars(parser.parse_args()))
