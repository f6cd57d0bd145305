"""Marking a class: what course platforms deliver, damaged files, the gradebook, and the command."""

import csv
import io
import json
import random
import zipfile
from dataclasses import replace

import pytest

from qsapviz.model import InputError
from qsapviz.teaching.homework import collecting
from qsapviz.teaching.homework.assignment import Assignment, Task, write_assignment
from qsapviz.teaching.homework.gradebook import commonest_slips, gradebook_csv, hardest_questions
from qsapviz.teaching.homework.marking import mark_class
from qsapviz.teaching.homework.submission import Homework
from qsapviz.views.homework.link import token_of
from qsapviz.views.homework.replay import replay_data
from tests.teaching.classes import done, handed_in, sources, zipped

WEEK = Assignment("Week 3", (Task("subgraphs", 1, 1, 4), Task("multipliers", 1, 2, 6)))
APPLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X"


def perfect(student, minutes=0):
    return handed_in(done(WEEK, student), minutes)


def slipped(student):
    """A cycle and then the tree, for a half; and nothing else. That is 4 × 0.5 / 2 = 1 point."""
    homework = Homework(WEEK, student)
    attempt = homework.attempts[0]
    attempt.answer([1] * 8)
    attempt.answer(attempt.current.question.model_answer())
    return homework


def edited(data, **changes):
    return json.dumps(json.loads(data) | changes).encode()


def marks(files, **options):
    marked = mark_class(WEEK, sources(files), **options)
    return {script.student: script.total for script in marked.scripts}, dict(marked.refused)


def rows_of(files, **options):
    text = gradebook_csv(mark_class(WEEK, sources(files)), **options)
    assert text.startswith("\ufeff")
    return list(csv.DictReader(io.StringIO(text[1:]), delimiter=";" if options else ","))


@pytest.mark.parametrize(
    ("first", "second", "accounts"),
    [
        (
            "Student One_4711_assignsubmission_file_/Week-3-s1.json",
            "Group A-Élève Two_4712_assignsubmission_file_answers.txt",
            ["Student One (4711)", "Group A-Élève Two (4712)"],
        ),
        (
            "onestudent_20451_8812345_Week-3-s1-1.json",
            "twostudent_LATE_20452_8812399_my homework",
            ["onestudent (20451)", "twostudent (20452)"],
        ),
        ("Week 3_ab12_attempt_2026-03-02-10-15-00_x.json", "class\\late\\x.json", ["ab12", ""]),
    ],
    ids=["moodle", "canvas", "blackboard"],
)
def test_a_platforms_zip(first, second, accounts):
    files = {first: perfect("s1"), second: handed_in(slipped("s2")), "empty/": b""}
    rows = rows_of({"submissions_2026_030210_all.zip": zipped(files)})
    assert [(row["student"], row["points"], row["percent"]) for row in rows] == [
        ("s1", "10", "100"),
        ("s2", "1", "10"),
    ]
    assert [row["account"] for row in rows] == accounts
    assert [row["slips"] for row in rows] == ["", "kept a cycle"]


def test_a_zip_made_on_a_mac_with_a_students_zip_inside():
    own = zipped({"hw.json": perfect("s2"), "__MACOSX/._hw.json": APPLE})
    files = {"class/.DS_Store": b"\0\0\0\1Bud1", "class/XX.pdf": b"%PDF", "class/s2.zip": own}
    files |= {
        "class/s1.json": perfect("s1"),
        "__MACOSX/class/._s1.json": APPLE,
        "class/Thumbs.db": b"\xd0\xcf",
    }
    # macOS writes UTF-8 names without the flag that says so.
    archive = zipped(files, zipfile.ZIP_STORED).replace(b"class/XX.pdf", "class/é.pdf".encode())
    assert marks({"class.zip": archive, "._class.zip": APPLE}) == (
        {"s1": 10, "s2": 10},
        {"class.zip/class/é.pdf": "This is a PDF, not a submission."},
    )


@pytest.mark.parametrize(("attempt", "points"), [("latest", 0), ("first", 1), ("best", 10)])
def test_one_of_several_attempts_counts_and_the_rest_are_listed(attempt, points):
    files = {"c": handed_in(slipped("s1")), "a": perfect("S 1", 5), "b": handed_in(Homework(WEEK, "s1"), 9)}
    marked = mark_class(WEEK, sources(files), attempt)
    (script,) = marked.scripts
    assert script.total == points and f"The {attempt} attempt counts; 2 others earned" in script.notes[0]
    assert len(marked.refused) == 2 and all("Another attempt" in cause for _, cause in marked.refused)


