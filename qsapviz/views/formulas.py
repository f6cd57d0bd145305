r"""Formulas, from LaTeX to the MathML that browsers set by themselves, with no script, font or network.

>>> mathml("p^3")
'<math translate="no"><mrow><msup><mi>p</mi><mn>3</mn></msup></mrow></math>'
"""

import html
import re
from functools import lru_cache
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from qsapviz.model import InputError

#: The library passes on whatever a formula asks for, links and styles included. Only these come through.
_TAGS = frozenset(
    "mrow mi mn mo mtext mspace msub msup msubsup munder mover munderover mfrac msqrt mroot mtable mtr mtd "  # noqa: SIM905
    "mstyle mpadded mphantom".split()
)
_ATTRIBUTES = frozenset(
    "mathvariant stretchy fence form width accent displaystyle scriptlevel linethickness columnalign".split()  # noqa: SIM905
)
#: The library writes its symbols as character references, even inside an element's text.
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{1,5});")
#: ``\href{lit:KEYS}{...}`` makes part of a formula light up what it names in a figure of the Lesson.
_LIT = "lit:"


@lru_cache(maxsize=2000)
def mathml(latex: str, block: bool = False) -> str:
    """Markup that is safe to put in a page, whoever wrote the formula. ``InputError`` if it cannot be set."""
    try:
        formula = convert_to_element(latex, display="block" if block else "inline")
        if block:
            _put_limits_below(formula)
        inside = "".join(map(_markup, formula))
    except InputError as error:
        raise InputError(f"The formula {latex} cannot be set: {error}") from None
    except Exception:  # the library has no common class for its errors, and gives them no words
        raise InputError(
            f"The formula {latex} cannot be set: look for an unmatched brace, or a _ or ^ with nothing after it."
        ) from None
    display = ' display="block"' if block else ""
    return f'<math translate="no"{display}>{inside}</math>'


def _put_limits_below(formula: Element) -> None:
    """As a displayed formula has them in print. The library does that for some sums only."""
    for element in formula.iter("msub"):
        if _text(element[0]) in ("∑", "∏", "min", "max"):
            element.tag = "munder"


def _text(element: Element) -> str:
    return _REFERENCE.sub(lambda found: chr(int(found[1], 16)), element.text or "")


def _markup(element: Element) -> str:
    tag = element.tag if element.tag in _TAGS else "mrow"
    text = _text(element)
    if tag == "mi" and text.startswith("\\"):
        raise InputError(f"{text} is not a known command.")
    attributes = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES}
    if (target := element.get("href", "")).startswith(_LIT):
        attributes["data-lit"] = target.removeprefix(_LIT)
    if text in ("∑", "∏"):
        attributes["class"] = "sum"
    elif tag == "mtext" or (tag == "mi" and not text.isalpha()):
        # Browsers leave no space round a sign that stands between two texts.
        tag, attributes["mathvariant"] = "mi", "normal"
    written = "".join(f' {name}="{html.escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{written}>{html.escape(text)}{''.join(map(_markup, element))}</{tag}>"
