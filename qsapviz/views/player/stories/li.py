"""LI_Red: the reductions of the whole graph, as far as the bound. A long run keeps its landmarks."""

import numpy as np

from qsapviz.lower_bounds.copies import li_copies
from qsapviz.lower_bounds.losses import Loss
from qsapviz.lower_bounds.what_if import as_instance
from qsapviz.reduction import PAIRINGS, Kind
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.narration import the_optimum
from qsapviz.teaching.remarks import sharing_note
from qsapviz.views.losses import Place, Relaxation
from qsapviz.views.player.playable import Data
from qsapviz.views.player.playback import CODE, Playback
from qsapviz.views.player.story import Story
from qsapviz.words.wording import counted

#: A run of up to so many steps is shown whole; a longer one by about so many landmarks.
_MOST_STEPS, _LANDMARKS = 60, 24


class LiRed(Story):
    layout = "plain"
    code = (*CODE[:5], ("choose end", 0, "bound = least of the last label"))

    def tell(self) -> None:
        trace = Trace(as_instance(self.instance, self.instance.name), pairing=self.chosen.pairing)
        self.run = run = Playback(trace, self.canvas.points, subject="the whole graph")
        self.value, self.mapping = trace.value, trace.mapping
        lifts = [number for number, step in enumerate(trace.steps, 1) if step.kind == Kind.LI]
        numbers = self._landmarks(trace)
        abridged = len(numbers) < run.steps + 2
        every = self.opening("Watch every step from here", lambda: run) if abridged else None
        for before, frame in zip([-1, *numbers], run.frames(numbers), strict=False):
            number = frame["moment"]
            if every:
                frame |= {"sealed": True, "inner": every | {"step": number}}
            if number - before > 1:
                frame["sentence"] = f"{counted(number - before - 1, 'step')} later: {frame['sentence']}"
            self.frames.append(frame)
        arcs = PAIRINGS[self.chosen.pairing].replace("the node", "that process")
        self.frames[0] |= {
            "title": "The idea",
            "sentence": "Reduce the whole graph. Whenever the exact reductions are stuck, an L-I step takes a process "
            f"of least degree, and splits off a copy with {arcs}. That may lower "
            "the optimum but never raises it, so the value at the end is a lower bound.",
            "note": f"The run has {run.steps:,} steps, of which these are the landmarks."
            if abridged
            else sharing_note(self.instance),
        }
        self.frames[-1]["note"] = ""
        each = "Each" if len(lifts) > 1 else "It"
        lost = f"after {counted(len(lifts), 'L-I step')}. {each} let one process be in two places at once"
        self.conclude(
            f"The graph is reduced, {lost}, so no mapping costs less."
            if lifts
            else f"The graph reduced with no L-I step, so the bound is {the_optimum(self.instance)}.",
            drawing=self.canvas.whole(),
        )
        if lifts:
            self.show_copies(lambda: li_copies(trace.graph, trace.plan))
        self.relaxation = Relaxation(self.title, self.value, trace.plan, self._place_of_loss)

    def _place_of_loss(self, loss: Loss) -> Place:
        frame, inner = self.place_of(loss.number + 1)
        return {"step": frame} if inner is None else {"run": 0, "step": inner}

    def place_of(self, moment: int) -> tuple[int, int | None]:
        frame = max(k for k, each in enumerate(self.frames[:-1]) if each["moment"] <= moment)
        return frame, None if self.frames[frame]["moment"] == moment or not self.inners else moment

    def _landmarks(self, trace: Trace) -> list[int]:
        """The first and last steps, the first of each kind with the one after it, and some between."""
        count = len(trace.steps)
        if count <= _MOST_STEPS:
            return list(range(count + 2))
        firsts = {step.kind: number for number, step in reversed(list(enumerate(trace.steps, 1)))}
        spread = np.linspace(1, count, _LANDMARKS).astype(int).tolist()
        after = [number + 1 for number in firsts.values()]
        return sorted({*range(5), *firsts.values(), *after, *spread, *range(count - 3, count + 2)})

    def window(self, index: int) -> Data:
        frames = super().window(index)["frames"]
        return {"index": index, "frames": frames, **self.run.cast([x for x in frames if "moment" in x])}
