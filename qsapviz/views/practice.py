"""A question as ``web/practice`` shows it.

The browser gets what the student may see and nothing else: a model answer only once it has been asked for in
practice, and in homework no hint, nor any verdict on a silent question.
"""

from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np

from qsapviz.model import format_number
from qsapviz.model.capacity import capacities_of, loads_of, room_of
from qsapviz.model.topology import Point
from qsapviz.reduction import Kind, remainder
from qsapviz.teaching.asking import Feedback, Grid, Numbers, Options, Question, shown
from qsapviz.teaching.bounds.intervals import JudgeClaim
from qsapviz.teaching.bounds.multipliers import OnMultipliers
from qsapviz.teaching.bounds.node_questions import NodeBound, OnTree
from qsapviz.teaching.bounds.parts import weights
from qsapviz.teaching.bounds.picking import Picking
from qsapviz.teaching.bounds.prices import AddLoads, PricedBound, PriceProcess, UpdatePrices
from qsapviz.teaching.bounds.search_questions import BetterStart, SearchTheTree
from qsapviz.teaching.bounds.values import OnParts, PartValue
from qsapviz.teaching.documents import digest
from qsapviz.teaching.practice import Attempt
from qsapviz.teaching.questions import ChooseReduction, FillTable, IsReducible, MidReduction, Unwind
from qsapviz.views.palette import PARTS, processor_colour
from qsapviz.views.player.playback import KIND_KEYS

Data = dict[str, Any]


class TreeNode(TypedDict):
    #: The position of its parent in the list, or -1 for the root.
    parent: int
    placing: str
    path: str
    value: str
    leaf: bool


def question_data(attempt: Attempt, positions: Sequence[Point], key: str) -> Data:
    """The attempt's current question. ``key`` names the attempt, and is the same after a reload."""
    mark, silent, homework = attempt.current, attempt.silent, attempt.tries is not None
    question, number = mark.question, len(attempt.marks)
    locked = mark.closed and not silent
    answer = mark.answer if mark.closed else mark.tried
    data = sheet_data(question, positions, answer, locked)
    if not attempt.exercise.shows_formulas and (silent or not (mark.tries or mark.closed)):
        data["formula"] = None
    onward = "Next question" if number < attempt.total else "Finish" if homework else "See the result"
    typed = question.kind not in ("choose", "options")
    if silent and typed:
        actions = [["commit", "Save and go on"]]
    elif mark.closed:
        actions = [["next", onward]]
    else:
        actions = [["answer", "Check"]] * typed + [["reveal", "Show the answer"]] * (not homework)
        actions += [["next", "Go on with my last answer"]] * attempt.may_advance
    return data | {
        "id": digest([key, attempt.log[:-1]]),
        "heading": f"Question {number} of {attempt.total}{_tries_note(attempt)}",
        "caveat": attempt.exercise.caveat,
        "feedback": _feedback(attempt),
        "actions": actions,
    }


def _tries_note(attempt: Attempt) -> str:
    mark = attempt.current
    if attempt.silent:
        return " · one answer, no feedback"
    if attempt.tries is None or mark.closed:
        return ""
    if len(mark.tries) < attempt.tries:
        return f" · try {len(mark.tries) + 1} of {attempt.tries}"
    return " · no point left, but a right choice is needed to go on"


def _feedback(attempt: Attempt) -> Data | None:
    mark, feedback = attempt.current, attempt.feedback
    if feedback is None:
        return None
    if attempt.silent:
        return {"tone": "", "lead": "Saved.", "text": "You can change it until you go on.", "wrong": []}
    conclusion = mark.question.conclusion(mark.answer) if mark.closed and attempt.tries is None else ""
    if mark.revealed:
        text = feedback.text
        if isinstance(mark.question, Numbers):
            text = f"It is filled in above. {mark.question.working}"
        return {"tone": "", "lead": "Model answer.", "text": f"{text} {conclusion}".strip(), "wrong": []}
    if feedback.right:
        return verdict(feedback, "Right.", conclusion)
    if mark.closed:
        return verdict(feedback, "Not right.", "That was the last try, so this answer stands.")
    return verdict(feedback, "Not yet.", feedback.hint if attempt.tries is None else "")


def verdict(feedback: Feedback, lead: str, more: str = "") -> Data:
    tone = "good" if feedback.right else "bad"
    return {"tone": tone, "lead": lead, "text": f"{feedback.text} {more}".strip(), "wrong": feedback.wrong}


