"""Lower bounds as the solver runs them: the paper's against a clock, and those from beyond the paper."""
