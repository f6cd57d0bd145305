"""Every solver benchmark, as Markdown."""

from benchmarks import against_toulbar2, decomposition, gaps, limits, semidefinite, speed
from benchmarks.common import hardware, parser_for

if __name__ == "__main__":
    arguments = parser_for(__doc__).parse_args()
    print(f"Measured on {hardware()}.")
    for benchmark in (speed, decomposition, semidefinite, gaps, against_toulbar2, limits):
        benchmark.main(arguments.seed, arguments.files)