def test_a_duplicate_is_listed_and_needs_no_note():
    marked = mark_class(WEEK, sources({"hw (1).json": perfect("s1"), "hw.json": perfect("s1")}))
    assert marked.refused == [("hw (1).json", "A duplicate: 's1' has the same answers in hw.json.")]
    assert marked.scripts[0].notes == []


def test_clashes_of_identifiers_and_accounts_lose_nobody():
    folder = "{0}_1{0}_assignsubmission_file_/{1}".format
    files = {folder(1, "a"): perfect("s1"), folder(2, "a"): perfect("s1"), folder(2, "b"): perfect("s2")}
    notes = [row["notes"] for row in rows_of(files)]
    assert notes == [
        "The same identifier also came from '2 (12)'.",
        "The same identifier also came from '1 (11)'. The same account also handed in as 's2'.",
        "The same account also handed in as 's1'.",
    ]


GOOD = perfect("s1")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (GOOD[:200], "damaged, perhaps cut short"),
        (b"Dear lecturer,", "some other text"),
        (bytes(range(256)), "not text"),
        (GOOD.replace(b"s1", "학생 일번".encode("cp949")), "It must be UTF-8"),
        (b"[1, 2]", "not a submission"),
        (b"[" * 5000, "not a submission"),
        (write_assignment(WEEK).encode(), "This is an assignment, not a submission"),
        (handed_in(Homework(replace(WEEK, title="Week 2", tries=1), "s9")), "another assignment, 'Week 2'"),
        (handed_in(Homework(replace(WEEK, tries=1), "s9")), "another version of this assignment"),
        (edited(GOOD, version=2), "version 2"),
        (edited(GOOD, student=" "), "identifier is empty"),
        (edited(GOOD, saved="Monday"), "must be a time"),
        (edited(GOOD, answers=[[]]), "not those to 2 exercises"),
        (edited(GOOD, answers=[[[None]], []]), "Exercise 1: Question 1: Homework does not show"),
        (edited(GOOD, answers=[[[], []], []]), "Question 2: The question before it is not answered"),
        (edited(GOOD, answers=[[], [[[["x"]]]]]), "Exercise 2: Question 1: This is not an answer"),
        (edited(GOOD, answers=json.loads("[" * 500 + "]" * 500)), "nested too deeply"),
        (zipped({"a": GOOD})[:-30], "This ZIP is damaged"),
        (zipped({}), "holds no file"),
        (zipped({"a": GOOD}, zipfile.ZIP_STORED).replace(b"answers", b"Answers"), "damaged inside the ZIP"),
        (zipped({"a": GOOD}, zipfile.ZIP_BZIP2), "other than Deflate"),
        (zipped({"a": b" " * 2_000_000}), "larger than 1 MB"),
        (zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d": GOOD})})})}), "inside 3 others"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_listed_with_its_cause_and_the_rest_is_marked(data, cause):
    points, refused = marks({"bad": data, "good": GOOD})
    assert points == {"s1": 10}
    assert [cause in text for text in refused.values()] == [True], refused


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_an_editor_is_the_same_file(encoding):
    data = perfect("Zoë").decode().replace("\n", "\r\n").encode(encoding)
    assert [(row["student"], row["points"], row["notes"]) for row in rows_of({"a": data})] == [
        ("Zoë", "10", "")
    ]


def test_a_score_in_the_file_is_ignored_and_a_borrowed_file_is_noticed():
    assert marks({"a": edited(handed_in(slipped("s1")), points=10, score=10)})[0] == {"s1": 1}
    (row,) = rows_of({"a": edited(GOOD, student="s2")})
    assert float(row["points"]) < 4 and "edited after saving" in row["notes"]


def test_no_damage_stops_the_marking():
    dice, archive = random.Random(1), zipped({"one/a.json": GOOD, "b.zip": zipped({"b": perfect("s2")})})
    files = {}
    for k in range(400):
        data = bytearray(archive if k % 2 else GOOD)
        for _ in range(1 + k % 3):
            data[dice.randrange(len(data))] = dice.choice(b'\0\xff\x01[]",-0179e')
        files[str(k)] = bytes(data)
    marked = mark_class(WEEK, sources(files))
    assert {name.split("/")[0] for name in [*dict(marked.refused), *(s.file for s in marked.scripts)]} == set(
        files
    )


def test_the_limits_on_count_and_size(monkeypatch):
    monkeypatch.setattr(collecting, "MOST_FILES", 3)
    many = {str(k): perfect(f"s{k}") for k in range(4)}
    assert marks({"a.zip": zipped(many), "b": GOOD}) == (
        {"s1": 10},
        {"a.zip": "This ZIP holds more than the limit of 3 files."},
    )
    with pytest.raises(InputError, match="more than 3 files"):
        marks(many)
    monkeypatch.setattr(collecting, "MOST_UNPACKED", len(GOOD) + 50)
    points, refused = marks({"a.zip": zipped({"1": GOOD, "2": many["2"]})})
    assert points == {"s1": 10} and "unpack to more than" in refused["a.zip/2"]


@pytest.mark.parametrize(
    ("student", "guarded"),
    [
        *(
            (name, True)
            for name in ("=1+1", "@SUM(A1)", "-2", "＝1", "00123", "1e5", "3/4", "MAR1", "true", "1" * 16)
        ),
        *((name, False) for name in ("20261234", "s001", "Marta 1", 'a,"b";c', "学生一")),
    ],
)
def test_names_stay_text(student, guarded):
    (row,) = rows_of({"=file": perfect(student)})
    assert (row["student"], row["file"]) == ("'" * guarded + student.replace("＝", "="), "'=file")


def test_semicolons_go_with_decimal_commas():
    homework = slipped("s1")
    homework.attempts[1].answer([[9, 9]] * 3)
    homework.attempts[1].answer(homework.attempts[1].current.question.model_answer())
    light = replace(WEEK, tasks=(WEEK.tasks[0], replace(WEEK.tasks[1], points=3)))
    text = gradebook_csv(mark_class(light, sources({"a": handed_in(homework)})), semicolons=True)
    assert '"s1";"1,5";"7";"21,4";"1";"0,5";' in text


def test_the_commonest_stumbles_and_a_replay():
    marked = mark_class(
        WEEK, sources({"a": GOOD, "b": handed_in(slipped("s2")), "c": handed_in(slipped("s3"))})
    )
    assert commonest_slips(marked) == [("kept a cycle", 2, 3)]
    assert hardest_questions(marked)[:2] == [
        ("1. Pick Tree's subgraph", 2, 3),
        ("1. Pick Red's subgraph", 0, 1),
    ]
    replay = replay_data(slipped("s2").attempts[0], "")
    assert [frame["feedback"]["lead"] for frame in replay["frames"]] == ["Slip: kept a cycle.", "Right."]
    assert (replay["points"], replay["frames"][0]["answer"]) == ([0.5], [1] * 8)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "late").mkdir()
    files = {
        "week.json": write_assignment(WEEK).encode(),
        "class.zip": zipped({"a": GOOD, "b\x1b[2J": b"%PDF"}),
    }
    for name, data in (files | {"late/s2.json": handed_in(slipped("s2"))}).items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


