"""The map of the bounds, as data for ``web/dominance``."""
