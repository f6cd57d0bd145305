"""What a cell of a sheet of marks says, whatever the language that the sheet was exported in."""

import re
import unicodedata

_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[., '’])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?")
_PLAIN = re.compile(r"\d+(?:[.,]\d+)?")
#: A thousand, or one with three decimals.
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DATE = re.compile(r"\d{1,4}([-./])\d\d?\1\d{1,4}(T.*)?")
#: A whole number with fewer digits may be a mark.
_IDENTIFIER_DIGITS = 4


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


YES = _words(
    "yes ja oui sí si sì sim tak ano áno da да так evet ναι igen kyllä jah taip ya 是 はい 예 نعم כן"
)
NO = _words(
    "no nein non não nee nej nei ei nie ne nu нет ні не hayır όχι nem tidak 否 いいえ 아니오 아니요 لا לא"
)


def tidy(text: str) -> str:
    """Without invisible characters, and with accents and spaces each in one form."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    return " ".join(text.split())


def bare(text: str) -> str:
    """Without what keeps 007 as text: Brightspace's #, and a spreadsheet's apostrophe or ="007"."""
    return tidy(text).removeprefix("=").strip("'\"").removeprefix("#")


def key(text: str) -> str:
    """As with identifiers, capitals and spaces do not count."""
    return bare(text).casefold().replace(" ", "")


def letters(text: str) -> str:
    """Small and without accents, as in a file's name."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def decimal_sign(text: str) -> str:
    """The sign before a number's decimals, if it has some and can be read in one way only."""
    if _TWO_READINGS.fullmatch(text):
        return ""
    if match := _GROUPED.fullmatch(text):
        text = text.replace(match["group"], "")
    return text.strip("0123456789") if _PLAIN.fullmatch(text) else ""


def number(text: str, point: str = "") -> float | None:
    """1,000.00, 1.000,00 and 1 000 are a thousand. 1,000 has a value only if the decimal ``point`` is known."""
    if _TWO_READINGS.fullmatch(text):
        if not point:
            return None
        text = text if point in text else re.sub("[.,]", "", text)
    elif match := _GROUPED.fullmatch(text):
        text = text.replace(match["group"], "")
    return float(text.replace(",", ".")) if _PLAIN.fullmatch(text) else None


def is_number(text: str) -> bool:
    return number(text, ".") is not None


def is_blank(text: str) -> bool:
    """Moodle writes a dash where there is no mark."""
    return text in ("", "-", "–")


def looks_like_identifier(text: str) -> bool:
    """s0123, 007, 3001001, alund or ann@example.org, but no name, mark or date."""
    text = bare(text)
    if text.isdecimal():
        return len(text) >= _IDENTIFIER_DIGITS or (len(text) > 1 and text.startswith("0"))
    if " " in text or is_number(text.removesuffix("%")) or _DATE.fullmatch(text):
        return False
    return text.islower() or re.search(r"[\d@]", text) is not None


def looks_like_name(text: str) -> bool:
    """Ada, "van der Berg, Jo" or 李明, but neither "No submission" nor a single letter."""
    words = re.sub(r"\(.*\)", "", text).replace(",", " ").split()
    return (
        len(letters(text)) > 1 and not re.search(r"[\d@:]", text) and bool(words) and not words[-1].islower()
    )
