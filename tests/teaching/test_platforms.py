"""Whose file is whose in a course platform's ZIP, and the marks' way back into its sheet."""

import csv
import io
import random

import pytest

from qsapviz.model import InputError
from qsapviz.teaching.homework.accounts import accounts_of
from qsapviz.teaching.homework.assignment import write_assignment
from qsapviz.teaching.homework.marking import mark_class
from qsapviz.teaching.homework.platform_sheet import PlatformSheet
from qsapviz.teaching.homework.returning import fill
from qsapviz.teaching.homework.roster import Roster
from tests.teaching.classes import handed_in, sources, zipped
from tests.teaching.test_marking import WEEK, perfect, rows_of, slipped

WHEN = "attempt_2026-03-02-10-15-00"
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Week 2 (70),Week 3 (71),Current Score\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,10.00,10.00,(read only)\r\n"
    '"Smith, Ann",7,00123456,asmith,A,8.50,,85.00\r\n'
    '"Müller, Jo",20452,7,jm,A,,{0},\r\n'
    '"Wu, Li",20453,00999,lwu,A,,{1},\r\n'
).format
WORKSHEET = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum grade","Feedback comments"\n'
    '"Participant 11","Ann Smith",ann@example.org,Submitted,,20.00,"Two\nlines, ""quoted"""\n'
    '"Participant 12","Ann Smith",ann2@example.org,Submitted,,20.00,\n'
    '"Participant 13","Li Wu",li@example.org,"No submission",,20.00,=1+1'
)


def moodle(name, number, file="hw.json"):
    return f"{name}_{number}_assignsubmission_file/{file}"


def returned(sheet, column, files, encoding="utf-8"):
    """The filled sheet, and the remarks as one text."""
    roster = Roster(read := PlatformSheet(sheet.encode(encoding)))
    k = read.column(column, roster.mark_columns)
    filling = fill(roster, k, mark_class(WEEK, sources(files)))
    return read.filled(k, filling.points).decode(encoding), str(filling.remarks())


@pytest.mark.parametrize(
    ("paths", "accounts"),
    [
        ([f"HW3_2026_john_smith_{WHEN}_a.json", f"HW3_2026_ann_smith_{WHEN}_a.json"], "john_smith ann_smith"),
        ([f"HW3_2026_1234567_{WHEN}_a.json", f"HW3_2026_7654321_{WHEN}_b.zip/c"], "1234567 7654321"),
        ([f"HW3_2026_john_smith_{WHEN}_a.json"], "john_smith"),
        (["anon_x7Qa2_8812400_a.json", "LATE_anon_12345_8812401_a_1_2_b"], "anon_x7Qa2 anon_12345"),
        (
            ["s.zip/wuli_7_12_a.json", "s.zip/wuli_8_text.html", "wuli_9_55555_a.zip/b"],
            "wuli(7) wuli(8) wuli(9)",
        ),
        (["s.zip/wuli_7_12_a.zip/other_8_13_a.json"], "wuli(7)"),
        (["HW3_2026_123456_a.json", "hw_2026_3_12_a.json", "hw_3_10_all.zip/a.json", "notes.txt"], ""),
    ],
)
def test_accounts_in_paths(paths, accounts):
    found = accounts_of(paths, {})
    assert [str(found[path]).replace(" ", "") for path in paths if path in found] == accounts.split()


def test_blackboards_receipts_settle_the_usernames_and_are_not_listed():
    files = {f"HW_ann_{who}_{WHEN}_a.json": perfect(who) for who in ("lee", "roy")}
    files |= {f"HW_ann_{who}_{WHEN}.txt": f"Name: A (B) (ann_{who})\r\n".encode() for who in ("lee", "wu")}
    marked = mark_class(WEEK, sources(files))
    assert [script.account for script in marked.scripts] == ["ann_lee", "ann_roy"] and not marked.refused
    assert [(row.account, row.notes) for row in marked.unmarked] == [("ann_wu", ["The attempt has no file."])]


def test_lateness_is_noted_for_the_file_that_counts():
    files = {"wuli_LATE_7_12_a.json": perfect("s1"), "roy_8_13_a.json": perfect("s2")}
    assert ["LATE" in row["notes"] for row in rows_of(files)] == [True, False]


