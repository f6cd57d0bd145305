"""The files that a lecturer hands out."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import streamlit as st

from qsapviz.formats import write_json
from qsapviz.model import InputError
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.text import file_stem, plain
from qsapviz.views.player import Playable, Playback
from qsapviz.views.player.export import check_exportable, player_html
from qsapviz.views.worksheet import latex_warning, worksheet, worksheet_html, worksheet_latex

if TYPE_CHECKING:
    from qsapviz.search.record import Record


@st.dialog("Hand-outs", width="medium")
def handouts_dialog(playback: Playable, known: "Record | None") -> None:
    stem = file_stem(playback.instance.name)
    page_name = ".html" if isinstance(playback, Playback) else f"-{playback.show.split(',')[0]}.html"

    def offer(label: str, make: Callable[[], str], name: str, mime: str) -> None:
        st.download_button(label, make, stem + name, mime, on_click="ignore", icon=":material/download:")

    st.markdown("**Offline player.** One HTML file with this run. It opens with no network.")
    try:
        check_exportable(playback)
        if playback.windows <= 3 and playback.inners * playback.instance.execution.size <= 3000:
            offer("Player as HTML", lambda: player_html(playback, known=known), page_name, "text/html")
        else:
            _long_export(
                playback, known, lambda page: offer("Player as HTML", lambda: page, page_name, "text/html")
            )
    except InputError as error:
        st.info(plain(error))

    if isinstance(playback, Playback):
        st.markdown(
            "**Worksheet.** The same run with the tables left blank, and an answer key on its own pages."
        )
        try:
            sheet = worksheet(playback.trace)
            with st.container(horizontal=True):
                offer("Worksheet as HTML", lambda: worksheet_html(sheet), "-worksheet.html", "text/html")
                offer("Worksheet as LaTeX", lambda: worksheet_latex(sheet), "-worksheet.tex", "text/x-tex")
            if warning := latex_warning(worksheet_latex(sheet)):
                st.warning(plain(warning))
        except InputError as error:
            st.info(plain(error))

    st.markdown("**Instance file.** Students load it with Open, whatever its size.")
    offer("Instance as JSON", lambda: write_json(playback.instance), ".json", "application/json")


def _long_export(playback: Playable, known: "Record | None", offer: Callable[[str], None]) -> None:
    """A long run takes its turn with the other heavy jobs. The dialog stays open meanwhile."""

    def work(job: Job) -> str:
        def progress(share: float) -> None:
            if job.should_stop():
                raise InputError("The export was stopped.")
            job.report(share)

        return player_html(playback, progress, known)

    job = jobs.find("export", playback.id)
    if job is None or (not job.active and job.status != "done"):
        jobs.start_button("Prepare the player", "export", playback.id, work)
    if job is not None:
        jobs.watch(
            job,
            "Writing the steps",
            show=lambda job: offer(job.result) if job.status == "done" else None,
            share=lambda job: job.result if isinstance(job.result, float) else 0.0,
            refresh_page=False,
        )
