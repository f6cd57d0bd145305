"""Edge lists as people save and type them."""

import gzip

import pytest

from tests.formats.helpers import flows, question, read, refusal, said

CLEAN = "source,target,weight\nZoë,b,1.5\nb,c,2\nc,Zoë,30\nc,d,4\n"
FLOWS = [("Zoë", "b", 1.5), ("b", "c", 2), ("c", "Zoë", 30), ("c", "d", 4)]
BODY = CLEAN.partition("\n")[2]
SPACED = CLEAN.replace(",", " ")


def each_line(pattern, text=CLEAN):
    return "".join(pattern.format(*line.split(",")) + "\n" for line in text.splitlines())


SAME_AS_CLEAN = {
    **{
        code: CLEAN.encode(code)
        for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "gzip": gzip.compress(CLEAN.encode()),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "dos end": CLEAN + "\x1a",
    "no header": BODY,
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs, decimal comma": CLEAN.replace(",", "\t").replace(".", ","),
    "uneven tabs": CLEAN.replace(",", "\t").replace("\nb\t", "\nb\t\t"),
    "spaces": SPACED,
    "spaces, decimal comma": SPACED.replace(".", ","),
    "aligned": each_line("{:8} {:8} {:>8}"),
    "quoted": each_line('"{}","{}","{}"'),
    "quoted and padded": each_line('"{}" , "{}" , "{}" '),
    "quoted decimal comma": CLEAN.replace("1.5", '"1,5"'),
    "padded": each_line(" {} ,\t{}\u00a0, {} "),
    "trailing separators": each_line("{},{},{},,"),
    "margin": each_line(",{},{},{}"),
    "arrows": each_line("{} -> {} {}", BODY),
    "markdown": each_line("| {} | {} | {} |").replace("\n", "\n|---|:---:|---|\n", 1),
    "header spelling": " From Node ,TO_ID,Flow (MB/s)\n" + BODY,
    "unknown header": "Absender,Empfänger,Menge\n" + BODY,
    "columns reordered": each_line("{2},{1},{0}"),
    "extra columns": "id,source,note,target,year,weight\n" + each_line("7,{},x y,{},2020,{}", BODY),
    "data frame index": ",a1,a2,n\n" + each_line("0,{},{},{}", BODY),
    "title": "Decoder, measured in 2020\n\n" + CLEAN,
    "title in a spreadsheet": "Decoder,,\nExported:,today,\n,,\n" + CLEAN,
    "title, no header": "Decoder\n" + BODY,
    "title over spaces": "Flows in 2020\n" + SPACED,
    "long title over spaces": "The flows of the video decoder\n" + BODY.replace(",", " "),
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "comments": '# a, b, "c\n' + CLEAN.replace("b,c,2\n", "b,c,2 # why\n% more\n#b,d,9\n") + "// end",
    "commented header": "# weight,source,target\n" + each_line("{2},{0},{1}", BODY),
    "repeated header": CLEAN.replace("c,d", "source,target,weight\nc,d"),
    "totals": CLEAN + "Total,,37.5\n",
    "footnote": CLEAN + "\nExported on a Monday\n",
    "networkx": each_line("{} {} {{'weight': {}, 'colour': 'red'}}", BODY),
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_saved_forms_read_like_the_clean_file(name):
    reading = read(SAME_AS_CLEAN[name])
    assert flows(reading) == FLOWS
    assert reading.instance.processes == ("Zoë", "b", "c", "d")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ("декодер", "память", "процессор")),
        ("cp1250", ("wejście", "łącze", "pamięć")),
        ("cp932", ("デコーダ", "メモリ", "表示装置")),
    ],
)
def test_other_code_pages_are_found_and_can_be_named(encoding, names):
    data = "source,target,weight\n{0},{1},1\n{1},{2},2\n".format(*names).encode(encoding)
    assert read(data).instance.processes == names
    assert f"read as {encoding}" in said(read(data))
    assert read(data, encoding=encoding).instance.processes == names


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("#1,#2,5\n#2,#3,6\n", [("#1", "#2", 5), ("#2", "#3", 6)]),
        ("a,#b,1\n#b,C#,2\n", [("a", "#b", 1), ("#b", "C#", 2)]),
        ("NA,null,1\nnan,007,2\nx,7,3\n", [("NA", "null", 1), ("nan", "007", 2), ("x", "7", 3)]),
        ("source,target,5\ntarget,x,6\n", [("source", "target", 5), ("target", "x", 6)]),
        ("Task A,Task B\nTask C,Task D\n", [("Task A", "Task B", 1), ("Task C", "Task D", 1)]),
        ("Task A   Task B   3\nTask B   Sink     4\n", [("Task A", "Task B", 3), ("Task B", "Sink", 4)]),
        ('"a b" c 3\nc "d, e" 4\n', [("a b", "c", 3), ("c", "d, e", 4)]),
        ('"a\nb",c,3\nc,"say ""hi""",4\n', [("a\nb", "c", 3), ("c", 'say "hi"', 4)]),
        ('"a \\"q\\"" b 1\nb c 2\n', [('a "q"', "b", 1), ("b", "c", 2)]),
        ("<b>x</b>,**y**,1\n", [("<b>x</b>", "**y**", 1)]),
        ("from,to\na,b\n", [("a", "b", 1)]),
        ("a b\nb c\n", [("a", "b", 1), ("b", "c", 1)]),
        ("0.000000e+00 1.000000e+00 2.5e+00\n1.0 2.0 1\n", [("0", "1", 2.5), ("1", "2", 1)]),
        ("u,v,w\n0,1,5\n1,2,6\n2,0,7\n", [("0", "1", 5), ("1", "2", 6), ("2", "0", 7)]),
        ('a,b,"1,234.5"\nb,c,"2,000"\n', [("a", "b", 1234.5), ("b", "c", 2000)]),
        ("a;b;1.234,5\nb;c;2 000\n", [("a", "b", 1234.5), ("b", "c", 2000)]),
        ("a;b;3,672\n", [("a", "b", 3.672)]),
        ("a,b,3.672\nb,c,−2\n", [("a", "b", 3.672), ("b", "c", -2)]),
        ("# FromNodeId\tToNodeId\n5\t3\n3\t4\n", [("5", "3", 1), ("3", "4", 1)]),
    ],
)
def test_names_and_numbers_keep_their_meaning(text, expected):
    assert flows(read(text, "file.txt")) == expected


