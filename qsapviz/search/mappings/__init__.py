"""Finding cheap mappings, which bound the optimum from above."""
