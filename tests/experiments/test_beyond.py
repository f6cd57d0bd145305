"""SDP and Wide in sweeps."""

import itertools
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from qsapviz.cli.experiment import app
from qsapviz.experiments import beyond
from qsapviz.experiments.records import ResultsFile
from qsapviz.experiments.sweeps import MAP, Sweep, sweep_experiment
from qsapviz.experiments.trials import FIVE, measure
from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.model.generators import generate
from qsapviz.ui.experiments.sweep import _planned
from qsapviz.views.experiments.reports import sweep_report

SWEEP = Sweep(values=(60,), n=14, p=6, instances=1, with_map=False, sdp=True, wide=True)


def test_no_clock_affects_a_value(monkeypatch):
    monkeypatch.setattr(beyond, "WIDE_WORK", 1_000_000)
    (trial,) = sweep_experiment(SWEEP).trials
    usual = measure(trial).values
    assert usual["wide"] < usual["best"] and usual["red_p"] < usual["sdp"] <= usual["best"]
    hours = itertools.count(step=3600.0)
    monkeypatch.setattr("qsapviz.lower_bounds.clock.Clock.seconds", property(lambda _: next(hours)))
    assert measure(trial).values == usual


def test_an_instance_too_large_is_skipped_with_a_note_and_resumes(tmp_path):
    sweep = replace(SWEEP, values=(3,), n=110, p=16, wide=False)
    experiment = sweep_experiment(sweep)
    result = measure(experiment.trials[0])
    assert result.values["sdp"] is None
    assert "SDP was skipped on 1 instance with over 1,622 choices" in "\n".join(sweep_report(sweep, [result]))
    ResultsFile(tmp_path / "out.csv", experiment).add(result)
    assert ResultsFile(tmp_path / "out.csv", experiment).results[0].values == result.values


def test_a_sweep_without_them_keeps_the_settings_that_saved_files_hold(tmp_path):
    plain = sweep_experiment(replace(SWEEP, sdp=False, wide=False))
    assert plain.settings == (
        "sweep=mesh | vary=density | values=60 | n=14 | p=6 | instances=1 | seed=0 | ld=no | map=no"
    )
    ResultsFile(tmp_path / "out.csv", plain).add(measure(plain.trials[0]))
    with pytest.raises(InputError, match="sdp=yes"):
        ResultsFile(tmp_path / "out.csv", sweep_experiment(SWEEP))


def test_the_map_keeps_the_five():
    trials = sweep_experiment(replace(SWEEP, with_map=True)).trials
    assert {trial.methods for trial in trials if trial.part == MAP} == {FIVE}


def test_the_command_has_a_column_for_each():
    options = "sweep --n 6 --p 3 --values 80 --instances 1 --workers 1 --no-map --sdp --wide"
    lines = CliRunner().invoke(app, options.split()).stdout.splitlines()
    head, _, row = ([cell.strip() for cell in line.split("|")] for line in lines[2:5])
    assert head[-3:-1] == ["SDP", "Wide"] and row[-2] == "100.0%"


@pytest.mark.parametrize(
    ("sweep", "cause"),
    [
        (
            lambda: Sweep(generate("mesh", 1001, 1001, 2, 0), "n", (10,)),
            "^The current instance .* 1,001 processes.* smaller instance",
        ),
        (lambda: Sweep(n=200, values=(50,)), "^An instance of the sweep .* 9,950 arcs.* smaller values"),
        (lambda: Sweep(n=200, values=(2,)), "^On the map.* Leave out the map"),
        (lambda: Sweep(p=256, values=(90,)), "^An instance of the sweep .* label entries"),
    ],
)
def test_the_page_refuses_a_large_sweep_with_its_cause(sweep, cause):
    with pytest.raises(InputError, match=cause):
        _planned(replace(sweep(), instances=1))


def test_a_sweep_can_include_lp():
    sweep = Sweep(sample("k4"), "same-processor", (2,), instances=1, with_map=False, lp=True)
    experiment = sweep_experiment(sweep)
    assert measure(experiment.trials[0], sweep.given).values["lp"] == pytest.approx(23.5)
    assert "lp=yes" in experiment.settings
