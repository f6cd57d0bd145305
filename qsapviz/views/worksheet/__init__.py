"""A printable worksheet with its answer key: its content once, set as HTML or as LaTeX."""

from qsapviz.views.worksheet.as_html import worksheet_html
from qsapviz.views.worksheet.as_latex import worksheet_latex
from qsapviz.views.worksheet.content import Worksheet
from qsapviz.views.worksheet.reductions import worksheet

__all__ = ["Worksheet", "worksheet", "worksheet_html", "worksheet_latex"]
