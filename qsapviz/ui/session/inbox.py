"""Receive the numbered edits of a component's outbox (``web/editor/outbox.js``), each once."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from qsapviz.model import InputError
from qsapviz.ui.components import Event
from qsapviz.ui.session import keeping

_MOST_REFUSALS = 10


class _Edited(Protocol):
    revision: int


@dataclass
class Inbox:
    """An edit is sent until a receipt names it, so it may arrive twice; ``number`` is the last one applied."""

    client: str = ""
    number: int = 0
    refusals: list[tuple[int, str]] = field(default_factory=list)
    #: A run of typing or nudging is one step of the history: its id, and the revision that it has reached.
    spell: tuple[object, int] | None = None

    def receive(self, event: Event, apply: Callable[[Event], None], edited: _Edited) -> None:
        # Edits from before a restart of the server are sent again once the work that they are for is back.
        if event.get("session") != keeping.session():
            return
        if event.get("client") != self.client:
            self.client, self.number, self.refusals, self.spell = str(event.get("client")), 0, [], None
        for edit in event.get("edits", ()):
            if edit["number"] > self.number:
                self._take(edit, apply, edited)

    def _take(self, edit: Event, apply: Callable[[Event], None], edited: _Edited) -> None:
        before = edited.revision
        try:
            apply(edit)
        except InputError as error:
            self.refusals = [*self.refusals, (edit["number"], str(error))][-_MOST_REFUSALS:]
        except Exception:
            self.number = edit["number"]
            raise
        except BaseException:
            # Streamlit has cut this run short for a newer event. The edit will come again, and must count once.
            if edited.revision != before:
                self.number = edit["number"]
            raise
        self.number = edit["number"]

    def receipt(self, kind: str, key: str, fingerprint: str, revision: int) -> dict[str, Any]:
        """What the outbox needs among its component's data. The arguments describe the work being edited."""
        return {
            "receipt": {"client": self.client, "number": self.number, "refusals": self.refusals},
            "revision": revision,
            "base": {"session": keeping.session(), "kind": kind, "key": key, "fingerprint": fingerprint},
        }
