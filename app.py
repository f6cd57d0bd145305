"""Entry point for ``streamlit run app.py``."""

from qsapviz.ui.frame.shell import main

main()
