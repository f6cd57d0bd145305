"""Moved to ``qsapviz.formats.text.options``."""

from qsapviz.formats.text.options import flag

__all__ = ["flag"]
