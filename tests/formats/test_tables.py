"""Tables as people have them, the rules that guess at them, and the roles that put a guess right."""

import csv
import random
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from qsapviz.formats import ReadOptions, Source, preview, write_csv, write_distance_csv, write_execution_csv
from qsapviz.formats.tables.roles import COLUMN_ROLES, LAYOUTS, ROW_ROLES, TableReading, parse_roles
from qsapviz.model import Arc, InputError, Instance
from qsapviz.views.cells import cells_of, corrected
from tests.formats.helpers import flows, question, read, refusal, said, source
from tests.formats.test_kinds import SAME_AS_NAMED

HERE = Path(__file__).parent
with (HERE / "tables" / "expected.tsv").open() as stream:
    EXPECTED = {row["file"]: row for row in csv.DictReader(stream, delimiter="\t")}
GRAPH = (HERE / "tables" / "graph.csv").read_text()
ARCS = [("a", "b", 5), ("a", "c", 4), ("b", "c", 3), ("c", "d", 2)]
EDGES = pd.DataFrame(ARCS, columns=["src", "dst", "bytes"])
COSTS = [[1, 2.5], [3, 8], [5, 6], [9, 7]]


def totals(reading):
    instance = reading.instance
    return {
        "graph": sum(arc.flow for arc in instance.arcs),
        "processors": instance.distance.sum(),
        "execution": instance.execution.sum(),
    }


@pytest.mark.parametrize("name", EXPECTED)
def test_the_example_tables(name):
    row, file = EXPECTED[name], Source.from_path(HERE / "tables" / name)
    role = row["role"]
    options = {"processors": f"line:{row['processors']}"} if role == "execution" else {}
    if row["outcome"] == "ask":
        assert question(GRAPH, **options, **{role: file}).option.startswith(role)
        return
    reading = read(file.data, name) if role == "graph" else read(GRAPH, **options, **{role: file})
    instance = reading.instance
    found = {"processes": instance.n, "arcs": instance.graph.m, "processors": instance.p}
    for key, value in (found | {"total": totals(reading)[role]}).items():
        assert not row[key] or value == float(row[key])


def pivot(**options):
    return EDGES.pivot_table("bytes", "src", "dst", **options)


SAME_ARCS = {
    "pivot": pivot().to_csv(),
    "pivot, printed": pivot(fill_value=0).to_string(),
    "sums": pivot(aggfunc="sum", margins=True).to_csv(),
    "sums in Russian": pivot(aggfunc="sum", margins=True, margins_name="Итого", fill_value=0).to_csv(sep=";"),
    "means": pivot(margins=True, margins_name="Moy.", fill_value=0).round(2).to_csv(),
    "Excel's pivot": "Sum of bytes,Column Labels,,,\nRow Labels,b,c,d,Grand Total\n"
    "a,5,4,,9\nb,,3,,3\nc,,,2,2\nGrand Total,5,7,2,14\n",
    "totals first": "x,Σ,a,b,c,d\nΣ,14,0,5,7,2\na,9,0,5,4,0\nb,3,0,0,3,0\nc,2,0,0,0,2\nd,0,0,0,0,0\n",
    "totals apart": "x,All,d,c,b\na,9,0,4,5\nb,3,0,3,0\nc,2,2,0,0\nAll,14,2,7,5\n",
    "All to All": "from,to,flow\na,b,5\na,c,4\nb,c,3\nc,d,2\nAll,All,14\n",
    "a sum and a mean": "from,to,flow\na,b,5\na,c,4\nb,c,3\nc,d,2\nSuma,,14\nŚrednia,,3.5\n",
    "margins without row labels": "a,b,c,d,Σ\n0,5,4,0,9\n0,0,3,0,3\n0,0,0,2,2\n0,0,0,0,0\n0,5,7,2,14\n",
    "R's NA": ",a,b,c,d\na,NA,5,4,NA\nb,NA,NA,3,NA\nc,NA,NA,NA,2\nd,NA,NA,NA,NA\n",
    "remarks with numbers": "from,to,Bemerkung,n\na,b,3 mal,5\na,c,10 pro Tag,4\nb,c,2 Tests,3\nc,d,1 x,2\n",
    "only a column of sums": ",a,b,c,d,Sum\na,0,5,4,0,9\nb,0,0,3,0,3\nc,0,0,0,2,2\nd,0,0,0,0,0\n",
    "a sum below a list": "from,to,flow\na,b,5\na,c,4\nb,c,3\nc,d,2\nRazem,,14\n",
    "subtotals": "from,to,flow\na,b,5\na,c,4\na Total,,9\nb,c,3\nb Total,,3\nc,d,2\nc Total,,2\nGrand Total,,14\n",
    "across": "from,a,a,b,c\nto,b,c,c,d\nflow,5,4,3,2\n",
    "arrows in cells": "id,edge,bytes\n1,a->b,5\n2,a->c,4\n3,b->c,3\n4,c->d,2\n",
    "joined by a slash": "link,bytes\na/b,5\na/c,4\nb/c,3\nc/d,2\n",
    "R, named": '"","a","b","c","d"\n"1",0,5,4,0\n"2",0,0,3,0\n"3",0,0,0,2\n"4",0,0,0,0\n',
    "colons": "x  a b c d\na: 0 5 4 0\nb: 0 0 3 0\nc: 0 0 0 2\nd: 0 0 0 0\n",
    "ports and a version": "src,dst,dst_port,version,n\na,b,81,2,5\na,c,82,2,4\nb,c,81,3,3\nc,d,90,2,2\n",
    "a log": "t,pid,who,dest,n\n0.1,7,a,b,5\n0.2,7,a,c,4\n0.4,7,b,c,3\n0.5,7,c,d,2\n",
    "mermaid": "graph LR\nsubgraph one [First]\na -->|5| b\nend\nd --> one\na -->|4| c\nb -->|3| c -->|2| d\n",
}


