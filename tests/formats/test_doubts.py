"""Small tables among other text, with units and totals, and those that could mean two things."""

import math

import pytest

from qsapviz.formats import Ambiguous, ReadOptions, preview
from qsapviz.model import InputError
from tests.formats import helpers
from tests.formats.generated import generated
from tests.formats.helpers import flows, question, read, refusal, said
from tests.formats.recorded import reading_of

GRAPH = "a,b,1\nb,c,1\n"
NAMED = [("a", "b", 5), ("b", "c", 3), ("c", "a", 2)]
NUMBERED = [("0", "1", 5), ("1", "2", 3), ("2", "0", 2), ("0", "3", 9)]


def lines(text):
    return text.replace(" / ", "\n") + "\n"


def source(text):
    return helpers.source(lines(text), "table.txt")


@pytest.mark.parametrize(
    "text",
    [
        "from,to,flow / a,b,5 / b,c,3 / c,a,2 / Total,-,10",
        "flow,to,from / 5,b,a / 3,c,b / 2,a,c / 10,-,Total",
        "a b 5 / b c 3 / c a 2 / Razem – 10",
        "from,to,flow / a,b,5 / b,c,3 / c,a,2 / -,Total,10",
        "from,to,flow / a,b,5 / b,c,3 / c,a,2 / Total,all links,10",
        "from,to,flow / a,b,5 / b,c,3 / Subtotal,-,8 / c,a,2 / Total,-,10",
        "Jan 1 - Jan 7,a,b,5 / Jan 8 - Jan 14,b,c,3 / Jan 8 - Jan 14,c,a,2",
        "send(),a,b,5 / put(),b,c,3 / send(),c,a,2",
        "period,x,a,b,c / Jan - Feb,a,0,5,0 / Feb - Mar,b,0,0,3 / Jan - Feb,c,2,0,0",
        "profiler 2.1, built today / reading, please wait / from to bytes / a b 5 / b c 3 / c a 2 / Done in 3 s.",
        "profiler 2.1 / from,to,bytes / a,b,5 / b,c,3 / c,a,2 / Finished in 3 s / 3 edges written / Exit code: 0",
        "2026-01-05 10:00:01 INFO started / a,b,5 / b,c,3 / c,a,2 / 2026-01-05 10:00:02 INFO done",
        "   src dst  n / 0  a  b  5 / 1  b  c  3 / 2  c  a  2 /  / [3 rows x 3 columns]",
        "10:00:01 INFO a b 5 / 10:00:02 INFO b c 3 / 10:00:02 INFO c a 2",
        "".join(f"Reading part {k} of the trace... / " for k in range(40)) + "a b 5 / b c 3 / c a 2",
    ],
)
def test_only_the_arcs_are_read(text):
    reading = read(lines(text), "out.txt")
    assert flows(reading) == NAMED and reading.left_out


@pytest.mark.parametrize(
    "text",
    [
        "Jan-Mar,0,1,5 / Apr-Jun,1,2,3 / Jan-Mar,2,0,2 / Apr-Jun,0,3,9",
        "function,rank,peer,bytes / MPI_Send,0,1,5 / MPI_Isend,1,2,3 / MPI_Send,2,0,2 / MPI_Put,0,3,9",
        "=== run 1 === / 0 1 5 / 1 2 3 / 2 0 2 / 0 3 9 / ========== / Total bytes sent: 19 / real 0m1.2s",
    ],
)
def test_only_the_numbered_arcs_are_read(text):
    assert flows(read(lines(text), "out.txt")) == NUMBERED


@pytest.mark.parametrize(
    "text",
    [
        "node distances: / node 0 1 / 0: 10 21 / 1: 21 10 / done in 3 ms",
        "Relative latency matrix between 2 NUMANodes (depth -3): /   index 0 1 /   0 10 21 /   1 21 10 / Exit status 0",
        "Device: 0, V100, bus 1a / Device: 1, V100, bus 1b / Latency (us) /  GPU 0 1 /  0 10 21 /  1 21 10 / NOTE: a b",
    ],
)
def test_distances_among_a_tools_output(text):
    assert read(GRAPH, processors=source(text)).instance.distance.tolist() == [[10, 21], [21, 10]]


@pytest.mark.parametrize("last", ["x,y,oops", "x,y", "[c,a,two"])
def test_a_slip_in_the_last_row_is_no_remark(last):
    assert "Line 5" in refusal(lines(f"from,to,flow / a,b,5 / b,c,3 / c,a,2 / {last}"))


@pytest.mark.parametrize(
    "text",
    [
        "2026-01-05 10:00:01 INFO started / 2026-01-05 10:00:02 INFO listening / 2026-01-05 10:00:05 WARN slow",
        "2026-01-05 10:00:01 INFO started",
        "2026-01-05T10:00:01Z,INFO,started / 2026-01-05T10:00:02Z,ERROR,failed",
        "Jan 5 10:00:01 host started / Jan 5 10:00:02 host stopped",
        "[10:00:01] [info] threads 5 / [10:00:02] [warn] retries 7",
        "INFO started / WARN slow / INFO stopped",
    ],
)
def test_a_log_is_no_graph(text):
    assert "seems to be a log" in refusal(lines(text), "out.txt")


