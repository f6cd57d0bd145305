"""Tree and Red: each arc in turn is kept or dropped, and what is kept is reduced."""

from bisect import bisect_right

import numpy as np

from qsapviz.lower_bounds import ORDERS, arc_order
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.obstacles import bypass
from qsapviz.lower_bounds.what_if import solve_parts, split_for
from qsapviz.model import InputError, format_number
from qsapviz.model.numbers import brief
from qsapviz.model.topology import circle
from qsapviz.views.losses import Place
from qsapviz.views.obstacle import obstacle_picture
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.excerpt import Excerpt
from qsapviz.views.player.pictures import picture
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.splits import finite_mapping, reductions_used, split_relaxation
from qsapviz.views.player.story import Story, gauge
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

#: Up to this many arcs, each has a frame.
_MOST_SINGLY = 30
#: Up to this many processes, the kept arcs are solved after every frame.
_MOST_GAUGED = 300
#: Of the drops that have no frame, the heaviest so many can be watched in a run of their own.
_MOST_WATCHED = 120
_MOST_IN_PICTURE = 16
_QUEUE = 12
_KEPT = "The optimum of the kept arcs"
_LEGEND = (
    ("taken", "kept now"),
    ("refused", "dropped now"),
    ("reason", "the cycle"),
    ("part0", "kept"),
    ("dropped", "dropped"),
    ("waiting", "to come"),
)


def landmarks(kept: np.ndarray) -> list[int]:
    """The turns that get a frame: the first ones, the first drops, the last arc kept, and a few between."""
    if len(kept) <= _MOST_SINGLY:
        return list(range(len(kept)))
    keeps, drops = np.flatnonzero(kept), np.flatnonzero(~kept)
    turns = {0, 1, 2, *drops[:3].tolist()}
    for some, count in ((keeps, 5), (drops[: 2 * len(keeps)], 5)):
        turns |= set(some[np.linspace(0, len(some) - 1, count).astype(int)].tolist() if len(some) else ())
    # A gap of one is no shorter as a summary.
    return sorted(turns | {k + 1 for k in turns if k + 2 in turns or k + 2 == len(kept)})


