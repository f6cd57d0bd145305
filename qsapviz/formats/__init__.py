"""Reading the files people have, and writing instances. ``load`` is the way in."""

from qsapviz.formats.data.memory import node_names
from qsapviz.formats.files.options import (
    Alternative,
    Ambiguous,
    MappingReading,
    Preview,
    Reading,
    ReadOptions,
)
from qsapviz.formats.files.source import Source
from qsapviz.formats.opening.loading import is_whole_problem, load, preview, read_mapping, with_files
from qsapviz.formats.problems.instance_file import instance_from_dict, instance_to_dict, write_json
from qsapviz.formats.spreadsheet import spreadsheet_safe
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
