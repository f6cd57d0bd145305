"""Graphs and tables held as data structures: in memory, in JSON, in Python's notation or in .npy files."""
