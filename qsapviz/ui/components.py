"""Mount our browser components (``views/web``) on a page."""

import json
import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from qsapviz.views.bundle import bundle

Event = dict[str, Any]


class Encoded:
    """A large value of a component's data, as JSON text. Streamlit would encode it twice in every run."""

    def __init__(self, value: Any) -> None:
        self.text = json.dumps(value, separators=(",", ":"), allow_nan=False)


def mount(
    module: str,
    data: dict[str, Any],
    key: str,
    on_event: Callable[[Event], None] | None = None,
    isolated: bool = True,
) -> None:
    """Show the component that ``web/<module>.js`` creates.

    ``data`` must be plain JSON, so no infinities; its values may be ``Encoded``. ``on_event`` gets what the
    component emits, before the rerun, like any widget callback. Of events emitted in quick succession only the
    last may arrive. A component that is not ``isolated`` is part of the page's own document and shares its styles.
    """
    js, css = bundle("host", module)
    js += f'export default modules.host.host(modules["{module}"].create);\n'

    def deliver() -> None:
        # An event that arrives together with a change of page finds its component gone.
        event = st.session_state.get(key, {}).get("event")
        if on_event is not None and isinstance(event, dict):
            on_event(event)

    component = st.components.v2.component(
        f"qsapviz_{module.replace('/', '_')}", js=js, css=css, isolate_styles=isolated
    )
    if encoded := {name: value.text for name, value in data.items() if isinstance(value, Encoded)}:
        data = {name: value for name, value in data.items() if name not in encoded} | {"encoded": encoded}
    component(key=key, data=data | {"changedAt": _changed_at(key, data)}, on_event_change=deliver)


def _changed_at(key: str, data: dict[str, Any]) -> float:
    """When this component's data last changed. While its code loads, older data may reach it after newer."""
    texts = data.get("encoded", {})
    content = hash((repr(data | {"encoded": list(texts)}), *texts.values()))
    changes = st.session_state.setdefault("component-changes", {})
    if key not in changes or changes[key][0] != content:
        changes[key] = (content, time.time())
    return changes[key][1]
