"""Lectures: slides of text and of runs, their file, and the data for ``web/lecture``."""
