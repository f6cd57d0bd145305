"""Homework: setting it, doing it and marking it."""
