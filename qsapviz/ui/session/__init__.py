"""One visitor's work, and how it comes back from a link or from the browser."""
