"""The kinds of file that people bring: each is read right, asked about, or refused for its real cause."""

import csv
from pathlib import Path

import pytest

from qsapviz.formats import Ambiguous, Source, load
from tests.formats.helpers import flows, question, read, refusal, said
from tests.support import brute_force

CASES = Path(__file__).parent / "cases"
with (CASES / "expected.tsv").open() as stream:
    EXPECTED = {row["file"]: row for row in csv.DictReader(stream, delimiter="\t")}
NAMED = [("read", "filter", 5), ("filter", "write", 3), ("read", "write", 2), ("write", "log", 4)]
NUMBERED = [("1", "2", 5), ("2", "3", 3), ("1", "3", 2), ("3", "4", 4)]
FROM_ZERO = [("0", "1", 5), ("0", "2", 2), ("1", "2", 3), ("2", "3", 4)]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_example_files(name):
    source, row = Source.from_path(CASES / name), EXPECTED[name]
    if row["outcome"] == "refuse":
        assert "settings" in refusal(source.data, "file.txt")
        return
    try:
        instance = load(source).instance
    except Ambiguous:
        assert name == "size-line.txt"
        instance = read(source.data, name, header="yes").instance
    assert (instance.n, instance.graph.m) == (int(row["processes"]), int(row["arcs"]))
    if row["flow"]:
        assert sum(arc.flow for arc in instance.arcs) == int(row["flow"])
    else:
        assert brute_force(instance) == 4.5


def each(pattern, edges=NAMED, between="\n"):
    """The pattern for every edge: its ends a and b, its flow w, and its number k."""
    return between.join(pattern.format(a=a, b=b, w=w, k=k) for k, (a, b, w) in enumerate(edges, 1)) + "\n"


def unweighted(edges):
    return [(a, b, 1) for a, b, _ in edges]


ARROWS = [
    *(
        f"{{a}}{arrow}{{b}} {{w}}"
        for arrow in (" - ", " -- ", "--", "->", " --> ", " => ", " → ", " – ", "-")
    ),
    *(
        "{a} -> {b}" + tail
        for tail in (": {w}", " : {w}", " ({w})", " [{w}]", " = {w}", ", {w}", ",{w}", "\t{w}")
    ),
    *(
        "{a} -> {b}" + tail
        for tail in (" {w};", " [weight={w}];", ' [label="{w}"]', " {w} MB", " w={w}", ": {w} MB/s")
    ),
    *(f"{{a}} {arrow} {{b}}" for arrow in ("-{w}->", "--{w}-->", "-({w})->", "-- {w} -->")),
    *(
        "{b} <- {a} {w}",
        "- {a} -> {b}: {w}",
        "{k}. {a} -> {b} ({w})",
        '"{a}" -> "{b}" {w}',
        "{a} - {b} {w} # why",
    ),
    *(
        "({a}, {b}) {w}",
        "({a},{b}): {w}",
        "({a}, {b}) = {w}",
        "{a} {b}: {w}",
        "{a},{b} = {w}",
        "{a}-{b}: {w}",
    ),
]
ROWS = [
    *(
        "{a} {b} {{'weight': {w}}}",
        "{a},{b},{{'weight': {w}, 'colour': 'red'}}",
        '{a}\t{b}\t{{"weight": {w}}}',
    ),
    *(
        "{a} {b} {{'id': 8{k}1, 'on': True, 'weight': np.float64({w}.0), 'at': (1, 2)}}",
        "{a};{b};{{'flow': {w}}}",
    ),
    *(
        "{a} {b} weight={w}",
        "{a},{b},{w} MB",
        "{a} {b} {w} MB",
        "'{a}','{b}',{w}",
        "{a},->,{b},{w}",
        "{a},-,{b},{w}",
    ),
    *(
        "{k},{a},{b},{w}",
        "e{k} {a} {b} {w}",
        "edge {a} {b} {w}",
        "2024-01-0{k},{a},{b},{w}",
        "{a},{w},{b}",
        "{w} {a} {b}",
    ),
    *(
        "{a},{b},2024-01-0{k},{w}",
        "{a} {b} 170000{k}123 {w}",
        "{a} sends {b} {w}",
        "{a},{b},1,{w}",
        "{a} {b} red {w}",
    ),
    *(
        "({a}, {b}, {w})",
        "('{a}', '{b}', {w}),",
        '["{a}", "{b}", {w}]',
        '{{"from": "{a}", "to": "{b}", "bytes": {w}}}',
    ),
]


