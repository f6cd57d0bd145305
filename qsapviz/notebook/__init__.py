"""Results as a notebook wants them: tied to their instance, convertible, and shown in a cell."""
