"""Random edits, moves, pins, Undo, Recent, Remove, pages, Back, runs, reloads, restarts and closed tabs, in two tabs,
against a model of the one rule: nothing that a person made leaves Recent, or their tab, unless they asked for that.

The session's code and the keeper are the real ones, on a real browser's storage and history. Only Streamlit and the
solver are left out, so that a step takes milliseconds. A version is known by a number: its instance's constant or
the one that its mapping and pin spell, whichever is later. A sample has 0.
"""

import itertools
import json
import random
from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
import streamlit as st

from qsapviz.formats.samples import sample
from qsapviz.model import editing
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.serving import jobs, sessions
from qsapviz.ui.session import address, keeper, keeping, restoring, state
from qsapviz.ui.session.history import LONG_REDO
from qsapviz.ui.session.keeper_state import this_keeper
from qsapviz.ui.session.wishes import Wishes
from qsapviz.views.bundle import bundle

MOUNT = f"""() => {{
  {bundle("keeper/keeper").js}
  const root = document.body.appendChild(document.createElement("div"));
  const events = [];
  const component = modules["keeper/keeper"].create(root, (event) => events.push(event));
  const until = async (holds) => {{ while (!holds()) await new Promise((resolve) => setTimeout(resolve)); }};
  const idle = () => until(() => root.dataset.kept === "true");
  const store = Object.create(modules["keeper/store"].Store.prototype);
  window.rows = async () => (await store.list()).map((work) => work.name);
  window.exchange = async (data) => {{
    component.update(JSON.parse(data));
    await idle();
    return events.splice(0);
  }};
  window.press = async (selector) => {{
    if (root.querySelector(".opener").ariaExpanded === "false") {{
      root.querySelector(".recent").replaceChildren();
      root.querySelector(".opener").click();
    }}
    await until(() => root.querySelector(selector));
    root.querySelector(selector).click();
    await idle();
    return events.splice(0);
  }};
}}"""


TABS = ("first", "second", "third")
K4 = sample("k4")
#: What a long run finds. Nothing else offers the record a mapping.
FOUND = np.array([0, 1, 0, 1])


class Tab:
    """A browser tab with its session. Each of its pages has the ``TABS``, and Bounds shows the record."""

    def __init__(self, context, patch):
        self.page, self.patch = context.new_page(), patch
        self.page.route("**/*", lambda route: route.fulfill(body="", content_type="text/html"))
        self.page.goto("/build")
        self.start()

    def start(self):
        self.page.evaluate(MOUNT)
        self.restart_server()

    def restart_server(self):
        self.session, self.job, self.interruption = Session(), None, None
        self.run()

    def reload(self):
        self.page.reload()
        self.start()

    def go_to(self, name):
        self.page.evaluate("(name) => history.pushState({}, '', name)", name)
        self.session.pop("tab", None)
        self.run()

    def go(self, by):
        self.page.evaluate(
            "(by) => new Promise((done) => { addEventListener('popstate', done); history.go(by); }).then(() => {})",
            by,
        )
        self.session.pop("tab", None)
        self.run(went_back=True)

    def enter(self):
        self.patch.setattr(st, "session_state", self.session)
        self.patch.setattr(
            jobs, "latest", lambda _: self.job if self.job and self.job.about is state.current() else None
        )

    def run(self, *actions, events=(), went_back=False):
        """One run of the page after these actions, and those that the keeper's answers cause."""
        self.enter()
        if self.job:
            self.last_server = keeper._SERVER
        for action in actions:
            action()
        while True:
            url = urlsplit(self.page.evaluate("location.href"))
            self.patch.setattr(st, "query_params", SimpleNamespace(to_dict=dict(parse_qsl(url.query)).copy))
            self.patch.setattr(sessions, "came_by_back_or_forward", lambda went_back=went_back: went_back)
            for event in events:
                keeper._receive(event)
            address.begin(name := url.path[1:])
            keeper.begin(name)
            if this_keeper().greeted:
                self.show(name)
            events, went_back = self.exchange(), False
            if not events:
                return

    def show(self, name):
        restoring.restore()
        self.interruption = keeper.interruption() or self.interruption
        self.place = name, address.choice("tab", TABS, "tab")
        self.record = known.record() if name == "bounds" else None
        restoring.keep_drawings("build")
        address.end()
        keeping.confirm()

    def exchange(self):
        return self.page.evaluate("(data) => exchange(data)", json.dumps(keeper._data(offer=False)))

    def start_run(self):
        self.job = SimpleNamespace(active=True, result=None, about=self.space.instance)
        self.patch.setattr(jobs, "ask", lambda *_, **__: self.job)
        self.run(lambda: known.run_again(known.Run(60)))

    def finish_run(self):
        """No page runs: only the keeper's timer does."""
        self.enter()
        self.job.result, self.job.active = (
            SimpleNamespace(record=Record(self.job.about.graph).offered(FOUND)),
            False,
        )
        keeper._keep_growth()
        if events := self.exchange():
            self.run(events=events)

    def press(self, selector):
        self.run(events=self.page.evaluate("(selector) => press(selector)", selector))

    @property
    def space(self):
        return self.session["workspace"]

    def rows(self):
        return [int(name) for name in self.page.evaluate("rows()")]