@pytest.mark.parametrize("name", SAME_ARCS)
def test_more_tables_of_those_kinds(name):
    reading = read(SAME_ARCS[name], "file.txt")
    assert (sorted(flows(reading)), reading.instance.n) == (ARCS, 4)


@pytest.mark.parametrize(
    "text",
    [
        "job,cpu,gpu,Ø\na,1,2.5,1.75\nb,3,8,5.5\nc,5,6,5.5\nd,9,7,8\nØ,4.5,5.88,5.19\n",
        "job,cpu,gpu\na,1,2.5\nb,3,8\nc,5,6\nd,9,7\n合計,18,23.5\nmin,1,2.5\nmax,9,8\n",
        ",name,cpu,gpu\n0,a,1,2.5\n1,b,3,8\n2,c,5,6\n3,d,9,7\n",
        "job,Lfd,cpu,gpu\na,1,1,2.5\nb,2,3,8\nc,3,5,6\nd,4,9,7\n",
        "cpu,gpu,job_id,job\n1,2.5,17,a\n3,8,4,b\n5,6,9,c\n9,7,30,d\n",
        "Costs in ms\nunit,a,b,c,d,Total\ncpu,1,3,5,9,18\ngpu,2.5,8,6,7,23.5\n",
        "Nr,Rechner,Aufgabe,Dauer\n"
        + "".join(f"{k},{'cg'[k % 2]}pu,{'abcd'[k // 2]},{x}\n" for k, x in enumerate(np.ravel(COSTS))),
    ],
)
def test_more_tables_of_costs(text):
    instance = read(GRAPH, processors="line:2", execution=source(text)).instance
    assert (instance.processes, instance.processors, instance.execution.tolist()) == (
        tuple("abcd"),
        ("cpu", "gpu"),
        COSTS,
    )


def test_a_process_or_a_processor_that_happens_to_add_up_stays():
    costs = source("job,x,y,z\na,1,2,3\nb,2,5,7\nc,3,1,4\nd,6,8,14\n")
    assert read(GRAPH, processors="line:3", execution=costs).instance.execution.sum() == 56
    assert read(",a,b,sum\na,0,1,2\nb,0,0,4\nsum,3,0,0\n").instance.processes == ("a", "b", "sum")
    assert read(",a,b,c\na,1,1,1\nb,1,1,1\nc,1,1,1\n").instance.n == 3


def test_a_margin_that_does_not_add_up_gets_a_warning():
    assert "'All' does not add up" in read(",a,b,All\na,0,5,9\nb,3,0,3\nAll,3,5,12\n").warnings[0]


def test_a_trace_whose_rows_start_with_words():
    assert flows(read("op,rank,dest,tag,size\nsend,0,1,7,10\nput,1,2,7,20\n")) == [
        ("0", "1", 10),
        ("1", "2", 20),
    ]


