"""Spread the load: one click that caps the processors, for a best mapping that crowds onto a few."""

from dataclasses import replace

import numpy as np
import streamlit as st

from qsapviz.model import Floats, Instance, format_number
from qsapviz.model.capacity import capacities_of, loads_of, room_of
from qsapviz.ui.editor import channel
from qsapviz.ui.session import state

_WAY_BACK = "Change that under Build, Capacities, or press Undo."


def spread_capacities(instance: Instance) -> Floats:
    """The capacities under one ceiling, which raises none of them and is sure to leave a mapping that fits.

    The ceiling is the fullest processor's load when each process, heaviest first, goes to the emptiest that has room.
    """
    capacities, room, used = capacities_of(instance), room_of(instance), np.zeros(instance.p)
    for load in np.sort(loads_of(instance))[::-1]:
        has_room = used + load <= room
        if not has_room.any():
            return capacities
        used[np.where(has_room, used, np.inf).argmin()] += load
    return np.minimum(capacities, float(f"{used.max():.14g}"))


def spread_load() -> None:
    """A callback: lower the capacities, as one step that Undo takes back, and say what has changed."""
    before, after = capacities_of(state.current()), spread_capacities(state.current())
    most = format_number(after.max())
    if (after == before).all():
        notice = "No more even spread was found within your capacities, so they are unchanged."
    elif (after == after.max()).all():
        notice = f"Each processor now takes a load of at most {most}. {_WAY_BACK}"
    else:
        notice = f"Your capacities above {most} are now {most}, and the others are unchanged. {_WAY_BACK}"
    channel.change(lambda instance: replace(instance, capacities=after))
    st.session_state["notice"] = notice