@pytest.mark.parametrize(
    "text",
    [
        "func,task,P0,P1 / f,2,5,6 / g,0,1,2 / h,1,3,4",
        "cpu,gpu,task / 5,6,2 / 1,2,0 / 3,4,1",
        "function,cpu,gpu / main,1,2 / f,3,4 / g,5,6",
        "bench 1.0 / task cpu gpu / 0 1 2 / 1 3 4 / 2 5 6 / Finished in 3 s",
        "task,cpu,gpu / 0,1 ms,2 ms / 1,3 ms,4 ms / 2,5 ms,6 ms",
    ],
)
def test_execution_costs(text):
    instance = read("0,1,1\n1,2,1\n", processors="line:2", execution=source(text)).instance
    assert instance.execution.tolist() == [[1, 2], [3, 4], [5, 6]]


def test_an_unused_column_of_costs_has_no_role():
    costs = source("task,P0,size,P1 / a,1,7,2 / b,3,8,4 / c,5,1,6")
    result = preview(source("a,b,1 / b,c,1"), ReadOptions("line:2", costs))
    assert result.tables["execution"][1].columns == {0: "label", 1: "value", 2: "out", 3: "value"}
    assert "'size'" in result.outcome.left_out[0]
    plan = source("task,duration,predecessors / a,4, / b,2,a / c,3,b")
    assert preview(plan, ReadOptions("line:2", costs)).tables["graph"][1].columns[1] == "out"


@pytest.mark.parametrize(
    "text",
    ["a,6 MB / b,3MB / c,0", "6 MB / 3 MB / 0 MB", "a 6 MB / b 3 MB / c 0 MB", "t,m (MB) / a,6 / b,3 / c,0"],
)
def test_loads_and_capacities_share_a_unit(text):
    options = {"processors": "line:2", "loads": source(text)}
    instance = read(GRAPH, capacity=source("P0,unlimited / P1,8 MB"), **options).instance
    assert (instance.loads.tolist(), instance.capacities.tolist()) == ([6, 3, 0], [math.inf, 8])
    assert read(GRAPH, capacity="8 MB", **options).instance.capacities.tolist() == [8, 8]
    assert "in 'MB' and the capacities in 'GB'" in refusal(GRAPH, capacity="1 GB", **options)


@pytest.mark.parametrize("text", ["a,6 MB / b,3 MB / c,1 GB", "a 6 MB / b 3 MB / c 1 GB"])
def test_loads_in_two_units_are_refused(text):
    assert "in one unit" in refusal(GRAPH, loads=source(text))


@pytest.mark.parametrize("first", ["P0,", "core,capacity / P0,"])
def test_a_blank_first_capacity_is_a_missing_number(first):
    capacity = source(f"{first} / P1,4 / P2,3")
    assert "column 2: the number is missing" in refusal(GRAPH, processors="line:3", capacity=capacity)


@pytest.mark.parametrize(
    ("text", "diagonal"),
    [
        (",p,q,r / p,100,20,0 / q,20,100,10 / r,0,10,100", [1, 1, 1]),
        (",p,q,r / p,100,20,0 / q,20,50,10 / r,0,10,0", [1, 2, 15]),
        ("from,to,bw / p,p,100 / q,q,50 / r,r,25 / p,q,20 / q,r,10 / p,r,0", [1, 2, 4]),
    ],
)
def test_speeds_keep_their_diagonal_beside_a_missing_link(text, diagonal):
    distance = read(GRAPH, processors=source(text), processors_values="relative").instance.distance
    assert (distance.diagonal().tolist(), distance[0, 2]) == (diagonal, 15)


def test_scotchs_weights_point_to_capacities():
    assert "give capacities" in said(read(GRAPH, processors=helpers.source("cmpltw 2 5 7", "p.tgt")))


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("18,1,2 / 41,1,3 / 25,2,1 / 4,2,3", "from_column"),
        ("1,1,2 / 2,2,3 / 3,2,4 / 4,3,5 / 5,5,6", "from_column"),
        ("0.1,3,7,48 / 0.47,3,12,12 / 0.84,7,12,26 / 1.21,12,3,1", "layout"),
        ("3 7 12 / 0 8 4 / 0 0 0 / 0 0 0", "layout"),
        ("a,c,0 / a,b,1 / b,c,2", "weight"),
        ("0.1 a b / 0.4 a c / 0.8 b c / 1.2 c d", "weight"),
    ],
)
def test_what_could_mean_two_things_is_asked_about(text, option):
    asked = question(lines(text))
    assert asked.option == option
    assert (
        len(
            {str(preview(source(text), ReadOptions(**{option: x})).tables["graph"][1]) for x in asked.choices}
        )
        == 2
    )


def test_a_quotation_mark_may_be_escaped_between_commas():
    assert flows(read('from,to,flow\n"a\\"b",c,3\n')) == [('a"b', "c", 3)]
    assert flows(read('from,to,flow\n"C:\\","D:\\",3\n')) == [("C:\\", "D:\\", 3)]


def as_meant(case, reading):
    if case.role == "mapping":
        return reading.mapping.tolist() == list(case.meant.values())
    if case.role == "graph":
        return sorted(flows(reading)) == case.meant
    instance = reading.instance
    rows = instance.execution if case.role == "execution" else instance.loads[:, None]
    return dict(zip(instance.processes, rows.tolist(), strict=True)) == case.meant


def test_generated_tables_are_seldom_misread_in_silence_and_never_under_a_heading():
    silent = []
    for case in map(generated, range(5000, 5600)):
        try:
            reading = reading_of(case)
        except InputError as error:
            assert error.__cause__ is None or isinstance(error, Ambiguous)
            continue
        if not reading.warnings and not as_meant(case, reading):
            silent.append(case.kind)
    assert len(silent) <= 6 and not [kind for kind in silent if "headed" in kind or "mapping" in kind]
