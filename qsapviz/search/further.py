"""The bounds from beyond the paper that apply without capacities."""

from qsapviz.search.solving.registry import BEYOND

FURTHER = {key: row for key, row in BEYOND.items() if not row.capacities}