def test_numactl_with_all_that_it_prints():
    text = (
        "available: 2 nodes (0-1)\nnode 0 cpus: 0 1 2 3\nnode 0 size: 31000 MB\nnode 0 free: 900 MB\n"
        "node 1 cpus: 4 5 6 7\n"
        "node 1 size: 32000 MB\nnode 1 free: 70 MB\n"
        "node distances:\nnode   0   1 \n  0:  10  21 \n  1:  21  10 \n"
    )
    assert read(GRAPH, processors=source(text, "numa.txt")).instance.distance.tolist() == [[10, 21], [21, 10]]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,link\np,q,100 MB/s\nq,r,25 MB/s\n",
        "from,to,link (GB/s)\np,q,100\nq,r,25\n",
        "graph { p -- q [speed=100]; q -- r [speed=25] }",
        "Bandwidth between sockets\n,p,q,r\np,0,100,0\nq,100,0,25\nr,0,25,0\n",
    ],
)
def test_speeds_are_asked_about_and_inverted(text):
    options = {"processors": source(text, "links.txt"), "same_processor_distance": 0}
    assert question(GRAPH, **options).option == "processors_values"
    assert read(GRAPH, processors_values="relative", **options).instance.distance[0].tolist() == [0, 1, 5]
    assert read(GRAPH, processors_values="inverse", **options).instance.distance[0].tolist() == [
        0,
        0.01,
        0.05,
    ]


def test_each_answer_about_two_costs_gives_what_it_says():
    options = {
        "processors": "line:2",
        "execution": Source.from_path(HERE / "tables" / "two-cost-columns.csv"),
    }
    answers = question(GRAPH, **options).choices
    found = {
        meaning: read(GRAPH, execution_roles=x, **options).instance.execution[0, 0]
        for x, meaning in answers.items()
    }
    assert found == {"'setup_time'": 1, "'run_time'": 10, "their sum": 11}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,port\na,b,81\n", [("a", "b", 81)]),
        ("from,to,latency\na,b,7\n", [("a", "b", 1)]),
        ("from,to,sent now,lost\na,b,7,2\n", [("a", "b", 2)]),
        ("x,y\nab,c\nc,d\nd,ab\nab,d\n", [("ab", "c", 1), ("c", "d", 1), ("d", "ab", 1), ("ab", "d", 1)]),
        ("a,b,c\nb,d,e\n", [("a", "b", 1), ("a", "c", 1), ("b", "d", 1), ("b", "e", 1)]),
        ("x,p,q,r\na,1,0,2\nb,0,3,0\n", [("a", "p", 1), ("a", "r", 2), ("b", "q", 3)]),
        ("from,to,flow\na,b,5\n,c,4\n", [("a", "b", 5), ("a", "c", 4)]),
    ],
)
def test_advice_leads_to_the_reading_that_it_speaks_of(text, expected):
    try:
        message = " ".join(read(text).warnings)
    except InputError as error:
        message = str(error)
    flag, value = shlex.split(re.search(r"(?:use|with) (--\S+ (?:'[^']*'|[\w=]+))", message)[1])
    assert flows(read(text, **{flag[2:]: value})) == expected


@pytest.mark.parametrize(
    ("text", "roles", "expected"),
    [
        (
            "q,r,s,t\nb,7,a,5\njunk,,x,\nc,7,b,3\n",
            "1=heading,C=source,A=target,D=flow,3=out",
            [("a", "b", 5), ("b", "c", 3)],
        ),
        ("a,b\nb,c\n5,3\n", "transposed", [("a", "b", 5), ("b", "c", 3)]),
        (",a,b\na,0,5\nb,3,0\n", "matrix, transposed", [("a", "b", 3), ("b", "a", 5)]),
        ("9,0,5,a\n9,3,0,b\n", "A=out,D=label", [("a", "b", 5), ("b", "a", 3)]),
        ("0,5\n3,0\nx,y\n", "matrix,3=heading", [("x", "y", 5), ("y", "x", 3)]),
        ("a:b,5\n", "A=ends", [("a", "b", 5)]),
        ("job,wait for\na,\nb,a\nc,a b\n", "B=sources", [("a", "b", 1), ("a", "c", 1), ("b", "c", 1)]),
        ("from,to,flow\na,b,5\n#x,b,2\n", "3=data", [("a", "b", 5), ("#x", "b", 2)]),
        (",a,b,All\na,0,5,5\nb,3,0,3\nAll,3,5,8\n", "4=data,D=flow", None),
    ],
)
def test_roles_put_a_reading_right(text, roles, expected):
    reading = read(text, roles=roles)
    assert flows(reading) == expected if expected else reading.instance.n == 3
    assert parse_roles(str(parse_roles(roles))) == parse_roles(roles)