class Session(dict):
    __getattr__, __setattr__ = dict.__getitem__, dict.__setitem__


@dataclass(eq=False)
class Drawing:
    shown: int = 0


class Model:
    """``lines`` are each tab's (drawing, version) steps; ``owed`` is what Recent must list of each drawing."""

    def __init__(self):
        self.lines, self.at, self.owed = {}, {}, {}
        #: Each tab's history of (page, tab) and its position there; each version's wishes; the problems solved.
        self.places, self.here, self.wishes, self.solved = {}, {}, {0: Wishes()}, set()

    def new_tab(self, tab):
        self.lines[tab], self.at[tab] = [(None, 0)], 0
        self.places[tab], self.here[tab] = [("build", TABS[0])], 0

    def now(self, tab):
        return self.lines[tab][self.at[tab]]

    def show(self, drawing, version):
        if drawing and drawing.shown != version:
            drawing.shown = self.owed[drawing] = version

    def of(self, drawing, steps):
        return [version for owner, version in steps if drawing and owner is drawing]

    def step(self, tab, drawing, version):
        line, at = self.lines[tab], self.at[tab]
        least = LONG_REDO if drawing is self.now(tab)[0] else 1
        if len(undone := self.of(self.now(tab)[0], line[at + 1 :])) >= least:
            self.show(Drawing(), undone[-1])
        line[at + 1 :], self.at[tab] = [(drawing, version)], at + 1
        self.show(drawing, version)

    def travel(self, tab, by):
        line, (left, _) = self.lines[tab], self.now(tab)
        self.at[tab] = min(max(self.at[tab] + by, 0), len(line) - 1)
        if left and self.now(tab)[0] is not left:
            self.show(left, self.of(left, line)[-1])
        self.show(*self.now(tab))

    def release(self, version):
        self.owed = {drawing: owed for drawing, owed in self.owed.items() if owed != version}


def number(version):
    return max(int(version.instance.constant), spelt(version.wishes.to_dict()))


def spelling(version):
    pin, mapping = divmod(version, 3**4)
    return Wishes(tuple(map(int, np.unravel_index(mapping, [3] * 4))), (divmod(pin, 3),))


def spelt(wishes):
    if not wishes or wishes["mapping"] is None:
        return 0
    ((i, r),) = wishes["pins"]
    return (3 * i + r) * 3**4 + int(np.ravel_multi_index(wishes["mapping"], [3] * 4))


def made(version):
    return replace(K4, name=str(version), constant=version)


@pytest.fixture(autouse=True)
def no_streamlit(monkeypatch):
    monkeypatch.setattr(jobs, "is_quick", lambda _: False)
    monkeypatch.setattr(st, "toast", lambda *_, **__: None)


