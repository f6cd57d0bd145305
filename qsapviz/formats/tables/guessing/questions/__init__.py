"""One module for each question of the ``rulebook``: a class that measures the facts, and the rules about them."""
