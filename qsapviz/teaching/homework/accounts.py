"""Whose file a course platform says that each one is, going by the names in the ZIP that it hands the lecturer.

Moodle      Ann Smith_4711_assignsubmission_file/hw.json             (mod/assign/classes/downloader.php)
Canvas      smithann_LATE_20451_8812345_hw.json                      (lib/content_zipper.rb)
            LATE_anon_x7Qa2_8812345_hw.json
Blackboard  Week 3_ann_smith_attempt_2026-03-02-10-15-00_hw.json     with a receipt, …-10-15-00.txt
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import takewhile

from qsapviz.words.wording import printable

MOODLE, CANVAS, BLACKBOARD = "Moodle", "Canvas", "Blackboard"
_ANONYMOUS = "anon"

_MOODLE = re.compile(r"(.+?)_(\d+)_assignsubmission_")
# After the student comes the file's number and name, or the page that holds a typed answer.
_UPLOAD = r"_(?:(?P<file>[1-9]\d*)_.+|(?:text|link)\.html)"
_CANVAS = re.compile(rf"(?P<name>[\w-]+?)(?P<late>_LATE|_late)?_(?P<number>[1-9]\d*){_UPLOAD}")
_CANVAS_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?(?P<name>{_ANONYMOUS})_(?P<number>[^\W_]{{5}}){_UPLOAD}")
_DATE = re.compile(r"_20\d\d_\d\d?_\d\d?(?!\d)")
#: A file's number with fewer digits may be part of a name that a person made up, such as week_3_10_final.json.
_SURE_DIGITS = 5
_ATTEMPT = r"(.+_.+?)_attempt_\d{4}(?:-\d\d){5}"
_RECEIPT_HEADING = re.compile(r".*\((.+)\)\s*")


@dataclass(frozen=True)
class Account:
    """``name`` is the full name in Moodle, that name run together in Canvas, and the username in Blackboard."""

    platform: str
    name: str
    number: str = ""
    #: The folder or ZIP that holds one drop box's files.
    box: str = field(default="", compare=False)
    late: bool = field(default=False, compare=False)
    #: Whether the path allows no other reading.
    sure: bool = field(default=True, compare=False)
    #: Blackboard's title and username together. Both may hold underscores.
    stem: str = field(default="", compare=False)

    def __str__(self) -> str:
        if self.is_anonymous:
            return f"{self.name}_{self.number}"
        return printable(f"{self.name} ({self.number})" if self.number else self.name)

    @property
    def is_anonymous(self) -> bool:
        return (self.platform, self.name) == (CANVAS, _ANONYMOUS)

    def may_be(self, other: "Account") -> bool:
        """Moodle's numbers and Canvas's anonymous ones belong to a drop box: in the next, a student has another."""
        renumbered = (self.platform == MOODLE or self.is_anonymous) and self.box != other.box
        return self == other or (renumbered and (self.platform, self.name) == (other.platform, other.name))


def is_receipt(path: str) -> bool:
    """Blackboard adds one to each attempt."""
    return re.fullmatch(rf"{_ATTEMPT}\.txt", path.rpartition("/")[2]) is not None


def username_on(receipt: bytes) -> str:
    """From its first line, "Name: Ann Smith (ann_smith)"."""
    match = _RECEIPT_HEADING.fullmatch(receipt[:500].decode(errors="replace").partition("\n")[0])
    return match[1] if match else ""


def accounts_of(paths: Iterable[str], receipts: Mapping[str, str]) -> dict[str, Account]:
    """For each path that names an account. ``receipts`` has the username on each of Blackboard's receipts."""
    accounts = {path: found for path in {*paths, *receipts} if (found := next(_readings(path), None))}
    boxes = defaultdict(list)
    for path, account in accounts.items():
        if account.platform == BLACKBOARD:
            boxes[account.box, account.stem.partition("_")[0]].append(path)
    for (box, _), own in boxes.items():
        stems = {path: accounts[path].stem for path in own}
        titles = {stems[path].removesuffix(f"_{receipts.get(path)}") for path in own} - set(stems.values())
        likely = _likely_title(set(stems.values()))
        for path, stem in stems.items():
            title = max((title for title in titles if stem.startswith(f"{title}_")), key=len, default="")
            username = stem.removeprefix(f"{title or likely}_")
            accounts[path] = Account(BLACKBOARD, username, box=box, sure=bool(title), stem=stem)
    return accounts


def _likely_title(stems: set[str]) -> str:
    """Without a receipt: the start that all have in common, or of a single one the first word and any numbers."""
    first, *others = (stem.split("_")[:-1] for stem in stems)
    if not others:
        return "_".join([first[0], *takewhile(str.isdecimal, first[1:])])
    columns = takewhile(lambda words: len(set(words)) == 1, zip(first, *others, strict=False))
    return "_".join(words[0] for words in columns)


def _readings(path: str) -> Iterator[Account]:
    """The outermost first: the platform named that part of the path, and the student what is inside it."""
    parts = path.split("/")
    zips = [k for k, part in enumerate(parts[:-1]) if part.lower().endswith(".zip")]
    for k, part in enumerate(parts):
        box = "/".join(parts[:k])
        if match := _MOODLE.match(part):
            yield Account(MOODLE, match[1], match[2], box)
        elif match := re.match(_ATTEMPT, part):
            yield Account(BLACKBOARD, "", box=box, stem=match[1])
        elif (k in zips[1:] or k == len(parts) - 1) and (account := _in_canvas(part, box)):
            yield account
    # The outermost ZIP is usually the class's, which may have any name.
    if zips and (account := _in_canvas(parts[zips[0]], "/".join(parts[: zips[0]]))) and account.sure:
        yield account


def _in_canvas(name: str, box: str) -> Account | None:
    match = _CANVAS_ANONYMOUS.fullmatch(name) or _CANVAS.fullmatch(name)
    # Canvas writes names in small letters.
    if match is None or match["name"] != match["name"].lower() or _DATE.match(name, match.end("name")):
        return None
    sure = len(match["file"] or "") >= _SURE_DIGITS
    return Account(CANVAS, match["name"], match["number"], box, bool(match["late"]), sure)
