"""The editor on the Build page."""
