"""The methods that ``solve`` can be asked to run alone."""

from collections.abc import Iterable

from qsapviz.model import InputError
from qsapviz.search.results import ALL_BOUND_NAMES

#: Each key of ``methods`` and its name. The search also prunes with ``sdp`` and ``wide`` if they are chosen.
METHODS = ALL_BOUND_NAMES | {
    "annealing": "Annealing",
    "moves": "Large moves and group moves",
    "search": "Branch and bound",
}


def chosen_methods(methods: str | Iterable[str] | None) -> frozenset[str]:
    """The keys in a list, or in a text with commas or spaces between them; all of them for None."""
    if methods is None:
        return frozenset(METHODS)
    given = [methods] if isinstance(methods, str) else methods
    keys = [key for text in given for key in str(text).lower().replace(",", " ").split()]
    unknown = [key for key in keys if key not in METHODS]
    if unknown or not keys:
        cause = f"Unknown method '{unknown[0]}'" if unknown else "No method was named"
        raise InputError(f"{cause}. Choose from {', '.join(METHODS)}.")
    return frozenset(keys)
