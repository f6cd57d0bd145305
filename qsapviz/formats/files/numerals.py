"""Moved to ``qsapviz.formats.text.numerals``."""

from qsapviz.formats.text.numerals import read_number

__all__ = ["read_number"]
