"""The roles in a mapping. The instance is known, so a reading can be tried: it fits the names and sizes, or not.

``margins`` finds the rows of data, ``candidates`` lists the readings worth trying, and ``choosing`` tries them, and
asks if the rulebook leaves more than one.
"""
