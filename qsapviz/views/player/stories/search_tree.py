"""A recorded search's tree as it grows, and which of its visits are worth a frame."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from qsapviz.model import Instance, format_number
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import rounded_up
from qsapviz.search.exact.recording import Visit
from qsapviz.search.results import TreeNode
from qsapviz.views.player.playable import Data
from qsapviz.words.shortening import short_names

#: A search of at most this many visits has a frame for each.
_MOST_SINGLY = 20
#: In a longer one, how many visits of each kind do.
_QUOTA = {"branch": 8, "cut": 4, "solved": 3, "better": 8}
_MOST_CHILDREN = 8
_STATES = {"pruned": "cut", "searched": "branched"}


def kind_of(visit: Visit) -> str:
    if visit.mapping is not None and visit.outcome != "branched":
        return "better"
    return "skip" if visit.node < 0 else {"pruned": "cut", "solved": "solved"}.get(visit.outcome, "branch")


def stretches(visits: Sequence[Visit]) -> list[list[Visit]]:
    """The visits in order: a landmark alone, and those between landmarks together."""
    seen: Counter[str] = Counter()
    result: list[list[Visit]] = []
    joining = False
    for visit in visits:
        seen[kind := kind_of(visit)] += 1
        alone = kind != "skip" and (len(visits) <= _MOST_SINGLY or seen[kind] <= _QUOTA[kind])
        # The part of the search that is not kept node by node is cut wherever it has grown fourfold.
        if joining and not alone and (visit.node >= 0 or visit.nodes < 4 * result[-1][0].nodes):
            result[-1].append(visit)
        else:
            result.append([visit])
        joining = not alone
    return result


def rounded(bound: float) -> str:
    """Short enough to stand under a node."""
    return format_number(
        round(bound, 0 if abs(bound) >= 1000 else 1) if abs(bound) >= 10 else float(f"{bound:.2g}")
    )


class GrowingTree:
    """``starring`` are the nodes that must be drawn, however many siblings they have."""

    def __init__(self, instance: Instance, starring: set[int]) -> None:
        self.instance, self.starring = instance, starring
        self.nodes = {0: TreeNode(-1, -1, -1, 0.0, "open")}
        self.children: dict[int, list[int]] = defaultdict(list)
        self.best, self.cost = -1, math.inf

    def visit(self, visit: Visit) -> None:
        self.cost = visit.cost
        if visit.node >= 0:
            self.nodes[visit.node] = replace(self.nodes[visit.node], bound=visit.bound, outcome=visit.outcome)
        if visit.mapping is not None:
            self.best = visit.node if visit.outcome == "solved" else -1
        for k, child in visit.children.items():
            self.nodes[k] = child
            self.children[child.parent].append(k)
        for k in visit.overtaken:
            self.nodes[k] = replace(self.nodes[k], outcome="pruned")

    def path(self, k: int) -> list[TreeNode]:
        """The choices that lead to a node, from the top."""
        return [*self.path(self.nodes[k].parent), self.nodes[k]] if k > 0 else []

    def choice(self, node: TreeNode, most: int = 12) -> tuple[str, str]:
        processes, processors = self.instance.processes, self.instance.processors
        return short_names(processes, most)[node.process], short_names(processors, most)[node.processor]

    def needs_rounding(self, bound: float) -> bool:
        """Whether a bound reaches the incumbent's cost only because costs are whole numbers."""
        below = bound < self.cost and brief(bound) != brief(self.cost)
        return below and self.instance.graph.integral and rounded_up(self.instance.graph, bound) == self.cost

    def _tag(self, node: TreeNode) -> str:
        if node.outcome == "pruned" and self.needs_rounding(node.bound):
            return f"{brief(node.bound)}→{brief(self.cost)}"
        return rounded(node.bound)

    def _state(self, k: int) -> str:
        outcome = self.nodes[k].outcome
        return "best" if k == self.best else _STATES.get(outcome, outcome)

    def _needed(self, k: int) -> bool:
        return k in self.starring or k == self.best or any(map(self._needed, self.children[k]))

    def data(self, now: int, caption: str = "") -> Data:
        """For ``web/player/tree.js``. Of many siblings, those with the highest bounds share one node."""
        rows: list[list[object]] = []

        def add(k: int) -> None:
            node = self.nodes[k]
            name = "→".join(self.choice(node, 5)) if k else "root"
            rows.append([k, node.parent, name, self._tag(node), self._state(k), node.processor])
            below = sorted(self.children[k], key=lambda c: (not self._needed(c), self.nodes[c].bound))
            room = (
                len(below)
                if len(below) <= _MOST_CHILDREN
                else max(_MOST_CHILDREN - 2, sum(map(self._needed, below)))
            )
            for child in sorted(below[:room], key=lambda c: self.nodes[c].processor):
                add(child)
            if rest := below[room:]:
                states = set(map(self._state, rest))
                state = next(s for s in ("open", "branched", "solved", "cut") if s in states)
                least = rounded(min(self.nodes[c].bound for c in rest))
                rows.append([f"rest-{k}", k, f"{len(rest)} more", f"≥{least}", state, -1])

        add(0)
        if not caption and any("→" in str(row[3]) for row in rows):
            caption = "Under each node: its bound. →: rounded up, as costs are whole numbers."
        return {"nodes": rows, "now": now, "caption": caption}
