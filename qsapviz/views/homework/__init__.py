"""Homework as a link, and a marked class as charts and replays."""
