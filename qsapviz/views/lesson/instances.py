"""The instances that the text and the figures name, and their best mappings."""

import json
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np

from qsapviz.formats import instance_from_dict
from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import InputError, Instance, Ints
from qsapviz.model.capacity import fits
from qsapviz.resources import LESSON

#: A figure's instance is small enough to try every mapping, which needs no compiled solver.
_MOST_MAPPINGS = 20_000


@cache
def instance_named(name: str, folder: Path = LESSON) -> Instance:
    """The file ``instances/NAME.json`` beside the chapters, or else the Lesson's own, or else a sample."""
    for file in (place / "instances" / f"{name}.json" for place in (folder, LESSON)):
        if file.is_file():
            try:
                return instance_from_dict(json.loads(file.read_text(encoding="utf-8-sig")))
            except ValueError as error:
                raise InputError(f"{file.name}: {error}") from None
    if name not in sample_titles():
        raise InputError(f"There is no instance '{name}', neither in {folder / 'instances'} nor as a sample.")
    return sample(name)


def all_mappings(instance: Instance) -> Ints:
    if instance.p**instance.n > _MOST_MAPPINGS:
        raise InputError(f"A figure's instance may have at most {_MOST_MAPPINGS:,} mappings.")
    return np.array(list(product(range(instance.p), repeat=instance.n)))


def best_mapping(instance: Instance) -> Ints:
    """The first of the cheapest mappings that fit."""
    return min((x for x in all_mappings(instance) if fits(instance, x)), key=instance.graph.cost)


def optimum(instance: Instance) -> float:
    return instance.graph.cost(best_mapping(instance))


def greedy_mapping(instance: Instance) -> Ints:
    """Each process on the processor where it runs fastest."""
    return instance.execution.argmin(axis=1)
