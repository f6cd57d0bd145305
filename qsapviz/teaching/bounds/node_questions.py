"""Branch and bound, at the root: compute a node's bound, and read the interval off the nodes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from qsapviz.model import Floats
from qsapviz.teaching.asking import (
    Grid,
    Numbers,
    Question,
    Slip,
    added,
    shown,
    texts_of,
)
from qsapviz.teaching.bounds.parts import arc_grid, process_grid
from qsapviz.teaching.bounds.search_tree import (
    Node,
    SearchTree,
    free_labels,
    node_bound,
    rounded_up,
)
from qsapviz.teaching.narration import named, short

#: On paper, in place of the bound that the first question asks for.
FROM_FIRST_ANSWER = "from 1."
WHY_ROUND = "All costs are whole numbers, so no mapping can cost less than a bound rounded up."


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
            text += f" {WHY_ROUND} Here that is {shown(self.expected[0, 1])}."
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
        rounding = f" {WHY_ROUND}" if self.tree.whole else ""
        return (
            f"The optimum may be under any node, so only the lowest bound, {lowest}, holds for it.{rounding} "
            "It is at most the incumbent's cost."
        )

    def slips(self) -> Iterator[Slip]:
        bounds = [self.tree.values[node] for node in self._nodes]
        yield (
            "forgot that costs are whole",
            [min(bounds), self.incumbent],
            f"It can be narrower. {WHY_ROUND}",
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
