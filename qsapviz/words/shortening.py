"""Names cut to fit, which still differ. ``views/web/names.js`` does the same in the browser."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from os.path import commonprefix

from qsapviz.model import Instance

#: Letters of a name in a sentence or a formula.
LONGEST = 24


def short(text: str, most: int = LONGEST) -> str:
    """A text that stands alone, such as a title. Names that must be told apart go through ``short_names``."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def short_names(names: Sequence[str], most: int = LONGEST) -> tuple[str, ...]:
    """Each name in ``most`` letters, or in as few more as it takes to tell it from the others.

    A name loses its end, unless that is what differs: in 11 letters, "payment-service-eu" beside
    "payment-service-us" is "payme…ce-eu". Recent results are remembered, so call it for each name that you need.
    """
    return _short_names(tuple(names), most)


def with_short_names(instance: Instance) -> Instance:
    """The instance for sentences and formulas, in which no name needs cutting again."""
    processes, processors = short_names(instance.processes), short_names(instance.processors)
    if (processes, processors) == (instance.processes, instance.processors):
        return instance
    return replace(instance, processes=processes, processors=processors)


@lru_cache(maxsize=32)
def _short_names(names: tuple[str, ...], most: int) -> tuple[str, ...]:
    alike = defaultdict(list)
    for name in dict.fromkeys(names):
        alike[short(name, most)].append(name)
    labels, taken = dict[str, str](), {label for label, group in alike.items() if len(group) == 1}
    for label, group in alike.items():
        chosen = [label]
        if len(group) > 1:
            chosen = next(x for x in _spellings(group, most) if len(set(x) - taken) == len(group))
            taken.update(chosen)
        labels.update(zip(group, chosen, strict=True))
    return tuple(labels[name] for name in names)


def _spellings(group: list[str], width: int) -> Iterator[list[str]]:
    """Ways to write names that start alike, the best first: with ever less of the start, and then longer."""
    shared = len(commonprefix(group))  # noqa: RUF071 (names, not paths)
    longest = max(map(len, group))

    def spelled(name: str, start: int) -> str:
        room = width - start - 1
        rest = name[min(shared, longest - room) :]
        return name if len(name) <= width else f"{name[:start]}…{short(rest, room)}"

    for start in reversed(range((width + 1) // 2)):
        yield [spelled(name, start) for name in group]
    while True:
        width += 1 + width // 8
        yield [spelled(name, 0) for name in group]
