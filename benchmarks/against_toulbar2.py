"""``solve`` against toulbar2 with VAC: one core each, in turn, toulbar2's start-up and loading not counted."""

from statistics import geometric_mean

from benchmarks.common import figure, fresh, heading, parser_for, row, verdict
from qsapviz.model import Instance
from qsapviz.search import run_toulbar2, solve, toulbar2_available

PAPER_SIZES = [
    ("mesh", 50, 200, 8),
    ("mesh", 50, 350, 16),
    ("mesh", 100, 1000, 32),
    ("balanced", 50, 625, 16),
    ("balanced", 100, 1000, 8),
    ("general", 50, 350, 16),
    ("general", 100, 400, 8),
    ("general", 100, 2500, 32),
]
PROVABLE_SIZES = [
    *(
        ("mesh", *size)
        for size in [(14, 40, 8), (16, 60, 12), (20, 100, 6), (25, 75, 8), (30, 90, 8), (40, 100, 6)]
    ),
    *(("general", *size) for size in [(15, 60, 8), (20, 60, 12), (20, 100, 6), (30, 90, 8), (40, 120, 6)]),
]
SHORTEST = 0.05  # seconds; a shorter time counts as this
ALLOWED = {"mesh": 0.23, "general": 0.48}


def equal_time(instances: list[Instance]) -> None:
    heading("Paper-size instances, 5 s each", "Instance", "Bound", "toulbar2's", "Cost", "toulbar2's")
    met = True
    for instance in instances:
        ours, theirs = solve(instance, 5), run_toulbar2(instance.graph, time_limit=5, count_loading=False)
        row(instance.name, *map(figure, (ours.lower_bound, theirs.lower_bound, ours.cost, theirs.cost)))
        met &= (ours.optimal or ours.lower_bound > theirs.lower_bound) and ours.cost <= theirs.cost + 1e-6
    verdict("a higher lower bound, unless both prove the optimum, and a mapping no worse", met)


def proofs(instances: list[Instance]) -> None:
    heading("Proofs of optimality, 10 s allowed", "Instance", "Optimum", "qsapviz (s)", "toulbar2 (s)")
    ratios: dict[str, list[float]] = {family: [] for family in ALLOWED}
    met = True
    for instance in instances:
        ours, theirs = solve(instance, 10), run_toulbar2(instance.graph, time_limit=10, count_loading=False)
        times = (f"{side.seconds:.3f}" if side.optimal else "not proved" for side in (ours, theirs))
        row(instance.name, figure(ours.cost) if ours.optimal else "", *times)
        if theirs.optimal:
            met &= ours.optimal and ours.cost == theirs.cost
            ratio = max(ours.seconds, SHORTEST) / max(theirs.seconds, SHORTEST)
            ratios[instance.name.split("-")[0]].append(ratio)
    means = {family: geometric_mean(values) for family, values in ratios.items() if values}
    shown = ", ".join(f"{family} {mean:.2f}×" for family, mean in means.items())
    print(f"\nGeometric mean of qsapviz's time over toulbar2's, under 50 ms counting as 50 ms: {shown}.")
    met &= all(mean <= ALLOWED[family] for family, mean in means.items())
    allowed = " and ".join(f"{ratio}× on {family}" for family, ratio in ALLOWED.items())
    verdict(f"all that toulbar2 proves are proved, in at most this share of its time: {allowed}", met)


def on_files(instances: list[Instance]) -> None:
    heading(
        "Given files, 30 s allowed",
        "Instance",
        "Bound",
        "Cost",
        "Seconds",
        "toulbar2's",
        "Its cost",
        "Seconds",
    )
    for instance in instances:
        sides = solve(instance, 30), run_toulbar2(instance.graph, time_limit=30, count_loading=False)
        row(
            instance.name, *(figure(x) for side in sides for x in (side.lower_bound, side.cost, side.seconds))
        )


def main(seed: int, files: list[Instance]) -> None:
    if not toulbar2_available():
        print("Skipping the comparison with toulbar2: the toulbar2 extra is not installed.")
        return
    equal_time(fresh(PAPER_SIZES, seed))
    proofs(fresh(PROVABLE_SIZES, seed))
    if files:
        on_files(files)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
