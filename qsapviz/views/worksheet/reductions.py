"""The worksheet of a run of the reductions: a question for each step, and the unwinding."""

import math
from collections.abc import Sequence
from itertools import islice

import numpy as np

from qsapviz.model import InputError, Ints, format_number
from qsapviz.model.capacity import capacities_of, fits, loads_of
from qsapviz.reduction import Kind, ShrinkingGraph, Step
from qsapviz.reduction.trace import Record, Trace
from qsapviz.teaching import narration
from qsapviz.teaching.narration import Maths, Table, named, short
from qsapviz.views.palette import REDUCTIONS
from qsapviz.views.worksheet.content import HEIGHT, WIDTH, Drawing, Grid, Section, Worksheet
from qsapviz.views.worksheet.drawing import ArcText, PaperGraph
from qsapviz.views.worksheet.ties import best_processors, unwindings
from qsapviz.words.shortening import short_names

#: The key lists so many mappings. Where ties allow more, the sheet says how to settle them.
MOST_MAPPINGS = 16
#: In centimetres: arrows and two flows an arc need a larger drawing.
_WITH_ARROWS = (7.4, 4.6)
MOST_STEPS, MOST_PROCESSES, MOST_PROCESSORS = 40, 20, 8


def worksheet(trace: Trace, formulas: bool = True) -> Worksheet:
    instance = trace.instance
    for count, most, what in (
        (len(trace.steps), MOST_STEPS, "steps"),
        (instance.n, MOST_PROCESSES, "processes"),
        (instance.p, MOST_PROCESSORS, "processors"),
    ):
        if count > most:
            raise InputError(
                f"Too large to work on paper: {count:,} {what}; a worksheet takes at most {most}."
            )
    writer = _Writer(trace)
    questions, answers = [writer.problem()], []
    for number, record in enumerate(writer.records, 1):
        question, answer = writer.step(number, record, formulas)
        questions.append(question)
        answers.append(answer)
    question, answer = writer.unwinding()
    return Worksheet(short(instance.name, 80), [*questions, question], [*answers, answer])


