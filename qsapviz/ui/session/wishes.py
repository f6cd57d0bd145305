"""What a visitor has done on the Mapping tab: a mapping of their own, pins and bans. There is no Streamlit here."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from qsapviz.model import Instance
from qsapviz.words.wording import counted

#: Of the JSON form.
_VERSION = 1

#: Pairs of a process and a processor, by index.
Places = tuple[tuple[int, int], ...]


class Wishes(NamedTuple):
    """``mapping`` is None while the visitor leaves it to the solver."""

    mapping: tuple[int, ...] | None = None
    pins: Places = ()
    bans: Places = ()

    def __bool__(self) -> bool:
        return self.mapping is not None or bool(self.pins or self.bans)

    def to_dict(self) -> dict[str, Any]:
        return {"version": _VERSION, **self._asdict()}

    def summary(self) -> str:
        """For the list of recent work."""
        parts = [] if self.mapping is None else ["your mapping"]
        parts += [
            counted(len(rules), noun) for noun, rules in (("pin", self.pins), ("ban", self.bans)) if rules
        ]
        return ", ".join(parts)

    def carried(self, old: Instance, new: Instance) -> "Wishes":
        """After an edit. A rule goes with its process or processor, and a process with no place gets its cheapest."""
        if not self:
            return self
        process, processor = (
            _successors(old.processes, new.processes),
            _successors(old.processors, new.processors),
        )

        def moved(places: Sequence[tuple[int, int]]) -> Places:
            return tuple((process[i], processor[r]) for i, r in places if i in process and r in processor)

        if self.mapping is None:
            return Wishes(None, moved(self.pins), moved(self.bans))
        placed = dict(moved(list(enumerate(self.mapping))))
        mapping = tuple(
            placed.get(i, cheapest) for i, cheapest in enumerate(new.execution.argmin(axis=1).tolist())
        )
        return Wishes(mapping if placed else None, moved(self.pins), moved(self.bans))


NO_WISHES = Wishes()


def _successors(old: Sequence[str], new: Sequence[str]) -> dict[int, int]:
    """The new index of each old one that has survived: under its name, or renamed in its place."""
    index_of, old_names = {name: k for k, name in enumerate(new)}, set(old)
    renamed = {k: k for k, name in enumerate(new) if name not in old_names} if len(old) == len(new) else {}
    return renamed | {k: index_of[name] for k, name in enumerate(old) if name in index_of}


def read_wishes(data: Any, instance: Instance) -> Wishes | None:
    """From what the browser sends or has kept; None if that is damaged or does not suit the instance."""
    try:
        if dict(data).get("version", _VERSION) != _VERSION:
            return None
        pins, bans = (tuple((int(i), int(r)) for i, r in data[kind]) for kind in ("pins", "bans"))
        mapping = None if data["mapping"] is None else tuple(map(int, data["mapping"]))
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    if mapping is not None and len(mapping) != instance.n:
        return None
    places = [*pins, *bans, *enumerate(mapping or ())]
    suits = all(0 <= i < instance.n and 0 <= r < instance.p for i, r in places)
    return Wishes(mapping, pins, bans) if suits else None
