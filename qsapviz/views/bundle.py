"""Join the browser code's ES modules into the one text that a component or an exported page needs.

There is no build step, so the modules keep to a small syntax: ``import { a, b as c } from "./x.js";`` and
``export`` before ``function``, ``class`` or ``const``. A module ``x.js`` brings ``x.css`` along if it exists.
The module ``glossary`` is no file: it is written from ``teaching/glossary.py``.
"""

import json
import posixpath
import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from qsapviz.teaching.glossary import MARKED_TERMS, TERMS
from qsapviz.views.palette import css_variables

WEB = Path(__file__).parent / "web"

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[\w./-]+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


class Bundle(NamedTuple):
    """``js`` defines ``modules``, an object with the exports of each module under its path."""

    js: str
    css: str


def _source(name: str) -> str:
    if name == "glossary":
        return (
            f"export const TERMS = {json.dumps(TERMS)};\nexport const MARKED = {json.dumps(MARKED_TERMS)};\n"
        )
    return (WEB / f"{name}.js").read_text(encoding="utf-8")


@cache
def bundle(*entries: str) -> Bundle:
    """The modules with these paths under ``web/`` (no ``.js``), after everything that they import."""
    done: dict[str, str] = {}

    def add(name: str) -> None:
        if name in done:
            return

        def link(match: re.Match[str]) -> str:
            target = posixpath.normpath(posixpath.join(posixpath.dirname(name), match[2]))
            add(target)
            names = match[1].replace(" as ", ": ")
            return f'const {names} = modules["{target}"];'

        source = _IMPORT.sub(link, _source(name))
        exports = ", ".join(_EXPORT.findall(source))
        done[name] = (
            f'modules["{name}"] = (() => {{\n{_EXPORT.sub("", source)}return {{ {exports} }};\n}})();\n'
        )

    for entry in entries:
        add(entry)
    sheets = [WEB / f"{name}.css" for name in done]
    css = "".join(sheet.read_text(encoding="utf-8") for sheet in sheets if sheet.exists())
    return Bundle("const modules = {};\n" + "".join(done.values()), css_variables() + css)
