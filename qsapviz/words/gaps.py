"""A gap as people read it."""

from qsapviz.model.numbers import brief

#: An ascent that all but reaches a cost leaves less than this, which would be written with an exponent.
_LEAST_WRITTEN = 0.0001
#: Beside a cost below this, other than 0, even so small a gap matters.
_TINY_COST = 0.01


def negligible(gap: float, cost: float) -> bool:
    """Whether a gap above 0 is too small for its figures to say anything."""
    return 0 < gap < _LEAST_WRITTEN and not 0 < abs(cost) < _TINY_COST


def gap_amount(gap: float, cost: float) -> str:
    return f"less than {_LEAST_WRITTEN}" if negligible(gap, cost) else brief(gap)
