"""Random edits, Undo, Recent, Remove, reloads, restarts and closed tabs, in two tabs, against a model of the one rule:
nothing that a person made leaves Recent, or their tab, unless they asked for that.

The session's code and the keeper are the real ones, on a real browser's storage. Only Streamlit is left out, so that
a step takes milliseconds. A version is known by its instance's constant, and a sample has 0.
"""

import itertools
import json
import random
from dataclasses import dataclass, replace
from pathlib import Path

import pytest
import streamlit as st

from qsapviz.formats.samples import sample
from qsapviz.model import editing
from qsapviz.ui.session import keeping, restoring, state
from qsapviz.ui.session.history import LONG_REDO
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


class Tab:
    """A browser tab with its session."""

    def __init__(self, context, patch):
        self.page, self.patch = context.new_page(), patch
        self.page.goto("/_stcore/health")
        self.start()

    def start(self):
        self.page.evaluate(MOUNT)
        self.restart_server()

    def restart_server(self):
        self.session = Session()
        self.run()

    def reload(self):
        self.page.reload()
        self.start()

    def run(self, *actions, events=()):
        """One run of the page after these actions, and those that the keeper's answers cause."""
        self.patch.setattr(st, "session_state", self.session)
        for action in actions:
            action()
        while True:
            for event in events:
                keeping._receive(event)
            keeping.begin("build")
            restoring.restore()
            restoring.keep_drawings("build")
            keeping.confirm()
            events = self.page.evaluate("(data) => exchange(data)", json.dumps(keeping._data(offer=False)))
            if not events:
                return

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

    def new_tab(self, tab):
        self.lines[tab], self.at[tab] = [(None, 0)], 0

    def now(self, tab):
        return self.lines[tab][self.at[tab]]

    def show(self, drawing, version):
        if drawing and drawing.shown != version:
            drawing.shown = self.owed[drawing] = version

    def of(self, drawing, steps):
        return [version for owner, version in steps if drawing and owner is drawing]

    def step(self, tab, drawing, version):
        line, at = self.lines[tab], self.at[tab]
        if len(undone := self.of(self.now(tab)[0], line[at + 1 :])) >= LONG_REDO:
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
    return int(version.instance.constant)


def made(version):
    return replace(sample("k4"), name=str(version), constant=version)


@pytest.fixture(autouse=True)
def no_streamlit(monkeypatch):
    monkeypatch.setattr(st, "query_params", {})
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
    tabs = [Tab(page.context, monkeypatch) for _ in range(2)]
    for tab in tabs:
        model.new_tab(tab)

    def edit(tab):
        # Several edits can arrive in one run, and so can an edit and what follows it.
        burst = [next(versions) for _ in range(dice.choice([1, 1, 2, 5]))]
        actions = [lambda version=version: state.edit(made(version)) for version in burst]
        for version in burst:
            model.step(tab, model.now(tab)[0] or Drawing(), version)
        if dice.random() < 0.2:
            actions.append(lambda: state.replace(editing.blank(state.current())))
            model.step(tab, None, 0)
        tab.run(*actions)

    def choose_sample(tab):
        tab.run(lambda: state.replace(sample("tree")))
        model.step(tab, None, 0)

    def open_file(tab):
        version = next(versions)
        tab.run(lambda: state.replace(made(version)))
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

    def close(tab):
        tab.page.close()
        tabs[tabs.index(tab)] = new = Tab(page.context, monkeypatch)
        model.new_tab(new)

    weights = {edit: 8, travel: 7, open_recent: 6, remove: 3, Tab.reload: 2, Tab.restart_server: 1}
    weights |= {choose_sample: 1, open_file: 1, close: 1}
    for action in dice.choices(list(weights), list(weights.values()), k=50):
        k = dice.randrange(2)
        action(tabs[k])
        rows = tabs[k].rows()
        log.append(f"tab {k}: {action.__name__} -> {number(tabs[k].space.present)}, Recent {rows}")
        story = "\n".join(log)
        assert [number(tab.space.present) for tab in tabs] == [model.now(tab)[1] for tab in tabs], story
        assert set(model.owed.values()) <= set(rows), story
        assert len(set(rows)) == len(rows), story
