"""The Lesson's numbers are those of its instances, by brute force, and its markup does what the manual says."""

import json
import re
import shutil
from functools import cache
from itertools import combinations, product
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import qsapviz
from qsapviz.model import InputError
from qsapviz.model.capacity import fits
from qsapviz.reduction import Kind, Move
from qsapviz.reduction.trace import Trace
from qsapviz.resources import LESSON
from qsapviz.search.bounds.semidefinite import semidefinite_bound
from qsapviz.teaching.exercises import TOPICS
from qsapviz.views.lesson.chapters import chapters
from qsapviz.views.lesson.export import lesson_html, text_html
from qsapviz.views.lesson.figures import FIGURES, figure_data
from qsapviz.views.lesson.instances import instance_named
from qsapviz.views.lesson.markdown import plain, target_of
from qsapviz.views.link import decode
from qsapviz.views.player import playback_for

CHAPTERS = pytest.mark.parametrize("chapter", chapters(), ids=lambda chapter: chapter.file.stem)


class Facts:
    """What a number marked ``[33](is:four.optimum)`` may name. A bound's key gives the solver's value."""

    def __init__(self, name):
        self.instance = instance_named(name)
        self.all = list(product(range(self.instance.p), repeat=self.instance.n))
        self.mappings, self.arcs = len(self.all), len(self.instance.arcs)

    def __getattr__(self, key):
        return qsapviz.bounds(self.instance)[key]

    def paid(self, x, arcs):
        return sum(self.instance.arc_table(arc)[x[arc.source], x[arc.target]] for arc in arcs)

    def cost(self, *x):
        return sum(self.instance.execution[i, r] for i, r in enumerate(x)) + self.paid(x, self.instance.arcs)

    def having(self, **fixed):
        places = [(self.instance.processes.index(name), r) for name, r in fixed.items()]
        return [x for x in self.all if all(x[i] == r for i, r in places)]

    def best(self, **fixed):
        return min(self.cost(*x) for x in self.having(**fixed) if fits(self.instance, np.array(x)))

    @property
    def optimum(self):
        return self.best()

    @property
    def greedy(self):
        return self.cost(*self.instance.execution.argmin(axis=1))

    @property
    def most_arcs(self):
        obstacles = figure_data("add-arcs")["data"]["obstacles"]
        free = [mask for mask in range(1 << self.arcs) if mask not in obstacles]
        full = [m for m in free if all(m | 1 << arc in obstacles or m >> arc & 1 for arc in range(self.arcs))]
        (count,) = {mask.bit_count() for mask in full}
        return count

    @property
    def best_split(self):
        splits = figure_data("parts")["data"]["splits"]
        return max(first["value"] + second["value"] for first, second in splits if first and second)

    @property
    def sdp(self):
        found = semidefinite_bound(self.instance.graph, time_limit=None)
        return round(max(rise.value for rise in found.history), 2)

    def cheapest_entries(self):
        tables = map(self.instance.arc_table, self.instance.arcs)
        return self.instance.execution.min(axis=1).sum() + sum(table.min() for table in tables)

    def in_part(self, k, x):
        """Red_P's second part is a K4's last arc."""
        last = self.paid(x, self.instance.arcs[-1:])
        return last if k else self.cost(*x) - last

    def part(self, k, **multipliers):
        extra = [(self.instance.processes.index(name), costs) for name, costs in multipliers.items()]
        return min(self.in_part(k, x) + sum(costs[x[i]] for i, costs in extra) for x in self.all)

    def part_with(self, k, **fixed):
        return min(self.in_part(k, x) for x in self.having(**fixed))

    def li_taking(self, *arcs):
        return Trace(self.instance, [Move(Kind.LI, -1, *arcs)]).value

    def glued(self, name):
        each = [self.having(**{name: r}) for r in range(self.instance.p)]
        return min(sum(min(self.in_part(k, x) for x in some) for k in (0, 1)) for some in each)


facts = cache(Facts)


def links(chapter, scheme):
    found = [(node, target_of(node)) for node in chapter.tree.walk() if node.type == "link"]
    return [(plain(node), rest) for node, (kind, rest) in found if kind == scheme]


