"""Tables, in three steps. ``table`` holds the file's cells. ``guessing`` proposes a role for each row and column
(``roles``). ``applying`` sorts the cells by those roles, for ``network``, ``matrix``, ``costs`` or ``mapping``.
"""
