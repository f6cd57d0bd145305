"""Sheets of marks in any language: who is found, what a column is out of, and what takes no mark."""

import csv
import json
import random
import unicodedata
from pathlib import Path

import pytest

from qsapviz.model import InputError
from qsapviz.teaching.homework.platform_sheet import PlatformSheet
from qsapviz.teaching.homework.roster import Roster
from tests.teaching.test_marking import perfect
from tests.teaching.test_platforms import CANVAS, moodle, returned

SHEETS = Path(__file__).parent / "sheets"
CASES = list(csv.DictReader((SHEETS / "expected.tsv").read_text().splitlines(), delimiter="\t"))
GERMAN = (
    "ID,Vollständiger Name,Status,Gruppe,Bewertung,Bestwertung,Bewertung kann geändert werden\n"
    'Teilnehmer/in11,Zoë Lund,Abgegeben,Team A,{},"10,00",Ja\n'
    'Teilnehmer/in12,Ben Okoro,Abgegeben - 2 Stunden zu spät,Team A,{},"10,00",Ja\n'
    'Teilnehmer/in13,Li Wu,Abgegeben,Team B,,"10,00",Nein\n'
).format


def marked_into(command, sheet, out, *words, files="typed"):
    return command(
        "mark", str(SHEETS / "week3.json"), str(SHEETS / files), "--into", str(sheet), "-o", str(out), *words
    )


def marks_in(path, column):
    sheet = PlatformSheet(path.read_bytes())
    return sheet.cells(sheet.columns_named(column)[0])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["sheet"])
def test_exported_sheets(case, qsapviz_command, tmp_path):
    out = tmp_path / "out.csv"
    status, _, error = marked_into(
        qsapviz_command, SHEETS / case["sheet"], out, *case["flags"].split(), files=case["files"]
    )
    if case["outcome"] == "fill":
        assert marks_in(out, case["column"]) == case["marks"].split()
    else:
        assert status == 2 and "percentages" in error and not out.exists()


def test_a_maximum_that_cannot_be_seen_is_asked_for(qsapviz_command, tmp_path):
    sheet, out = SHEETS / "moodle-nbsp.csv", tmp_path / "out.csv"
    assert "does not show the column's maximum" in marked_into(qsapviz_command, sheet, out)[1]
    assert "--out-of N" in marked_into(qsapviz_command, sheet, out, "--scale")[2]
    assert "above 0" in marked_into(qsapviz_command, sheet, out, "--out-of", "nan")[2]
    marked_into(qsapviz_command, sheet, out, "--out-of", "30")
    assert marks_in(out, "Week 3") == ["22.5", "30"]


@pytest.mark.parametrize(
    ("sheet", "identifier"),
    [
        ("Prénom;Nom;Code;Week 3\nZoë;Lund;s1;{}\nBen;Okoro;s2;\n", "S1"),
        ("Vorname,Name,Kennung,Week 3\nZoë,Lund,zlund,{}\nBen,Lund,blund,\n", "zlund"),
        ("Vorname,Name,Kennung,Week 3\nZoë,Lund,zlund,{}\nBen,Lund,blund,\n", "Zoë Lund"),
        ("Nombre,Apellido(s),Week 3\nJosé Luis,Gil Paz,{}\nAna Sol,Paz Rey,\n", "José Luis Gil Paz"),
        (unicodedata.normalize("NFD", "Élève,Week 3\nZoë\xa0Lund,{}\nBen Okoro,\n"), "zoë lund"),
        ("Фамилия;Имя;Шифр;Week\xa03\nЛунд;Ада;3001001;{}\nОкоро;Бен;3001002;\n", "Ада Лунд"),
        ("学号,姓名,Week 3\n#20261,李明,{}\n#20262,王芳,\n", "20261"),
        ('Opiskelija,Week 3\n"Lund, Ada",{}\n"Okoro, Ben",\n', "Ada Lund"),
        ("Kod,Kto,Week 3\n17,Ada Lund,{}\n23,Ben Okoro,\n", "17"),
        ("Name (full),Student ID (registry),Week 3\nAda Lund,s1,{}\nBen Okoro,s2,\n", "s1"),
    ],
    ids=range(10),
)
def test_students_are_found_by_values(sheet, identifier):
    assert returned(sheet.format(""), "Week 3", {"a": perfect(identifier)})[0] == sheet.format(10)


@pytest.mark.parametrize("typed", ["Ada", "1", "8", "Lund", "#"])
def test_half_a_name_a_rows_number_and_a_mark_identify_nobody(typed):
    sheet = "Nr,Vorname,Nachname,Blatt 2,Week 3\n1,Ada,Lund,8,\n2,Ben,Okoro,9,\n"
    assert returned(sheet, "Week 3", {"a": perfect(typed)})[0] == sheet


@pytest.mark.parametrize(
    ("heading", "possible", "most"),
    [
        ("Week 3 (7)", "1,000.00", 1000),
        ("Week 3 (7)", "1.000,00", 1000),
        ("Week 3 (7)", "1\u202f000,50", 1000.5),
        ("Week 3 (7)", "1'000.00", 1000),
        ("Week 3 (7)", "1,000", None),
        ("Week 3 [Total Pts: 1,000 Score] |12", "", 1000),
        ("Week 3 [Gesamtpunkte: bis zu 12,5 Punkte] |12", "", 12.5),
        ("Week 3 Points Grade <Numeric MaxPoints:25 Weight:5>", "", 25),
        ("Week 3 (out of 20)", "", 20),
        ("Week 3 /20", "", 20),
        ("Aufgabe: Week 3 (Punkte)", "", None),
    ],
)
def test_what_a_column_is_out_of(heading, possible, most):
    row = f'Mögliche Punkte,,,"{possible}"\n' if possible else ""
    sheet = PlatformSheet(f'Wer,Nr,Login,"{heading}"\n{row}Ada Lund,5,al,\n'.encode())
    assert (sheet.columns_named("week 3"), sheet.out_of(3), len(sheet.rows)) == ([3], most, 1)


