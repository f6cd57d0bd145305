"""The released path of ``qsapviz.words.wording``."""

from qsapviz.words.wording import counted, listed, printable, quoted

__all__ = ["counted", "listed", "printable", "quoted"]
