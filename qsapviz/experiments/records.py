"""Results as tidy CSV, a row for each instance and method, and reading such a file back to resume a run."""

import csv
import io
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from qsapviz.experiments.tables import GAP_CLOSED, PRINTED, row_of
from qsapviz.experiments.trials import Experiment, Result, Trial
from qsapviz.formats.spreadsheet import spreadsheet_safe
from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError
from qsapviz.words.wording import printable, quoted

_TRIAL = (
    "part",
    "source",
    "x",
    "n",
    "m",
    "p",
    "ratio",
    "same_processor",
    "instance_seed",
    "order",
    "pairing",
)
COLUMNS = (*_TRIAL, "method", "value", "seconds", "share", "gap_closed", "printed", "settings")
HEADER = ",".join(COLUMNS) + "\n"
_LEFT_ALONE = "It is unchanged: choose another output file, or delete this one."


def to_csv(experiment: Experiment, results: Iterable[Result]) -> str:
    """Those of the results that are the experiment's, in its order whatever the order they came in."""
    by_trial = {result.trial: result for result in results}
    return HEADER + "".join(_lines(experiment, by_trial[t]) for t in experiment.trials if t in by_trial)


def full_number(value: float | None) -> str:
    """Every digit, so that a resumed run has the same figures as an unbroken one."""
    return "" if value is None else repr(float(value)).removesuffix(".0")


def _identity(experiment: Experiment, trial: Trial) -> tuple[str, ...]:
    case = trial.case
    source = spreadsheet_safe(printable(experiment.given.name[:200])) if experiment.given else case.family
    source += f", flows 1 to {case.most_flow}" if case.most_flow else ""
    numbers = (trial.x, case.n, case.m, case.p, case.ratio, case.same_processor, case.seed)
    return (trial.part, source, *map(full_number, numbers), trial.order, trial.pairing)


def _lines(experiment: Experiment, result: Result) -> str:
    row = row_of(result.trial)
    printed = PRINTED[row] if row else {}
    if GAP_CLOSED in printed:
        printed = {"red_p": printed[GAP_CLOSED]}
    identity, text = _identity(experiment, result.trial), io.StringIO()
    for key, value in result.values.items():
        figures = (
            value,
            round(result.seconds[key], 6),
            result.share(key),
            result.gap_closed(key),
            printed.get(key),
        )
        csv.writer(text, lineterminator="\n").writerow(
            (*identity, key, *map(full_number, figures), experiment.settings)
        )
    return text.getvalue()


class ResultsFile:
    """An output file that grows as a run goes. ``results`` starts with what the file already held.

    A file that holds anything but this experiment's results is refused before anything is written.
    """

    def __init__(self, path: Path, experiment: Experiment) -> None:
        self.path, self.experiment = path, experiment
        self._name = printable(str(path))
        with self._plain_errors():
            if path.exists() and not path.is_file():
                raise InputError(f"{self._name} is not an ordinary file, so results cannot be kept in it.")
            self.results = self._read(path.read_bytes()) if path.exists() else []
        self.tidy()

    def add(self, result: Result) -> None:
        """Append a result, whole or not at all."""
        with self._plain_errors():
            size = self.path.stat().st_size
            try:
                with self.path.open("ab") as file:
                    file.write(_lines(self.experiment, result).encode())
            except OSError:
                os.truncate(self.path, size)
                raise
        self.results.append(result)

    def tidy(self) -> None:
        """Write the whole results again, in order. An interruption leaves the file as it was."""
        write_whole(self.path, to_csv(self.experiment, self.results))

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{self._name} cannot be used for the results: {error.strerror}.") from None

    def _read(self, data: bytes) -> list[Result]:
        text = data.decode("utf-8-sig", errors="replace").replace("\r\n", "\n")
        if HEADER.startswith(text):
            return []
        if not text.startswith(HEADER):
            raise InputError(f"{self._name} exists and is not a file of experiment results. {_LEFT_ALONE}")
        trials = {_identity(self.experiment, trial): trial for trial in self.experiment.trials}
        values: dict[Trial, dict[str, float | None]] = defaultdict(dict)
        seconds: dict[Trial, dict[str, float]] = defaultdict(dict)
        # What follows the last line break was cut off by the interruption.
        for number, line in enumerate(text.split("\n")[1:-1], start=2):
            if not line.strip():
                continue
            try:
                cells = dict(zip(COLUMNS, next(csv.reader([line])), strict=True))
                value, time = float(cells["value"]) if cells["value"] else None, float(cells["seconds"])
            except (ValueError, csv.Error):
                raise self._damaged(number) from None
            self._check_settings(cells["settings"])
            trial, key = trials.get(tuple(cells[column] for column in _TRIAL)), cells["method"]
            if trial is None or key not in trial.methods or math.isnan(value or 0.0):
                raise self._damaged(number)
            values[trial][key], seconds[trial][key] = value, time
        return [
            Result(trial, {key: found[key] for key in trial.methods}, seconds[trial])
            for trial, found in values.items()
            if len(found) == len(trial.methods)
        ]

    def _damaged(self, line: int) -> InputError:
        return InputError(f"{self._name}, line {line}: this is not a result of this run. {_LEFT_ALONE}")

    def _check_settings(self, settings: str) -> None:
        if settings != self.experiment.settings:
            theirs, ours = settings.split(" | "), self.experiment.settings.split(" | ")
            was = next((quoted(item) for item in theirs if item not in ours), "without it")
            now = next((quoted(item) for item in ours if item not in theirs), "none")
            raise InputError(
                f"{self._name} was made with other settings ({was}, where this run has {now}). {_LEFT_ALONE}"
            )
