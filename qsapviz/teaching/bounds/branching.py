"""Branch and bound: compute a node's bound, read the interval, search the tree, and search it with a better start."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qsapviz.model import Floats, InputError, Instance
from qsapviz.teaching.asking import (
    TOLERANCE,
    Feedback,
    Grid,
    Numbers,
    Question,
    Slip,
    added,
    shown,
    texts_of,
    whole_numbers,
)
from qsapviz.teaching.bounds.parts import arc_grid, every_cost, process_grid
from qsapviz.teaching.bounds.search_tree import (
    Fate,
    Node,
    SearchTree,
    Visit,
    free_labels,
    node_bound,
    rounded_up,
)
from qsapviz.teaching.narration import named, short
from qsapviz.teaching.questions import Questions

BRANCH_QUESTIONS = 4
#: The first incumbent is one of so many cheapest mappings.
_CANDIDATES = 12
#: On paper, in place of the bound that the first question asks for.
FROM_FIRST_ANSWER = "from 1."
FATE_WORDS = {Fate.UNSEEN: "–", Fate.BRANCH: "branch", Fate.PRUNE: "prune", Fate.INCUMBENT: "incumbent"}

_WHY_ROUND = "All costs are whole numbers, so no mapping can cost less than a bound rounded up."


@dataclass
class OnTree(Question):
    """``asked`` is the node whose bound the student computes. In later questions the tree has the student's own."""

    tree: SearchTree
    asked: Node
    #: The cost of the mapping that the search starts with.
    incumbent: float

    def placing(self, node: Node) -> str:
        """The choice that makes this node of its parent."""
        process = self.instance.processes[self.tree.order[len(node) - 1]]
        return f"{named(process)} on {short(self.instance.processors[node[-1]])}"

    def path(self, node: Node) -> str:
        return ", ".join(self.placing(node[: k + 1]) for k in range(len(node)))


class NodeBound(OnTree, Numbers):
    kind = "fields"
    skill = "Bound a node"
    advice = "Write out what each unplaced process would pay on each processor, and keep its least sum."

    @property
    def placed(self) -> dict[int, int]:
        return {self.tree.order[0]: self.asked[0]}

    @property
    def title(self) -> str:
        instance = self.instance
        return f"Bound the node with {instance.processes[self.tree.order[0]]} on {instance.processors[self.asked[0]]}"

    @property
    def prompt(self) -> str:
        name = named(self.instance.processes[self.tree.order[0]])
        sentences = [
            f"The search branches on {name}. In this node {name} is placed, and pays its execution cost. Each "
            f"unplaced process picks a processor by itself, and pays its execution cost there and any arc to {name}. "
            "It also pays half of each arc to another unplaced process, as if that one stood where the arc is "
            "cheapest. The bound is the least that they all pay together."
        ]
        if self.instance.constant:
            sentences.append(f"Add the constant cost, {shown(self.instance.constant)}.")
        if self.tree.whole:
            sentences.append(
                "All costs are whole numbers: by that bound, what is the least that a mapping here can cost?"
            )
        return " ".join(sentences)

    @property
    def fields(self) -> Sequence[str]:
        return ["Bound", "Least possible cost"] if self.tree.whole else ["Bound"]

    def given(self) -> list[Grid]:
        instance = self.instance
        execution = process_grid(instance, "e", "execution", instance.graph.u)
        return [execution, *(arc_grid(instance, arc) for arc in range(instance.graph.m))]

    def _row(self, bound: float) -> Floats:
        return np.array([[bound, rounded_up(bound)] if self.tree.whole else [bound]])

    @property
    def expected(self) -> Floats:
        return self._row(self.tree.values[self.asked])

    @property
    def working(self) -> str:
        paid, labels = free_labels(self.instance.graph, self.placed)
        names = self.instance.processes
        choices = (f"{named(names[i])} pays {' or '.join(map(shown, label))}" for i, label in labels.items())
        total = added([paid, *(label.min() for label in labels.values())])
        text = f"The placing costs {shown(paid)}. By processor, {'; '.join(choices)}. The least add up to {total}."
        if self.tree.whole:
            text += f" {_WHY_ROUND} Here that is {shown(self.expected[0, 1])}."
        return text

    def slips(self) -> Iterator[Slip]:
        graph = self.instance.graph
        bound = self.tree.values[self.asked]
        if self.tree.whole:
            text = "The bound is right. But no mapping costs less than it, and none costs a fraction."
            yield "rounded the bound down", [bound, np.floor(bound)], text
            yield "forgot that costs are whole", [bound, bound], text
        yield (
            "paid an arc twice",
            self._row(node_bound(graph, self.placed, share=1)),
            "It looks as if both ends paid the whole arc. Then it counts twice, and the sum is no bound.",
        )
        yield (
            "dropped the other arcs",
            self._row(node_bound(graph, self.placed, share=0)),
            "It looks as if you dropped the arcs between unplaced processes. Each end pays half.",
        )
        paid, labels = free_labels(graph, self.placed)
        yield (
            "forgot the placed process",
            self._row(sum(label.min() for label in labels.values())),
            "It looks as if you left out what the placed process costs itself.",
        )
        yield (
            "took the largest",
            self._row(paid + sum(label.max() for label in labels.values())),
            "It looks as if you kept each process's largest sum. A lower bound keeps the least.",
        )


