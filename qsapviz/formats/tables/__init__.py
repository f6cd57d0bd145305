"""Reading a table. ``guessing`` proposes a role for each row and column (``roles``), and ``applying`` sorts the cells
by those roles, for ``network``, ``matrix``, ``costs`` or ``mapping``.
"""