def test_what_the_first_release_kept_comes_back_with_its_history(page, monkeypatch):
    tab = Tab(page.context, monkeypatch)
    assert tab.rows() == []
    tab.page.evaluate(
        """async ({ open, works, texts }) => {
          const request = indexedDB.open("qsapviz");
          await new Promise((resolve) => (request.onsuccess = resolve));
          const transaction = request.result.transaction(["works", "texts"], "readwrite");
          works.forEach((work, k) => {
            transaction.objectStore("works").put(work);
            transaction.objectStore("texts").put(texts[k], work.id);
          });
          sessionStorage["qsapviz:open:drawing"] = open;
          await new Promise((resolve) => (transaction.oncomplete = resolve));
        }""",
        json.loads((Path(__file__).parents[1] / "views/saved/kept-drawings-v1.json").read_text()),
    )
    tab.reload()
    assert [version.instance.n for version in (*tab.space.past, tab.space.present)] == [6, 7, 1, 1]
    tab.run(state.redo)
    assert tab.space.instance.processes == ("a", "b")
    assert tab.page.evaluate("rows()") == ["untitled", "Tail, Series and Parallel (edited)"]


def test_a_result_that_arrives_behind_another_page_outlives_a_reload(page, monkeypatch):
    tab = Tab(page.context, monkeypatch)
    tab.run(lambda: state.replace(K4))
    tab.go_to("bounds")
    tab.start_run()
    tab.go_to("build")
    tab.finish_run()
    tab.reload()
    tab.go_to("bounds")
    assert tab.record.cost == K4.graph.cost(FOUND) and tab.interruption is None


def test_a_kept_drawing_of_version_2_comes_back_with_its_mappings_and_pins(page, monkeypatch):
    tab = Tab(page.context, monkeypatch)
    text = (Path(__file__).parents[1] / "views/saved/kept-drawing-v2.json").read_text()
    choice = {
        "kind": "drawing",
        "key": "mine",
        "digest": "",
        "text": text,
        "serial": 1,
        "page": "build",
        "query": {},
    }
    tab.run(events=[{"choice": choice}])
    assert (tab.space.instance.name, tab.space.wishes) == (K4.name, Wishes((0, 1, 2, 0), ((1, 1),)))
    tab.run(state.undo)
    assert tab.space.wishes == Wishes((0, 1, 2, 0))
    tab.run(state.redo, state.redo)
    assert tab.space.wishes == Wishes(None, ((1, 1),), ((3, 2),))


def test_undo_after_recent_and_removal_in_another_tab_leave_drawings_whole(page, monkeypatch):
    a, b = (Tab(page.context, monkeypatch) for _ in range(2))
    for drawing in ((11, 12, 13), (21, 22, 23)):
        a.run(lambda: state.replace(editing.blank(state.current())))
        for version in drawing:
            a.run(lambda version=version: state.edit(made(version)))
    a.press('.work[title="13"]')
    a.run(state.undo)
    assert number(a.space.present) == 23
    a.run(lambda: state.edit(made(24)))
    assert a.rows() == [24, 13]

    b.press('.work[title="24"]')
    b.run(lambda: state.edit(made(25)))
    b.press('[aria-label="Remove 25"]')
    b.reload()
    assert (number(b.space.present), b.rows()) == (25, [13])
    a.reload()
    assert (number(a.space.present), a.rows()) == (24, [24, 13])


