"""Print legibly where the output is not Unicode, as in a pipe or a redirection on Windows."""

import codecs
import io
import sys

#: How the signs in our own sentences are spelled there.
SPELLINGS = {
    **{"′": "'", "″": "''", "“": '"', "”": '"', "‘": "'", "’": "'", "…": "...", "•": "*"},
    **{"–": "-", "—": "-", "−": "-", "─": "-", "×": "x", "·": "*", "÷": "/", "±": "+/-", "²": "^2"},
    **{"∞": "inf", "≠": "!=", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "←": "<-", "↔": "<->"},
    **{"λ": "lambda", "μ": "mu", "ρ": "rho", "Σ": "sum"},
}


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Anything else is in a user's name, and is escaped so that different names stay different."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object

    def spelled(k: int) -> str:
        in_a_word = text[k].isalpha() and any(
            c.isalpha() for c in text[max(k - 1, 0) : k] + text[k + 1 : k + 2]
        )
        return SPELLINGS[text[k]] if text[k] in SPELLINGS and not in_a_word else ascii(text[k])[1:-1]

    return "".join(map(spelled, range(error.start, error.end))), error.end


def prepare_streams() -> None:
    codecs.register_error("qsapviz-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="qsapviz-spell")
