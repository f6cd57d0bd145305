"""Every rule by which a table is guessed at, in the order in which the questions come up.

``Rule(3, "matrix", square_with_colons)`` reads: if the table is a square with colons, that speaks for a matrix, with
strength 3. The strongest rule that holds gives the answer. If two that disagree are equally strong, the user is
asked. If none holds, the answer is no, unless the question says otherwise. What the user has said comes before any
rule.
"""

from collections.abc import Sequence

from qsapviz.formats.tables.guessing.questions import (
    corner,
    costs_heading,
    costs_label,
    costs_layout,
    counts,
    ends,
    layout,
    list_heading,
    mapping,
    matrix_heading,
    neighbours,
    row_labels,
    total,
)
from qsapviz.formats.tables.guessing.ranking import Facts, Question, Rule

RULEBOOK = [
    # What surrounds any table
    Question(
        "Is a first row that is one cell short a heading without a corner?",
        corner.ShortRow,
        [
            Rule(2, "no", corner.next_row_is_words_over_numbers),
            Rule(2, "no", corner.next_row_labels_a_matrix),
            Rule(1, "yes", corner.same_labels_as_the_rows),
            Rule(1, "yes", corner.headings_over_named_rows),
            Rule(1, "yes", corner.list_heading_over_row_numbers),
            Rule(1, "yes", corner.printed_over_row_numbers),
        ],
    ),
    Question(
        "Does the last row sum up the flows?",
        total.LastRow,
        [
            Rule(1, "yes", total.says_total_and_has_no_target),
            Rule(1, "yes", total.adds_up_and_lacks_an_end),
            Rule(1, "yes", total.adds_up_from_a_new_name_to_itself),
            Rule(1, "yes", total.adds_up_between_new_names_for_a_sum),
        ],
    ),
    # Flows and distances
    Question(
        "Is each row a node and its neighbours? If no rule holds, ask.",
        neighbours.Lists,
        [
            Rule(5, "no", neighbours.a_neighbour_is_a_fraction),
            Rule(5, "no", neighbours.numbers_among_names),
            Rule(5, "no", neighbours.a_neighbour_is_notation),
            Rule(5, "no", neighbours.half_a_matrix),
            Rule(4, "yes", neighbours.a_neighbour_has_an_empty_row),
            Rule(4, "yes", neighbours.words_that_all_have_rows),
            Rule(4, "yes", neighbours.long_and_short_lists),
            Rule(3, "no", neighbours.rows_are_equally_long),
            Rule(3, "no", neighbours.equally_long_below_a_title),
            Rule(3, "no", neighbours.few_nodes_are_listed),
            Rule(2, "yes", neighbours.names_are_short),
        ],
    ),
    Question(
        "Does the first row label a matrix's columns, although the rows have other labels or none?",
        matrix_heading.MatrixTop,
        [
            Rule(1, "yes", matrix_heading.mostly_words),
            Rule(1, "yes", matrix_heading.counts_the_rows_below),
            Rule(1, "yes", matrix_heading.only_the_corner_is_empty),
            Rule(1, "yes", matrix_heading.pivot_of_numbered_nodes),
            Rule(1, "yes", matrix_heading.different_numbers_above_an_empty_diagonal),
        ],
    ),
    Question(
        "Is it a matrix or an edge list? If no rule holds, an edge list.",
        layout.Block,
        [
            Rule(4, "edges", layout.rows_are_tuples),
            Rule(4, "edges", layout.rows_end_in_attributes),
            Rule(3, "matrix", layout.rows_form_a_staircase),
            Rule(3, "matrix", layout.square_with_colons),
            Rule(3, "matrix", layout.rows_and_columns_have_the_same_labels),
            Rule(3, "matrix", layout.numbered_rows_and_zero_diagonal),
            Rule(3, "edges", layout.tiny_data_frame),
            Rule(2, "matrix", layout.pivot_table),
            Rule(2, "matrix", layout.array_with_zero_diagonal),
            Rule(2, "edges", layout.heading_names_the_ends),
            Rule(2, "edges", layout.data_frame),
            Rule(2, "edges", layout.last_heading_is_a_weight),
            Rule(2, "edges", layout.few_columns_headed_by_numbers),
            Rule(2, "edges", layout.rising_times_before_the_ends),
            Rule(2, "edges", layout.a_word_repeats_before_the_ends),
            Rule(1, "matrix", layout.square_of_numbers),
            Rule(1, "matrix", layout.wide_and_labelled),
            Rule(1, "matrix", layout.wide_and_unlabelled),
            Rule(1, "edges", layout.starts_with_two_whole_numbers),
            Rule(1, "edges", layout.few_columns_of_whole_numbers),
            Rule(1, "edges", layout.small_square_with_two_columns_like_ends),
        ],
    ),
    # Edge lists
    Question(
        "Could the first row be counts? Then ask.",
        counts.FirstNumbers,
        [
            Rule(1, "yes", counts.nodes_and_edges),
            Rule(1, "yes", counts.two_numbers_above_names),
            Rule(1, "yes", counts.size_of_a_sparse_matrix),
            Rule(1, "yes", counts.nodes_edges_and_a_flag),
        ],
    ),
    Question(
        "Is the first row a heading?",
        list_heading.ListTop,
        [
            Rule(5, "yes", list_heading.column_numbers_above_names),
            Rule(5, "yes", list_heading.unnamed_column_of_values),
            Rule(4, "yes", list_heading.column_numbers_start_a_csv_file),
            Rule(4, "no", list_heading.holds_a_number),
            Rule(4, "no", list_heading.holds_an_amount_or_attributes),
            Rule(3, "yes", list_heading.names_a_weight),
            Rule(2, "no", list_heading.a_name_recurs_below),
            Rule(1, "yes", list_heading.words_above_numbers),
            Rule(1, "yes", list_heading.names_the_ends),
            Rule(1, "yes", list_heading.unlike_the_names_below),
            Rule(1, "yes", list_heading.words_above_a_numbered_column),
        ],
    ),
    Question(
        "Does the first column only label the rows? Then the same goes for the next.",
        row_labels.FirstColumn,
        [
            Rule(2, "no", row_labels.arcs_between_dates),
            Rule(1, "yes", row_labels.dates),
            Rule(1, "yes", row_labels.packed_dates),
            Rule(1, "yes", row_labels.periods_or_functions),
            Rule(1, "yes", row_labels.well_known_ports),
            Rule(1, "yes", row_labels.fractions_before_two_ends),
            Rule(1, "yes", row_labels.headed_like_a_step),
            Rule(1, "yes", row_labels.a_keyword),
            Rule(1, "yes", row_labels.no_heading_of_its_own),
            Rule(1, "yes", row_labels.headed_like_an_identifier),
        ],
    ),
    Question(
        "Which of the other columns are the ends, if the heading does not name both?",
        ends.Columns,
        [
            Rule(4, "as headed", ends.a_heading_names_one_end),
            Rule(3, "in one cell", ends.a_cell_holds_both_ends),
            Rule(2, "A and C", ends.a_word_between_two_names),
            Rule(2, "B and C", ends.a_number_before_two_names),
            Rule(2, "B and C", ends.text_before_two_columns_that_share_names),
            Rule(1, "A and B", ends.the_usual_order),
            Rule(1, "B and C", ends.a_word_before_two_numbers),
            Rule(1, "B and C", ends.an_edges_label_before_two_names),
            Rule(1, "B and C", ends.steps_before_two_numbers),
            Rule(1, "B and C", ends.row_numbers_before_two_numbers),
            Rule(1, "B and C", ends.only_the_next_two_number_the_nodes),
            Rule(1, "B and C", ends.row_numbers_before_a_closer_pair),
            Rule(1, "later", ends.names_further_on),
        ],
    ),
    # Execution costs, loads and capacities
    Question(
        "Is the first row a heading?",
        costs_heading.CostsTop,
        [
            Rule(1, "yes", costs_heading.holds_no_number),
            Rule(1, "yes", costs_heading.a_spare_row_numbers_the_processors),
            Rule(1, "yes", costs_heading.a_corner_and_numbered_columns),
            Rule(1, "yes", costs_heading.starts_with_a_word_for_process),
            Rule(1, "yes", costs_heading.names_every_processor),
        ],
    ),
    Question(
        "Is there a row for each pair of process and processor?",
        costs_layout.CostRows,
        [
            Rule(1, "yes", costs_layout.headed_process_processor_and_cost),
            Rule(1, "yes", costs_layout.every_process_repeats),
            Rule(1, "yes", costs_layout.first_of_three_columns_repeats),
            Rule(1, "yes", costs_layout.too_wide_for_the_processors),
        ],
    ),
    Question(
        "Does the first column name the rows, although it holds few known names?",
        costs_label.CostsSide,
        [
            Rule(1, "yes", costs_label.mostly_words),
            Rule(1, "yes", costs_label.headed_by_a_word_for_the_owners),
            Rule(1, "yes", costs_label.one_column_more_of_known_numbers),
            Rule(1, "yes", costs_label.a_spare_column_of_different_numbers),
        ],
    ),
    # Mappings
    Question(
        "Several readings fit the instance. Is this the one? If that leaves several, ask.",
        mapping.Fit,
        [
            Rule(5, "yes", mapping.one_mark_in_every_row),
            Rule(4, "yes", mapping.corner_names_the_rows),
            Rule(3, "yes", mapping.gives_the_stated_cost),
            Rule(2, "yes", mapping.as_qaplib_lists_a_solution),
            Rule(2, "yes", mapping.as_scotch_lists_a_mapping),
            Rule(2, "yes", mapping.named_like_an_order_of_ranks),
            Rule(2, "yes", mapping.named_like_a_partition_by_metis),
            Rule(2, "yes", mapping.as_python_would_index_it),
            Rule(1, "yes", mapping.processes_have_their_own_numbers),
        ],
    ),
]


def decide(facts: object) -> list[str]:
    """The likeliest answers to the question that these facts were measured for: one, several that tie, or none."""
    return _question_about(facts).answers(facts)


def favourites(readings: Sequence[Facts]) -> list[Facts]:
    """The likeliest of several readings, each given by its facts."""
    return _question_about(readings[0]).favourites(readings)


def _question_about(facts: object) -> Question:
    return next(question for question in RULEBOOK if question.facts is type(facts))
