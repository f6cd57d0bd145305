"""Write the map's examples: for each pair of bounds, the simplest of what the finder gives with a few seeds."""

import json

from qsapviz.experiments.dominance.examples import FILE, possible_pairs
from qsapviz.experiments.dominance.finder import find
from qsapviz.formats import instance_to_dict
from qsapviz.model import Instance

SEEDS = range(3)


def effort(instance: Instance | None) -> tuple[float, ...]:
    """What there is to check by hand. Flows have fewer numbers than tables."""
    assert instance is not None
    on_arcs = sum(arc.flow or instance.arc_table(arc).sum() for arc in instance.arcs)
    distances = 0.0 if instance.distance is None else instance.distance.sum()
    return instance.n, instance.p, instance.distance is None, instance.execution.sum() + on_arcs + distances


def main() -> None:
    lines = []
    for higher, lower in possible_pairs():
        found = {seed: find(f"{higher} > {lower}", seed=seed, time_limit=None).instance for seed in SEEDS}
        seed = min(found, key=lambda seed: effort(found[seed]))
        instance = found[seed]
        assert instance is not None
        example = {"higher": higher, "lower": lower, "seed": seed, "instance": instance_to_dict(instance)}
        lines.append(json.dumps(example, ensure_ascii=False, separators=(",", ":")))
    FILE.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    main()