@pytest.mark.parametrize("pattern", ARROWS + ROWS)
def test_ways_to_write_an_edge(pattern):
    assert flows(read(each(pattern), "file.txt")) == NAMED


@pytest.mark.parametrize(
    "pattern", [*ARROWS[:9], "{a} -> {b}: {w}", "e {a} {b} {w}", "a {a} {b} {w}", "({a}, {b}, {w})"]
)
def test_ways_to_write_an_edge_between_numbers(pattern):
    assert flows(read(each(pattern, NUMBERED), "file.txt")) == NUMBERED


TUPLES = each("('{a}', '{b}', {w})", between=", ")
SAME_AS_NAMED = {
    "assigned": f"# the graph\nedges = [{TUPLES}]",
    "set": "E = {" + each("({a},{b},{w})", between=", ") + "}",
    "nodes and edges": "V = {read, filter, write, log}\nE = {" + TUPLES + "}",
    "bare tuples": TUPLES,
    "call": f"G.add_weighted_edges_from([{TUPLES}])",
    "edge view": "EdgeDataView([" + each("('{a}', '{b}', {{'weight': {w}}})", between=", ") + "])",
    "keyed by pairs": "{" + each("('{a}', '{b}'): {w}", between=", ") + "}",
    "dictionaries": "{'read': {'filter': 5, 'write': 2}, 'filter': {'write': 3}, 'write': {'log': 4}}",
    "lists of pairs": "graph = {'read': [('filter', 5), ('write', 2)], "
    "'filter': [('write', 3)], 'write': [('log', 4)]}",
    "colons, brackets": "read: filter(5), write(2)\nfilter: write(3)\nwrite: log(4)\nlog:\n",
    "colons, pairs": "read: filter 5, write 2\nfilter: write 3\nwrite: log 4\n",
    "colons, tuples": "read: [('filter', 5), ('write', 2)]\nfilter: [('write', 3)]\nwrite: [('log', 4)]\nlog: []\n",
    "colons, equals": "read: filter=5 write=2\nfilter: write=3\nwrite: log=4\n",
    "arrows with a title": "My pipeline\nfrom -> to: flow\n" + each("{a} -> {b}: {w}"),
    "arrows with counts": "4 4\n" + each("{a} - {b} {w}"),
    "id first": "edge_id,a1,a2,n\n" + each("8{k},{a},{b},{w}"),
    "number sign first": "#,who,whom,n\n" + each("{k},{a},{b},{w}"),
    "label first": "name,left,right,n\n" + each("link{k},{a},{b},{w}"),
    "saved twice": ",Unnamed: 0,x,y,n\n" + each("{k},{k},{a},{b},{w}"),
    "numbered columns": "0,1,2\n" + each("{a},{b},{w}"),
    "filtered frame": ",0,1,2\n" + each("{w}{k},{a},{b},{w}"),
    "stacked": ",,0\n" + each("{a},{b},{w}"),
    "unnamed values": "source,target,0\n" + each("{a},{b},{w}"),
    "printed frame": "   source target weight\n" + each("{k} {a} {b} {w}"),
    "printed frame, numbered": "   0 1 2\n" + each("{k} {a} {b} {w}"),
    "R": '"from" "to" "n"\n' + each('"{k}" "{a}" "{b}" {w}'),
    "passed over": "from,to,SUID,seen,day,lineWidth,n\n" + each("{a},{b},90{k},1,2024010{k},2,{w}"),
    "data is a date": "from,to,data,n\n" + each("{a},{b},0{k}/01/2024,{w}"),
    "counts": "4\n4\n" + each("{a} {b} {w}"),
    "nodes first": "read\nfilter\nwrite\nlog\n" + each("{a} {b} {w}"),
    "sections": "[nodes]\nread\nfilter\nwrite\nlog\n[edges]\n" + each("{a} {b} {w}"),
    "worded counts": "4 nodes and 4 edges\n" + each("{a} {b} {w}"),
    "arrows on one line": each("{a} -> {b} {w}", between="; "),
    "END": each("{a} {b} {w}") + "END\n",
    "closing -1": each("{a} {b} {w}") + "-1 -1 -1\n",
    "task and predecessor": "task,predecessor,data\n" + each("{b},{a},{w}"),
    "mermaid": "%% x\nflowchart TD;\nA[read] -- 5 --> B(filter) -->|3| C{{write}}; A -.->|2| C\n"
    'subgraph out\nC ==>|"4"| D(["log"]):::big\nend\nA ~~~ D\nstyle A fill:#f9f\n',
    "labels with captions": "digraph {" + each('{a} -> {b} [label="w = {w}", penwidth=2]') + "}",
}