def text_of(number):
    return chapters()[number - 1].file.read_text(encoding="utf-8")


@CHAPTERS
def test_every_marked_number_is_right(chapter):
    marked = links(chapter, "is")
    assert marked
    for written, fact in marked:
        name = fact.partition(".")[0]
        assert float(written) == eval(fact, {name: facts(name)}), fact


def test_every_sum_that_is_written_out_adds_up():
    text = re.sub(r"\*\*|\[|\]\(is:\S+\)", "", " ".join(map(text_of, range(1, 11))))
    sums = re.findall(r"((?:[\d.]+\s[+×−]\s)+[\d.]+)\s=\s(\d+(?:\.\d+)?)", text)
    assert len(sums) > 70
    for terms, total in sums:
        assert eval(terms.replace("×", "*").replace("−", "-").replace("\n", " ")) == float(total), terms


def bold_numbers(number, title):
    box = text_of(number).split(f"::: more {title}")[1].split(":::")[0]
    return [float(found) for found in re.findall(r"\*\*(\d+)\*\*", box)]


def side_by_side(*columns):
    return np.column_stack([np.ravel(column) for column in columns]).ravel().tolist()


def test_the_l_i_run_by_hand_is_the_solver_s():
    li, first, tail, series, second, last = Trace(instance_named("four")).records()
    assert bold_numbers(7, "LI_Red of our K4") == [
        *side_by_side(li.result, first.result),
        *tail.result,
        *side_by_side(series.result, second.result),
        *side_by_side(last.result - last.before, last.result),
    ]
    assert Trace(instance_named("four")).mapping.tolist() == [0, 0, 0, 1]


def test_the_branch_by_hand_is_the_solver_s():
    four, branch = instance_named("four"), figure_data("fix")["data"]["branches"][0]
    arcs = tuple(arc._replace(source=arc.source - 1, target=arc.target - 1) for arc in four.arcs[3:])
    triangle = qsapviz.Instance(four.processes[1:], four.processors, branch["labels"], arcs, four.distance)
    series, parallel, tail = Trace(triangle, [Move(Kind.SERIES, 0)]).records()
    assert bold_numbers(5, "The branch with a on P0") == [
        *np.ravel(branch["labels"]),
        *side_by_side(series.result, parallel.result),
        *side_by_side(tail.result - tail.before, tail.result),
        facts("four").best(a=0),
    ]


def test_the_k4_in_the_text_is_that_of_the_figures():
    four = instance_named("four")
    rows = [f"| Execution on P{r} | " + " | ".join(f"{x:g}" for x in four.execution[:, r]) for r in (0, 1)]
    rows.append("| Flow | " + " | ".join(f"{arc.flow:g}" for arc in four.arcs))
    assert all(row in text_of(5) for row in rows)


def test_no_node_of_the_search_hides_a_cheaper_mapping():
    for key, node in figure_data("branch")["data"]["nodes"].items():
        best = facts("four").best(**{name: int(r) for name, r in zip("abcd", key, strict=True) if r != "-"})
        assert node["bound"] == node["fixed"] + sum(cost for _, cost in node["free"]) + node["arcs"] <= best
        assert node["bound"] == best or key.count("-") > 1
    sizes = [len(bound["visited"]) for bound in figure_data("tree-sizes")["data"]["bounds"]]
    assert sizes[0] == 255 and sizes == sorted(set(sizes), reverse=True)


def test_every_split_s_values_are_its_parts_optima():
    four = facts("four")
    for mask, (first, second) in enumerate(figure_data("parts")["data"]["splits"]):
        others = [arc for k, arc in enumerate(four.instance.arcs) if not mask >> k & 1]
        assert (first is None, second is None) == (mask == 63, mask == 0)
        if first and second:
            costs = [(four.cost(*x) - four.paid(x, others), four.paid(x, others)) for x in four.all]
            assert [first["value"], second["value"]] == np.min(costs, axis=0).tolist()


