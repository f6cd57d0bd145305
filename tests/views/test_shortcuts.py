"""Shortcuts on any keyboard."""

import json
import shutil
import subprocess

import pytest

from qsapviz.views.bundle import bundle

#: What the key writes, its place on the keyboard, and the shortcut that it counts as.
KEYS = [
    ("я", "KeyZ", "z"),
    ("Ζ", "KeyZ", "z"),
    ("ъ", "BracketRight", "]"),
    ("ю", "Period", "."),
    ("ื", "KeyN", "n"),
    ("z", "KeyY", "z"),  # German
    ("ü", "BracketLeft", "ü"),
    ("B", "KeyB", "b"),
    ("+", "BracketRight", "+"),
    ("ArrowLeft", "ArrowLeft", "ArrowLeft"),
]


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_a_key_of_another_alphabet_counts_as_the_latin_one_in_its_place():
    script = f"""{bundle("shortcuts").js}
      const found = {json.dumps(KEYS)}.map(([key, code]) => modules.shortcuts.shortcut({{ key, code }}));
      console.log(JSON.stringify(found));"""
    found = subprocess.run(["node"], input=script.encode(), capture_output=True, check=True).stdout
    assert json.loads(found) == [meant for _, _, meant in KEYS]