def test_repeated_opposite_and_self_flows_are_kept_and_reported():
    reading = read("a,b,1\na,b,2\nb,a,4\nc,c,8\nc,d,0\ne\n")
    assert flows(reading) == [("a", "b", 1), ("a", "b", 2), ("b", "a", 4), ("c", "c", 8)]
    assert reading.instance.processes == tuple("abcde")
    assert reading.notes[0] == "Read as a table: 5 processes, 1 arc and 8 processors."
    for phrase in ("more than once", "both directions", "to itself", "flow of 0", "single name", "mesh:2x4"):
        assert phrase in said(reading)


def test_a_line_of_counts_adds_the_nodes_without_edges():
    assert read("5 2\n1 2 7\n4 2 8\n", "g.txt").instance.processes == tuple("12345")
    assert question("4 3\n0 1\n1 2\n2 3\n", "g.txt").option == "header"
    assert len(flows(read("4 3\n0 1\n1 2\n2 3\n", "g.txt", header="yes"))) == 3


def test_the_user_may_choose_another_weight():
    text = "from,to,latency,bytes\na,b,2,300\n"
    assert flows(read(text)) == [("a", "b", 300)]
    assert list(read(text).alternatives[0].choices) == ["latency", "bytes", "none"]
    assert flows(read(text, weight="Latency")) == [("a", "b", 2)]
    assert flows(read(text, weight="none")) == [("a", "b", 1)]
    assert "'latency', 'bytes'" in refusal(text, weight="speed")


@pytest.mark.parametrize(
    ("text", "option", "answers"),
    [
        ("a;b;1.234\n", "decimal", {"point": [("a", "b", 1.234)], "comma": [("a", "b", 1234)]}),
        ('a,b,"1,234"\n', "decimal", {"point": [("a", "b", 1234)], "comma": [("a", "b", 1.234)]}),
        ("a,b,1\n#x,b,2\n", "comments", {"yes": [("a", "b", 1)], "no": [("a", "b", 1), ("#x", "b", 2)]}),
    ],
)
def test_real_ambiguity_is_asked_about(text, option, answers):
    asked = question(text)
    assert (asked.option, list(asked.choices)) == (option, list(answers))
    assert f"--{option}" in str(asked)
    for answer, expected in answers.items():
        assert flows(read(text, **{option: answer})) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "d,e,lots\n", "file.csv: Line 6, 'weight': 'lots' is not a number."),
        (CLEAN + "d,e,\n", "Line 6, 'weight': the number is missing"),
        (CLEAN + "d,e\n", "Line 6, 'weight': the number is missing"),
        (CLEAN + "d,,3\n", "Line 6: the target is missing"),
        (CLEAN + "d,e,1,5\n", "Line 6: 4 cells, where the table has 3 columns"),
        (CLEAN + "d,e,nan\n", "'nan' is not a number"),
        (CLEAN + "d,e,1_0\n", "'1_0' is not a number"),
        (CLEAN + "d,e,inf\n", "Line 6: a flow must be a finite number"),
        (CLEAN + "d,e,1e999\n", "beyond the limit"),
        (CLEAN + 'd,e,"2,5"\n', "does not fit the decimal point"),
        (CLEAN + '"d,e,2\nf,g,3\n', "Line 6: a quotation mark is not closed"),
        ("a,b,1O\nc,d,2\nd,e,3\n", "Line 1, 'column 3': '1O' is not a number"),
        ("a,b,x\nb,c,2\nc,d,3\n", "Line 1, 'column 3': 'x' is not a number"),
        ("source,target,weight\na,b,heavy\n", "Line 2, 'weight': 'heavy'"),
        ("source,target,weight\na,b,12 MB\n", "'12 MB' is not a number"),
        ("source,target,weight\n", "no rows follow the header"),
        ("hello\n", "is not an edge"),
        ("a,b,c\nb,d,e\n", "neither"),
        ("this is not a graph at all\njust some words on lines\n", "neither"),
        (" \n", "The file is empty"),
        ("# nothing\n", "only comments"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
        ("<!DOCTYPE html><html></html>", "web page"),
    ],
)
def test_bad_rows_are_refused_with_their_place(text, message):
    assert message in refusal(text)
