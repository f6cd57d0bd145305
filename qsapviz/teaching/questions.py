"""The four kinds of question on reductions, and the order in which they are asked."""

import math
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from qsapviz.model import Floats, InputError, Instance
from qsapviz.reduction import Kind, Move, ShrinkingGraph, make_plan, remainder
from qsapviz.reduction.trace import Record
from qsapviz.search.record import Record as Findings
from qsapviz.search.verdict import gap_words, verdict
from qsapviz.teaching import narration
from qsapviz.teaching.asking import (
    Feedback,
    Grid,
    Numbers,
    Options,
    Question,
    Slip,
    mark_numbers,
    same,
    shown,
    texts_of,
    whole_numbers,
)
from qsapviz.teaching.labels import Labels
from qsapviz.teaching.marking import table_advice, table_slips
from qsapviz.teaching.narration import Maths, named

#: Yields each question, and is sent the answer that stands.
Questions = Generator[Question, Any, None]


@dataclass
class MidReduction(Question):
    """A question about ``instance`` after these ``moves``."""

    moves: tuple[Move, ...]

    def state(self) -> ShrinkingGraph:
        state = ShrinkingGraph(self.instance.multigraph)
        for move in self.moves:
            state.apply(move)
        return state


class ChooseReduction(MidReduction):
    """The answer is a ``Move``, or its fields as a list."""

    kind = "choose"
    title = "Choose a reduction"
    prompt = (
        "Click a process (for Tail or Series) or two arcs (for Parallel or L-I), then name the reduction. "
        "Use L-I only when nothing else applies."
    )

    @staticmethod
    def move(answer: Any) -> Move:
        return Move(Kind(answer[0]), *answer[1:])

    def read(self, answer: Any) -> list[int]:
        kind, node, a, b = whole_numbers(answer, range(-1, 1000), 4)
        label = Kind(*whole_numbers([kind], range(4))).label
        if kind <= Kind.SERIES and node < 0:
            raise InputError(f"{label} removes a process: click one first.")
        if kind > Kind.SERIES and min(a, b) < 0:
            raise InputError(f"{label} works on two arcs: click them first.")
        return [kind, node, a, b]

    def mark(self, answer: Any) -> Feedback:
        state, move, names = self.state(), self.move(self.read(answer)), self.instance.processes
        if reason := state.objection(move, [named(name) for name in names]):
            return Feedback(False, reason, "illegal reduction")
        if move.kind == Kind.LI and not state.stuck():
            text = "L-I may lose exactness, and here it is not needed: an exact reduction still applies."
            return Feedback(False, text, "needless L-I")
        step = state.apply(move)
        return Feedback(True, f"{step.call(names)}. {narration.sentence(step, names)}")

    def model_answer(self) -> Move:
        return make_plan(self.instance.multigraph, moves=self.moves).moves[len(self.moves)]

    def describe(self, answer: Any) -> str:
        move, ends, names = self.move(answer), self.state().ends, dict(enumerate(self.instance.processes))
        if move.kind <= Kind.SERIES:
            return f"{move.kind.label} at {names.get(move.node, '?')}"
        arcs = ("–".join(names[node] for node in ends.get(arc, ())) or "?" for arc in (move.a, move.b))
        return f"{move.kind.label} of {' and '.join(arcs)}"


