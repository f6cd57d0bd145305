"""Reading the files people have, and writing instances. ``load`` is the way in.

Data flows one way through the packages, and each imports only those before it:

1. ``files``: bytes.
2. ``text``: text, with its numbers and words.
3. ``cells``: rows of cells.
4. ``tables``, ``graphs``, ``problems`` and ``data``: a reading, which finds some ``content``.
5. ``opening``: an instance.
"""

from qsapviz.formats.data.memory import node_names
from qsapviz.formats.files.source import Source
from qsapviz.formats.opening.loading import is_whole_problem, load, preview, read_mapping, with_files
from qsapviz.formats.opening.results import MappingReading, Preview, Reading
from qsapviz.formats.problems.instance_file import instance_from_dict, instance_to_dict, write_json
from qsapviz.formats.spreadsheet import spreadsheet_safe
from qsapviz.formats.text.numerals import read_number
from qsapviz.formats.text.options import Alternative, Ambiguous, ReadOptions
from qsapviz.formats.writers.catalogue import SAVE_FORMATS, SaveFormat
from qsapviz.formats.writers.graphml import write_graphml
from qsapviz.formats.writers.tables import (
    write_csv,
    write_distance_csv,
    write_execution_csv,
    write_mapping_csv,
)
from qsapviz.formats.writers.wcsp import write_wcsp

__all__ = [
    "SAVE_FORMATS",
    "Alternative",
    "Ambiguous",
    "MappingReading",
    "Preview",
    "ReadOptions",
    "Reading",
    "SaveFormat",
    "Source",
    "instance_from_dict",
    "instance_to_dict",
    "is_whole_problem",
    "load",
    "node_names",
    "preview",
    "read_mapping",
    "read_number",
    "spreadsheet_safe",
    "with_files",
    "write_csv",
    "write_distance_csv",
    "write_execution_csv",
    "write_graphml",
    "write_json",
    "write_mapping_csv",
    "write_wcsp",
]
