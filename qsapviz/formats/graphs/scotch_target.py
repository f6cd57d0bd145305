"""Scotch target architectures (.tgt): the presets, trees of processors, and explicit distances."""

import math

import numpy as np

from qsapviz.formats.content.network import Matrix
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import Topology
from qsapviz.model.limits import MAX_FILE_BYTES, check_size
from qsapviz.model.topology import preset
from qsapviz.words.wording import quoted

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
            document.leave_out(
                "The processors' weights are not used. They are shares of the load; to limit it, give capacities."
            )
    elif kind == "tleaf":
        result = _tree_leaves(tokens)
    elif kind == "deco":
        result = _decomposition(tokens)
    else:
        raise tokens.error(
            f"the architecture {quoted(word)} is not supported. Use mesh2D, mesh3D, torus2D, torus3D, "
            "hcub, cmplt, tleaf or deco, or give the processors as a graph."
        )
    tokens.finish("the architecture")
    return result


def _grid(tokens: Tokens, kind: str) -> Topology:
    dimensions = tokens.integer("the number of dimensions", 1, 3) if kind[-2] == "x" else int(kind[-2])
    # Scotch numbers with x fastest, and presets with their last size fastest.
    shape = [tokens.integer("a size", 1) for _ in range(dimensions)][::-1]
    return preset(kind[:-2], [1, *shape] if dimensions == 1 else shape)


def _tree_leaves(tokens: Tokens) -> Matrix:
    """A distance is the sum of the link costs from the level at which two processors part to the leaves."""
    count = tokens.integer("the number of levels", 1, 32)
    levels = [(tokens.integer("a level's size", 1), tokens.number("a level's cost", 0)) for _ in range(count)]
    p = math.prod(size for size, _ in levels)
    check_size(processors=p)
    distance, leaves = np.full((p, p), np.nan), p
    for k, (size, _) in enumerate(levels):
        leaves //= size
        branch = np.arange(p) // leaves
        distance[np.isnan(distance) & (branch[:, None] != branch)] = sum(cost for _, cost in levels[k:])
    return Matrix(distance)


def _decomposition(tokens: Tokens) -> Matrix:
    """Format 0 has a row for each processor. Format 1, compiled, has one for each part of the machine."""
    compiled = tokens.integer("the format number", 0, 2)
    if compiled == 2:
        raise tokens.error(
            "'deco 2' holds a graph and its coarsenings, not distances. Give the graph that it was made from."
        )
    p = tokens.integer("the number of processors", 1)
    check_size(processors=p)
    parts = tokens.integer("the largest terminal number")
    count = parts if compiled else p
    if count * (count - 1) > MAX_FILE_BYTES:
        raise tokens.error(f"the distances between {count:,} parts cannot fit in a file.")
    rows = tokens.numbers(3 * count, "a label, size or weight", -compiled).reshape(count, 3)
    lower = tokens.numbers(count * (count - 1) // 2, "a distance", 0)
    chosen = np.arange(count)
    if compiled:
        # A processor is a part of size 1: the last, if it is its parent's only child.
        last = {label: k for k, (label, size, _) in enumerate(rows.tolist()) if size == 1}
        if len(last) != p:
            raise tokens.error(f"the header announces {p} processors, but {len(last)} parts have size 1.")
        chosen = np.array([last[label] for label in sorted(last)])
    i, j = np.maximum.outer(chosen, chosen), np.minimum.outer(chosen, chosen)
    distance = np.append(lower, np.nan)[np.where(i == j, -1, i * (i - 1) // 2 + j)]
    return Matrix(distance, tuple(f"P{label:.0f}" for label in rows[chosen, 0]))
