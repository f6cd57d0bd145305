"""The Quadratic Semi-Assignment Problem by graph reductions, after Malucelli and Pretolani."""

import importlib
import sys
from typing import TYPE_CHECKING

__all__ = [
    "Arc",
    "InputError",
    "Instance",
    "bounds",
    "compare",
    "cost_of",
    "figures",
    "find",
    "read",
    "reading",
    "save",
    "score",
    "show",
    "solve",
    "trace",
    "vary",
]

# Outside a notebook, where instances must be able to draw themselves, these are imported on first use. So the
# command is ready for Ctrl+C before anything slow is loaded.
if TYPE_CHECKING or "IPython" in sys.modules:
    from qsapviz import figures
    from qsapviz.api import bounds, compare, find, read, reading, save, score, show, solve, trace, vary
    from qsapviz.model import Arc, InputError, Instance, cost_of


def __getattr__(name: str) -> object:
    if name in ("api", "figures", "formats", "model", "notebook"):
        return importlib.import_module(f"qsapviz.{name}")
    if name not in __all__:
        raise AttributeError(f"module 'qsapviz' has no attribute '{name}'")
    api, model = map(__getattr__, ("api", "model"))
    return getattr(model if hasattr(model, name) else api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
