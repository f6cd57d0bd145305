"""The player in a cell. It has a frame of its own, so that it shares no keys, styles or data with the page."""

import html
import json
import os
import sys
from typing import TYPE_CHECKING, Any

from qsapviz.formats.writers.whole import write_whole
from qsapviz.model import InputError
from qsapviz.views.offline import offline_page
from qsapviz.views.player import Playable
from qsapviz.views.player.export import best_known, packed, player_html
from qsapviz.words.wording import counted, printable

if TYPE_CHECKING:
    from qsapviz.search.record import Record

THEMES = {"auto": "light dark", "light": "light", "dark": "dark"}

_STYLE = """:root {{ color-scheme: {scheme}; --height: calc(100vh - 12px); }}
body {{ margin: 6px; }}
.qv.player:not(.large) {{ font-size: clamp(11px, (100vw - 30px) / 68, 15px); }}
"""
_SCRIPT = """const root = document.getElementById("player");
await modules["player/offline"].mount(root, {packed}, {{ keys: "page", step: {step} }});
// The player folds into one tall column at a width meant for full-size type. Ours shrinks, so it can fold later.
new ResizeObserver(() => root.classList.toggle("narrow", root.clientWidth < 660)).observe(root);
"""

_FRAME = """<iframe class="qsapviz" title="{title}" width="100%" height="{height}" style="border:0"
sandbox="allow-scripts allow-downloads" allow="fullscreen *" srcdoc="{page}"></iframe>"""


class Player:
    """A method's run, which a notebook shows as the player. It has ``steps`` steps and arrives at ``value``."""

    def __init__(self, run: Playable, known: "Record | None", step: int, height: int, theme: str) -> None:
        if theme not in THEMES:
            raise InputError(f"The theme must be one of {', '.join(THEMES)}, not {theme!r}.")
        if step not in range(-run.count, run.count):
            raise InputError(f"This run has steps 0 to {run.count - 1}, or -1 for the last; not {step!r}.")
        if height not in range(200, 4001):
            raise InputError(f"The height must be from 200 to 4000 pixels, not {height!r}.")
        self.steps, self.value = run.count - 1, run.value
        self._run, self._known = run, best_known(run.instance, known)
        self._title = f"{run.title} on {printable(run.instance.name)}"
        script = _SCRIPT.format(packed=json.dumps(packed(run, known=self._known)), step=int(step) % run.count)
        style = _STYLE.format(scheme=THEMES[theme])
        page = offline_page("Player", "player/offline", '<main id="player"></main>', script, style)
        self._frame = _FRAME.format(
            title=html.escape(self._title), height=int(height), page=html.escape(page)
        )
        self._shown_in: int | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the player as one HTML file that works offline."""
        write_whole(path, player_html(self._run, known=self._known))

    def __repr__(self) -> str:
        return f"<Player: {self._title}, {counted(self.steps, 'step')}; needs a trusted notebook, or .save(path)>"

    def _repr_html_(self) -> str:
        return self._frame

    def appear(self) -> None:
        """Show it now if this is a notebook, so that ``show`` also works in a loop or in the middle of a cell."""
        if hasattr(_shell(), "kernel"):
            self._ipython_display_()
            self._shown_in = _shell().execution_count

    def _ipython_display_(self) -> None:
        from IPython.display import display

        # As the value of the cell that made it, it has appeared already.
        again, self._shown_in = self._shown_in == _shell().execution_count, None
        if not again:
            display({"text/html": self._frame, "text/plain": repr(self)}, raw=True)


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None
