"""Prepare a lecture and present it."""
