"""The released path of ``qsapviz.words.shortening``."""

from qsapviz.words.shortening import LONGEST, short, short_names, with_short_names

__all__ = ["LONGEST", "short", "short_names", "with_short_names"]
