"""What the saved forms of exercises and homework share: two files, and three records that a browser keeps."""

import hashlib
import json
import unicodedata
from collections.abc import Iterable
from typing import Any

from qsapviz.formats.problems.instance_file import parse_json
from qsapviz.formats.text.decoding import decode
from qsapviz.model import InputError

ASSIGNMENT, SUBMISSION = "qsapviz-assignment", "qsapviz-submission"
EXERCISE, HOMEWORK, DRAFT = "qsapviz-exercise", "qsapviz-homework", "qsapviz-draft"
VERSION = 1
#: An assignment or a submission is a few kilobytes.
MOST_BYTES = 1_000_000
_DEEPEST = 16

_KINDS = {
    ASSIGNMENT: "an assignment",
    SUBMISSION: "a submission",
    EXERCISE: "an exercise in progress",
    HOMEWORK: "homework in progress",
    DRAFT: "an assignment that is being set",
}
_OTHERS = {"qsapviz-instance": "an instance file", "qsapviz-lecture": "a lecture"}
_STARTS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PK\x03\x04": "a ZIP or an office document",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x1f\x8b": "a gzip archive",
    b"{\\rtf": "rich text (RTF)",
    b"student,level,seed": "the result of a practice exercise",
}


def parsed(data: bytes, wanted: str) -> Any:
    """The JSON in a file that should have the format ``wanted``."""
    kind = _KINDS[wanted]
    if not data.strip():
        raise InputError("The file is empty.")
    if found := next((name for start, name in _STARTS.items() if data.startswith(start)), None):
        raise InputError(f"This is {found}, not {kind}.")
    if len(data) > MOST_BYTES:
        raise InputError(f"This is not {kind}: it is larger than {MOST_BYTES // 10**6} MB.")
    try:
        text, code_page = decode(data)
    except InputError:
        text, code_page = "", "none"
    # A misread identifier would give a student other numbers, so no code page is guessed at.
    if code_page not in (None, "cp1252"):
        if wanted.encode() in data:
            raise InputError("The file is damaged, or was saved in a code page. It must be UTF-8 text.")
        raise InputError(f"This is not {kind}: it is not text that can be read.")
    try:
        return parse_json(text)
    except InputError as error:
        if wanted not in text and not text.lstrip().startswith("{"):
            raise InputError(f"This is not {kind}: it is some other text.") from None
        raise InputError(f"The file is damaged, perhaps cut short or edited. {error}") from None


def check_format(data: Any, wanted: str) -> None:
    if (found := str(data.get("format")) if isinstance(data, dict) else "") != wanted:
        if other := (_KINDS | _OTHERS).get(found):
            raise InputError(f"This is {other}, not {_KINDS[wanted]}.")
        raise InputError(f'This is not {_KINDS[wanted]}, which has "format": "{wanted}".')
    level = [data]
    for _ in range(_DEEPEST):
        level = [x for item in level if isinstance(item, dict | list) for x in _inside(item)]
    if level:
        raise InputError("The file is damaged: its lists are nested too deeply.")
    if (version := entry(data, "version", int)) != VERSION:
        raise InputError(f"The file has version {version}; this release of qsapviz reads version {VERSION}.")


def _inside(item: dict[str, Any] | list[Any]) -> Iterable[Any]:
    return item.values() if isinstance(item, dict) else item


def entry(data: Any, key: str, kind: type, default: Any = None) -> Any:
    """``data[key]``, which must be of this type. Without a ``default`` it must be there."""
    if not isinstance(data, dict) or (key not in data and default is None):
        raise InputError(f'"{key}" is missing.')
    value = data.get(key, default)
    if kind is int and type(value) is float and value.is_integer():
        return int(value)
    if type(value) is not kind and (kind, type(value)) != (float, int):
        name = {int: "a whole number", float: "a number", str: "text", bool: "true or false"}.get(
            kind, "a list"
        )
        raise InputError(f'"{key}" must be {name}, not {json.dumps(value)[:40]}.')
    if kind is str and any(unicodedata.category(letter) == "Cs" for letter in value):
        raise InputError(f'"{key}" holds half of a Unicode surrogate pair, which is not text.')
    return value


def digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()[:16]


def written(data: dict[str, Any], long_list: str) -> str:
    """JSON with a line for each key and for each item of one list.

    It is all ASCII, so that it survives being saved again in any code page.
    """

    def dump(value: Any) -> str:
        return json.dumps(value, allow_nan=False, separators=(",", ":"))

    lines = [
        f' "{key}": '
        + ("[\n  " + ",\n  ".join(map(dump, value)) + "\n ]" if key == long_list else dump(value))
        for key, value in data.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"
