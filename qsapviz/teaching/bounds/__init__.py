"""Questions on the lower bounds (sections 3 and 4 of the paper)."""
