"""QAPLIB: the size, then two square matrices."""

import numpy as np

from qsapviz.formats.text.document import Document
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import Arc, Floats, Instance
from qsapviz.model.limits import check_size
from qsapviz.model.topology import processor_names


def read_qaplib(document: Document) -> Instance:
    tokens = Tokens(document)
    first_line = tokens.next_line()
    n = tokens.integer("the size", 1)
    check_size(processes=n, processors=n)
    # Some collections put the best known value beside the size.
    beside: list[float] = []
    while len(beside) < 3 and tokens.more() and tokens.next_line() == first_line:
        beside.append(tokens.number("an entry"))
    if 0 < len(beside) < 3 and tokens.more():
        document.leave_out("The numbers after the size on the first line are not part of the problem.")
        beside = []
    rest = tokens.numbers(max(0, 2 * n * n - len(beside)), f"an entry of the two {n} × {n} matrices")
    tokens.finish("the second matrix")
    if len(beside) + len(rest) != 2 * n * n:
        raise tokens.error("more numbers follow the second matrix, where the file should end.")
    matrices = np.concatenate([beside, rest]).reshape(2, n, n)

    choices = {"first": "the first matrix", "second": "the second matrix"}
    which = document.choose("flow_matrix", "The flows are in", choices, "first")
    flows, distance = matrices if which == "first" else matrices[::-1]
    document.note(f"The {which} matrix holds the flows, each entry counted; the other holds the distances.")
    if (
        document.answer("flow_matrix") is None
        and _is_like_distances(flows)
        and not _is_like_distances(distance)
    ):
        document.warn(
            "The first matrix looks like distances and the second does not. With one process a processor the "
            f"optimum is the same either way; to swap them, {document.advice('flow_matrix', 'second')}."
        )
    if document.report.options.capacity is None:
        document.warn(
            "QAPLIB's problem puts one process on each processor. Here processes may share a processor, so QAPLIB's "
            f"published optima do not apply; for those, {document.advice('capacity', '1')}."
        )
    arcs = tuple(Arc(i, j, flows[i, j]) for i, j in np.argwhere(flows).tolist())
    names = tuple(str(i + 1) for i in range(n))
    return Instance(names, processor_names(n), np.zeros((n, n)), arcs, distance, document.stem)


def _is_like_distances(matrix: Floats) -> bool:
    """Whether different places are apart, and no detour is much shorter than the direct way."""
    apart = ~np.eye(len(matrix), dtype=bool)
    if len(matrix) < 3 or not (matrix[apart] > 0).all():
        return False
    # Rounded distances may each be out by a half.
    return all((matrix <= matrix[:, via, None] + matrix[via] + 1)[apart].all() for via in range(len(matrix)))