def test_only_moodle_gets_a_point_whatever_the_sheet_has():
    assert PlatformSheet(GERMAN("", "").encode()).filled(4, {0: 7.5}).decode() == GERMAN(7.5, "")
    assert PlatformSheet(b"ID;Blatt 2;Blatt 3\ns1;2,5;").filled(2, {0: 7.5}).endswith(b";7,5")


def test_locked_rows_are_withheld_and_late_and_replaced_marks_listed():
    names = {11: "Zoe\u0308 Lund", 12: "Ben Okoro", 13: "Li Wu"}
    files = {moodle(name, number): perfect(f"x{number}") for number, name in names.items()}
    sheet, remarks = returned(GERMAN('"2,50"', ""), "Bewertung", files)
    assert sheet == GERMAN('"10"', 10)
    assert "Li Wu (Teilnehmer/in13) is locked" in remarks and "2,50 becomes 10" in remarks
    assert "1 doubtful mark entered" in remarks and "2 Stunden zu spät" in remarks


def test_the_number_of_a_teams_folder_is_no_participant():
    assert returned(GERMAN("", ""), "Bewertung", {moodle("Team B", 11): perfect("x")})[0] == GERMAN("", "")
    sheet, remarks = returned(GERMAN("", ""), "Bewertung", {moodle("Team A", 12): perfect("Zoë Lund")})
    assert sheet == GERMAN(10, "") and "other members" in remarks


def test_blind_marking_goes_by_the_number():
    sheet = (
        "Identifier,Status,Grade,Maximum Grade\nParticipant 5,Submitted,{},10\nParticipant 6,,,10\n".format
    )
    assert returned(sheet(""), "Grade", {moodle("Participant", 5): perfect("x")})[0] == sheet(10)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ('ID,Nimi,Arvosana,Asteikko\nOsallistuja 1,A B,,"Ei\nOn"\nOsallistuja 2,C D,On,"Ei\nOn"\n', "scale"),
        ("Name,ID,Assignment: Week 3 (Real)\nA B,s1,Competent\nC D,s2,-\n", "scale"),
        ("Name,ID,Aufgabe: Week 3 (Prozent)\nA B,s1,-\n", "percentages"),
        (CANVAS("N/A", "N/A").replace("8.50,,", "8.50,N/A,"), "anonymous grading off"),
    ],
    ids=range(4),
)
def test_columns_that_take_no_marks(sheet, cause):
    roster = Roster(PlatformSheet(sheet.encode()))
    assert roster.likely_column("Week 3") is None and cause in roster.obstacle("Week 3")
    with pytest.raises(InputError, match=cause):
        returned(sheet, "Arvosana" if "Arvosana" in sheet else "Week 3", {})


def test_of_moodles_displays_of_one_grade_the_points_are_filled():
    sheet = "ID,Quiz: Week 3 (Real),Quiz: Week 3 (Percentage),Quiz: Week 3 (Letter)\ns1,{},-,-\n".format
    assert returned(sheet("-"), "Week 3", {"a": perfect("s1")})[0] == sheet(10)


def test_every_doubtful_or_replaced_mark_is_listed():
    edited = json.dumps(json.loads(perfect("jm")) | {"check": "0"}).encode()
    files = {"a": edited, "wuli_LATE_20453_55555_a": perfect("lwu"), "anon_x7Qa2_8812400_a": perfect("?")}
    _, remarks = returned(CANVAS("B+", '"1,000.00"'), "Week 3", files)
    for words in ("2 doubtful", "edited", "LATE", "B+ becomes", "1,000.00 becomes", "anonymous grading off"):
        assert words in remarks


@pytest.mark.parametrize("seed", range(12))
def test_a_translated_worksheet_is_read_in_any_order_of_columns(seed):
    columns = [
        ("Kennung", "Teilnehmer/in11", "Teilnehmer/in12", "Teilnehmer/in13"),
        ("Vollständiger Name", "Zoë Lund", "Ben Okoro", "Li Wu"),
        ("Status", "Zur Bewertung abgegeben", "Keine Abgabe", "Zur Bewertung abgegeben"),
        ("Gruppe", "Team 1", "Team 1", "Team 2"),
        ("Bewertung", "{}", "", ""),
        ("Bestwertung", *['"20,00"'] * 3),
        ("Bewertung kann geändert werden", "Ja", "Ja", "Nein"),
        ("Zuletzt geändert (Bewertung)", "-", "-", "-"),
        ("Feedback als Kommentar", "", "", ""),
    ]
    random.Random(seed).shuffle(columns)
    text = "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))
    sheet = PlatformSheet(text.format("").encode())
    grade = Roster(sheet).likely_column("Week 3")
    assert (sheet.headings[grade], sheet.out_of(grade)) == ("Bewertung", 20)
    files = {moodle("Zoë Lund", 11): perfect("x"), moodle("Li Wu", 13): perfect("y")}
    filled, remarks = returned(text.format(""), "Bewertung", files)
    assert filled == text.format(10) and "Li Wu (Teilnehmer/in13) is locked" in remarks


def test_a_blind_worksheets_yes_and_no_are_nobodys_name():
    sheet = "ID,Bewertung,Bestwertung,Bewertung kann geändert werden\nTeilnehmer/in5,,10,Ja\nTeilnehmer/in6,,10,Nein.\n"
    read = PlatformSheet(sheet.encode())
    assert (Roster(read).who(0), read.locked_rows(1)) == ("Teilnehmer/in5", {1})
