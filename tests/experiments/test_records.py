import csv
import io
from dataclasses import replace

import pytest

from qsapviz.experiments.records import HEADER, ResultsFile, to_csv
from qsapviz.experiments.running import remaining
from qsapviz.experiments.sweeps import Sweep, sweep_experiment
from qsapviz.experiments.tables import paper_tables
from qsapviz.experiments.trials import measure
from qsapviz.model import InputError
from qsapviz.model.generators import generate

GIVEN = replace(generate("balanced", 6, 12, 3), name='=SUM(é),\n"x"')
SWEEP = Sweep(GIVEN, "ratio", (0.1, 1, 3), with_map=False)
EXPERIMENT = sweep_experiment(SWEEP)


@pytest.fixture(scope="module")
def results():
    return [measure(trial, GIVEN) for trial in EXPERIMENT.trials]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.csv"


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_csv_has_a_row_for_each_instance_and_method_and_no_formula(results):
    text = to_csv(EXPERIMENT, reversed(results))
    rows = rows_of(text)
    assert [(float(row["x"]), row["method"], float(row["value"])) for row in rows] == [
        (result.trial.x, key, value) for result in results for key, value in result.values.items()
    ]
    assert {row["source"] for row in rows} == {'\'=SUM(é),\\n"x"'}
    assert text.count("\n") == len(rows) + 1


def test_table_rows_carry_the_printed_figure():
    experiment = paper_tables([3, 7], instances=1)
    rows = rows_of(to_csv(experiment, map(measure, experiment.trials[:10:9])))
    assert [row["printed"] for row in rows[:5]] == ["216.3", "310.6", "809.4", "852.9", "848.3"]
    assert {row["method"]: row["printed"] for row in rows[5:] if row["printed"]} == {"red_p": "45.9"}


def test_a_file_cut_anywhere_resumes_to_the_same_file(results, path):
    whole = to_csv(EXPERIMENT, results).encode()
    ends = [len(to_csv(EXPERIMENT, results[:k]).encode()) for k in (1, 2, 3)]
    inside_a_letter = whole.rindex("é".encode()) + 1
    for cut in (*range(0, len(whole), 97), *ends, *(end - 1 for end in ends), inside_a_letter):
        path.write_bytes(whole[:cut])
        record = ResultsFile(path, EXPERIMENT)
        kept = sum(end <= cut for end in ends)
        assert remaining(EXPERIMENT, record.results) == list(EXPERIMENT.trials[kept:])
        for result in results[kept:]:
            record.add(result)
        assert path.read_bytes() == whole
    assert list(path.parent.iterdir()) == [path]


def test_a_file_saved_on_windows_resumes(results, path):
    path.write_bytes(to_csv(EXPERIMENT, results).replace("\n", "\r\n").encode("utf-8-sig"))
    assert [result.values for result in ResultsFile(path, EXPERIMENT).results] == [r.values for r in results]


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 1},
        {"ld": True},
        {"values": (0.1, 1, 3, 5)},
        {"same_processor": 1},
        {"source": replace(GIVEN, constant=1)},
    ],
)
def test_a_file_made_with_other_settings_is_refused_and_left_alone(results, path, change):
    content = to_csv(EXPERIMENT, results).encode()[:-9]
    path.write_bytes(content)
    with pytest.raises(InputError, match="made with other settings"):
        ResultsFile(path, sweep_experiment(replace(SWEEP, **change)))
    assert path.read_bytes() == content


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"my notes", "not a file of experiment results"),
        (b"\xff\xfe\x00", "not a file of experiment results"),
        (f"{HEADER}a,b\n".encode(), "line 2"),
    ],
)
def test_another_file_is_refused_and_left_alone(path, content, message):
    path.write_bytes(content)
    with pytest.raises(InputError, match=message):
        ResultsFile(path, EXPERIMENT)
    assert path.read_bytes() == content


def test_a_path_that_cannot_be_written_is_refused_before_the_run(tmp_path):
    for path, message in (
        (tmp_path, "not an ordinary file"),
        (tmp_path / "no" / "a.csv", "cannot be written"),
    ):
        with pytest.raises(InputError, match=message):
            ResultsFile(path, EXPERIMENT)
