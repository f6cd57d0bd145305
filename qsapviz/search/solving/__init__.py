"""``solve``, which shares its time among the methods and keeps the best of what they find."""
