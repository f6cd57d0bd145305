"""What is proved about the order of the bounds, and under which conditions.

Arcs are taken heaviest first, and LD′ and LD are the exact maxima on Red_P's parts.
"""

from collections import deque
from collections.abc import Collection, Sequence
from enum import Enum
from typing import NamedTuple

from qsapviz.search import ALL_BOUND_NAMES

NAMES = ALL_BOUND_NAMES | {"optimum": "Optimum"}
#: The paper's seven bounds, LP and the optimum: what the map draws.
MAPPED = ("tree", "red", "tree_p", "red_p", "li_red", "ld_prime", "ld", "lp", "optimum")


class Condition(Enum):
    NO_NEGATIVE_ARC = "no arc cost is negative"
    NO_CAPACITIES = "there are no capacities"
    TWO_PROCESSORS = "there are at most two processors"
    TWO_PROCESSES = "there are at most two processes"
    THREE_PROCESSES = "there are at most three processes"
    FREE_SHARING = "an arc costs nothing within one processor"
    LINE = "the processors form a line"
    EQUAL_DISTANCES = "an arc costs the same on every pair of processors"


class Law(NamedTuple):
    """``lower`` never exceeds ``upper`` where all of ``needs`` hold.

    A law with a bound in ``past`` follows from that bound's two laws, but needs fewer conditions than they do.
    """

    lower: str
    upper: str
    reason: str
    needs: tuple[Condition, ...] = ()
    past: str = ""


_NO_NEGATIVE, _NO_CAPACITIES = Condition.NO_NEGATIVE_ARC, Condition.NO_CAPACITIES

#: The laws that hold for graphs and costs of every kind.
GENERAL = (
    Law(
        "tree",
        "red",
        "Both take the arcs in the same order. An arc that joins two components cannot spoil reducibility, so Red "
        "keeps every arc that Tree keeps. The further arcs that it keeps can only add cost.",
        (_NO_NEGATIVE,),
    ),
    Law(
        "red",
        "red_p",
        "Red is the first of Red_P's parts. The other parts hold the arcs that Red drops, and cost at least 0.",
        (_NO_NEGATIVE,),
    ),
    Law(
        "tree",
        "tree_p",
        "Tree is the first of Tree_P's parts. The other parts hold the arcs that Tree drops, and cost at least 0.",
        (_NO_NEGATIVE,),
    ),
    Law(
        "red_p",
        "ld_prime",
        "With every multiplier at 0 the parts add up to Red_P. LD′ is their greatest sum over all multipliers.",
    ),
    Law(
        "ld_prime",
        "ld",
        "Whatever LD′ does with a multiplier μ, LD does with λ = r·μ on every processor r, and LD has other choices "
        "besides. That is theorem 4.1.",
    ),
    Law(
        "tree_p",
        "lp",
        "On a forest, shares cannot undercut the best mapping. So LP's shares cost at least each part's optimum on "
        "that part, and Tree_P is the sum of those optima.",
    ),
    Law(
        "lp",
        "ld",
        "LD is the least cost when each part takes a mixture of whole mappings, and all copies of a process get the "
        "same shares. Those shares are allowed in LP too, at the same cost, and LP allows more.",
        (_NO_CAPACITIES,),
    ),
    Law(
        "ld",
        "optimum",
        "Give every part the best mapping. The copies then agree, the multipliers cancel, and the parts add up to "
        "the optimum. Left to itself, each part can only be cheaper.",
    ),
    Law(
        "li_red",
        "optimum",
        "An L-I step splits off a copy of a process. The copy may stay on the same processor, so every mapping is "
        "still there at its old cost, beside new ones that may be cheaper.",
    ),
    Law(
        "lp",
        "optimum",
        "A mapping is a choice of shares that are all 0 or 1. LP is the least cost over all shares.",
        past="ld",
    ),
    Law(
        "tree_p",
        "ld",
        "LD is the least cost when each of its parts takes a mixture of whole mappings, and all copies of a process "
        "get the same shares. On a forest, shares cannot undercut the best mapping, so on each of Tree_P's parts "
        "they cost at least that part's optimum.",
        past="lp",
    ),
)

_REDUCIBLE = "Every graph on three processes is reducible, so {} solves it exactly."
_CONSTANT = "Every process can take its cheapest processor, and {} counts every arc, so it is exact."
_FREE = "Each later part puts all its processes on one processor and costs 0, so {} equals {}."

#: That every bound is one, on the map or not; and the laws that hold only for instances of a special kind.
SPECIAL = (
    *(
        Law(key, "optimum", f"{name} is a lower bound.", (_NO_NEGATIVE,) if key in ("tree", "red") else ())
        for key, name in ALL_BOUND_NAMES.items()
    ),
    Law(
        "ld",
        "ld_prime",
        "Adding one number to all of a process's multipliers changes nothing, so with two processors every λ is as "
        "good as some (0, μ), and LD′ equals LD.",
        (Condition.TWO_PROCESSORS,),
    ),
    Law("tree_p", "tree", _FREE.format("Tree_P", "Tree"), (Condition.FREE_SHARING, _NO_NEGATIVE)),
    Law("red_p", "red", _FREE.format("Red_P", "Red"), (Condition.FREE_SHARING, _NO_NEGATIVE)),
    Law(
        "optimum",
        "lp",
        "Lay each process's shares end to end in the line's order, and cut them all at one random point. On average "
        "that mapping costs no more than the shares do, so LP is exact.",
        (Condition.LINE, Condition.FREE_SHARING, _NO_NEGATIVE, _NO_CAPACITIES),
    ),
    Law(
        "optimum",
        "tree",
        "A graph on two processes is a forest, so Tree solves it exactly.",
        (Condition.TWO_PROCESSES, _NO_NEGATIVE, _NO_CAPACITIES),
    ),
    *(
        Law("optimum", key, _REDUCIBLE.format(NAMES[key]), (Condition.THREE_PROCESSES, _NO_CAPACITIES, *more))
        for key, more in (("red", [_NO_NEGATIVE]), ("red_p", []), ("li_red", []))
    ),
    *(
        Law("optimum", key, _CONSTANT.format(NAMES[key]), (Condition.EQUAL_DISTANCES, _NO_CAPACITIES))
        for key in ("tree_p", "red_p", "li_red")
    ),
)


def proof(lower: str, upper: str, given: Collection[Condition]) -> tuple[Law, ...] | None:
    """A shortest chain of laws by which ``lower`` never exceeds ``upper`` under the given conditions, if any.

    A chain of general laws comes first, as it says more.
    """
    general = general_proof(lower, upper)
    if general is not None and all(each in given for each in conditions(general)):
        return general
    return _chain(lower, upper, [law for law in GENERAL + SPECIAL if all(x in given for x in law.needs)])


def general_proof(lower: str, upper: str) -> tuple[Law, ...] | None:
    """The same by the general laws alone, whatever they need."""
    return _chain(lower, upper, GENERAL)


def conditions(chain: Sequence[Law]) -> list[Condition]:
    """All that a chain needs."""
    return [each for each in Condition if any(each in law.needs for law in chain)]


def _chain(lower: str, upper: str, laws: Sequence[Law]) -> tuple[Law, ...] | None:
    reached: dict[str, tuple[Law, ...]] = {lower: ()}
    waiting = deque([lower])
    while waiting:
        key = waiting.popleft()
        for law in laws:
            if law.lower == key and law.upper not in reached:
                reached[law.upper] = (*reached[key], law)
                waiting.append(law.upper)
    return reached.get(upper)