@dataclass
class FillTable(Numbers, MidReduction):
    """The label that ``chosen`` makes of ``labels``, which by default are the first ones.

    ``as_stored`` shows arcs the way round that they were made, and not as the formula reads them.
    """

    chosen: Move
    labels: Labels | None = None
    as_stored: bool = False

    def __post_init__(self) -> None:
        self._labels = self.labels or Labels.of(self.instance.multigraph)
        self.record = self._labels.record(self.state().apply(self.chosen))
        self.own = self._labels.u[self.record.step.i]

    @property
    def title(self) -> str:
        return f"Fill in the label: {self.record.step.call(self.instance.processes)}"

    @property
    def skill(self) -> str:
        return f"Fill in the label: {self.chosen.kind.label}"

    prompt = "Work out the new label from those below. A table's corner names the process on its rows first."

    @property
    def formula(self) -> Maths:
        return narration.formula(self.record.step, self.instance.processes)

    def given(self) -> list[Grid]:
        step, names = self.record.step, self.instance.processes
        left = step.i if step.kind == Kind.TAIL else step.j
        arcs = {"first": (step.a, left), "second": (step.b, step.j if step.kind == Kind.PARALLEL else step.i)}
        grids = []
        for table in narration.tables(self.record, names):
            grid = Grid(table.title, table.note, table.rows, table.columns, texts_of(table.values))
            if self.as_stored and table.role in arcs and table.rows is not None:
                arc, rows = arcs[table.role]
                if self._labels.v[arc][0] != rows:
                    title: Maths = [(table.title[0][0], f"{table.columns},{table.rows}")]
                    grid = Grid(title, table.note, table.columns, table.rows, texts_of(table.values.T))
            if table.role not in ("result", "choice"):
                grids.append(grid)
        if step.kind == Kind.LI:
            grids.insert(1, _vector(names[step.i], "process", self.own))
        return grids

    @property
    def blank(self) -> Grid:
        table = next(t for t in narration.tables(self.record, self.instance.processes) if t.role == "result")
        empty = [[""] * self.instance.p for _ in self.expected]
        return Grid(table.title, table.note, table.rows, table.columns, empty)

    @property
    def expected(self) -> Floats:
        return np.atleast_2d(self.record.result)

    def slips(self) -> Iterator[Slip]:
        return table_slips(self.record, self.own, self.instance.processes)

    def mark(self, answer: Any) -> Feedback:
        advice = table_advice(self.record.step, self.instance.processes)
        return mark_numbers(self.values(self.read(answer)), self.expected, self.slips(), advice)


@dataclass
class Unwind(Options, MidReduction):
    """The processor of ``node``, given those ``placed``: from the ``record`` of the step that removed it
    after ``moves``, or, for a process that is left at the end, from its ``label``."""

    placed: dict[int, int]
    node: int
    label: Floats
    record: Record | None = None
    #: The run's value, from the labels that were left at its end.
    value: float = -math.inf

    skill = "Unwind the stack"

    @property
    def title(self) -> str:
        return f"Unwind the stack: place {self.instance.processes[self.node]}"

    @property
    def prompt(self) -> str:
        name = named(self.instance.processes[self.node])
        if self.record is None:
            left = f"Only {name} is left" if len(self.state().nodes()) == 1 else f"{name} has no arc left"
            return f"{left}. On which processor does it go?"
        popped = self.record.step.call(self.instance.processes)
        return f"{popped} comes off the stack with its argmin table (ties are listed). Where does {name} go?"

    @property
    def options(self) -> Sequence[str]:
        return self.instance.processors

    def given(self) -> list[Grid]:
        names, every = self.instance.processes, range(self.instance.p)
        if self.record is None:
            return [_vector(names[self.node], "last label", self.label)]
        table = next(t for t in narration.tables(self.record, names) if t.role == "choice")
        cells = [[(s,) for s in every]] if table.rows is None else [[(r, s) for s in every] for r in every]
        texts = [[self._either(self.best(*cell)) for cell in row] for row in cells]
        return [Grid(table.title, table.note, table.rows, table.columns, texts)]

    def _either(self, processors: list[int]) -> str:
        return " or ".join(self.options[r] for r in processors)

    def best(self, *neighbours: int) -> list[int]:
        """Every best processor when the step's j (and k) are on these processors."""
        if self.record is None:
            costs = self.label
        elif self.record.second is None:
            costs = self.record.first[:, neighbours[0]] + self.label
        else:
            costs = self.record.first[neighbours[0]] + self.label + self.record.second[:, neighbours[1]]
        return np.flatnonzero(same(costs, costs.min())).tolist()

    def _neighbours(self) -> list[int]:
        return [node for node in (self.record.step.j, self.record.step.k) if node >= 0] if self.record else []

    def mark(self, answer: Any) -> Feedback:
        names, chosen = self.instance.processes, self.read(answer)
        where = [self.placed[node] for node in self._neighbours()]
        known = " and ".join(
            f"{named(names[n])} is on {self.options[self.placed[n]]}" for n in self._neighbours()
        )
        best = self.best(*where)
        if chosen in best:
            why = f"{known}, and the table gives" if known else "The label is least on"
            return Feedback(True, f"{why} {self._either(best)}.")
        if not known:
            return Feedback(
                False, "Another entry of the label is smaller. The least one wins.", "not the least"
            )
        if len(where) == 2 and chosen in self.best(*reversed(where)):
            text = f"It looks as if you swapped row and column. {known}; the first of them picks the row."
            return Feedback(False, text, "transposed the table")
        return Feedback(False, f"{known}: look there in the table.", "wrong look-up")

    def model_answer(self) -> int:
        return self.best(*(self.placed[node] for node in self._neighbours()))[0]

    def places(self, answer: int | None) -> dict[int, int]:
        return self.placed if answer is None else self.placed | {self.node: answer}

    def conclusion(self, answer: Any) -> str:
        placed, graph = self.places(answer), self.instance.graph
        if len(placed) < graph.n:
            return ""
        mapping = np.array([placed[i] for i in range(graph.n)])
        known = Findings(graph).offered(mapping, self.value)
        if known.status != "feasible":
            return str(verdict(known, mapping, self.instance.processes))
        return (
            f"This mapping costs {shown(known.cost)}. After L-I the labels give only a lower bound, "
            f"{shown(known.lower_bound)}: a gap of {gap_words(known.cost, known.lower_bound)}."
        )


