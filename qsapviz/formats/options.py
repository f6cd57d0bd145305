from qsapviz.formats.files.options import flag as flag
