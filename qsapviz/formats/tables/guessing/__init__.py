"""Proposing a reading for a table. Nothing here reads a value or changes a cell.

``margins`` sets aside what surrounds the table. The other modules propose readings of the rest, and ``ranking``
takes the one that the strongest rule speaks for, or asks.
"""
