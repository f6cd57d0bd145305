"""Worksheets as one printable HTML page."""

import unicodedata
from collections.abc import Sequence
from html import escape

from qsapviz.teaching.narration import Maths, runs
from qsapviz.views.worksheet.content import Drawing, Grid, Part, Section, Worksheet

_STYLE = """
@page { margin: 18mm; }
body { max-width: 18cm; margin: 1em auto; font: 11pt/1.35 system-ui, sans-serif; color: #000; background: #fff; }
h1 { font-size: 17pt; margin: 0.3em 0; }
h2 { font-size: 12pt; margin: 0.4em 0; }
p { margin: 0.3em 0; }
section { display: flow-root; break-inside: avoid; border-top: 1px solid #999; margin-top: 0.8em; }
svg { float: right; margin: 0.3em 0 0 0.5em; overflow: visible; }
svg text { text-anchor: middle; dominant-baseline: central; font-size: 13px; }
svg .flow { paint-order: stroke; stroke: #fff; stroke-width: 5px; }
table { display: inline-table; vertical-align: top; border-collapse: collapse; margin: 0.3em 1.2em 0.3em 0; }
caption { text-align: left; white-space: nowrap; }
th { font-size: 9pt; padding: 0 0.3em; }
td { border: 1px solid #777; min-width: 2.1em; height: 1.55em; text-align: center; }
article + article { break-before: page; margin-top: 3em; }
.chapter { font-size: 14pt; margin: 1.2em 0 0; break-after: avoid; }
.name { margin: 1em 0; }
"""
_PIXELS = 38  # to a centimetre


def worksheet_html(sheet: Worksheet) -> str:
    return booklet_html([sheet.question_part, sheet.key_part])


def booklet_html(parts: Sequence[Part]) -> str:
    return (
        f'<!doctype html>\n<html lang="en">\n<head><meta charset="utf-8"><title>{escape(parts[0].title)}</title>\n'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><style>{_STYLE}</style></head>\n'
        f"<body>\n<main>\n{''.join(map(_part, parts))}</main>\n</body>\n</html>\n"
    )


def _part(part: Part) -> str:
    name = f'<p class="name">Name: {"_" * 40}</p>\n' if part.asks_for_name else ""
    content = _paragraphs(part.preface) + "".join(map(_section, part.sections))
    return f"<article><h1>{escape(part.title)}</h1>\n{name}{content}</article>\n"


def _words(text: str) -> str:
    return "".join(f"<i>{escape(piece)}</i>" if name else escape(piece) for piece, name in runs(text))


def _subscript(text: str) -> str:
    """Two names that run from right to left would change places around their comma."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text):
        text = text.replace(",", "\u200e,\u200e")
    return escape(text)


def _maths(tokens: Maths) -> str:
    return "".join(
        _words(t) if isinstance(t, str) else f"{escape(t[0])}<sub>{_subscript(t[1])}</sub>" for t in tokens
    )


def _paragraphs(paragraphs: list[Maths]) -> str:
    return "".join(f"<p>{_maths(paragraph)}</p>" for paragraph in paragraphs)


def _section(section: Section) -> str:
    chapter = f'<h2 class="chapter">{escape(section.chapter)}</h2>' if section.chapter else ""
    drawing = _drawing(section.drawing) if section.drawing else ""
    content = _paragraphs(section.paragraphs) + "".join(
        _grid(piece) for grid in section.grids for piece in grid.pieces()
    )
    space = f' style="padding-bottom:{section.space:g}cm"' if section.space else ""
    return f"{chapter}<section{space}>{drawing}<h2>{escape(section.heading)}</h2>{content}</section>\n"


def _grid(grid: Grid) -> str:
    rows = (
        "".join(
            f"<td>{escape(cell)}</td>" if r and c else f"<th>{escape(cell)}</th>"
            for c, cell in enumerate(row)
        )
        for r, row in enumerate(grid.cells)
    )
    return (
        f"<table><caption>{_maths(grid.title)}</caption>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
    )


def _drawing(drawing: Drawing) -> str:
    def at(point: tuple[float, float]) -> tuple[float, float]:
        return round(point[0] * _PIXELS, 1), round(point[1] * _PIXELS, 1)

    def pen(marked: bool) -> str:
        return f'stroke="{drawing.colour}" stroke-width="3.5"' if marked else 'stroke="#444"'

    parts = []
    for stroke in drawing.strokes:
        path = "M{} {}Q{} {} {} {}".format(*at(stroke.start), *at(stroke.control), *at(stroke.end))
        parts.append(f'<path d="{path}" fill="none" {pen(stroke.marked)}/>')
    for corners in drawing.arrowheads:
        points = " ".join("{},{}".format(*at(corner)) for corner in corners)
        parts.append(f'<polygon points="{points}"/>')
    for name, point, marked in drawing.nodes:
        (x, y), half = at(point), max(11, 4 * len(name) + 4)
        box = f'x="{x - half:.1f}" y="{y - 11:.1f}" width="{2 * half:.1f}" height="22" rx="11"'
        parts.append(f'<rect {box} fill="#fff" {pen(marked)}/><text x="{x}" y="{y}">{escape(name)}</text>')
    for point, text in drawing.numbers:
        x, y = at(point)
        parts.append(f'<text class="flow" x="{x}" y="{y}">{escape(text)}</text>')
    width, height = at(drawing.size)
    return f'<svg role="img" aria-label="The graph" width="{width}" height="{height}">{"".join(parts)}</svg>'
