"""The finder on each of the 49 claims that can hold, with its default time limit."""

import statistics
import time

from benchmarks.common import heading, parser_for, row, verdict
from qsapviz.experiments.dominance.examples import examples
from qsapviz.experiments.dominance.finder import find
from qsapviz.model import Instance


def main(seed: int, files: list[Instance]) -> None:
    find("ld > lp", time_limit=0)  # loads the solver
    findings, seconds = {}, {}
    for pair in examples():
        began = time.process_time()
        findings[pair] = find(" > ".join(pair), seed=seed)
        seconds[pair] = time.process_time() - began
    found = sum(finding.found for finding in findings.values())
    smallest = sum(
        (instance := findings[pair].instance) is not None
        and (instance.n, instance.p) == (example.instance.n, example.instance.p)
        for pair, example in examples().items()
    )
    median, slowest = statistics.median(seconds.values()), max(seconds, key=seconds.__getitem__)
    heading(
        "The finder, shrinking included", "Claims", "Found", "At the least size", "Median CPU s", "Slowest"
    )
    counts = map(str, (len(findings), found, smallest))
    row(*counts, f"{median:.2f}", f"{seconds[slowest]:.2f} ({findings[slowest].claim})")
    verdict("all are found, and the median is under a second", found == len(findings) and median < 1)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
