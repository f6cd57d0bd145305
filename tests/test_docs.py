"""The manual's examples work, and its links lead somewhere."""

import doctest
import json
import re

import pytest

from qsapviz.formats import instance_from_dict
from tests.support import ROOT, brute_force

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", ["api", "notebooks"])
def test_the_python_examples(monkeypatch, page):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(f"docs/{page}.md", module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_the_example_instance_file():
    text = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    assert brute_force(instance_from_dict(json.loads(re.search(r"```json(.*?)```", text, re.S)[1]))) == 10


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name
        assert target.exists()
        if anchor:
            text = target.read_text(encoding="utf-8").lower()
            assert f"# {anchor}\n".replace("-", " ") in text.replace("-", " ")
