"""A lecture's runs, packed whole for the browser: once it has them, presenting needs no server."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

from qsapviz.model import InputError
from qsapviz.search.record import Record
from qsapviz.views.lecture.slides import Data, Lecture, Slide
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import best_known, check_exportable, packed

#: Characters in all the packed runs of a lecture.
MOST_CHARACTERS = 40_000_000


class _Stopped(Exception):
    pass


@dataclass
class Runs:
    """``ready`` has, by ``Slide.run``, the run's ``count`` and ``packed`` form, or else an ``error``.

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
        runs = {slide.run for slide in lecture.slides}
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
            self.ready = {**self.ready, str(slide.run): run}

    def _pack(self, slide: Slide, stop: Callable[[], bool]) -> Data:
        def check(_: float = 0) -> None:
            if stop():
                raise _Stopped

        check()
        assert slide.subject is not None
        instance = slide.subject.instance
        playback = playback_for(instance, slide.show, slide.subject.order)
        check_exportable(playback)
        known = best_known(instance, self._known.get(instance.fingerprint), stop)
        check()
        self._known = {**self._known, instance.fingerprint: known}
        data = packed(playback, check, known)
        size = len(json.dumps(data))
        if size + sum(run.get("size", 0) for run in self.ready.values()) > MOST_CHARACTERS:
            error = (
                f"With this run the lecture would be over {MOST_CHARACTERS // 10**6} MB. Remove a large one."
            )
            return {"error": error, "crowded": True}
        return {"count": playback.count, "packed": data, "size": size}