@pytest.mark.parametrize("name", SAME_AS_NAMED)
def test_whole_files(name):
    reading = read(SAME_AS_NAMED[name], "file.txt")
    assert (sorted(flows(reading)), reading.instance.n) == (sorted(NAMED), 4)


@pytest.mark.parametrize(
    "text",
    [
        "read filter write\nfilter write\nwrite log\nlog\n",
        "read,filter,write\nfilter,write\nwrite,log\nlog\n",
        "read: filter write\nfilter: write\nwrite: log\n",
        "read : filter, write\nfilter : write\nwrite : log\nlog : -\n",
        "read: [filter, write]\nfilter: [write]\nwrite: [log]\nlog: []\n",
        "read -> filter, write\nfilter -> write\nwrite -> log\n",
        "read -> filter write\nfilter -> write\nwrite -> log\nlog ->\n",
        "read -> filter -> write -> log\nread -> write\n",
        '{"read": ["filter", "write"], "filter": ["write"], "write": ["log"], "log": []}',
        "defaultdict(<class 'list'>, {'read': ['filter', 'write'], 'filter': ['write'], 'write': ['log']})",
        "graph LR\nread --> filter & write\nfilter --- write --> log\n",
        "Task;Depends on\nread;-\nfilter;read\nwrite;read, filter\nlog;write\n",
        "task,predecessors\nread,\nfilter,read\nwrite,read,filter\nlog,write\n",
        'Plan\npredecessors,days,task\n,,read\nread,2,filter\n"read,filter",6,write\nwrite,1,log\n',
        "node,successors\nread,filter write\nfilter,write\nwrite,log\nlog,\n",
        'ID,Name,Predecessors\n1,read,\n2,filter,1\n3,write,"1,2FS+3 days"\n4,log,3\n',
        each("{a}\tpp\t{b}"),
        each("{a} {b} {{}}"),
        each("{a} {b} 170000{k}123"),
        "from,to,rec\n" + each("{a},{b},81{k}"),
        "from,to,done\nread,filter,1\nfilter,write,0\nread,write,0\nwrite,log,1\n",
        "digraph {" + each("{a} -> {b} [len={w}, id={k}, arrowsize=2]") + "}",
    ],
)
def test_files_without_flows(text):
    reading = read(text, "file.txt")
    assert (sorted(flows(reading)), reading.instance.n) == (sorted(unweighted(NAMED)), 4)


