"""A person's own mapping: which processor each process is on."""

import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from qsapviz.formats.files.source import InMemory
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.tables.listing import Listing, listing_of
from qsapviz.formats.tables.matching import split_number
from qsapviz.formats.tables.places import Numbering, grid_numberings, grid_of, numberings, point_in
from qsapviz.formats.text.numerals import as_index
from qsapviz.model import InputError, Instance, Ints, format_number
from qsapviz.model.cost import cost_of
from qsapviz.words.wording import counted, listed, quoted

_NUMBER = r"[-+]?\d{1,30}(?:\.\d{1,30})?(?:[eE][-+]?\d{1,3})?"
#: As in "Cost: 116" or "# Objective value = 116".
STATED_COST = re.compile(
    rf"(?i)(?<![a-z])(?:cost|objective|obj|optimum|total)\b[a-z :=]{{0,20}}({_NUMBER})\s*$"
)


class Placement(NamedTuple):
    """A ``mapping``, and how the labels of its ``processes`` and ``processors`` were taken."""

    mapping: Ints
    processes: Numbering
    processors: Numbering


def of_mapping(data: Data, instance: Instance) -> Ints:
    document, listing = data.document, listing_of(data, instance)
    if data.sizes[:1] not in ((), (len(listing.who),)):
        document.warn(
            f"The first line announces {counted(data.sizes[0], 'row')}, but {len(listing.who):,} follow."
        )
    found = _chosen(data, placements(listing, instance), instance)
    for kind, way, names in (
        ("processes", found.processes, instance.processes),
        ("processors", found.processors, instance.processors),
    ):
        if way.first is not None:
            label = min(way.places, key=way.places.__getitem__)
            document.note(
                f"The {kind} are taken as numbered from {way.first}, so {label} is {quoted(names[way.places[label]])}."
            )
    if (stated := stated_cost(data)) is not None and not costs(instance, found.mapping, stated):
        cost = format_number(cost_of(instance, found.mapping).total)
        document.warn(f"The file gives its cost as {stated}, but on this instance it costs {cost}.")
    return found.mapping


def placements(listing: Listing, instance: Instance) -> list[Placement]:
    """The mapping; or two, the likelier first, if its processors could count from 0 or from 1."""
    processes = numberings(listing.who, instance.processes)[0]
    ways = numberings(listing.where, instance.processors)
    if not ways[0].places and listing.where and all(map(point_in, set(listing.where))):
        if not (grid := grid_of(instance)):
            raise InputError(
                "It gives coordinates, but the processors are no mesh or torus. Give their names."
            )
        ways = grid_numberings(listing.where, grid)
    _check(listing, processes.places, ways[0].places, instance)
    order = np.argsort([processes.places[name] for name in listing.who])
    return [
        Placement(np.array([way.places[name] for name in listing.where], np.int64)[order], processes, way)
        for way in ways
    ]


def _check(
    listing: Listing, processes: dict[str, int], processors: dict[str, int], instance: Instance
) -> None:
    who, where, names = listing.who, listing.where, instance.processes
    uses = Counter(processes[name] for name in who if name in processes)
    faults = {
        "Missing processes": [name for i, name in enumerate(names) if i not in uses],
        "Listed more than once": [names[i] for i, count in uses.items() if count > 1],
        "Unknown processes": list(dict.fromkeys(name for name in who if name not in processes)),
        "With no processor": [name for name, place in zip(who, where, strict=True) if not place],
        "Unknown processors": list(dict.fromkeys(x for x in where if x and x not in processors)),
    }
    sentences = [f"{kind}: {listed(found, 20)}." for kind, found in faults.items() if found]
    if unknown := faults["Unknown processors"]:
        sentences.append(f"The processors are {_processors_in_words(instance, unknown[0])}.")
    if sentences:
        raise InputError(" ".join(sentences))


def _processors_in_words(instance: Instance, unknown: str) -> str:
    """To coordinates that miss them, the size of the grid says more than names."""
    spec = instance.topology.spec if instance.topology else ""
    return f"{spec}, by row and column" if spec and point_in(unknown) else listed(instance.processors, 8)


def _chosen(data: Data, found: list[Placement], instance: Instance) -> Placement:
    """Of two numberings, the one that the user gives or the stated cost shows. Otherwise the user may be asked."""
    if len(found) == 1:
        return found[0]
    document, by_first = data.document, {str(x.processors.first): x for x in found}
    label = min(found[0].processors.places, key=found[0].processors.places.__getitem__)
    choices = {
        first: f"from {first}: {label} is {quoted(instance.processors[x.processors.places[label]])}"
        for first, x in sorted(by_first.items())
    }
    stated = stated_cost(data)
    agreeing = [first for first, x in by_first.items() if stated and costs(instance, x.mapping, stated)]
    likeliest = [*agreeing, *by_first][0]
    if not agreeing and document.answer("first") is None and _is_in_doubt(data, found[0], instance):
        equal = len({cost_of(instance, x.mapping).total for x in found}) == 1
        if not equal and not isinstance(document.source, InMemory):
            raise document.question("first", "Do the processors count from 0 or from 1? Both fit.", choices)
        advice = document.advice("first", str(1 - int(likeliest)))
        document.warn(f"The processors are taken as numbered from {likeliest}. If they are not, {advice}.")
    return by_first[document.choose("first", "The processors count", choices, likeliest)]


def _is_in_doubt(data: Data, likelier: Placement, instance: Instance) -> bool:
    """1 is plainly P1, unless the file counts its processes from 1 too. Scotch's processors count from 0."""
    if point_in(next(iter(likelier.processors.places))) or split_number(instance.processors[0])[1] is None:
        return not data.sizes
    processes = {as_index(label) for label in likelier.processes.places}
    counts_from_one = processes == set(map(str, range(1, instance.n + 1)))
    return counts_from_one and likelier.processors.first == 0 and not data.sizes


def stated_cost(data: Data) -> str | None:
    """The cost that the file gives for its mapping, as it is written."""
    for row in data.rows["total"]:
        if match := re.search(rf"{_NUMBER}$", row.texts[-1]):
            return match[0]
    remarks = (" ".join(row.texts)[:200] for row in data.rows["comment"][:50])
    return next((match[1] for match in map(STATED_COST.search, remarks) if match), None)


def costs(instance: Instance, mapping: Ints, stated: str) -> bool:
    """Whether the mapping has that cost, but for its rounding."""
    decimals = re.search(r"\.(\d+)$", stated)
    rounding = 0.5 * 10 ** -len(decimals[1]) if decimals else 0
    return math.isclose(cost_of(instance, mapping).total, float(stated), rel_tol=1e-6, abs_tol=rounding)
