"""What is said of a run that ended early is true of it."""

from qsapviz.formats.samples import sample
from qsapviz.search import Record, Result
from qsapviz.search.verdict import verdict
from qsapviz.views.bounds.overview import notes


def test_forbidden_choices_are_blamed_only_where_there_are_some():
    plain, forbidding = (Record(sample(key).graph).offered(bound=1.0) for key in ("k4", "scheduling"))
    assert "No mapping has been found yet" in str(verdict(plain))
    assert "No mapping without a forbidden choice" in str(verdict(forbidding))


def test_a_search_that_broke_off_is_not_called_skipped():
    k4 = sample("k4")
    record = Record(k4.graph).reported(
        Result("search", cut_short=True, reason="toulbar2 ended unexpectedly.")
    )
    assert "toulbar2 ended unexpectedly." in notes(k4, record)
