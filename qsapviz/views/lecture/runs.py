"""A lecture's runs, packed whole for the browser: once it has them, presenting needs no server."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

from qsapviz.model import InputError
from qsapviz.search.record import Record
from qsapviz.views.lecture.charts import chart_data, packed_library
from qsapviz.views.lecture.slides import Data, Lecture, Slide
from qsapviz.views.lesson.figures import figure_data
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import best_known, check_exportable, packed

#: Characters in all the packed runs of a lecture.
MOST_CHARACTERS = 40_000_000
#: The name under which the charts' library travels with the runs, as in ``web/lecture/steps.js``.
LIBRARY = "plotly"


def names_of_runs(lecture: Lecture) -> list[str]:
    names = [slide.run for slide in lecture.slides if slide.run]
    return [*names, LIBRARY] if any(slide.chart for slide in lecture.slides) else names


class _Stopped(Exception):
    pass


@dataclass
class Runs:
    """``ready`` has, by ``Slide.run``, a ``packed`` run and its ``count``, a ``figure``, a ``chart`` or an ``error``.

    A job may fill it while a page reads it, so the dictionaries are replaced and never changed.
    """

    ready: dict[str, Data] = field(default_factory=dict)
    _known: dict[str, Record] = field(default_factory=dict)

    def missing(self, lecture: Lecture) -> list[Slide]:
        """One slide for each run that is still to be packed."""
        return list(
            {
                slide.run: slide for slide in lecture.slides if slide.run and slide.run not in self.ready
            }.values()
        )

    def keep_only(self, lecture: Lecture) -> None:
        runs = set(names_of_runs(lecture))
        if self.ready.keys() - runs:
            # What found no room may find some now.
            self.ready = {
                name: run for name, run in self.ready.items() if name in runs and "crowded" not in run
            }
        instances = {subject.instance.fingerprint for subject in lecture.subjects.values()}
        self._known = {name: known for name, known in self._known.items() if name in instances}

    def prepare(self, slides: list[Slide], stop: Callable[[], bool] = lambda: False) -> None:
        for slide in slides:
            try:
                run = self._pack(slide, stop)
            except InputError as error:
                run = {"error": str(error)}
            except _Stopped:
                return
            library = {LIBRARY: {"library": packed_library()}} if slide.chart else {}
            self.ready = {**self.ready, **library, str(slide.run): run}

    def _pack(self, slide: Slide, stop: Callable[[], bool]) -> Data:
        def check(_: float = 0) -> None:
            if stop():
                raise _Stopped

        check()
        if slide.subject is None:
            run: Data = {"figure": figure_data(slide.figure)}
        elif slide.chart:
            try:
                run = {"chart": chart_data(slide.chart, slide.subject.instance, stop)}
            finally:
                check()  # what a stopped run lacks is no fault of the chart's
        else:
            instance = slide.subject.instance
            playback = playback_for(instance, slide.show, slide.subject.order)
            check_exportable(playback)
            known = best_known(instance, self._known.get(instance.fingerprint), stop)
            check()
            self._known = {**self._known, instance.fingerprint: known}
            run = {"count": playback.count, "packed": packed(playback, check, known)}
        size = len(json.dumps(run))
        if size + sum(other.get("size", 0) for other in self.ready.values()) > MOST_CHARACTERS:
            error = (
                f"With this run the lecture would be over {MOST_CHARACTERS // 10**6} MB. Remove a large one."
            )
            return {"error": error, "crowded": True}
        return {**run, "size": size}