class _Writer:
    def __init__(self, trace: Trace) -> None:
        self.trace, self.names = trace, short_names(trace.instance.processes, 12)
        self.processors = short_names(trace.instance.processors, 8)
        self.state = ShrinkingGraph(trace.graph)
        self.records = list(trace.records())
        self.mappings = list(islice(unwindings(trace, self.records), MOST_MAPPINGS + 1))
        self.first_on_ties = len(self.mappings) > MOST_MAPPINGS
        if self.first_on_ties:
            del self.mappings[1:]
        graph = trace.graph
        one_way = not np.array_equal(graph.distance, graph.distance.T) and graph.flows.any()
        self.has_arrows = bool(one_way or graph.flows.all(axis=1).any())
        self.paper = PaperGraph(
            trace.instance, self.names, _WITH_ARROWS if self.has_arrows else (WIDTH, HEIGHT)
        )
        #: The step whose result is each label, where it is no longer the initial one.
        self.source: dict[tuple[str, int], int] = {}

    def problem(self) -> Section:
        instance = self.trace.instance
        grids = [self._grid(Table("", ["u"], "labels at the start", "", "", self.trace.graph.u), self.names)]
        text = "Place each process on a processor so that execution and communication together cost least. "
        text += "A process's label u starts as its execution costs. "
        if self.trace.graph.constant:
            text += f"Every mapping also pays the constant {format_number(self.trace.graph.constant)}. "
        if instance.distance is not None and self.trace.graph.flows.any():
            grids.append(self._grid(Table("", ["d"], "distances", "from", "to", instance.distance)))
            text += (
                "A number on an arc is a flow towards the nearer arrowhead. The arc's label v adds up "
                "flow × distance, each in its flow's direction. "
                if self.has_arrows
                else "An arc's number is its flow, and its label v is flow × distance. "
            )
        if instance.capacitated:
            loads, limits = (
                list(map(format_number, x)) for x in (loads_of(instance), capacities_of(instance))
            )
            grids.append(Grid(["Loads"], [["process", *self.names], ["load", *loads]]))
            grids.append(Grid(["Capacities"], [["processor", *self.processors], ["capacity", *limits]]))
            text += "The reductions ignore the capacities; see at the end whether their mapping fits. "
        text += "Fill in each blank table; later steps use your results. "
        text += (
            "On a tie, take the first processor." if self.first_on_ties else "On a tie, take any least entry."
        )
        return Section("The problem", [[text]], grids, self._drawing(None))

    def step(self, number: int, record: Record, formulas: bool) -> tuple[Section, Section]:
        step = record.step
        labels = {
            "own": ("u", step.i),
            "before": ("u", step.j),
            "first": ("v", step.a),
            "second": ("v", step.b),
        }
        given, asked, borrowed = [], [], list[Maths]()
        for table in narration.tables(record, self.names):
            if table.role not in labels:
                asked.append(table)
            elif labels[table.role] in self.source:
                borrowed.append([*table.title, f" from step {self.source[labels[table.role]]}"])
            else:
                given.append(self._grid(table))
        paragraphs = [narration.formula(step, self.names)] if formulas else []
        if borrowed:
            joined = [token for part in borrowed for token in (*part, ", ")][:-1]
            paragraphs.append(["Use ", *joined, ". Mind which process is on the rows."])
        heading = f"Step {number}: {step.call(self.names)}"
        blanks = [self._grid(table, blank=True) for table in asked]
        question = Section(heading, paragraphs, given + blanks, self._drawing(step))
        sentence = narration.sentence(step, self.names, self.state.stuck())
        self.state.apply(step.move)
        self.source[("u", step.j) if step.kind == Kind.TAIL else ("v", step.out)] = number
        keys = [
            self._argmin(table, record) if table.role == "choice" else self._grid(table) for table in asked
        ]
        return question, Section(heading, [[sentence]], keys)

    def _argmin(self, table: Table, record: Record) -> Grid:
        """Each cell lists every processor that is right."""

        def text(best: Sequence[bool]) -> str:
            names = [name for name, is_best in zip(self.processors, best, strict=True) if is_best]
            if self.first_on_ties:
                return names[0]
            return "any" if len(names) == len(self.processors) > 2 else " or ".join(names)

        grid = self._grid(table, blank=True)
        p = len(self.processors)
        for row, cells in zip(
            grid.cells[1:], best_processors(record).reshape(-1, p, p).tolist(), strict=True
        ):
            row[1:] = map(text, cells)
        return grid

    def unwinding(self) -> tuple[Section, Section]:
        heading = "Unwind the stack"
        limited = self.trace.instance.capacitated
        ask = (
            "Place what is left where its label is least; that value is a lower bound. Then go back through the "
            "Tail and Series steps, and read each process's processor off its argmin table. What does the mapping "
            f"cost, by the tables that were given? {'Does it fit the capacities? ' if limited else ''}"
            "Does the bound prove it optimal?"
        )
        columns = ["", *self.names, "bound", "cost", *(["fits?"] if limited else []), "proved?"]
        blank = Grid(["Mapping"], [columns, [""] * len(columns)])
        if math.isinf(self.trace.value):
            text = (
                "Every entry of a last label is ∞, so the bound is ∞: each mapping makes a forbidden choice."
            )
            return Section(heading, [[ask]], [blank]), Section(heading, [[text]])
        several = len(self.mappings) > 1
        rows = [[str(k) if several else "", *self._outcome(x)] for k, x in enumerate(self.mappings, 1)]
        key = Grid(["Each of these mappings is right" if several else "Mapping"], [columns, *rows])
        lines: list[Maths] = [[sentence] for sentence in (*self._way_back(), self._conclusion())]
        return Section(heading, [[ask]], [blank]), Section(heading, lines, [key])

    def _is_proved(self, mapping: Ints) -> bool:
        trace = self.trace
        return fits(trace.instance, mapping) and (trace.plan.exact or trace.graph.meets(mapping, trace.value))

    def _outcome(self, mapping: Ints) -> list[str]:
        trace = self.trace
        verdicts = [fits(trace.instance, mapping)] if trace.instance.capacitated else []
        return [
            *(self.processors[r] for r in mapping),
            format_number(trace.value),
            format_number(trace.graph.cost(mapping)),
            *("yes" if verdict else "no" for verdict in (*verdicts, self._is_proved(mapping))),
        ]

    def _way_back(self) -> list[str]:
        """How the first mapping comes about."""
        trace = self.trace
        mapping = self.mappings[0]
        places = ", ".join(
            f"{named(self.names[i])} on {self.processors[mapping[i]]}" for i in trace.plan.roots
        )
        start = "Taking the first processor on each tie, the" if len(self.mappings) > 1 else "The"
        pops = (trace.steps[number] for number in reversed(trace.stack))
        return [
            f"{start} least that is left is {places}. The bound is {format_number(trace.value)}.",
            *(narration.pop_sentence(step, self.names, self.processors, mapping) for step in pops),
        ]

    def _conclusion(self) -> str:
        bound = format_number(self.trace.value)
        if all(map(self._is_proved, self.mappings)):
            which = "each of these mappings" if len(self.mappings) > 1 else "this mapping"
            return f"Optimal: {which} costs {bound}, which meets the bound."
        if self.trace.plan.exact:
            return f"The reductions ignore the capacities, so {bound} is the optimum only if such a mapping fits."
        return (
            f"After L-I, {bound} is only a lower bound. A mapping that costs more is not proved optimal by it, "
            "though it may be optimal: the gap can be the bound's fault."
        )

    def _grid(self, table: Table, row_names: Sequence[str] | None = None, blank: bool = False) -> Grid:
        def text(value: float) -> str:
            return "" if blank else format_number(value)

        heads = [""] if table.rows is None else row_names or self.processors
        corner = f"{table.rows} \\ {table.columns}" if table.rows else table.columns
        rows = [[head, *map(text, row)] for head, row in zip(heads, np.atleast_2d(table.values), strict=True)]
        return Grid([*table.title, f" {table.note}"], [[corner, *self.processors], *rows])

    def _flows(self, arc: int) -> ArcText:
        there, back = (format_number(flow) if flow else "" for flow in self.trace.graph.flows[arc])
        if self.state.ends[arc][0] != self.trace.graph.ends[arc, 0]:
            there, back = back, there
        return (there, back) if self.has_arrows else there or back

    def _drawing(self, step: Step | None) -> Drawing:
        """The graph as it stands, with the step's node and arcs marked."""
        graph, ends = self.trace.graph, self.state.ends
        texts = {arc: self._flows(arc) for arc in ends if arc < graph.m}
        if step is None:
            return self.paper.draw(self.state.nodes(), ends, texts)
        colour = list(REDUCTIONS.values())[step.kind][0]
        return self.paper.draw(self.state.nodes(), ends, texts, (step.a, step.b), step.i, colour)
