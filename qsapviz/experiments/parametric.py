"""``qsapviz.parametric`` and its modules, under the names that they were released with."""

import sys

from qsapviz.parametric import *  # noqa: F403
from qsapviz.parametric import __all__, bound_curves, lines, numbers, optimum, variation  # noqa: F401

for _module in (bound_curves, lines, numbers, optimum, variation):
    sys.modules[_module.__name__.replace("qsapviz.", "qsapviz.experiments.")] = _module
