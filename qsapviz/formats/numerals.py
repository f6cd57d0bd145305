from qsapviz.formats.files.numerals import FORBIDDEN_WORDS as FORBIDDEN_WORDS
