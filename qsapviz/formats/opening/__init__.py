"""From files to an instance: which reader takes each file, and putting the parts together."""
