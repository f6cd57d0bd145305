"""What an instance was read from, so that results can go back to it."""

from collections.abc import Hashable, Mapping
from typing import NamedTuple
from weakref import WeakKeyDictionary

from qsapviz.formats import Reading
from qsapviz.model import Instance


class Origin(NamedTuple):
    """The node that each process and each processor stands for, in order, and the notes on reading them."""

    nodes: tuple[Hashable, ...]
    processors: tuple[Hashable, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


# Beside the instance and not in it: nodes may be any objects, and an instance is saved, hashed and pickled.
_ORIGINS: WeakKeyDictionary[Instance, Origin] = WeakKeyDictionary()


def origin_of(instance: Instance) -> Origin:
    """An instance that was not read stands for its own names."""
    return _ORIGINS.get(instance) or Origin(instance.processes, instance.processors)


def remember(reading: Reading, given: object) -> None:
    """``given`` is what was read. If it was an instance, its nodes carry over."""
    instance = reading.instance
    nodes: Mapping[str, Hashable] = reading.nodes
    processors: Mapping[str, Hashable] = reading.processor_nodes
    if isinstance(given, Instance):
        if given is instance:
            return
        earlier = origin_of(given)
        nodes = dict(zip(given.processes, earlier.nodes, strict=True))
        only_names = all(name == node for name, node in processors.items())
        if only_names and given.processors == instance.processors:
            processors = dict(zip(given.processors, earlier.processors, strict=True))
    _ORIGINS[instance] = Origin(
        tuple(nodes.get(name, name) for name in instance.processes),
        tuple(processors.get(name, name) for name in instance.processors),
        reading.notes,
        reading.warnings + reading.left_out,
    )