@pytest.mark.parametrize(
    "text",
    [
        "array([[0., 5., 2., 0.],\n [0., 0., 3., 0.],\n [0., 0., 0., 4.],\n [0., 0., 0., 0.]], dtype=float32)",
        "[[0. 5. 2.\n  0.]\n [0. 0. 3. 0.]\n [0. 0. 0. 4.]\n [0. 0. 0. 0.]]",
        "A = [0 5 2 0; 0 0 3 0; 0 0 0 4; 0 0 0 0];",
        "A = [0 5 2 0\n0 0 3 0\n0 0 0 4\n0 0 0 0]",
        "int f[4][4] = {{0, 5, 2, 0}, {0, 0, 3, 0}, {0, 0, 0, 4}, {0, 0, 0, 0}};",
        "[0, 5, 2, 0]\n[0, 0, 3, 0]\n[0, 0, 0, 4]\n[0, 0, 0, 0]\n",
        "[[null, 5, 2, null], [0, 0, 3, 0], [0, 0, 0, 4], [0, 0, 0, 0]]",
        "4\n0 5 2 0\n0 0 3 0\n0 0 0 4\n0 0 0 0\n-1\n",
        "0 5 2 0\n0 3 0\n0 4\n0\n",
        "4\n0 5 2 0\n0 3 0\n0 4\n0\n",
        "4\n5 2 0\n3 0\n4\n",
        "0,5,2,0\n,0,3,0\n,,0,4\n,,,0\n",
        "inf 5 2 inf\ninf inf 3 inf\ninf inf inf 4\ninf inf inf inf\n",
        "0 5 2 ∞\n∞ 0 3 ∞\n∞ ∞ 0 4\n∞ ∞ ∞ 0\n",
        "nan 5 2 nan\nnan nan 3 nan\nnan nan nan 4\nnan nan nan nan\n",
        "- 5 2 -\n- - 3 -\n- - - 4\n- - - -\n",
        "   0  1  2  3\n0  0  5  2  0\n1  0  0  3  0\n2  0  0  0  4\n3  0  0  0  0\n",
        "0: 1 5, 2 2\n1: 2 3, 3 0\n2: 3 4, 0 0\n",
        ",0,1,2\n0,0,1,5\n1,0,2,2\n2,1,2,3\n3,2,3,4\n",
        "id,u1,u2,w\n" + each("{k},{a},{b},{w}", FROM_ZERO),
        "4 4\n" + each("{a} {b} {w}", FROM_ZERO) + "-1\n",
    ],
)
def test_matrices_and_numbered_nodes(text):
    reading = read(text, "file.txt")
    assert (flows(reading), reading.instance.n) == (FROM_ZERO, 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Task 1 -> Task 2\nTask 2 -> Task 3\n", [("Task 1", "Task 2", 1), ("Task 2", "Task 3", 1)]),
        ("Task 1 - Task 2 7\nTask 2 - out 8\n", [("Task 1", "Task 2", 7), ("Task 2", "out", 8)]),
        ("a <-> b 2\n", [("a", "b", 2), ("b", "a", 2)]),
        ("pre-scan - post-scan -2\n", [("pre-scan", "post-scan", -2)]),
        (
            "Paris - Nord,Lyon,5\nLyon - Est,Nice,6\n",
            [("Paris - Nord", "Lyon", 5), ("Lyon - Est", "Nice", 6)],
        ),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", [("(0, 0)", "(0, 1)", 1), ("(0, 1)", "(1, 1)", 1)]),
        ("(0, 0),(0, 1),5\n", [("(0, 0)", "(0, 1)", 5)]),
        ("[a] [b] 5\n[b] [c] 6\n", [("[a]", "[b]", 5), ("[b]", "[c]", 6)]),
        ("from,to\n-,=\n=,e:\n", [("-", "=", 1), ("=", "e:", 1)]),
        ("left,right\nt1,t2\nt2,t3\n", [("t1", "t2", 1), ("t2", "t3", 1)]),
        ("hub a 5\nhub b 6\n", [("hub", "a", 5), ("hub", "b", 6)]),
        ("c d 5\np c 6\n", [("c", "d", 5), ("p", "c", 6)]),
        ("1.1 1.2\n1.2 2.1\n2.1 1.1\n", [("1.1", "1.2", 1), ("1.2", "2.1", 1), ("2.1", "1.1", 1)]),
        (
            "a,b,1\nb,c,2\nc,d,3\nd,e,4\ne,f,5\n",
            [(a, b, k) for k, (a, b) in enumerate(zip("abcde", "bcdef", strict=True), 1)],
        ),
        ("a:443,b:443,5\nb:443,a:81,6\n", [("a:443", "b:443", 5), ("b:443", "a:81", 6)]),
        ("std::map,std::pair,5\n", [("std::map", "std::pair", 5)]),
        (",a,b\na,False,True\nb,False,False\n", [("a", "b", 1)]),
        ("a b c\n0 5 2\n0 3\n0\n", [("a", "b", 5), ("a", "c", 2), ("b", "c", 3)]),
        ("{0: {1}, 1: set()}", [("0", "1", 1)]),
        ("graph TD\nA[f (x)] --> B\n", [("f (x)", "B", 1)]),
        ("a 0 5 2\nb 0 3\nc 0\n", [("a", "b", 5), ("a", "c", 2), ("b", "c", 3)]),
        ("0 1 2 3\n1 2 3\n2 3\n3\n", [(a, b, 1) for a in "0123" for b in "0123" if a < b]),
        (each("{a} {b} {w}", NUMBERED) + "0 0 0\n", NUMBERED),
    ],
)
def test_what_resembles_another_kind_keeps_its_meaning(text, expected):
    assert flows(read(text, "file.txt")) == expected


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        ("4 4 4\n" + each("{a} {b} {w}", NUMBERED), "header", "yes", NUMBERED),
        ("4 4 1\n" + each("{a} {b} {w}", NUMBERED), "header", "yes", NUMBERED),
        ("0,1,2\n" + each("{a},{b},{w}", NUMBERED), "header", "yes", NUMBERED),
        (each("x{k} {a} {b} {w}", NUMBERED), "from_column", "2", NUMBERED),
        (each("{k} {a} {b} {w}", [*NUMBERED, ("4", "1", 9)]), "layout", "edges", None),
        (each("{k},{a},{b},{w}", NUMBERED), "layout", "edges", None),
        ("5 2 0\n3 0\n4\n", "layout", "triangle", FROM_ZERO),
        ("0 5 2 -1\n-1 0 3 -1\n-1 -1 0 4\n-1 -1 -1 0\n", "no_arc", "-1", FROM_ZERO),
        ("0 5 2 999\n999 0 3 999\n999 999 0 4\n999 999 999 0\n", "no_arc", "999", FROM_ZERO),
        ("0 1 2\n1 2\n2 3\n", "layout", "adjacency", unweighted(FROM_ZERO)),
        (
            "0 -> 1 -> 2\n1 -> 2\n2 -> 0\n",
            "layout",
            "adjacency",
            [(a, b, 1) for a, b in ("01", "02", "12", "20")],
        ),
    ],
)
def test_two_readings_are_asked_about(text, option, answer, expected):
    assert question(text, "file.txt").option == option
    if expected:
        assert flows(read(text, "file.txt", **{option: answer})) == expected
    else:
        assert question(text, "file.txt", **{option: answer}).option == "from_column"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CC=gcc\nOPT=2\n", "settings"),
        ("[build]\njobs = 4\nname = x\n", "settings"),
        ("name: mapper\nversion: 2\nsteps:\n  - build\n", "YAML"),
        ("import networkx as nx\nG = nx.Graph()\n", "a program"),
        ("DL n=4\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        ("NAME: x\nTYPE: TSP\nDIMENSION: 3\n1 2 3\n", "TSPLIB"),
        ("LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("1 read\n2 write\n#\n1 2\n", "Trivial Graph Format"),
        ("p cnf 2 1\n1 -2 0\n", "SAT formula"),
        ("s td 1 2 2\nb 1 1 2\n", "tree decomposition"),
        ("\\begin{tikzpicture}\n", "LaTeX"),
        (b"\x80\x04\x95abc", "pickle"),
        ('{"name": "mapper", "version": 2}', "no graph"),
        ('{"files": ["a.py"], "authors": ["x"]}', "no graph"),
        ("[[0 1 ... 0]\n ...\n [0 0 ... 0]]", "left out in printing"),
        ("   source target\n0 a b\n.. ... ...\n99 c d\n", "left out in printing"),
        ("a + b\nb * c\n", "neither"),
        ("a ~ b 5\nc ~ d 6\n", "punctuation"),
        ("a b;\nb c;\n", "punctuation"),
        ("src=a,dst=b,5\nsrc=b,dst=c,6\n", "punctuation"),
        ("x[a b 5\nb c] 6\n", "bracket"),
        ("read 5\nfilter 3\nwrite 2\n", "look like values"),
        ("task,time\nread,5\nfilter,3\n", "look like values"),
        ("1 0.5 0.25\n2 0.75 0.5\n3 0.1 0.2\n4 0.3 0.7\n", "look like values"),
        ("1 2 5\n2 -1 0\n3 1 2\n4 1 1\n", "'-1' marks something"),
        ("Task A Task B 5\nTask B Task C 6\n", "which words"),
        ("Task 1 Task 2 5\nTask 2 Task 3 6\n", "which words"),
        ("my node b {'weight': 5}\n", "space"),
        ("read filter 5 7\nfilter write 3\nwrite log 4\nlog read 1\n", "Line 1"),
        ("read filter\n" + each("{a} {b} {w}", NAMED[1:]), "Line 1"),
        ("id,name\nread,Reader\nwrite,Writer\nsource,target,weight\nread,write,5\n", "looks like data"),
        ("3\n" + each("{a} {b} {w}", NUMBERED), "Correct the counts"),
        ("4 5\n" + each("{a} {b} {w}", NUMBERED), "Correct the counts"),
        ("5\n0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", "announces 5"),
        ("5 4\n" + each("{a} -> {b} {w}"), "does not agree"),
        ("a -> b 5\nb -> c 6\nc -> d 7\nc and d 8\n", "Line 4"),
        ("a,b,5 kB\nb,c,3 MB\n", "another unit"),
        ("a b 5 kB\nb c 3 MB\n", "different units"),
        ('digraph { a -> b [label="5 kB"]; b -> c [label="3 MB"] }', "another unit"),
        ("Nodes: 4 Edges: 5\n" + each("{a} {b} {w}", NUMBERED), "'edges: 5' does not agree"),
        ("0 | 1 2\n1 | 2\n2 |\n", "several numbers"),
        ("a = b, c\nb = c\n", "punctuation"),
        ("x,y\n0.5,1.5\n2.5,3.5\n1.5,0.1\n", "look like values"),
        ("My graph\np tw 3 2\n1 2\n2 3\n", "Line 1: DIMACS starts"),
        ("from,to,flow\n1,2,3\n#DIV/0!,2,3\n", "Line 3: '#DIV/0!' is a spreadsheet's error"),
        ("task,predecessors\na,\nb,z\n", "'z' is listed"),
        ("graph LR\na --> b ?? c\n", "not a Mermaid link"),
    ],
)
def test_other_things_are_refused_for_their_cause(text, cause):
    assert cause in refusal(text, "file.txt")


