"""Worksheets as LaTeX with TikZ, in plain ASCII, so that any engine compiles it."""

from collections.abc import Sequence

from qsapviz.teaching.narration import Maths, runs
from qsapviz.views.worksheet.content import TEXT_WIDTH, Drawing, Grid, Part, Section, Worksheet
from qsapviz.views.worksheet.latex_text import MACROS, latex_text, printed_length, with_system_font

_PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=18mm,top=22mm,headsep=5mm]{geometry}
\usepackage{array}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\tabcolsep}{3pt}
\renewcommand{\arraystretch}{1.2}
\pagestyle{myheadings}
"""
#: More rows of tables than this might not fit one page, so they go under the drawing, where a page may end.
_MOST_ROWS = 32
#: Letters at the head of a page, and those of them that are kept for the variant.
_LONGEST_HEAD = 70
_TITLE_END = len(", variant A")


def worksheet_latex(sheet: Worksheet) -> str:
    return booklet_latex([sheet.question_part, sheet.key_part])


def booklet_latex(parts: Sequence[Part]) -> str:
    body = "\\clearpage\n".join(map(_part, parts))
    return with_system_font(
        f"{_PREAMBLE}{MACROS}\\begin{{document}}\n\\raggedright\n{body}\\end{{document}}\n"
    )


def _running_head(title: str) -> str:
    shorter = (f"{title[:k]}…{title[-_TITLE_END:]}" for k in range(_LONGEST_HEAD - _TITLE_END, -1, -1))
    return next((head for head in (title, *shorter) if printed_length(head) <= _LONGEST_HEAD), "")


def _part(part: Part) -> str:
    """Each page is headed by the title's end, which names the variant, in case the pages get mixed."""
    running = latex_text(_running_head(part.title))
    name = "Name: \\rule{7cm}{0.4pt}\n\n" if part.asks_for_name else ""
    preface = "".join(f"{_maths(paragraph)}\n\n" for paragraph in part.preface)
    return (
        f"\\setcounter{{page}}{{1}}\\thispagestyle{{plain}}\\markright{{{running}}}\n"
        f"\\section*{{{latex_text(part.title)}}}\n{name}{preface}{''.join(map(_section, part.sections))}"
    )


def _words(text: str) -> str:
    return "".join(
        f"\\emph{{{latex_text(piece)}}}" if name else latex_text(piece) for piece, name in runs(text)
    )


def _maths(tokens: Maths) -> str:
    return "".join(
        _words(t) if isinstance(t, str) else f"{latex_text(t[0])}\\textsubscript{{{latex_text(t[1])}}}"
        for t in tokens
    )


def _section(section: Section) -> str:
    chapter = f"\\bigskip{{\\large\\bfseries {latex_text(section.chapter)}}}\\\\*" if section.chapter else ""
    words = "\n\n".join([f"\\textbf{{{latex_text(section.heading)}}}", *map(_maths, section.paragraphs)])
    pieces = [piece for grid in section.grids for piece in grid.pieces()]
    grids = "\n\n\\lineskip=6pt\n" + "\\hspace{1.2em}\\allowbreak\n".join(map(_grid, pieces))
    grids += f"\n\n\\rule{{0pt}}{{{section.space:g}cm}}" if section.space else ""
    taken = section.drawing.size[0] + 0.3 if section.drawing else 0
    drawing = f"\\hfill\n{_drawing(section.drawing)}" if section.drawing else ""
    rows = sum(len(grid.cells) + 1 for grid in pieces)
    if rows <= _MOST_ROWS and all(grid.width + taken <= TEXT_WIDTH for grid in pieces):
        body = _box(words + grids, taken) + drawing
    else:
        body = _box(words, taken) + drawing + grids
    return f"\\filbreak{chapter}\\rule{{\\linewidth}}{{0.3pt}}\\\\*[4pt]\n{body}\n\n"


def _box(content: str, taken: float) -> str:
    """It stays on one page, and leaves so many centimetres of the line."""
    settings = "\\raggedright\\setlength{\\parskip}{4pt}"
    return (
        f"\\begin{{minipage}}[t]{{\\dimexpr\\linewidth-{taken:g}cm}}{settings}\n{content}\n\\end{{minipage}}"
    )


def _grid(grid: Grid) -> str:
    head, *rows = [[latex_text(cell) for cell in row] for row in grid.cells]
    size = len(head)
    line = f"\\\\\\cline{{2-{size}}}\n"
    headings = " & ".join(f"\\multicolumn{{1}}{{c}}{{\\footnotesize {cell}}}" for cell in head)
    body = "".join(
        " & ".join([f"{{\\footnotesize {first}}}", *(cell or "\\hspace*{1.6em}" for cell in cells)]) + line
        for first, *cells in rows
    )
    small = "\\footnotesize" if size > 6 else ""
    table = f"\\begin{{tabular}}[t]{{r|{'c|' * (size - 1)}}}\n{headings}{line}{body}\\end{{tabular}}"
    if not grid.title:
        return table
    return f"{{{small}\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{_maths(grid.title)}\\\\\n{table}\\end{{tabular}}}}"


def _drawing(drawing: Drawing) -> str:
    def at(point: tuple[float, float]) -> str:
        return f"({point[0]:.2f},{-point[1]:.2f})"

    def pen(marked: bool) -> str:
        return "draw=marked, line width=2pt" if marked else "draw=black!70"

    lines = [
        f"\\definecolor{{marked}}{{HTML}}{{{drawing.colour[1:].upper()}}}%",
        "\\begin{tikzpicture}[baseline=-8pt, font=\\small]",
        f"\\useasboundingbox (0,0) rectangle {at(drawing.size)};",
    ]
    for stroke in drawing.strokes:
        # The cubic curve that equals the quadratic one.
        first, second = (
            at(((end[0] + 2 * stroke.control[0]) / 3, (end[1] + 2 * stroke.control[1]) / 3))
            for end in (stroke.start, stroke.end)
        )
        lines.append(
            f"\\path[{pen(stroke.marked)}] {at(stroke.start)} .. controls {first} and {second} .. {at(stroke.end)};"
        )
    lines += [
        f"\\node[fill=white, inner sep=1pt] at {at(point)} {{{latex_text(text)}}};"
        for point, text in drawing.numbers
    ]
    lines += [f"\\fill {' -- '.join(map(at, corners))} -- cycle;" for corners in drawing.arrowheads]
    shape = "fill=white, rounded corners=7.5pt, minimum size=16pt, inner sep=2pt"
    lines += [
        f"\\node[{pen(marked)}, {shape}] at {at(point)} {{{latex_text(name)}}};"
        for name, point, marked in drawing.nodes
    ]
    return "\n".join([*lines, "\\end{tikzpicture}"])
