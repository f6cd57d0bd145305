"""Homework: assignments, students' work on them, and the marking of a class."""