def test_a_plans_durations_are_execution_costs():
    reading = load(Source.from_path(CASES / "predecessor-lists.csv"))
    assert reading.instance.execution[:, 0].tolist() == [7, 2, 6, 1]


def test_the_columns_can_be_chosen():
    text = "x,y,z,n\na,b,c,5\nb,c,a,6\n"
    assert flows(read(text, from_column="z", to_column="1", weight="n")) == [("c", "a", 5), ("a", "b", 6)]
    assert flows(read("from,to\na,b\n", from_column="to")) == [("b", "a", 1)]
    assert "no column 'q'" in refusal(text, from_column="q")
    assert {x.option: x.chosen for x in read(text).alternatives}["to_column"] == "y"


def test_what_is_passed_over_is_reported_and_can_be_chosen():
    source = Source.from_path(CASES / "record-numbers.graphml")
    reading = load(source)
    assert "'SUID' seems to be an identifier" in reading.warnings[0] and "'selected'" in reading.left_out[0]
    assert [flow for *_, flow in flows(read(source.data, weight="SUID"))] == [811, 812]
    assert "'Decoder', 'by the lab'" in read("Decoder\nby the lab\nfrom,to\na,b\n").left_out[0]


@pytest.mark.parametrize(
    "text",
    [
        "{0},b,1\n{1},c,1\n",
        'digraph {{ "{0}" -> b; "{1}" -> c }}',
        "{0} -> b\n{1} -> c\n",
        ",{0},b,c\n{1},0,1,1\nb,0,0,0\nc,0,0,0\n",
    ],
)
def test_two_spellings_of_an_accent_are_one_name(text):
    assert read(text.format("re\u0301seau", "r\u00e9seau"), "g.txt").instance.processes == (
        "r\u00e9seau",
        "b",
        "c",
    )


