"""An instance: each file goes to its reader, and what they find is put together."""