@pytest.mark.parametrize("seed", range(3))
def test_nothing_made_is_lost_unasked(page, monkeypatch, seed):
    dice, versions, model, log = random.Random(seed), itertools.count(1), Model(), []
    keep = keeping.keep

    def keep_by_number(kind, key, name, payload, *rest, **options):
        name = str(max(int(name) if name.isdecimal() else 0, spelt(payload.get("wishes"))))
        keep(kind, key, name, payload, *rest, **options)

    monkeypatch.setattr(keeping, "keep", keep_by_number)
    tabs = [Tab(page.context, monkeypatch) for _ in range(2)]
    for tab in tabs:
        model.new_tab(tab)

    def edit(tab):
        # Several edits can arrive in one run, and so can an edit and what follows it.
        burst = [next(versions) for _ in range(dice.choice([1, 1, 2, 5]))]
        actions = [lambda version=version: state.edit(made(version)) for version in burst]
        for version in burst:
            model.wishes[version] = model.wishes[model.now(tab)[1]]
            model.step(tab, model.now(tab)[0] or Drawing(), version)
        if dice.random() < 0.2:
            actions.append(lambda: state.replace(editing.blank(state.current())))
            model.step(tab, None, 0)
        tab.run(*actions)

    def move_and_pin(tab):
        if tab.space.instance.processes == K4.processes:
            version = next(versions)
            model.wishes[version] = spelling(version)
            tab.run(lambda: state.wish(spelling(version)))
            model.step(tab, model.now(tab)[0] or Drawing(), version)

    def choose_sample(tab):
        tab.run(lambda: state.replace(K4))
        model.step(tab, None, 0)

    def open_file(tab):
        version = next(versions)
        tab.run(lambda: state.replace(made(version)))
        model.wishes[version] = Wishes()
        model.step(tab, Drawing(), version)

    def travel(tab):
        by, action = dice.choice([(-1, state.undo), (-1, state.undo), (1, state.redo)])
        for _ in range(dice.choice([1, 2, 6])):
            tab.run(action)
            model.travel(tab, by)

    def open_recent(tab):
        if not (rows := sorted(set(tab.rows()) - {model.now(tab)[1]})):
            return
        version, drawing, is_new = dice.choice(rows), Drawing(), len(model.lines[tab]) == 1
        is_new = is_new and model.now(tab)[0] is None
        tab.press(f'.work[title="{version}"]')
        model.release(version)
        if is_new:  # It takes on the drawing's own Undo and Redo.
            steps = [*tab.space.past, tab.space.present, *reversed(tab.space.future)]
            model.lines[tab], model.at[tab] = [(drawing, number(x)) for x in steps], len(tab.space.past)
            model.show(drawing, version)
        else:
            model.step(tab, drawing, version)

    def remove(tab):
        if not (rows := sorted(tab.rows())):
            return
        version = dice.choice(rows)
        tab.press(f'[aria-label="Remove {version}"]')
        assert version not in tab.rows()
        if dice.random() < 0.3:
            tab.press(".removal button")
            assert sorted(tab.rows()) == rows
        else:
            model.release(version)
        tab.page.keyboard.press("Escape")

    def change_page(tab):
        tab.go_to(name := "build" if tab.place[0] == "bounds" else "bounds")
        choice = dice.choice(TABS)
        tab.run(lambda: tab.session.update(tab=choice))
        model.here[tab] += 1
        model.places[tab][model.here[tab] :] = [(name, choice)]

    def back_or_forward(tab):
        here = model.here[tab]
        if steps := [by for by in (-2, -1, 1) if 0 <= here + by < len(model.places[tab])]:
            tab.go(by := dice.choice(steps))
            model.here[tab] += by

    def run_longer(tab):
        if tab.job and tab.job.active:
            tab.finish_run()
            model.solved.add(tab.job.about.fingerprint)
        elif tab.space.instance.processes == K4.processes:
            tab.start_run()

    def interrupt(tab):
        was_running, by_restart = bool(tab.job and tab.job.active), dice.random() < 0.4
        monkeypatch.setattr(keeper, "_SERVER", keeping.new_key() if by_restart else keeper._SERVER)
        (tab.restart_server if by_restart else tab.reload)()
        assert bool(tab.interruption) == was_running
        if was_running:
            assert tab.interruption == (["the solver's run"], tab.last_server != keeper._SERVER)

    def close(tab):
        tab.page.close()
        tabs[tabs.index(tab)] = new = Tab(page.context, monkeypatch)
        model.new_tab(new)

    weights = {edit: 8, travel: 7, open_recent: 6, remove: 3, interrupt: 5, move_and_pin: 6}
    weights |= {change_page: 3, back_or_forward: 3, run_longer: 5}
    weights |= {choose_sample: 1, open_file: 1, close: 1}
    for action in dice.choices(list(weights), list(weights.values()), k=70):
        k = dice.randrange(2)
        action(tabs[k])
        rows = tabs[k].rows()
        log.append(f"tab {k}: {action.__name__} -> {number(tabs[k].space.present)}, Recent {rows}")
        story = "\n".join(log)
        assert [number(tab.space.present) for tab in tabs] == [model.now(tab)[1] for tab in tabs], story
        assert tabs[k].space.wishes == model.wishes[model.now(tabs[k])[1]], story
        assert tabs[k].place == model.places[tabs[k]][model.here[tabs[k]]], story
        if action is interrupt and tabs[k].record and tabs[k].space.instance.fingerprint in model.solved:
            assert tabs[k].record.cost <= tabs[k].space.instance.graph.cost(FOUND), story
        assert set(model.owed.values()) <= set(rows), story
        assert len(set(rows)) == len(rows), story
