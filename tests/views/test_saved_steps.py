"""Links and lectures name steps by position. ``saved/steps-v1.json`` has the titles that the first release gave."""

import json
import re
from pathlib import Path

import pytest

from qsapviz.formats.samples import sample
from qsapviz.views.player import playback_for

SAVED = json.loads((Path(__file__).parent / "saved" / "steps-v1.json").read_text(encoding="utf-8"))


#: Words that titles have changed since.
RENAMED = {"Cut off ": "Prune ", "Peel off ": "Take "}


def rounded(title):
    for old, new in RENAMED.items():
        title = title.replace(old, new)
    return re.sub(r"\d+\.\d+", lambda number: f"{round(float(number[0]), 2):g}", title)


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_step_is_the_one_that_was_meant(name):
    key, show = name.split()
    run = playback_for(sample(key), show)
    titles = [frame["title"] for index in range(run.windows) for frame in run.window(index)["frames"]]
    assert list(map(rounded, titles)) == list(map(rounded, SAVED[name]))
