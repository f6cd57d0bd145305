"""One HTML file with the working player. It needs no server and makes no request."""

import base64
import gzip
import html
import json
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import InputError, Instance
from qsapviz.views.offline import offline_page
from qsapviz.views.player.playable import Data, Playable

if TYPE_CHECKING:
    from qsapviz.search.record import Record

MOST_ENTRIES = 20_000_000
#: How long the solver looks for the best mapping, with which a run's ending is compared.
SOLVE_SECONDS = 2.0

_STYLE = """:root { --around: 58px; }
body { margin: 8px 16px; }
body > main > h1 { margin: 0 0 8px; font-size: 20px; overflow-wrap: anywhere; }
"""
_BODY = '<main><h1>{}</h1><noscript>The player needs JavaScript.</noscript><div id="player"></div></main>'
_SCRIPT = 'modules["player/offline"].mount(document.getElementById("player"), {}, {{ keys: "page" }});'


def check_exportable(playback: Playable) -> None:
    if playback.entries > MOST_ENTRIES:
        raise InputError(
            f"This run is too long for one HTML file: {playback.count:,} steps with {playback.instance.p} "
            f"processors (steps × (processors² + 200) may be at most {MOST_ENTRIES:,}). Hand out the instance file."
        )


def best_known(
    instance: Instance, known: "Record | None" = None, stop: Callable[[], bool] | None = None
) -> "Record":
    """The record that is given, with a short ``solve`` added if it holds no more than the five bounds."""
    from qsapviz.search import solve

    if known and (known.settled or known.results.keys() - BOUND_NAMES):
        return known
    found = solve(instance, SOLVE_SECONDS, stop=stop).record
    return known.merged(found) if known else found


def packed(
    playback: Playable,
    progress: Callable[[float], None] | None = None,
    known: "Record | None" = None,
    notes: Mapping[int, str] | None = None,
) -> Data:
    """A whole run, for ``mount`` in ``web/player/offline.js``. Its JSON is safe in a script: all is Base64.

    ``progress`` hears the share done after each window, and may raise to give up. ``known`` spares the short
    ``solve``. ``notes`` are shown on their steps. Inner runs are left out where they would pass the limit.
    """
    check_exportable(playback)
    runs, room = {"": playback}, MOST_ENTRIES - playback.entries
    for number in range(playback.inners):
        inner = playback.inner(number)
        if (room := room - inner.entries) < 0:
            break
        runs[str(number)] = inner
    data = {
        **playback.outline,
        "result": playback.ending(best_known(playback.instance, known)),
        "notes": dict(notes or {}),
        "inners": len(runs) - 1,
        "tools": {"share": True, "present": True},
    }
    wanted = [(name, run, index) for name, run in runs.items() for index in range(run.windows)]
    windows = {}
    for done, (name, run, index) in enumerate(wanted, 1):
        inside = {"run": int(name), "outline": run.outline} if name else {}
        windows[f"{name}:{index}"] = _deflate(run.window(index) | inside)
        if progress is not None:
            progress(done / len(wanted))
    return {"data": _deflate(data), "windows": windows}


def player_html(
    playback: Playable,
    progress: Callable[[float], None] | None = None,
    known: "Record | None" = None,
    notes: Mapping[int, str] | None = None,
) -> str:
    """The page; the arguments are ``packed``'s."""
    name, data = playback.instance.name, json.dumps(packed(playback, progress, known, notes))
    return offline_page(name, "player/offline", _BODY.format(html.escape(name)), _SCRIPT.format(data), _STYLE)


def _deflate(data: Any) -> str:
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=5, mtime=0)).decode()
