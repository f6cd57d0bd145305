"""Text: a decoded file, its numbers, names and words, and what the user says about it."""