def test_the_stuck_graph_always_ends_as_the_same_k4_and_the_other_never_sticks():
    for name, left in (("any-order", []), ("stuck", list(map(list, combinations([2, 3, 5, 6], 2))))):
        states = figure_data(name)["data"]["states"]
        ends = [
            arcs for mask, arcs in states.items() if not any(m != mask and m & mask == mask for m in states)
        ]
        assert ends and all(arcs == left for arcs in ends)


def test_the_price_s_peak_is_the_optimum():
    states = figure_data("prices")["data"]["states"]
    assert max(state["bound"] for state in states) == facts("crowd").optimum
    assert {state["load"] for state in states} == {0, 1, 2, 3, 4}


@CHAPTERS
def test_a_chapter_has_its_parts(chapter):
    html = chapter.html("./")
    assert html.count('class="answer right"') == 1 and html.count('class="answer wrong"') >= 2
    assert 'class="proof"' in html and chapter.figures
    targets = [
        urlsplit(address.replace("&amp;", "&"))
        for address in re.findall(r'class="app" href="\./(.*?)"', html)
    ]
    assert {"", "practice"} <= {target.path for target in targets}
    for query in (parse_qs(target.query) for target in targets):
        assert query.get("topic", ["reductions"])[0] in TOPICS
        if "s" in query and (instance := decode(query["s"][0])[0]).n < 20:
            assert playback_for(instance, query.get("show", ["reductions"])[0]).count > 1


def test_every_figure_is_used_once_and_the_book_takes_about_ninety_minutes():
    assert sorted(name for chapter in chapters() for name in chapter.figures) == sorted(FIGURES)
    assert 80 <= sum(chapter.minutes for chapter in chapters()) <= 100


def test_the_released_sections_still_exist():
    ids = [
        heading["id"] for chapter in chapters() for heading in (chapter.outline, *chapter.outline["sections"])
    ]
    old = "Problem Tail Series Parallel Recovery L-I Bounds Lagrange Capacities Wide SDP"
    assert set(old.lower().split()) <= set(ids) and len(ids) == len(set(ids))


def written(tmp_path, text):
    (tmp_path / "1.md").write_text(text, encoding="utf-8")
    return tmp_path


def test_a_lecturer_s_own_copy_is_exported(tmp_path, qsapviz_command):
    folder = written(
        tmp_path, "\ufeff# Mine <b>\r\n\r\n![Go](figure:place) </script>\r\n\r\n[Do](app:practice)"
    )
    (folder / "instances").mkdir()
    camera = json.loads((LESSON / "instances" / "camera.json").read_text()) | {
        "processors": ["X", "Y", "</script>"]
    }
    (folder / "instances" / "camera.json").write_text(json.dumps(camera))
    target = tmp_path / "mine.html"
    assert qsapviz_command("lesson", "-o", target, "--from", folder, "--app", "https://example.org/q")[0] == 0
    page = target.read_text(encoding="utf-8")
    assert (
        "<h1>Mine &lt;b&gt;</h1>" in page and '"processors":["X","Y"' in page and page.count("</script>") == 1
    )
    assert 'href="https://example.org/q/practice"' in page and "<a " not in text_html(None, folder)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("No title", "1.md must begin with its title"),
        ("# A\n\n![x](figure:nope)", "There is no figure 'nope'"),
        ("# A\n\n![x](photo.png)", "1.md: A picture must be one of the figures"),
        ("# A\n\n[x](term:nope)", "1.md: The glossary has no term 'nope'"),
        ("# A\n\n$\\lamda$", "1.md: The formula"),
        ("# A\n\n[x](stepper:nope)", "1.md: There is no instance 'nope'"),
        ("# A\n\n::: check\n- Yes\n:::", r"1.md: An answer must begin with \[x\]"),
    ],
)
def test_a_slip_in_a_chapter_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        lesson_html("./", written(tmp_path, text))


def test_an_instance_that_does_not_suit_its_figure_is_named(tmp_path):
    (tmp_path / "instances").mkdir()
    shutil.copy(LESSON / "instances" / "four.json", tmp_path / "instances" / "path.json")
    with pytest.raises(InputError, match=r"path\.json does not suit the figure 'by-hand'"):
        lesson_html(None, written(tmp_path, "# A\n\n![x](figure:by-hand)"))
