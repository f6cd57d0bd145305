"""Scripts for those who work on qsapviz. Run one as ``python -m tools.NAME``."""
