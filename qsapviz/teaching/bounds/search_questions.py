"""Branch and bound, down the tree: search it, and search it again with a better start."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from qsapviz.model import Floats, InputError
from qsapviz.teaching.asking import (
    TOLERANCE,
    Feedback,
    Numbers,
    Slip,
    shown,
    whole_numbers,
)
from qsapviz.teaching.bounds.node_questions import WHY_ROUND, OnTree
from qsapviz.teaching.bounds.search_tree import (
    Fate,
    Node,
    SearchTree,
    Visit,
)

FATE_WORDS = {Fate.UNSEEN: "–", Fate.BRANCH: "branch", Fate.PRUNE: "prune", Fate.INCUMBENT: "incumbent"}


class SearchTheTree(OnTree):
    """The answer is each node's ``Fate``, in the tree's order."""

    kind = "tree"
    title = "Branch and prune"

    @property
    def _rule(self) -> str:
        order = "lowest number first, and on a tie from the top" if self.tree.lowest_first else "from the top"
        whole = " All costs are whole numbers." if self.tree.whole else ""
        return (
            f"The incumbent costs {shown(self.incumbent)}.{whole} Go depth first, and take a node's children {order}. "
            "Prune a node that cannot hold a cheaper mapping than the incumbent, and branch on any other. "
            "The last level is solved exactly: a cheaper mapping there becomes the incumbent."
        )

    @property
    def prompt(self) -> str:
        return self._rule

    @property
    def printed_prompt(self) -> str:
        return f"{self._rule} Write branch, prune or incumbent by each node that you reach."

    def read(self, answer: Any) -> list[int]:
        """What is said of a node that the answer itself never reaches is dropped."""
        given = whole_numbers(answer, range(len(Fate)), len(self.tree.values))
        fates: dict[Node, Fate] = {(): Fate.BRANCH}
        for node, fate in zip(self.tree.values, map(Fate, given), strict=True):
            reached = fates[node[:-1]] == Fate.BRANCH
            allowed = (Fate.PRUNE, Fate.INCUMBENT if self.tree.is_leaf(node) else Fate.BRANCH)
            if reached and fate not in allowed:
                raise InputError(f"Decide on every node that you reach. Still open: {self.path(node)}.")
            fates[node] = fate if reached else Fate.UNSEEN
        return [int(fates[node]) for node in self.tree.values]

    def model_answer(self) -> list[int]:
        return self.tree.fates(self.tree.search(self.incumbent))

    def describe(self, answer: Any) -> str:
        pairs = zip(self.tree.values, map(Fate, answer), strict=True)
        return " / ".join(f"{self.path(node)}: {FATE_WORDS[fate]}" for node, fate in pairs if fate)

    def mark(self, answer: Any) -> Feedback:
        fates = self.read(answer)
        visits = self.tree.search(self.incumbent)
        if fates == self.tree.fates(visits):
            return Feedback(True, self._account(visits))
        said = dict(zip(self.tree.values, fates, strict=True))
        first = next(visit for visit in visits if said[visit.node] != visit.fate)
        hint = f"Look at {self.path(first.node)}: by then the incumbent costs {shown(first.incumbent)}."
        for slip, run, text in self._slips():
            if fates == self.tree.fates(run):
                return Feedback(False, text, slip, hint=hint)
        if said[first.node] == Fate.PRUNE:
            text = "You pruned a node that may hold a cheaper mapping, so the search could miss the optimum."
            return Feedback(False, text, "pruned too much", hint=hint)
        text = "You kept a node that cannot beat the incumbent of that moment."
        return Feedback(False, text, "pruned too little", hint=hint)

    def _slips(self) -> Iterator[tuple[str, list[Visit], str]]:
        tree = self.tree
        yield (
            "forgot that costs are whole",
            replace(tree, whole=False).search(self.incumbent),
            f"It looks as if you compared the bounds as they stand. {WHY_ROUND}",
        )
        yield (
            "kept the first incumbent",
            tree.search(self.incumbent, improves=False),
            "It looks as if you compared with the first incumbent throughout. Each new one prunes more.",
        )
        yield (
            "kept a tie",
            tree.search(self.incumbent, margin=-TOLERANCE),
            "It looks as if you kept nodes that can only equal the incumbent. The search is for a cheaper mapping.",
        )
        yield (
            "took the nodes in another order",
            replace(tree, lowest_first=not tree.lowest_first).search(self.incumbent),
            "It looks as if you took the children in another order. The order decides which incumbent a node meets.",
        )

    def _account(self, visits: list[Visit]) -> str:
        tree = self.tree
        costs = [self.incumbent, *(tree.values[x.node] for x in visits if x.fate == Fate.INCUMBENT)]
        sentences = [
            f"The incumbent goes {' → '.join(map(shown, costs))}."
            if len(costs) > 1
            else "The incumbent stays."
        ]
        sentences += [
            f"At {self.path(node)} the bound {shown(tree.values[node])} is below {shown(incumbent)}, but no whole "
            "number lies between them, so it is pruned."
            for node, fate, incumbent in visits
            if fate == Fate.PRUNE and tree.values[node] < incumbent - TOLERANCE
        ]
        return " ".join(sentences)


class BetterStart(OnTree, Numbers):
    kind = "fields"
    title = "Start with a better incumbent"
    fields = ("Optimum", "Nodes branched on")
    advice = "Go down the tree again, and compare each bound with the optimum."
    prompt = (
        "No node is open when the search ends. What is the optimum? Had the search started with an incumbent of that "
        "cost, on how many of the tree's nodes would it have branched? Do not count the root."
    )

    def _row(self, tree: SearchTree, incumbent: float, margin: float = TOLERANCE) -> Floats:
        branched = sum(visit.fate == Fate.BRANCH for visit in tree.search(incumbent, margin))
        return np.array([[self.tree.optimum, branched]])

    @property
    def expected(self) -> Floats:
        return self._row(self.tree, self.tree.optimum)

    @property
    def working(self) -> str:
        optimum = self.tree.optimum
        nodes = [self.path(visit.node) for visit in self.tree.search(optimum) if visit.fate == Fate.BRANCH]
        rounded = ", rounded up," if self.tree.whole else ""
        return (
            f"The last incumbent is optimal, and costs {shown(optimum)}. A node is branched on only if its "
            f"bound{rounded} is below that: {'; '.join(nodes) or 'none is'}."
        )

    def conclusion(self, answer: Any) -> str:
        if not self.expected[0, 1]:
            return "With that incumbent, the first bounds alone prove it optimal."
        return "No incumbent can prune those nodes. Only a better bound can."

    def slips(self) -> Iterator[Slip]:
        tree = self.tree
        yield "forgot that costs are whole", self._row(replace(tree, whole=False), tree.optimum), WHY_ROUND
        yield (
            "kept a tie",
            self._row(tree, tree.optimum, -TOLERANCE),
            "It looks as if you counted nodes that can only equal the incumbent. They are pruned.",
        )
        yield (
            "kept the first incumbent",
            self._row(tree, self.incumbent),
            "It looks as if you counted the first search. Start again, with the optimum as the incumbent.",
        )
