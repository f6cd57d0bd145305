"""The solver's runs as the browser's player reads them (``web/player``)."""

from qsapviz.views.player.methods import DEFAULT, METHODS, parse_show, playback_for
from qsapviz.views.player.playable import Playable
from qsapviz.views.player.playback import Playback

__all__ = ["DEFAULT", "METHODS", "Playable", "Playback", "parse_show", "playback_for"]
