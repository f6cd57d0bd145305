"""Every solver benchmark, as Markdown."""

from benchmarks import (
    ablation,
    against_toulbar2,
    capacities,
    decomposition,
    finder,
    gaps,
    limits,
    losses,
    semidefinite,
    speed,
    workers,
)
from benchmarks.common import hardware, parser_for

if __name__ == "__main__":
    arguments = parser_for(__doc__).parse_args()
    print(f"Measured on {hardware()}.")
    unlimited = [each for each in arguments.files if not each.capacitated]
    for benchmark in (speed, decomposition, semidefinite, gaps, against_toulbar2):
        benchmark.main(arguments.seed, unlimited)
    for benchmark in (capacities, workers, limits, ablation, losses, finder):
        benchmark.main(arguments.seed, arguments.files)
