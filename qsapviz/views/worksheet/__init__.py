"""A printable worksheet with its answer key: its content once, set as HTML or as LaTeX."""

from qsapviz.views.worksheet.as_html import booklet_html, worksheet_html
from qsapviz.views.worksheet.as_latex import booklet_latex, worksheet_latex
from qsapviz.views.worksheet.content import Worksheet
from qsapviz.views.worksheet.latex_text import latex_warning
from qsapviz.views.worksheet.reductions import worksheet

__all__ = [
    "Worksheet",
    "booklet_html",
    "booklet_latex",
    "latex_warning",
    "worksheet",
    "worksheet_html",
    "worksheet_latex",
]
