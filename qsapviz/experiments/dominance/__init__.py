"""Which bound beats which. One bound *dominates* another if it is never the lower of the two.

``laws`` has what is proved, and ``finder`` looks for a small counterexample to the rest: among the ``candidates`` of a
``kind``, judged by their ``exact`` values. ``examples`` has one that it found for each pair.
"""
