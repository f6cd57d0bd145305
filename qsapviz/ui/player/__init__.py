"""The player on the Stepper page."""
