"""What a reader found, and what it means: processes and flows, or processors and distances."""