@pytest.mark.parametrize(
    ("roles", "message"),
    [
        ("A=sauce", "'a=sauce' gives no role"),
        ("9=out", "no row 9"),
        ("F=out", "no column F"),
        ("A=source,C=source", "Only one column"),
    ],
)
def test_bad_roles(roles, message):
    assert message in refusal(GRAPH, roles=roles)


@pytest.mark.parametrize("role", ["graph", "processors", "execution", "loads"])
def test_any_clicks_give_a_reading_or_a_plain_refusal_and_every_cell_has_a_role(role):
    rng, option = random.Random(role), "roles" if role == "graph" else f"{role}_roles"
    texts = [*SAME_ARCS.values(), *SAME_AS_NAMED.values(), "a,1\nb,2\nc,3\nd,4\n", "0\n1 0\n2 1 0\n"]
    for text in texts:
        file, roles = source(text, "file.txt"), TableReading()
        for _ in range(6):
            options = {option: str(roles) or None} | ({} if role == "graph" else {role: file})
            result = preview(file if role == "graph" else source(GRAPH), ReadOptions(**options))
            assert "cannot be read (" not in str(result.outcome), (text, str(roles))
            if role not in result.tables:
                break
            table, reading = result.tables[role]
            if not isinstance(result.outcome, InputError):
                data = [row for row in table.rows if reading.rows.get(row.line, "data") == "data"]
                unplaced = {
                    x for row in data for k, x in enumerate(row.cells) if x and k not in reading.columns
                }
                assert not unplaced or "Text to the right" in said(result.outcome), (text, str(roles))
            cells = cells_of(table, reading)
            kind = rng.choice(["row", "column", "column", "layout", "transpose"])
            lines, choices = cells.get(f"{kind}s", [{}]), cells.get(f"{kind}Roles", cells["layouts"])
            click = {"kind": kind, "at": rng.choice(lines).get("at"), "role": rng.choice(choices)["role"]}
            roles = corrected(roles, cells, role, click)
            assert set(roles.rows.values()) <= set(ROW_ROLES) and set(roles.columns.values()) <= set(
                COLUMN_ROLES
            )
            assert roles.layout in ("", *LAYOUTS)


@pytest.mark.parametrize("seed", range(3))
def test_our_three_files_keep_names_that_look_like_numbers(seed):
    rng = random.Random(seed)
    odd = [
        "1.0",
        "01",
        "1",
        "2.0",
        "002",
        "0",
        "1e3",
        "1,0",
        "3.00",
        "1.000000e+00",
        "2:",
        "'q'",
        "Total",
        "All",
        "[1,]",
        "-1",
    ]
    for _ in range(40):
        pool = rng.choice([odd, ["1.0", "2.0", "3.00", "0.0"], ["01", "02", "03", "00"]])
        processes, processors = (tuple(rng.sample(pool, rng.randint(2, 4))) for _ in range(2))
        n, p = len(processes), len(processors)
        costs, distance = (np.array([rng.sample(range(1, 99), p) for _ in range(k)], float) for k in (n, p))
        saved = Instance(
            processes, processors, costs, tuple(Arc(i, i + 1, 7.0 + i) for i in range(n - 1)), distance
        )
        parts = {
            "processors": source(write_distance_csv(saved)),
            "execution": source(write_execution_csv(saved)),
        }
        back = read(write_csv(saved), **parts).instance
        assert back.processors == processors and back.distance.tolist() == distance.tolist()
        assert dict(zip(back.processes, back.execution.tolist(), strict=True)) == dict(
            zip(processes, costs.tolist(), strict=True)
        )


@pytest.mark.parametrize("locale", ["en", "de"])
@pytest.mark.parametrize("ending", ["xlsx", "ods", "csv"])
def test_what_libreoffice_saved(locale, ending):
    """Each has a merged title, merged sources, formulas or errors; the German CSV files are in cp1252."""
    file = {
        x: Source.from_path(HERE / "libreoffice" / f"{x}-{locale}.{ending}")
        for x in ("flows", "matrix", "costs", "error")
    }
    arcs = [("Größe", "b", 1250.5), ("Größe", "c", 4), ("b", "c", 0.25), ("c", "d", 2000)]
    roles = None
    if ending == "csv":
        (roles,) = question(file["flows"].data).choices
    assert flows(read(file["flows"].data, roles=roles)) == flows(read(file["matrix"].data)) == arcs
    instance = read(file["matrix"].data, processors="line:2", execution=file["costs"]).instance
    assert instance.execution.tolist() == [[1200.5, 2], [3, 4.25], [5, 6], [7, 1000]]
    assert "3, 'flow': '#DIV/0!' is a spreadsheet's error" in refusal(file["error"].data)
