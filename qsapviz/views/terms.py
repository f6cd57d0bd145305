"""Terms in HTML that can be pointed at for their definition, which ``web/terms.js`` shows."""

import html

from qsapviz.teaching.glossary import TERMS

#: Inline, so that it holds in any page and any component.
_STYLE = "text-decoration: underline dotted; text-underline-offset: 0.2em; cursor: help"


def opening_tag(key: str) -> str:
    if key not in TERMS:
        raise KeyError(key)
    return f'<span data-term="{html.escape(key)}" tabindex="0" style="{_STYLE}">'


def term(key: str, text: str | None = None) -> str:
    """Markup for a term of the glossary, written as ``text`` if that differs."""
    return f"{opening_tag(key)}{html.escape(text or key)}</span>"
