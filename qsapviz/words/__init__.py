"""Counts, quotations and names as they appear in sentences, on any screen."""
