"""Square matrices, and the workbooks that tables come in."""

import datetime
import io

import openpyxl
import pytest

from tests.formats.helpers import flows, question, read, refusal, said, source

ARCS = [(0, 1, 5), (1, 2, 2.5), (2, 0, 1), (3, 1, 7)]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0,5,0,0\n0,0,2.5,0\n1,0,0,0\n0,7,0,0\n", "0123"),
        ("0;5;0;0\n0;0;2,5;0\n1;0;0;0\n0;7;0;0\n", "0123"),
        ("0,5,0,0,\n0,0,2.5,0,\n1,0,0,0,\n0,7,0,0,\n", "0123"),
        ("4\n0 5 0 0\n0 0 2.5 0\n1 0 0 0\n0 7 0 0\n", "0123"),
        ("Traffic between ranks\n0 5 0 0\n0 0 2.5 0\n1 0 0 0\n0 7 0 0\n", "0123"),
        (",a,b,c,d\na,0,5,0,0\nb,0,0,2.5,0\nc,1,0,0,0\nd,0,7,0,0\n", "abcd"),
        ("Flows,,,,\nfrom/to,a,b,c,d\na,,5,,\nb,,-,2.5,\nc,1,,,\nd,,7,,\n", "abcd"),
        ("\ta\tb\tc\td\na\t\t5\t\t\nb\t\t\t2.5\t\nc\t1\t\t\t\nd\t\t7\t\t\n", "abcd"),
        (",d,c,b,a\na,0,0,5,0\nb,0,2.5,0,0\nc,0,0,0,1\nd,0,0,7,0\n", "abcd"),
        ("  a b c d\na 0 5 0 0\nb 0 0 2.5 0\nc 1 0 0 0\nd 0 7 0 0\n", "abcd"),
        ("a,b,c,d\n0,5,0,0\n0,0,2.5,0\n1,0,0,0\n0,7,0,0\n", "abcd"),
        ("a,0,5,0,0\nb,0,0,2.5,0\nc,1,0,0,0\nd,0,7,0,0\n", "abcd"),
        (",1,2,3,4\n1,0,5,0,0\n2,0,0,2.5,0\n3,1,0,0,0\n4,0,7,0,0\n", "1234"),
        ("  1 2 3 4\n1 0 5 0 0\n2 0 0 2.5 0\n3 1 0 0 0\n4 0 7 0 0\n", "1234"),
        ("0,1,2,3\n0,5,0,0\n0,0,2.5,0\n1,0,0,0\n0,7,0,0\n", "0123"),
        (
            ",a,b,c,d,Total\na,0,5,0,0,5\nb,0,0,2.5,0,2.5\nc,1,0,0,0,1\nd,0,7,0,0,7\nTotal,1,12,2.5,0,15.5\n",
            "abcd",
        ),
    ],
)
def test_matrices_with_and_without_labels(text, names):
    reading = read(text, "matrix.txt")
    assert reading.instance.processes == tuple(names)
    assert flows(reading) == [(names[i], names[j], flow) for i, j, flow in ARCS]


def test_a_three_by_three_block_is_asked_about():
    text = "0,1,5\n1,2,6\n2,0,0\n"
    asked = question(text)
    assert "file.csv: This 3 × 3 block" in str(asked) and "--layout matrix" in str(asked)
    assert (
        flows(read(text, layout="edges"))
        == flows(read(text, layout="long"))
        == [("0", "1", 5), ("1", "2", 6)]
    )
    assert len(flows(read(text, layout="matrix"))) == 6


@pytest.mark.parametrize("text", ["0,1.5,2\n1,0,2\n1,1,0\n", ",a,b\na,0,1\nb,2,0\n", ",0,1\n0,0,1\n1,2,0\n"])
def test_small_matrices_that_cannot_be_edge_lists_are_not_asked_about(text):
    assert "matrix" in said(read(text))


def test_a_symmetric_matrix_counts_both_directions_unless_told():
    text = ",a,b\na,0,3\nb,3,0\n"
    assert flows(read(text)) == [("a", "b", 3), ("b", "a", 3)]
    assert flows(read(text, two_way="once")) == [("a", "b", 3)]
    assert "some differ" in refusal(text.replace("b,3", "b,4"), two_way="once")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,0,0\n0,0,x,0\n1,0,0,0\n0,7,0,0\n", "Line 2, column 3: 'x' is not a number"),
        ("0,x,0,0\n0,0,1,0\n1,0,0,0\n0,7,0,0\n", "Line 1, column 2: 'x' is not a number"),
        ("0,1,0,0\n0,0,1\n1,0,0,0\n0,7,0,0\n", "Line 2: 3 numbers, where other rows have 4"),
        (",a,b,c\na,0,1,2\nb,0,0,1\nx,1,0,0\n", "a row but no column for 'x'"),
        (",a,b,c\na,0,1,2\nb,0,0,1\n", "must be square"),
        (",a,b,b\na,0,1,2\nb,0,0,1\nb,0,0,0\n", "'b' is there twice"),
        (",a,b\na,0,inf\nb,0,0\n", "from 'a' to 'b' must be a finite number"),
    ],
)
def test_broken_matrices_are_refused(text, message):
    assert message in refusal(text)


def test_a_matrix_that_lost_a_row_is_not_taken_for_an_edge_list():
    assert "not square" in str(question("0,1,0,0,2\n0,0,1,0,0\n1,0,0,0,0\n0,7,0,0,0\n"))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


EDGES = [["Source", "Target", "Weight"], [1, 2, 1.234], [2, 3, "2,5"]]


def test_a_sheet_with_a_title_a_margin_and_numbers_typed_as_text():
    data = workbook(Sheet1=[["Decoder"], [], *([None, *row] for row in EDGES)], Empty=[])
    assert flows(read(data, "book.xlsx")) == [("1", "2", 1.234), ("2", "3", 2.5)]


def test_sheets_are_told_apart_by_name_or_asked_about():
    data = workbook(Links=[["from", "to"], ["p", "q"]], Flows=EDGES, Execution=[[i, i, 0] for i in (1, 2, 3)])
    book = source(data, "book.xlsx")
    instance = read(data, "book.xlsx", processors=book, execution=book).instance
    assert (instance.processors, instance.execution[:, 0].tolist()) == (("p", "q"), [1, 2, 3])
    data = workbook(Monday=EDGES, Tuesday=EDGES[:2])
    assert list(question(data, "book.xlsx").choices) == ["Monday", "Tuesday"]
    assert len(flows(read(data, "book.xlsx", sheet="Tuesday"))) == 1
    assert "no sheet 'Friday'" in refusal(data, "book.xlsx", sheet="Friday")


def test_dates_errors_and_damage_in_a_workbook_are_reported():
    assert "Row 6, 'Weight'" in refusal(
        workbook(S=[[], [], *EDGES, [3, 4, datetime.date(2020, 5, 1)]]), "b.xlsx"
    )
    formula, error = (workbook(S=[[None, "a", "b"], ["a", 0, x], ["b", 1, 0]]) for x in ("=1+1", "#DIV/0!"))
    assert "they count as empty" in said(read(formula, "b.xlsx"))
    assert "Row 2, column 3: '#DIV/0!' is a spreadsheet's error" in refusal(error, "b.xlsx")
    assert "damaged" in refusal(workbook(S=EDGES)[:900], "b.xlsx")


def test_one_far_off_cell_does_not_take_all_memory():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(stream)
    assert "Too large" in refusal(stream.getvalue(), "b.xlsx")
