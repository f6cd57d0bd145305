"""Results as the browser keeps them."""

import json
import math
from dataclasses import replace
from pathlib import Path

import pytest

from qsapviz.experiments.kept import from_payload, sweep_from_dict, sweep_to_dict, to_payload
from qsapviz.experiments.sweeps import Sweep, sweep_experiment
from qsapviz.experiments.tables import paper_tables
from qsapviz.experiments.trials import FIVE, measure
from qsapviz.model import InputError
from qsapviz.model.generators import generate

#: What version 1 wrote. Never write it again.
SAVED = json.loads((Path(__file__).parent / "saved" / "kept-v1.json").read_text())


def plan_sweep(data):
    sweep = sweep_from_dict(data)
    return sweep, sweep_experiment(sweep)


def test_a_sweep_comes_back_with_its_instance_and_its_results():
    given = replace(generate("mesh", 5, 7, 2), loads=[1, 2, 1, 1, 1])
    sweep = Sweep(given, "capacity", (1, 3), with_map=False)
    experiment = sweep_experiment(sweep)
    results = [measure(trial, given) for trial in reversed(experiment.trials)]
    text = json.dumps(to_payload(sweep_to_dict(sweep), experiment, results), allow_nan=False)
    _, planned, back = from_payload(json.loads(text), plan_sweep)
    assert planned.settings == experiment.settings
    assert [(x.trial, x.values) for x in back] == [(x.trial, x.values) for x in results]
    assert back[1].values["best"] == math.inf


@pytest.mark.parametrize(
    ("kind", "plan"), [("sweep", plan_sweep), ("tables", lambda data: (data, paper_tables(**data)))]
)
def test_what_version_1_kept_still_belongs_to_its_trials(kind, plan):
    _, experiment, results = from_payload(SAVED[kind], plan)
    assert len(results) == 3
    for result in results:
        again = measure(result.trial, experiment.given).values
        assert [again[key] for key in FIVE] == pytest.approx([result.values[key] for key in FIVE])


@pytest.mark.parametrize(
    "change", [{"version": 2}, {"settings": []}, {"results": [[999, [], []]]}, {"results": [[0, [1], [1]]]}]
)
def test_a_damaged_payload_is_an_error_in_words(change):
    with pytest.raises(InputError, match="The kept results"):
        from_payload(SAVED["sweep"] | change, plan_sweep)
