"""The finder on each of the 49 claims that can hold, with its default time limit."""

import statistics

from benchmarks.common import heading, parser_for, row, verdict
from qsapviz.experiments.dominance.examples import examples
from qsapviz.experiments.dominance.finder import find
from qsapviz.model import Instance


def main(seed: int, files: list[Instance]) -> None:
    findings = {pair: find(" > ".join(pair), seed=seed) for pair in examples()}
    found = sum(finding.found for finding in findings.values())
    smallest = sum(
        (instance := findings[pair].instance) is not None
        and (instance.n, instance.p) == (example.instance.n, example.instance.p)
        for pair, example in examples().items()
    )
    median = statistics.median(finding.seconds for finding in findings.values())
    slowest = max(findings.values(), key=lambda finding: finding.seconds)
    heading("The finder, shrinking included", "Claims", "Found", "At the least size", "Median s", "Slowest s")
    row(
        *map(str, (len(findings), found, smallest)),
        f"{median:.2f}",
        f"{slowest.seconds:.2f} ({slowest.claim})",
    )
    verdict("all are found, and the median is under a second", found == len(findings) and median < 1)


if __name__ == "__main__":
    main(**vars(parser_for(__doc__).parse_args()))
