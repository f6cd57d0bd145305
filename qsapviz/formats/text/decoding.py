"""The one place where bytes become text."""

import codecs
import re

from qsapviz.formats.text.code_pages import likeliest_code_page
from qsapviz.model import InputError
from qsapviz.words.wording import quoted

# The UTF-32 mark begins with the UTF-16 one, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,99}encoding\s*=\s*["']([\w.-]{1,40})""")
_BINARY = "This is not a text file, a workbook or a NumPy array: it holds binary data."


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """Text whose lines all end in ``\\n``, and the code page if the file did not reveal its encoding."""
    code_page = None
    if marked := _unicode_form(data):
        text = _decoded(data, marked)
    elif b"\0" in data.rstrip(b"\0"):
        raise InputError(_BINARY)
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            declared = _DECLARED.match(data)
            if declared and not encoding and not declared[1].lower().startswith(b"utf"):
                text = _decoded(data, declared[1].decode())
            elif not encoding and _is_mostly_utf8(data):
                text = _decoded(data, "utf-8")
            else:
                code_page = encoding or likeliest_code_page(data)
                text = _decoded(data, code_page)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(_BINARY)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Files joined end to end keep their marks.
    return _without_fence(text.replace("\n\ufeff", "\n")), code_page


def _is_mostly_utf8(data: bytes) -> bool:
    """A code page would garble every such name to excuse a stray byte, which is better reported."""
    text = data[:1_000_000].decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


def _without_fence(text: str) -> str:
    """Text copied from Markdown with the ``` lines around it. Lines keep their numbers."""
    opening = re.match(r"(\s*+)```\w*+[ \t]*+(?=\n)", text)
    if opening and (bare := text.rstrip()).endswith("\n```"):
        return opening[1] + bare[opening.end() : -3]
    return text


def _unicode_form(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2], data[1:400:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 4 and low.count(0) <= len(low) / 20:
            return name
    return None


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"Line {line}: these bytes are not {encoding} text. Save the file as UTF-8, "
            "or name its encoding with --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"The text encoding {quoted(encoding)} is not known.") from None
