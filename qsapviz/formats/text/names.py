"""When two names are one, and when they only look it."""

import re
import unicodedata
from collections.abc import Iterable

from qsapviz.words.wording import quoted

_SPACING = re.compile(r"[\s\u00ad\u200b-\u200d\u2060\ufeff]+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-^`{-~\s–—…•←-⇿─-╿⟵-⟿]+")
_ARROW = re.compile(r"->|<-|=>|[←-↔⇒⟶]")


def composed(name: str) -> str:
    """One spelling for an accent, whether it was stored with its letter or after it."""
    return name if name.isascii() else unicodedata.normalize("NFC", name)


def lookalikes(names: Iterable[str], kind: str) -> str:
    """A warning about names that differ only in case, spacing or width; empty if there are none."""
    first: dict[str, str] = {}
    pairs = []
    for name in names:
        plain = _SPACING.sub("", unicodedata.normalize("NFKC", name).casefold())
        if first.setdefault(plain, name) != name:
            pairs.append(f"{quoted(first[plain])} and {quoted(name)}")
    if not pairs:
        return ""
    rest = f"; and {len(pairs) - 3:,} more" if len(pairs) > 3 else ""
    return f"These names differ only in case, spacing or width, and are separate {kind}: {'; '.join(pairs[:3])}{rest}."


def oddity(name: str) -> str | None:
    """Why a supposed name is more likely a piece of some notation; None if it is a plausible name."""
    if name.isalnum():
        return None
    if _PUNCTUATION.fullmatch(name):
        return "is punctuation"
    if any(name.count(a) != name.count(b) for a, b in ("()", "[]", "{}")) or name.count('"') % 2:
        return "has a bracket or a quotation mark without its partner"
    if re.fullmatch(r"[\d.]++(?: [\d.]++)++", name):
        return "is several numbers"
    if _ARROW.search(name):
        return "holds an arrow"
    if name[-1] in ":;,=" or name[0] in ":;,{" or re.match(r"[\w.]+ ?=", name):
        return "has punctuation that no name would have"
    return None


def shape(name: str) -> str:
    """``Aa 0`` for "Task 12"."""
    kinds = ("0" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in name[:40])
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))
