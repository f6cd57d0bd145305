"""An experiment and its results as plain JSON data, which the visitor's browser keeps.

Version 1 is ``{"version": 1, "settings": ..., "results": ...}``. The settings are the arguments of ``paper_tables``
or the fields of a ``Sweep``. A result is its trial's place in the experiment, then its values and its times in the
order of the trial's methods, with "inf" for ∞. So the trials' order is part of the format.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from qsapviz.experiments.sweeps import Sweep
from qsapviz.experiments.trials import Experiment, Result
from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import InputError

VERSION = 1
T = TypeVar("T")


def sweep_to_dict(sweep: Sweep) -> dict[str, Any]:
    return vars(sweep) | {"source": instance_to_dict(sweep.given) if sweep.given else sweep.source}


def sweep_from_dict(data: dict[str, Any]) -> Sweep:
    source = data["source"] if isinstance(data["source"], str) else instance_from_dict(data["source"])
    return replace(Sweep(**data), source=source, values=tuple(data["values"]))


def to_payload(settings: dict[str, Any], experiment: Experiment, results: Iterable[Result]) -> dict[str, Any]:
    place = {trial: k for k, trial in enumerate(experiment.trials)}
    rows = [
        [
            place[result.trial],
            ["inf" if value == math.inf else value for value in result.values.values()],
            [round(seconds, 6) for seconds in result.seconds.values()],
        ]
        for result in results
    ]
    return {"version": VERSION, "settings": settings, "results": rows}


def from_payload(
    payload: Any, plan: Callable[[Any], tuple[T, Experiment]]
) -> tuple[T, Experiment, list[Result]]:
    """``plan`` makes the settings into their owner's form and into the experiment."""
    try:
        if payload["version"] != VERSION:
            raise InputError("The kept results are from another release of qsapviz.")
        settings, experiment = plan(payload["settings"])
        results = []
        for k, values, times in payload["results"]:
            trial, numbers = experiment.trials[k], [None if x is None else float(x) for x in values]
            found, seconds = (dict(zip(trial.methods, x, strict=True)) for x in (numbers, map(float, times)))
            results.append(Result(trial, found, seconds))  # type: ignore[arg-type]
    except InputError:
        raise
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        raise InputError("The kept results are damaged.") from None
    return settings, experiment, results