class IsReducible(Options):
    second_chance = False
    title = "Is this graph reducible?"
    prompt = "Can Tail, Series and Parallel alone shrink this new graph to one process?"
    options = ("Reducible", "Not reducible")

    def mark(self, answer: Any) -> Feedback:
        graph, names = self.instance.graph, self.instance.processes
        left = remainder(graph)
        if (self.read(answer) == 0) != left.reducible:
            hint = (
                "Series can make parallel arcs, and merging those lowers degrees: look again after each step."
                if left.reducible
                else "Remove what has degree 1 or 2, and count the degrees of what remains."
            )
            return Feedback(False, hint, "misjudged the graph")
        if left.reducible:
            return Feedback(
                True, f"One order: {', '.join(step.call(names) for step in make_plan(graph).steps)}."
            )
        stuck = ", ".join(named(names[node]) for node in left.nodes)
        return Feedback(True, f"Whatever the order, {stuck} remain, each with degree 3 or more.")

    def model_answer(self) -> int:
        return 0 if remainder(self.instance.graph).reducible else 1


def _vector(name: str, note: str, values: Floats) -> Grid:
    name = narration.short(name)
    return Grid([("u", name)], note, None, name, texts_of(values))


def reduction_questions(instance: Instance, puzzles: Sequence[Instance], as_stored: bool) -> Questions:
    """Every order takes one step for each arc, so there are 2m + n questions and then the puzzles."""
    graph = instance.multigraph
    state, labels = ShrinkingGraph(graph), Labels.of(graph)
    moves: tuple[Move, ...] = ()
    stack = []
    while state.ends:
        move = ChooseReduction.move((yield ChooseReduction(instance, moves)))
        fill = FillTable(instance, moves, move, labels, as_stored)
        labels = labels.after(state.apply(move), fill.values((yield fill)))
        if move.kind <= Kind.SERIES:
            stack.append((moves, move.node, fill.record))
        moves += (move,)
    placed: dict[int, int] = {}
    value = graph.constant + sum(labels.u[root].min() for root in state.nodes())
    for before, node, record in [*((moves, root, None) for root in state.nodes()), *reversed(stack)]:
        placed[node] = yield Unwind(instance, before, dict(placed), node, labels.u[node], record, value)
    for puzzle in puzzles:
        yield IsReducible(puzzle)