def sheet_data(question: Question, positions: Sequence[Point], answer: Any, locked: bool) -> Data:
    """A question with this ``answer`` filled in. Once it is ``locked`` the graph shows what the answer does."""
    data: Data = {
        "kind": question.kind,
        "title": question.title,
        "prompt": question.prompt,
        "formula": question.formula,
        "tables": [_grid(grid, question) for grid in question.given()],
        "graph": _graph(question, positions, answer if locked else None),
        "loads": _loads(question, answer if locked else None),
        "answer": answer,
        "locked": locked,
    }
    if isinstance(question, Options):
        data["options"] = list(question.options)
    elif isinstance(question, Picking):
        data["colours"] = PARTS[: question.parts]
    elif isinstance(question, Numbers):
        if question.kind == "table":
            data["blank"] = _grid(question.blank, question)
        else:
            data["fields"] = list(question.fields)
        graph = question.instance.graph
        signed = (
            isinstance(question, OnMultipliers | PricedBound)
            or graph.negative_arc is not None
            or min(np.min(graph.u), graph.constant) < 0
        )
        data["forbidden"] = question.may_be_forbidden
        # A phone's number pad has neither a minus sign nor letters.
        data["keypad"] = "text" if signed or data["forbidden"] else "decimal"
    if isinstance(question, OnParts):
        data["legend"] = [[f"Part {k + 1}", PARTS[k]] for k in range(len(question.parts))]
    elif isinstance(question, JudgeClaim):
        data["interval"] = [shown(question.low), shown(question.high)]
    elif isinstance(question, SearchTheTree | BetterStart):
        data["tree"] = _tree(question)
    return data


def _tree(question: OnTree) -> list[TreeNode]:
    tree = question.tree
    position = {node: k for k, node in enumerate(tree.values)}
    return [
        TreeNode(
            parent=position.get(node[:-1], -1),
            placing=question.placing(node),
            path=question.path(node),
            value=shown(value),
            leaf=tree.is_leaf(node),
        )
        for node, value in tree.values.items()
    ]


def _loads(question: Question, answer: Any) -> list[Data]:
    """Each processor's load against its capacity, under a mapping that is drawn. In prices, the student's own sums."""
    instance, used = question.instance, None
    if isinstance(question, UpdatePrices):
        used = question.used
    elif isinstance(question, AddLoads) and answer is not None:
        used = question.values(answer)[0]
    elif isinstance(question, Unwind) and instance.capacities is not None:
        places = question.places(answer)
        used = loads_of(instance)[list(places)] @ np.eye(instance.p)[list(places.values())]
    if used is None:
        return []
    return [
        {
            "name": name,
            "text": shown(load) + f" of {shown(most)}" * bool(most < np.inf),
            "over": bool(load > room),
        }
        for name, load, most, room in zip(
            instance.processors, used, capacities_of(instance), room_of(instance), strict=True
        )
    ]


def _grid(grid: Grid, question: Question) -> Data:
    processors = question.instance.processors
    return {
        **{name: getattr(grid, name) for name in ("title", "note", "rows", "columns", "texts")},
        "rowNames": list(grid.row_names or processors),
        "columnNames": list(grid.column_names or processors),
    }


def _graph(question: Question, positions: Sequence[Point], answer: Any) -> Data:
    instance, names = question.instance, question.instance.processes
    nodes: list[Data] = [
        {"id": i, "name": name, "point": positions[i], "title": f"Process {name}"}
        for i, name in enumerate(names)
    ]
    state = question.state() if isinstance(question, MidReduction) else None
    ends = state.ends if state else dict(enumerate(instance.graph.ends.tolist()))
    arcs: dict[int, Data] = {
        arc: {"id": arc, "a": a, "b": b, "title": f"Arc {names[a]}–{names[b]}"}
        for arc, (a, b) in ends.items()
    }
    if state is not None:
        for node, removed in zip(nodes, state.removed, strict=True):
            if removed:
                node["look"] = "gone"
        _show_step(question, nodes, arcs, answer)
    elif isinstance(question, IsReducible) and answer is not None:
        for i in remainder(instance.graph).nodes:
            nodes[i].update(colour="var(--li)", look="active")
    elif isinstance(question, Picking):
        for arc, weight in enumerate(weights(instance.graph)):
            arcs[arc]["text"] = format_number(weight)
    elif isinstance(question, OnParts):
        for k, part in enumerate(question.parts):
            faint = isinstance(question, PartValue) and question.k != k
            for arc in part:
                arcs[arc].update(part=k + 1, colour=PARTS[k], opacity=0.3 if faint else 1)
    elif isinstance(question, AddLoads | UpdatePrices):
        _show_places(question, nodes, dict(enumerate(question.mapping)))
    elif isinstance(question, NodeBound):
        _show_places(question, nodes, question.placed)
    elif isinstance(question, PriceProcess):
        nodes[question.node]["look"] = "active"
    return {"nodes": nodes, "arcs": list(arcs.values())}


def _show_step(question: Question, nodes: list[Data], arcs: dict[int, Data], answer: Any) -> None:
    step = None
    if isinstance(question, ChooseReduction) and answer is not None:
        state, move = question.state(), question.move(answer)
        step = None if state.objection(move) else state.apply(move)
    elif isinstance(question, FillTable | Unwind) and question.record is not None:
        step = question.record.step
    if step is not None:
        colour = f"var(--{KIND_KEYS[step.kind]})"
        for arc in {step.a, step.b} - {-1}:
            arcs[arc].update(colour=colour, width=5)
        if step.kind != Kind.PARALLEL:
            nodes[step.i].update(colour=colour, look="active")
    if isinstance(question, Unwind):
        _show_places(question, nodes, question.places(answer))


def _show_places(question: Question, nodes: list[Data], places: dict[int, int]) -> None:
    for i, r in places.items():
        nodes[i].update(fill=processor_colour(r), tag=question.instance.processors[r])
