"""Scotch target architectures (.tgt): the presets, trees of processors, and explicit distances."""

import math

import numpy as np

from qsapviz.formats.content.network import Matrix
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.tokens import Tokens
from qsapviz.formats.wording import quoted
from qsapviz.model import Topology
from qsapviz.model.limits import check_size
from qsapviz.model.topology import preset

GRIDS = tuple(f"{kind}{dimensions}d" for kind in ("mesh", "torus") for dimensions in "23x")
TARGETS = (*GRIDS, "hcub", "cmplt", "cmpltw", "tleaf", "deco")


def read_target(document: Document) -> Topology | Matrix:
    """A matrix has an empty diagonal, as Scotch gives no distance from a processor to itself."""
    tokens = Tokens(document)
    word = tokens.word("the architecture's name")
    kind = word.lower()
    result: Topology | Matrix
    if kind in GRIDS:
        result = _grid(tokens, kind)
    elif kind == "hcub":
        result = preset("hypercube", [tokens.integer("the dimension")])
    elif kind in ("cmplt", "cmpltw"):
        result = preset("complete", [tokens.integer("the number of processors", 1)])
        if kind == "cmpltw":
            tokens.numbers(result.size, "a processor's weight")
            document.note("The processors' weights are not used: the problem has no load balance.")
    elif kind == "tleaf":
        result = _tree_leaves(tokens)
    elif kind == "deco":
        result = _decomposition(tokens)
    else:
        raise tokens.error(
            f"the architecture {quoted(word)} is not supported. Use mesh2D, mesh3D, torus2D, torus3D, "
            "hcub, cmplt, tleaf or deco 0, or give the processors as a graph."
        )
    tokens.finish("the architecture")
    return result


def _grid(tokens: Tokens, kind: str) -> Topology:
    dimensions = tokens.integer("the number of dimensions", 1, 3) if kind[-2] == "x" else int(kind[-2])
    # Scotch numbers with x fastest, and presets with their last size fastest.
    shape = [tokens.integer("a size", 1) for _ in range(dimensions)][::-1]
    return preset(kind[:-2], [1, *shape] if dimensions == 1 else shape)


def _tree_leaves(tokens: Tokens) -> Matrix:
    """Two processors are as far apart as the cost of the highest level at which they part."""
    count = tokens.integer("the number of levels", 1, 32)
    levels = [(tokens.integer("a level's size", 1), tokens.number("a level's cost", 0)) for _ in range(count)]
    p = math.prod(size for size, _ in levels)
    check_size(processors=p)
    distance, leaves = np.full((p, p), np.nan), p
    for size, cost in levels:
        leaves //= size
        branch = np.arange(p) // leaves
        distance[np.isnan(distance) & (branch[:, None] != branch)] = cost
    return Matrix(distance)


def _decomposition(tokens: Tokens) -> Matrix:
    if tokens.integer("the format number"):
        raise tokens.error("only 'deco 0' lists its distances; give the graph it was made from instead.")
    p = tokens.integer("the number of processors", 1)
    check_size(processors=p)
    tokens.integer("the largest terminal number")
    labels = tokens.numbers(3 * p, "a processor's label, weight or terminal number", 0)[::3]
    distance = np.full((p, p), np.nan)
    distance[np.tril_indices(p, -1)] = tokens.numbers(p * (p - 1) // 2, "a distance", 0)
    return Matrix(np.fmax(distance, distance.T), tuple(f"P{label:.0f}" for label in labels))
