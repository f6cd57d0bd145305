"""The samples that come with the app: ``sample_instances/NN-key.json``, in teaching order."""

import json
from functools import cache
from pathlib import Path

from qsapviz.formats.problems.instance_file import instance_from_dict
from qsapviz.model import Instance
from qsapviz.resources import SAMPLES

FIRST_SAMPLE = "three-reductions"


@cache
def _files() -> dict[str, Path]:
    return {path.stem.split("-", 1)[1]: path for path in sorted(SAMPLES.glob("*-*.json"))}


@cache
def sample(key: str) -> Instance:
    return instance_from_dict(json.loads(_files()[key].read_text(encoding="utf-8")))


def sample_titles() -> dict[str, str]:
    return {key: sample(key).name for key in _files()}