@pytest.mark.parametrize("other", ["Read all", "readall", "ｒｅａｄ all", "read\u00a0all"])
def test_names_that_only_look_alike_get_a_warning(other):
    reading = read(f"from,to\nread all,b\n{other},b\n")
    assert reading.instance.n == 3 and "case, spacing or width" in reading.warnings[0]
    assert "case, spacing" not in said(read("from,to\na,b\n"))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", "ЦП ОЗУ"),
        ("cp1251", "А Б В"),
        ("cp1251", "вход кэш"),
        ("cp1251", "Узел1 Узел2"),
        ("gbk", "甲 乙 丙"),
        ("gbk", "北京 上海"),
        ("gbk", "读 写"),
        ("cp950", "讀取 寫入"),
        ("cp949", "입력 출력"),
        ("cp932", "入力 出力"),
        ("cp1253", "μνήμη δίσκος"),
        ("cp1252", "Zoë Ö Größe"),
        ("cp1252", "été à São"),
    ],
)
def test_short_names_in_a_code_page(encoding, names):
    first, *others = names.split()
    reading = read("".join(f"{first},{other},1\n" for other in others).encode(encoding))
    assert reading.instance.processes == (first, *others)
    assert first.rstrip("1") in next(iter(reading.alternatives[0].choices.values()))
