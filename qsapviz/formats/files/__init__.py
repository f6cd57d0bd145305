"""Bytes: a file or data in memory, unpacked."""