class KnownSoFar(OnTree, Numbers):
    kind = "fields"
    title = "Say what is known so far"
    fields = ("From", "To")
    advice = "The optimum is under one of these nodes, and you do not know which."

    @property
    def prompt(self) -> str:
        whole = " All costs are whole numbers." if self.tree.whole else ""
        return (
            f"Every mapping is under one of these nodes. The incumbent, the best mapping found so far, costs "
            f"{shown(self.incumbent)}.{whole} What is the narrowest interval that is proved to hold the optimum?"
        )

    @property
    def _nodes(self) -> list[Node]:
        return self.tree.children(())

    def given(self) -> list[Grid]:
        texts = texts_of([self.tree.values[node] for node in self._nodes])
        process = short(self.instance.processes[self.tree.order[0]])
        return [Grid(["Bounds"], "", None, process, texts)]

    def printed_given(self) -> list[Grid]:
        (grid,) = self.given()
        grid.texts[0][self.asked[0]] = FROM_FIRST_ANSWER
        return [grid]

    @property
    def expected(self) -> Floats:
        return np.array([[min(self.incumbent, *map(self.tree.least_cost, self._nodes)), self.incumbent]])

    @property
    def working(self) -> str:
        lowest = shown(min(self.tree.values[node] for node in self._nodes))
        rounding = f" {_WHY_ROUND}" if self.tree.whole else ""
        return (
            f"The optimum may be under any node, so only the lowest bound, {lowest}, holds for it.{rounding} "
            "It is at most the incumbent's cost."
        )

    def slips(self) -> Iterator[Slip]:
        bounds = [self.tree.values[node] for node in self._nodes]
        yield (
            "forgot that costs are whole",
            [min(bounds), self.incumbent],
            f"It can be narrower. {_WHY_ROUND}",
        )
        for highest in (max(bounds), rounded_up(max(bounds))):
            yield (
                "kept the highest node's bound",
                [highest, self.incumbent],
                "It looks as if you kept the highest bound. It holds under its own node only.",
            )
            yield (
                "took the bound for a cost",
                [self.expected[0, 0], highest],
                "It looks as if you took both ends from the bounds. Only a mapping limits the optimum from above.",
            )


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
            f"It looks as if you compared the bounds as they stand. {_WHY_ROUND}",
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
        yield "forgot that costs are whole", self._row(replace(tree, whole=False), tree.optimum), _WHY_ROUND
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


def _lessons(tree: SearchTree, incumbent: float) -> tuple[bool, bool, bool]:
    """Whether the search finds a better mapping, prunes by rounding, and prunes thanks to a new incumbent."""
    fates = tree.fates(tree.search(incumbent))
    return (
        Fate.INCUMBENT in fates,
        fates != tree.fates(replace(tree, whole=False).search(incumbent)),
        fates != tree.fates(tree.search(incumbent, improves=False)),
    )


def first_incumbent(instance: Instance, tree: SearchTree) -> float:
    """The cost of the cheap mapping from which the search has the most to show."""
    graph = instance.graph
    costs = np.unique((every_cost(graph, range(graph.m), graph.u) + graph.constant).round(6))
    return max(costs[np.isfinite(costs)][:_CANDIDATES].tolist(), key=lambda cost: _lessons(tree, cost))


def _asked_node(tree: SearchTree) -> Node:
    """Of the root's children, one whose bound is a fraction, or at least finite."""

    def merit(node: Node) -> tuple[bool, bool]:
        return bool(np.isfinite(tree.values[node])), tree.least_cost(node) != tree.values[node]

    return max(tree.children(()), key=merit)


def is_instructive(instance: Instance, lowest_first: bool) -> bool:
    """Whether there is a bound to round up, and the search shows all that it can."""
    tree = SearchTree.of(instance.graph, lowest_first)
    return tree.values[_asked_node(tree)] % 1 > 0 and all(_lessons(tree, first_incumbent(instance, tree)))


def branch_questions(instance: Instance, lowest_first: bool) -> Questions:
    tree = SearchTree.of(instance.graph, lowest_first)
    asked = _asked_node(tree)
    incumbent = first_incumbent(instance, tree)
    bounding = NodeBound(instance, tree, asked, incumbent)
    own = tree.with_value(asked, float(bounding.values((yield bounding))[0, 0]))
    for kind in (KnownSoFar, SearchTheTree, BetterStart):
        yield kind(instance, own, asked, incumbent)
