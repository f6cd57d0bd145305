"""Proposing a reading for a table. Nothing here reads a value or changes a cell.

Start at ``rulebook``. It lists every question that is put to a table, and the rules that answer it. Each question has
a module in ``questions``, with the facts that are measured for it and its rules.

The other modules put the questions in turn, and write the answers down as roles: ``margins`` for what surrounds a
table, ``graphs`` for flows and distances, and ``costs`` and ``mappings`` for tables about known processes.
"""
