"""Tables and notes as HTML. Every string is escaped unless it is already ``Html``."""

from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path

from qsapviz.model.numbers import brief
from qsapviz.views.bundle import bundle


class Html(str):
    """Markup that is safe to show."""


@cache
def style() -> str:
    own = Path(__file__).with_name("markup.css").read_text(encoding="utf-8")
    return f"<style>{bundle('dom').css}{own}</style>"


def joined(*children: str) -> Html:
    return Html("".join(child if isinstance(child, Html) else escape(child) for child in children))


def tag(name: str, *children: str, **attributes: str) -> Html:
    """An element. ``class_`` is written class, and ``data_x`` data-x."""
    written = "".join(
        f' {key.strip("_").replace("_", "-")}="{escape(value)}"' for key, value in attributes.items() if value
    )
    return Html(f"<{name}{written}>{joined(*children)}</{name}>")


def block(*children: str, **attributes: str) -> Html:
    """The outermost element, which brings the colours."""
    return tag("div", *children, class_="qv bounds", **attributes)


def callout(*children: str, tone: str = "", **attributes: str) -> Html:
    return tag("p", *children, class_=f"callout {tone}", **attributes)


def aside(*children: str) -> Html:
    return tag("p", *children, class_="muted small")


def swatch(colour: str, text: str) -> Html:
    return joined(tag("span", class_="swatch", style=f"background:{colour}"), text)


def step_button(show: str, title: str, text: str = "") -> Html:
    """A way into the stepper, on a page that calls ``follow_step_buttons``."""
    label, look = f"Step through {title}", "" if text else "step"
    return tag(
        "button",
        f"▶ {text}".strip(),
        type="button",
        class_=look,
        data_show=show,
        aria_label=label,
        title=label,
    )


def table(
    label: str,
    head: Sequence[str],
    rows: Iterable[Sequence[str]],
    total: Sequence[str] = (),
    look: str = "",
    marked: int | None = None,
) -> Html:
    """A table that scrolls if it must. Each row's first cell names it; row ``marked`` stands out."""

    def row(cells: Sequence[str], look: str = "") -> Html:
        return tag("tr", tag("th", cells[0], scope="row"), *(tag("td", x) for x in cells[1:]), class_=look)

    whole = tag(
        "table",
        tag("thead", tag("tr", *(tag("th", name, scope="col") for name in head))),
        tag("tbody", *(row(cells, "marked" * (k == marked)) for k, cells in enumerate(rows))),
        tag("tfoot", row(total)) if total else "",
    )
    return tag("div", whole, class_=f"rows {look}", tabindex="0", role="region", aria_label=label)


def signed(value: float) -> str:
    return f"{'+' if value > 0 else ''}{brief(value)}"


def size(count: float) -> str:
    """So many bytes, to three figures."""
    for unit in ("bytes", "kB", "MB"):
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:.3g} GB"


def duration(seconds: float) -> str:
    return (
        f"{seconds:.1f} s"
        if seconds >= 0.9995
        else "< 1 ms"
        if seconds < 0.001
        else f"{1000 * seconds:.0f} ms"
    )
