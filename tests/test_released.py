"""The names that released versions export. Programs import them, so they stay."""

import importlib
import inspect

import pytest

from qsapviz.ui.upload import own_mapping
from qsapviz.views.player import Playable

RELEASED = {
    "qsapviz": "Arc InputError Instance bounds cost_of figures read reading save score show solve trace vary",
    "qsapviz.cli": "main",
    "qsapviz.experiments.parametric": (
        "KINDS Communication Curve Execution Flow Jump Line Number Piece SameProcessor Variation number_named "
        "vary"
    ),
    "qsapviz.formats": (
        "SAVE_FORMATS Alternative Ambiguous MappingReading Preview ReadOptions Reading SaveFormat Source "
        "instance_from_dict instance_to_dict is_whole_problem load node_names preview read_mapping "
        "spreadsheet_safe with_files write_csv write_distance_csv write_execution_csv write_graphml "
        "write_json write_mapping_csv write_wcsp"
    ),
    "qsapviz.formats.shortening": "short short_names",
    "qsapviz.formats.wording": "counted listed quoted",
    "qsapviz.lower_bounds": (
        "BOUND_NAMES LINEAR_COSTS ORDERS Ascent Bound Bounds Iterate Lagrangean arc_order five_bounds "
        "lagrangean partition"
    ),
    "qsapviz.model": "Arc Cost CostGraph Floats InputError Instance Ints Link Topology cost_of format_number traffic",
    "qsapviz.reduction": "PAIRINGS Kind Move Plan Remainder Run ShrinkingGraph Step execute make_plan remainder",
    "qsapviz.search": (
        "ALL_BOUND_NAMES ENGINES METHODS OUTCOMES PRUNING_BOUNDS STAGES STATUSES Annealing Progress Record "
        "Result SearchResult Semidefinite Solution TreeNode Wide anneal branch_and_bound run_toulbar2 "
        "semidefinite_bound solve toulbar2_available wide_bound"
    ),
    "qsapviz.search.bounds.semidefinite": "Rise Riser Semidefinite SemidefiniteAscent semidefinite_bound",
    "qsapviz.search.bounds.wide": "Label Wide WideRun WideStep Widener WidthResult wide_bound wide_run wide_steps",
    "qsapviz.ui.upload": "own_mapping save_panel upload_panel",
    "qsapviz.views.player": "DEFAULT METHODS Playable Playback parse_show playback_for",
    "qsapviz.views.worksheet": "Worksheet booklet_html booklet_latex worksheet worksheet_html worksheet_latex",
    "qsapviz.figures": (
        "bounds convergence progress pruning li_losses moves semidefinite leaning widths width_costs "
        "variation"
    ),
    "qsapviz.api": "reading read save bounds solve score vary trace show",
    "qsapviz.model.generators": "generate",
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_name_can_still_be_imported(name):
    module = importlib.import_module(name)
    assert [each for each in RELEASED[name].split() if not hasattr(module, each)] == []


def test_released_calls_are_still_taken():
    assert list(inspect.signature(own_mapping).bind("an instance").arguments) == ["instance"]
    assert Playable.place_of(None, 3) == (3, None)