class Subgraph(Story):
    def tell(self) -> None:
        graph, chosen = self.graph, self.chosen
        if graph.negative_arc is not None:
            raise InputError(
                f"{self.title} is not applicable. {NEGATIVE_COSTS} {self.title}_P drops no arc and holds."
            )
        self.forest = chosen.key == "tree"
        self.order = arc_order(graph, chosen.order, chosen.seed)
        self.split = split_for(graph, chosen.key, chosen.order, chosen.seed)
        (part,) = self.split.parts
        self.value, self.mapping, self.kept = part.value, part.mapping, np.isin(self.order, part.arcs)
        self.canvas = self.canvas.suited_to(part.arcs)
        self.code = (
            ("start skip", 0, f"for each arc, {ORDERS[chosen.order]}:"),
            ("keep", 1, "if it closes no cycle: keep" if self.forest else "if still reducible: keep"),
            ("drop", 1, "else: drop it"),
            ("reduce", 0, "reduce the kept arcs exactly"),
            ("end", 0, "bound = their optimum"),
        )
        self._start()
        self._reductions = self.reductions_of(part, "the kept arcs")
        turns = landmarks(self.kept)
        self._watched = self._drops_without_frames(turns)
        self._drops = self.opening("Watch the drops one by one", self._drop_run) if self._watched else {}
        #: The first turn of each frame after the start.
        self._firsts: list[int] = []
        done = 0
        for turn in [*turns, graph.m]:
            if done < turn:
                self._firsts.append(done)
                self._summary(done, turn)
            if turn < graph.m:
                self._firsts.append(turn)
                self.frames.append(self._keep(turn) if self.kept[turn] else self._drop(turn))
            done = turn + 1
        self._finish()
        self.relaxation = split_relaxation(self, self.split, "the kept arcs", self._drop_of)

    def _drops_without_frames(self, turns: list[int]) -> list[int]:
        drops = np.setdiff1d(np.flatnonzero(~self.kept), turns)
        heaviest = np.argsort(-self.graph.weights[self.order[drops]], kind="stable")[:_MOST_WATCHED]
        return np.sort(drops[heaviest]).tolist()

    def _drop_run(self) -> Excerpt:
        return Excerpt(self, self.code, "drop", len(self._watched), lambda k: self._drop(self._watched[k]))

    def _drop_of(self, arc: int) -> Place:
        turn = int(np.flatnonzero(self.order == arc)[0])
        if turn in self._watched:
            return {"run": self._drops["run"], "step": self._watched.index(turn)}
        return {"step": bisect_right(self._firsts, turn)}

    def _start(self) -> None:
        shape = (
            "a tree, which Tail alone solves" if self.forest else "a subgraph that the exact reductions solve"
        )
        terms = [
            ("Lower bound", "a value that no mapping's cost can be below."),
            ("Weight", "an arc's flow, both ways together, or the mean of its cost table."),
            ("Cycle", "a path that returns to where it began. A tree has none.")
            if self.forest
            else ("Reducible", "Tail, Series and Parallel can remove every arc."),
        ]
        self.add(
            "start",
            "The idea",
            f"No arc costs less than nothing, so leaving arcs out cannot raise the optimum. {self.title} takes "
            f"the arcs {ORDERS[self.chosen.order]} and keeps {shape}. That optimum is a lower bound.",
            terms=terms,
            **self._state(0),
        )

    def _state(
        self,
        done: int,
        now: Layer | None = None,
        reason: Layer | None = None,
        marks: dict[int, Data] | None = None,
    ) -> Data:
        """What every frame has, when ``done`` arcs have been decided and the last of them is ``now``."""
        before = done - (now is not None)
        decided, kept = self.order[:before], self.kept[:before]
        looks = [Layer("waiting", self.order[done:]), Layer("dropped", decided[~kept])]
        looks.append(Layer("part0", decided[kept & ~np.isin(decided, reason.arcs if reason else [])]))
        stressed = [layer for layer in (reason, now) if layer]
        focus = [
            i for layer in reversed(stressed) for i in self.graph.ends[list(layer.arcs)].ravel().tolist()
        ]
        panel = self.canvas.panel([*looks, *stressed], list(dict.fromkeys(focus)), marks)
        so_far = []
        if self.graph.n <= _MOST_GAUGED and self.graph.n * self.graph.p**3 <= 1e8:
            so_far = [solve_parts(self.graph, [self.order[:done][self.kept[:done]]]).value]
        return {
            "drawing": drawing(panel, legend=_LEGEND),
            "gauge": gauge(
                "The optimum of the arcs kept so far" if so_far else "The bound is to come", so_far
            ),
            "blocks": [self._queue(done, now)] if self.graph.m else [],
        }

    def _queue(self, done: int, now: Layer | None) -> Data:
        m = self.graph.m
        first = max(0, min(done - _QUEUE // 2, m - _QUEUE))
        items: list[tuple[blocks.Cell, str, str]] = [(f"{first:,} before", "", "more")] if first else []
        for turn in range(first, min(m, first + _QUEUE)):
            state = "" if turn >= done else "kept" if self.kept[turn] else "dropped"
            arc = int(self.order[turn])
            weight = brief(self.graph.weights[arc])
            items.append((self._label(arc, 8), weight, now.look if now and turn == done - 1 else state))
        if first + _QUEUE < m:
            items.append((f"{m - first - _QUEUE:,} more", "", "more"))
        return blocks.chips(f"The arcs, {ORDERS[self.chosen.order]}, with their weights", items)

    def _label(self, arc: int, most: int = 24) -> str:
        return "–".join(short_names(self.instance.processes, most)[i] for i in self.graph.ends[arc])

    def _kept_before(self, turn: int) -> list[int]:
        return self.order[:turn][self.kept[:turn]].tolist()

    def _keep(self, turn: int) -> Data:
        arc = int(self.order[turn])
        i, j = map(self.name_of, self.graph.ends[arc])
        if bypass(self.graph, self._kept_before(turn), arc):
            why = (
                f"{i}–{j} closes a cycle, so a tree could not keep it. But the exact reductions can still "
                "remove every kept arc, so it stays."
            )
        else:
            why = f"No kept path joins {i} and {j} yet, so this arc closes no cycle"
            why += " and stays." if self.forest else ". The subgraph is still reducible, so it stays."
        ends = {int(node): {"look": "active", "colour": "series"} for node in self.graph.ends[arc]}
        state = self._state(turn + 1, Layer("taken", [arc]), marks=ends)
        return {"kind": "keep", "title": f"Keep {self._label(arc)}", "sentence": why, "tables": [], **state}

    def _drop(self, turn: int) -> Data:
        arc = int(self.order[turn])
        reason = self._cycle(turn) if self.forest else self._obstacle(turn)
        return {"kind": "drop", "title": f"Drop {self._label(arc)}", "tables": [], **reason}

    def _cycle(self, turn: int) -> Data:
        graph, arc = self.graph, int(self.order[turn])
        path = bypass(graph, self._kept_before(turn), arc)
        stops = [int(graph.ends[arc, 0])]
        for each in path:
            stops.append(int(graph.ends[each].sum()) - stops[-1])
        i, j = map(self.name_of, graph.ends[arc])
        way = "–".join(map(self.name_of, stops)) if len(stops) <= 8 else f"of {len(path)} arcs"
        why = f"The kept path {way} already joins {i} and {j}, so this arc would close a cycle."
        if self.chosen.order == "heaviest":
            why += " No arc of that cycle is lighter, so it is the one to give up."
        marks: dict[int, Data] = {node: {"look": "active", "colour": "reason"} for node in stops}
        state = self._state(turn + 1, Layer("refused", [arc]), Layer("reason", path), marks)
        if len(stops) <= _MOST_IN_PICTURE:
            ring = [
                (a, b, brief(graph.weights[each]), "refused" if each == arc else "reason")
                for a, b, each in zip(stops, [*stops[1:], stops[0]], [*path, arc], strict=True)
            ]
            points = [(2 * x, y) for x, y in circle(len(stops))]
            state["blocks"].append(
                blocks.picture("The cycle, with its weights", self.canvas.apart(ring, points))
            )
        return {"sentence": why, **state}

    def _obstacle(self, turn: int) -> Data:
        arc = int(self.order[turn])
        k4 = obstacle_picture(self.instance, self._kept_before(turn), self.canvas.points, refused=arc)
        why = f"With this arc, {k4['sentence']}"
        return {
            "sentence": why,
            "pictures": [picture("obstacle", k4 | {"sentence": ""})],
            **self._state(turn + 1, Layer("refused", [arc])),
        }

    def _summary(self, first: int, stop: int) -> None:
        count, kept = stop - first, int(self.kept[first:stop].sum())
        fate = (
            f"{kept:,} are kept and {count - kept:,} dropped"
            if 0 < kept < count
            else f"all are {'kept' if kept else 'dropped'}"
        )
        which = "last" if stop == self.graph.m else "next"
        sentence = f"Of the {which} {counted(count, 'arc')}, {fate}."
        if kept < count:
            sentence += f" Each dropped one would {'close a cycle' if self.forest else 'complete a K4'}."
        watched = [k for k, turn in enumerate(self._watched) if first <= turn < stop]
        inner = self._drops | {"step": watched[0]} if watched else None
        self.add("skip", f"Arcs {first + 1:,} to {stop:,}", sentence, inner=inner, **self._state(stop))

    def _finish(self) -> None:
        graph, (part,), dropped = self.graph, self.split.parts, self.split.dropped
        mapping, value = finite_mapping(part), format_number(part.value)
        solved = self.canvas.panel([Layer("part0", part.arcs)], mapping=mapping)
        stayed = f"{len(part.arcs):,} of the {counted(graph.m, 'arc')} stayed. {reductions_used(graph, part)}"
        if mapping is None:
            shown = {"drawing": drawing(solved)}
            found = "shows that they alone force a forbidden choice"
        else:
            caption = "Colours are processors: the best mapping for these arcs alone."
            shown = {"drawing": drawing(solved, caption=caption), "gauge": gauge(_KEPT, [part.value])}
            found = f"gives their optimum, with all the execution costs: {value}"
        self.add(
            "reduce", "Reduce what is kept", f"{stayed}, which {found}.", inner=self._reductions, **shown
        )
        rest = f" The {counted(len(dropped), 'dropped arc')} can only add to that." if len(dropped) else ""
        panel = self.canvas.panel([Layer("dropped", dropped), Layer("part0", part.arcs)])
        self.conclude(
            f"Every mapping pays at least {value} for the kept arcs and the execution costs.{rest}",
            drawing=drawing(panel, legend=_LEGEND),
            inner=self._reductions,
        )
