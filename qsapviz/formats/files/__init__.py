"""A file on its way to a reader: its bytes, its text, its numbers, and what the user says about it."""
