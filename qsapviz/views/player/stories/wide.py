"""Wider reductions: a process with any number of neighbours leaves one label with that many indices."""

import math
from typing import TYPE_CHECKING

import numpy as np

from qsapviz.model import Floats, InputError, format_number
from qsapviz.model.numbers import brief
from qsapviz.reduction import remainder
from qsapviz.search.bounds.rounding import Margin
from qsapviz.search.bounds.wide import Label, WideRun, WideStep, wide_run, wide_steps
from qsapviz.search.budget import over_budget
from qsapviz.search.solving.registry import BEYOND
from qsapviz.teaching.narration import Maths
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.ending import bound_ending, mapping_ending
from qsapviz.views.player.packing import pack
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import Story, line
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from qsapviz.search.record import Record

Scope = tuple[int, ...]

#: Up to so many processes each have a frame; of more, the first of each width, the widest and so many others.
_MOST_SINGLY, _SPREAD = 20, 8
#: How many entries of a step's labels are sent. Indices are held at the mapping's processors until they fit.
_MOST_SENT = 40_000
_MOST_DRAWN_LABELS = 12
_LEGEND = (("made", "the new label"), ("spent", "added up"), ("wider", "earlier labels"))
_SPLITTING = (
    "Each group picks its own processor for {}, so the value is only a lower bound. To bring their picks closer, "
    "each adds a table, its shift; the shifts sum to 0, so no mapping's cost changes."
)


def _numbers_left(step: WideStep) -> float:
    """The sum of the step's new labels that have no index."""
    return sum(float(label.values) for label in step.results if not label.scope)