def test_the_command(qsapviz_command, folder):
    for _ in range(2):  # the second time, the outputs are in the folder
        words = ("--output", "class.csv", "--chart", "chart.html", "--replay", "S2")
        status, out, _ = qsapviz_command("mark", "week.json", ".", "class.zip", *words)
        assert status == 0 and "Week 3: 2 students marked" in out
        assert "1 file not marked:\n  class.zip/b\\x1b[2J: This is a PDF" in out
        assert "1. Pick Tree's subgraph [0.5 of 1]" in out and ": kept a cycle" in out
    with open("class.csv", encoding="utf-8-sig", newline="") as file:
        assert [(row["student"], row["points"]) for row in csv.DictReader(file)] == [
            ("s1", "10"),
            ("s2", "1"),
        ]
    assert "kept a cycle" in (folder / "chart.html").read_text(encoding="utf-8")
    status, out, _ = qsapviz_command(
        "mark", f"http://127.0.0.1:8501/practice?homework={token_of(WEEK)}", "late"
    )
    assert status == 0 and out.splitlines()[1].split() == ["s2", "1"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("late/s2.json class.zip", "late/s2.json: This is a submission, not an assignment"),
        ("week.json missing.zip", "missing.zip: No such file"),
        ("week.json class.zip --output late/s2.json", "must end in .csv"),
        ("week.json week.json --output class.csv", "No file could be marked"),
        ("week.json class.zip --replay s7", "No marked file has the identifier 's7'"),
    ],
)
def test_the_command_refuses(qsapviz_command, folder, words, cause):
    status, _, error = qsapviz_command("mark", *words.split())
    assert status == 2 and cause in error and not (folder / "class.csv").exists()
