"""LD with its default settings against ten times as many iterations."""

from benchmarks.common import figure, fresh, heading, parser_for, row, verdict
from qsapviz.lower_bounds import arc_order, lagrangean, partition
from qsapviz.model import Instance

SIZES = [("mesh", 50, 200, 8), ("mesh", 50, 350, 16), ("balanced", 50, 350, 8), ("general", 50, 200, 8)]


def main(seed: int, files: list[Instance]) -> None:
    heading("LD after 1,000 iterations", "Instance", "Red_P", "LD′", "LD", "Reference", "Share", "Seconds")
    met = True
    for instance in files + fresh(SIZES, seed):
        graph = instance.graph
        parts = list(partition(graph, arc_order(graph)))
        result = lagrangean(graph, parts)
        reference = lagrangean(graph, parts, iterations=10_000, time_limit=30).ld.value
        values = (result.partition_bound, result.ld_prime.value, result.ld.value, reference)
        row(
            instance.name, *map(figure, values), f"{result.ld.value / reference:.2%}", f"{result.seconds:.2f}"
        )
        met &= result.ld.value >= max(0.995 * reference, result.partition_bound)
    verdict("at least 99.5% of the reference, and never below Red_P", met)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