def test_a_student_in_two_drop_boxes_has_one_row_and_namesakes_in_one_have_two():
    early, late = {moodle("Li Wu", 13): handed_in(slipped("s1"))}, {moodle("Li Wu", 97): perfect("s1", 5)}
    (row,) = rows_of({"week.zip": zipped(early), "late.zip": zipped(late)})
    assert row["points"] == "10" and "1 other earned 1" in row["notes"]
    assert len(rows_of({"week.zip": zipped(early | late)})) == 2
    sheet, _ = returned(WORKSHEET, "Grade", {"week.zip": zipped(early), "late.zip": zipped(late)})
    assert sheet == WORKSHEET.replace('submission",,', 'submission",10,')


@pytest.mark.parametrize(
    ("good", "damaged", "kept"),
    [
        ("wuli_7_12_a.json", "wuli_7_13_b.json", 0),
        (f"a/{moodle('Li Wu', 13)}", f"b/{moodle('Li Wu', 97)}", 0),
        ("a.json", "b.json", 200),
        ("Week-3-s1.json", "Week-3-s1 (1).json", 20),
    ],
    ids=["account", "another drop box", "identifier in the file", "file name"],
)
def test_a_damaged_file_is_noted_on_its_students_row(good, damaged, kept):
    rows = rows_of({good: handed_in(slipped("s1")), damaged: perfect("s1", 5)[:kept], "c": perfect("s2")})
    assert [(row["points"], "was not marked" in row["notes"]) for row in rows] == [("1", True), ("10", False)]


def test_an_account_with_only_a_damaged_file_has_a_row_without_points():
    _, row = rows_of({moodle("Ann", 1): perfect("s1"), moodle("Li Wu", 2): perfect("s2")[:200]})
    assert (row["student"], row["account"], row["points"]) == ("s2", "Li Wu (2)", "")
    assert "damaged" in row["notes"]


def test_canvas_by_account_and_by_identifier():
    files = {
        "smithann_7_12_a.json": perfect("whatever"),
        "b.json": handed_in(slipped("7")),
        "c": perfect("999"),
    }
    sheet, remarks = returned(CANVAS("3.00", ""), "week 3", files)
    assert sheet == CANVAS("1", "").replace("8.50,,", "8.50,10,")
    assert "3.00 becomes 1" in remarks and "'999', 10 points: No row" in remarks
    assert "1 row of the sheet left unchanged': ['Wu, Li (20453, 00999, lwu)']" in remarks


@pytest.mark.parametrize(
    ("sheet", "files", "cause"),
    [
        (
            CANVAS("", ""),
            {"wuli_20453_55555_a": "jm"},
            "account is that of Wu, Li (20453, 00999, lwu), but the",
        ),
        (CANVAS("", ""), {"roy_31_55555_a": "jm"}, "The account is not in the sheet"),
        (CANVAS("", ""), {"week_7_10_final.json": "s1"}, "No row"),
        (CANVAS("", ""), {"a": "lwu", "b": "00999"}, "also fits another marked file"),
        (CANVAS("", "EX"), {"a": "lwu"}, "says EX"),
        (CANVAS("", ""), {"a": "85.00", "b": "A", "c": "Points Possible"}, "3 students marked but not"),
        (WORKSHEET.replace("Grade,", "Week 3,"), {moodle("Ann Smith", 97): "s1"}, "Several rows fit"),
    ],
    ids=range(7),
)
def test_nothing_is_guessed(sheet, files, cause):
    filled, remarks = returned(sheet, "Week 3", {name: perfect(student) for name, student in files.items()})
    assert filled == sheet and cause in remarks


def test_a_sheet_of_the_lecturers_own_goes_by_the_identifier():
    sheet = "ID,Name,Homework number 3\n007,Li Wu,{}\n".format
    assert returned(sheet(""), "homework number 3", {"wuli_9_55555_a": perfect("007")})[0] == sheet(10)


def test_a_borrowed_file_does_not_take_its_owners_mark():
    files = {"wuli_20453_55555_a": handed_in(slipped("lwu")), "mullerjo_20452_55556_a": perfect("lwu")}
    assert returned(CANVAS("", ""), "Week 3", files)[0] == CANVAS("", "1")


def test_moodles_worksheet_tells_namesakes_apart_by_number():
    files = {moodle("Ann Smith", 12): perfect("s1"), moodle("Li Wu", 14): perfect("s2")}
    sheet, remarks = returned(WORKSHEET, "Grade", files | {moodle("Ann Smith", 11): b"%PDF"})
    assert sheet == WORKSHEET.replace("ann2@example.org,Submitted,", "ann2@example.org,Submitted,10")
    assert "'s2' from Li Wu (14)" in remarks and "handed in, but could not be marked" in remarks


