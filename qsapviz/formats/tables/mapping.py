"""A person's own mapping: which processor each process is on."""

from collections import Counter

import numpy as np

from qsapviz.formats.cells.rows import name_of
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.tables.matching import by_name, split_number
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import as_index, is_whole
from qsapviz.model import InputError, Instance, Ints
from qsapviz.words.wording import counted, listed


def of_mapping(data: Data, instance: Instance) -> Ints:
    """Without a column of processes, the rows are in their order."""
    document, processes_in = data.document, data.cells("source")
    who, where = (
        processes_in and list(map(name_of, processes_in)),
        list(map(name_of, data.cells("target") or ())),
    )
    if not where:
        raise InputError("A mapping needs a column of processors.")
    if data.sizes[:1] not in ((), (len(where),)):
        document.warn(f"The first line announces {counted(data.sizes[0], 'row')}, but {len(where):,} follow.")
    names = instance.processes
    if who is None:
        if len(where) != instance.n:
            raise InputError(
                f"It lists {counted(len(where), 'processor')} for {counted(instance.n, 'process')}."
            )
        document.note(
            f"The rows name no processes, so they are taken in the graph's order: {listed(names, 3)}."
        )
        who = list(names)
    return _checked(document, who, where, instance)


def _checked(document: Document, who: list[str], where: list[str], instance: Instance) -> Ints:
    names = instance.processes
    processes = _places(document, who, names, "processes")
    processors = _places(document, where, instance.processors, "processors")
    uses = Counter(processes[name] for name in who if name in processes)
    faults = {
        "Missing processes": [name for i, name in enumerate(names) if i not in uses],
        "Listed more than once": [names[i] for i, count in uses.items() if count > 1],
        "Unknown processes": list(dict.fromkeys(name for name in who if name not in processes)),
        "With no processor": [name for name, place in zip(who, where, strict=True) if not place],
        "Unknown processors": list(dict.fromkeys(x for x in where if x and x not in processors)),
    }
    if any(faults.values()):
        known = f" The processors are {listed(instance.processors, 8)}." * bool(faults["Unknown processors"])
        raise InputError(" ".join(f"{kind}: {listed(x, 20)}." for kind, x in faults.items() if x) + known)
    mapping = np.zeros(instance.n, np.int64)
    mapping[[processes[name] for name in who]] = [processors[name] for name in where]
    return mapping


def _places(document: Document, labels: list[str], names: tuple[str, ...], kind: str) -> dict[str, int]:
    """The index of each label: a name, or a number that counts the names from 0 or from 1."""
    found, distinct = by_name(labels, names), set(labels) - {""}
    if len(found) == len(distinct) or not all(is_whole(as_index(label)) for label in distinct):
        return found
    numbers = {label: int(as_index(label)) for label in distinct}
    low, high = min(numbers.values()), max(numbers.values())
    # Names that are numbers are meant as names, unless the labels are a whole other numbering.
    if found and not (len(numbers) == len(names) == high - low + 1 and low < 2):
        return found
    first = int(low > 0 and (high == len(names) or split_number(names[0])[1] == 1))
    say = (
        document.warn
        if low > 0 and high < len(names) and split_number(names[0])[1] is None
        else document.note
    )
    say(f"The {kind} are taken as numbered from {first}, so {first} is {listed(names[:1])}.")
    return {label: k - first for label, k in numbers.items() if k - first < len(names)}