class WiderReductions(Story):
    layout = "plain"
    code = (
        ("start skip", 0, "for each process in turn:"),
        ("remove", 1, "add up the labels it is in"),
        ("split", 1, "if too large: add in groups"),
        ("remove split", 1, "keep the least: a new label"),
        ("end result", 0, "value = the numbers left, added"),
    )

    def tell(self) -> None:
        if not (row := BEYOND["wide"]).applies(self.graph):
            raise InputError(row.otherwise)
        self._solve()
        plan = self.run.plan
        self.exact, self.width = plan.exact, plan.width
        #: The labels that steps have made and not yet used, and the processes that have gone.
        self.made: dict[int, Scope] = {}
        self.gone = np.zeros(self.graph.n, np.bool_)
        #: What is in the value already: the graph's constant, and the labels that had no index left.
        self.banked = self.run.graph.constant
        widths = [
            len({i for group in bucket.groups for i in plan.scopes[group.result]}) for bucket in plan.buckets
        ]
        stride = 1 + len(widths) // 400
        self.chart = {
            "title": "Neighbours of each process as it goes",
            "x": "processes removed",
            "levels": [["Series takes 2", 2]]
            if self.exact
            else [[f"{self.width} fit in a label", self.width]],
            "lines": [line("neighbours", "wide", list(enumerate(widths, 1))[::stride])],
        }
        self._start()
        shown = self._landmarks(widths)

        def watch(step: WideStep) -> None:
            number = int(self.gone.sum())
            used = {id(x): self.made.pop(id(x)) for group in step.groups for x in group if id(x) in self.made}
            if number in shown:
                self._step(step, used, number, number - 1 - max((k for k in shown if k < number), default=-1))
            self.made |= {id(label): label.scope for label in step.results}
            self.gone[step.process] = True
            self.banked += _numbers_left(step)

        list(self.run.steps(watch))
        del self.run  # its labels may be large
        if self.exact:
            title = f"Optimum = {format_number(self.value)}" if self.value < math.inf else "Infeasible"
            self.add("result", title, "", drawing=self.canvas.whole())
            return
        split = counted(sum(len(bucket.groups) > 1 for bucket in plan.buckets), "process")
        self.conclude(
            f"Labels were held to {self.width} indices, so {split} had to be split. Each group chose its own "
            "processor for the process, as in an L-I step, so the value is a lower bound.",
            drawing=self.canvas.whole(),
        )
        self.frames[-1]["title"] = f"Bound at width {self.width} = {brief(self.value)}"

    def _solve(self) -> None:
        """Find the value and the mapping, at which large labels are sliced. ``run`` is left ready to begin again."""
        if self.chosen.width is None:
            run = wide_steps(self.graph)[0]
        else:
            run = wide_run(self.graph, self.chosen.width)
            if self.memory is not None and run.plan.memory > self.memory:
                raise InputError(over_budget(f"Width {run.plan.width}", run.plan.memory, self.memory))
            list(run.steps())
        self.mapping = run.mapping()
        # An exact run's value is its mapping's cost, which is free of rounding error.
        bound = run.value - Margin(self.graph)(run.value)
        self.value = self.graph.cost(self.mapping) if run.plan.exact else bound
        self.run = WideRun(run.graph, run.plan)

    def ending(self, known: "Record") -> Data:
        known = self.counted_in(known)
        if self.frames[-1]["kind"] == "end":
            return bound_ending(self.instance, known, "This bound", self.value)
        own = f"No label was split, so these reductions, of width {self.width}, are exact."
        return mapping_ending(self.canvas, known, own, self.mapping, "From the labels")

    def _landmarks(self, widths: list[int]) -> set[int]:
        if len(widths) <= _MOST_SINGLY:
            return set(range(len(widths)))
        firsts = {min(width, self.width + 1): k for k, width in reversed(list(enumerate(widths)))}
        spread = np.linspace(0, len(widths) - 1, _SPREAD).astype(int).tolist()
        return {*firsts.values(), *spread, int(np.argmax(widths)), len(widths) - 2}

    def _start(self) -> None:
        p = self.graph.p
        limit = (
            f"This order has width {self.width}, small enough to keep every label whole, so the run is exact."
        )
        if not self.exact:
            limit = (
                f"Here labels are held to {self.width} indices, so the result is a lower bound. To tighten it, costs "
                f"are first moved between labels, and {brief(self.banked)}, which every mapping pays, is set aside."
            )
        elif self.width > 2 and remainder(self.graph).reducible:
            limit = (
                f"Some order has width 2, but this one, of width {self.width}, takes no more sums, because some "
                "processes have few allowed processors. No label is split, so the run is exact."
            )
        if self.run.graph.m < self.graph.m:
            limit += (
                " Processes with only one useful processor are fixed first, and their arcs go into labels."
            )
        self.add(
            "start",
            "The idea",
            "Tail removes a process with one neighbour and Series one with two. The same works for any number: add "
            "up the labels that mention the process, and keep the least over its processors.",
            terms=[
                ("Label", "a table of costs, with one index for each process that it depends on."),
                (
                    "Width",
                    "the most indices that an order's new labels have. Reducible: some order has width 2.",
                ),
                (
                    "Size",
                    f"a label with k indices has {p}ᵏ entries: {p**3:,} for three, {p**4:,} for four.",
                ),
            ],
            note=f"{limit} This method is not from the paper.",
            drawing=self.canvas.whole(),
            at=0,
        )

    def _step(self, step: WideStep, used: dict[int, Scope], number: int, skipped: int) -> None:
        i, split = step.process, len(step.groups) > 1
        near = sorted({j for label in step.results for j in label.scope})
        name, names = self.name_of(i), list(map(self.name_of, near))
        listed = f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)
        has = f"{name} has {counted(len(near), 'neighbour')}" + f", {listed}" * (len(near) <= 5)
        if split:
            sentence = (
                f"{has}: too many for one label. Its labels are split into {len(step.groups)} groups, "
                "and each leaves a new one. The first is below."
            )
        elif not near:
            least = _numbers_left(step)
            sentence = (
                f"{name} has no neighbour left, so the least entry of its labels' sum, {brief(least)}, "
                "goes into the value."
            )
            if self.banked:
                sentence += f" With the {brief(self.banked)} set aside before, that makes {brief(self.banked + least)}."
        elif len(near) <= 2:
            sentence = f"{has}, so this is a {'Tail' if len(near) == 1 else 'Series'} step on all its labels."
        else:
            size = f"{step.results[0].values.size:,} entries"
            sentence = f"{has}: too many for Series. One label with {len(near)} indices ({size}) takes over."
        formula, block = self._sum(step, {*used, id(step.results[0])})
        self.add(
            "split" if split else "remove",
            f"{'Split' if split else 'Remove'} {self.names[i]}",
            f"{counted(skipped, 'step')} later: {sentence}" if skipped else sentence,
            warning=_SPLITTING.format(name) if split else "",
            formula=formula,
            blocks=[block],
            drawing=self._drawing(step, list(used.values()), near),
            at=number + 1,
        )

    def _slice(self, label: Label, free: Scope) -> Floats:
        """With every processor along the axes of the ``free`` processes, and the others as in the mapping."""
        assert self.mapping is not None
        choices = self.run.choices
        index = tuple(
            slice(None) if j in free else int(np.searchsorted(choices[j], self.mapping[j]))
            for j in label.scope
        )
        axes = [choices[j] for j in label.scope if j in free]
        full = np.full([self.graph.p] * len(axes), np.inf)
        full[np.ix_(*axes)] = label.values[index]
        if not self.exact:
            # Shifting leaves specks of rounding error, which would read as costs.
            full[np.abs(full) < 1e-5 * np.abs(full[full < np.inf]).max(initial=0)] = 0.0
        return full

    def _sum(self, step: WideStep, earlier: set[int]) -> tuple[Maths, Data]:
        """The formula and the tables of the step's first group. ``earlier`` are the ids of labels that steps made."""
        assert self.mapping is not None
        i, p, symbols = step.process, self.graph.p, {}

        def in_order(label: Label) -> Label:
            """With its axes in the processes' own order, after the one that is removed."""
            axes = sorted(range(len(label.scope)), key=lambda k: (label.scope[k] != i, label.scope[k]))
            turned = Label(tuple(label.scope[k] for k in axes), label.values.transpose(axes))
            shift = len(step.groups) > 1 and label is step.groups[0][-1]
            symbols[id(turned)] = "shift" if shift else "w" if id(label) in earlier else "uv"[len(axes) - 1]
            return turned

        group, result = list(map(in_order, step.groups[0])), in_order(step.results[0])
        names = {j: short_names(self.instance.processes, 10)[j] for j in (i, *result.scope)}
        free = result.scope[:3]
        while (
            free
            and sum(p ** len({i, *free} & set(x.scope)) for x in (*group, result)) > _MOST_SENT + 3 * p * p
        ):
            free = free[:-1]

        def title(label: Label) -> Maths:
            return [
                (
                    symbols[id(label)],
                    ",".join(names[j] for j in label.scope[:4]) + ",…" * (len(label.scope) > 4),
                )
            ]

        labels = sorted(group, key=lambda label: len(label.scope))
        inputs = [
            {
                "title": title(label),
                "note": "" if len(label.scope) <= 2 else f"{len(label.scope)} indices",
                "axes": [free.index(j) for j in label.scope if j in free],
                "whole": set(label.scope) <= {i, *free},
                "values": pack(self._slice(label, (i, *free))),
            }
            for label in labels
        ]
        terms: Maths = [token for label in labels[:6] for token in (" + ", *title(label))][1:]
        made = title(result) if result.scope else ["least"]
        formula = [*made, " = ", ("min", names[i]), " ( ", *terms, " + …" * (len(labels) > 6), " )"]
        held = [
            f"{self.name_of(j)} on {short_names(self.instance.processors)[self.mapping[j]]}"
            for j in result.scope
            if j not in free
        ]
        return formula, {
            "type": "wide",
            "process": names[i],
            "free": [names[j] for j in free],
            "fixed": f"A slice of the label, with {', '.join(held)}." * bool(held),
            "inputs": inputs,
            "result": {"title": made, "values": pack(self._slice(result, free))},
        }

    def _drawing(self, step: WideStep, used: list[Scope], near: list[int]) -> Data:
        """A label with two indices is an arc; one with more is a square joined to its processes."""
        graph, i = self.graph, step.process
        loose = (self.run.graph.u < np.inf).sum(axis=1) > (self.run.graph.m < graph.m)
        alive = (loose & ~self.gone)[graph.ends].all(axis=1)
        own = (graph.ends == i).any(axis=1)
        scopes = {"wider": list(self.made.values()), "spent": used, "made": [x.scope for x in step.results]}
        layers = [Layer("plain", np.flatnonzero(alive & ~own)), Layer("spent", np.flatnonzero(alive & own))]
        for look, listed in scopes.items():
            pairs = [(s[0], s[1]) for s in listed if len(s) == 2]
            first = graph.m + sum(len(layer.arcs) for layer in layers[2:])
            layers.append(Layer(look, range(first, first + len(pairs)), pairs))
        marks: dict[int, Data] = {j: {"look": "gone"} for j in np.flatnonzero(self.gone).tolist()}
        marks |= {j: {"look": "active", "colour": "wide"} for j in near} | {
            i: {"look": "ghost", "colour": "wide"}
        }
        panel = self.canvas.panel(layers, [i, *near], marks)
        points = {node[0]: np.array(node[2:4]) for node in panel["nodes"]}
        span = float(np.ptp(np.array(list(points.values())), axis=0).max()) / (1 + 1.6 * len(points) ** 0.5)
        wide = [
            (look, s)
            for look, listed in scopes.items()
            for s in listed
            if len(s) > 2 and set(s) <= set(points)
        ]
        for look, scope in wide[-_MOST_DRAWN_LABELS:]:
            name = f"w{'-'.join(map(str, scope))}-{len(points)}"
            points[name] = _clear_place(
                np.mean([points[j] for j in scope], axis=0), list(points.values()), span
            )
            about = {"label": True, "colour": "wide", "title": f"A label with {len(scope)} indices"}
            about["look"] = {"made": "active", "spent": "ghost", "wider": ""}[look]
            panel["nodes"].append([name, "w", *points[name].round(3).tolist(), about])
            panel["arcs"] += [[f"{name}-{j}", name, j, "", look] for j in scope]
            panel["focus"] += [name] * (look != "wider")
        return drawing(
            panel, legend=_LEGEND, caption="A square is a label with 3 or more indices." * bool(wide)
        )


def _clear_place(wanted: Floats, taken: list[Floats], gap: float) -> Floats:
    """The point nearest to ``wanted``, of a few on a spiral, that keeps its distance from the others."""
    turns = np.arange(24)
    tries = wanted + (0.3 * gap * turns**0.5)[:, None] * np.stack(
        [np.cos(2.4 * turns), np.sin(2.4 * turns)], axis=1
    )
    room = np.linalg.norm(tries[:, None] - np.array(taken), axis=2).min(axis=1)
    return tries[np.argmax(np.minimum(room, 0.8 * gap))]