def test_moodles_gradebook_in_german_from_a_spreadsheet():
    sheet = "Vorname;Nachname;ID-Nummer;Aufgabe: Week 3 (Punkte);Gesamt\r\nJörg;Groß;007;{};12,5\r\n".format
    homework = slipped("007")
    homework.attempts[0].advance()
    assert returned(sheet("-"), "Week 3", {"a": handed_in(homework)}, "cp1252")[0] == sheet("1")
    assert PlatformSheet(sheet("-").encode()).filled(3, {0: 7.25}).decode() == sheet("7.25")


def test_blackboards_sheet_in_utf16_with_tabs():
    sheet = (
        '\ufeff"Last Name"\t"First Name"\t"Username"\t"HW [Total Pts: 50 Score] |664617"\n'
        '"Lee"\t"Ann"\t"ann_lee"\t"{}"\n"Roy"\t"Ann"\t"ann_roy"\t"{}"\n'
    ).format
    files = {f"HW_ann_lee_{WHEN}_a": perfect("s1"), f"HW_ann_roy_{WHEN}_a": handed_in(slipped("s2"))}
    assert returned(sheet("Needs Grading", ""), "HW", files, "utf-16-le")[0] == sheet(10, 1)
    assert PlatformSheet(sheet("", "").encode()).out_of(3) == 50


def test_only_the_chosen_cells_change_in_any_dialect():
    dice = random.Random(1)
    for _ in range(200):
        dialect = {"delimiter": dice.choice(",;\t"), "lineterminator": dice.choice(["\n", "\r\n"])}
        texts = ["", "a,b", "c;d;e", 'say "x"', "two\nlines", "=1", "'007", "é\t", " 1.5"]
        rows = [["ID", "Notes", "Mark", "More"], *([f"s{k}", *dice.choices(texts, k=3)] for k in range(4))]
        csv.writer(text := io.StringIO(), quoting=dice.choice([0, 1]), **dialect).writerows(rows)
        sheet = PlatformSheet(text.getvalue().encode())
        assert sheet.filled(2, {}) == text.getvalue().encode()
        rows[2][2], rows[4][2] = "3", "0"
        assert list(csv.reader(io.StringIO(sheet.filled(2, {1: 3, 3: 0}).decode(), ""), **dialect)) == rows
    assert PlatformSheet(b"ID,Name,Mark\ns1,A,\ns2").filled(2, {1: 4}).endswith(b"\ns2,,4")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04", "workbook"),
        (b"Dear lecturer", "no row of headings"),
        (b"ID,Mark\n", "no student"),
        (b"ID,Mark\n1,\n2,3,4\n", "Line 3 has more cells"),
        (bytes(range(256)), "not text"),
    ],
)
def test_what_is_no_sheet_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        PlatformSheet(data)


def test_the_command(qsapviz_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week.json").write_text(write_assignment(WEEK))
    (tmp_path / "class.zip").write_bytes(zipped({moodle("Li Wu", 13): perfect("s1"), "b": perfect("s2")}))
    (tmp_path / "sheet.csv").write_bytes(WORKSHEET.encode())
    (tmp_path / "other.csv").write_bytes(CANVAS("", "").replace("Wu", "Xu").encode())

    def run(words):
        return qsapviz_command("mark", "week.json", "class.zip", *words.split())

    for words, cause in {
        "--into sheet.csv": "needs --output",
        "--column Grade -o out.csv": "need --into",
        "--into sheet.csv -o sheet.csv": "name of an input",
        "--into sheet.csv --column Identifier -o out.csv": "takes no marks",
        "--into other.csv --column Week -o out.csv": "Choose from 'Section', 'Week 2 (70)', 'Week 3 (71)'.",
        "--into other.csv -o out.csv": "No student could be matched",
    }.items():
        status, _, error = run(words)
        assert status == 2 and cause in error and not (tmp_path / "out.csv").exists()
    for flag, points in (("--column Grade", 10), ("--scale", 20)):
        status, out, _ = run(f"--into sheet.csv {flag} --output out.csv")
        assert status == 0 and "out of 20" in out and "'s2'" in out and "ann2@example.org" in out
        expected = WORKSHEET.replace('submission",,', f'submission",{points},')
        assert (tmp_path / "out.csv").read_bytes() == expected.encode()
