"""Moved to ``qsapviz.formats.text.decoding``."""

from qsapviz.formats.text.decoding import decode

__all__ = ["decode"]
