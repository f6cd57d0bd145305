"""The Lecture tab: open, edit, present, save and export a lecture."""

from functools import partial

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.lecture import desk as desks
from qsapviz.ui.lecture.desk import Desk
from qsapviz.ui.lecture.editing import show_editor
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.text import file_stem, show_error, show_until_dismissed
from qsapviz.views.lecture.export import lecture_html
from qsapviz.views.lecture.file import read_lecture, ready_lecture, write_lecture
from qsapviz.views.lecture.history import History
from qsapviz.views.lecture.runs import Runs
from qsapviz.views.lecture.slides import Lecture, Slide

#: How long a run of the page waits for the packing, which spares small instances a progress bar.
_PATIENCE_SECONDS = 0.4
#: Up to _FEW runs on up to _SMALL processes are a brief job.
_SMALL, _FEW = 15, 30

# On a wide screen the buttons and the progress bar share the line of the tabs, so that slides keep their room.
_STYLE = """<style>
.st-key-teach-tab { position: relative; }
@media (width >= 1000px) {
  div:has(> .st-key-lecture-files) { position: absolute; top: -0.3rem; right: 0; width: auto; z-index: 2; }
}
@media (width >= 1200px) {
  div:has(> .st-key-lecture-progress) { position: absolute; top: -0.5rem; left: 16rem; width: calc(100% - 51rem); }
}
div:has(> .st-key-lecture-message):not(:has([data-testid="stAlert"])) { display: none; }
</style>"""


def show() -> None:
    st.html(_STYLE)
    desk = desks.current()
    files, message = (
        st.container(horizontal=True, gap="xsmall", key="lecture-files"),
        st.container(key="lecture-message"),
    )
    with st.container(horizontal=True, vertical_alignment="center", key="lecture-progress"):
        _prepare(desk)
    with files:
        _file_buttons(desk)
    with message:
        show_until_dismissed(desks.ERROR, show_error)
    show_editor(desk)
    desk.keep()


def _prepare(desk: Desk) -> None:
    """Pack the runs that the lecture lacks, in jobs: first those on small instances, so that they need not wait."""
    runs, lecture = desk.runs, desk.lecture
    runs.keep_only(lecture)
    wanted = frozenset(slide.run for slide in lecture.slides if slide.run)
    while missing := runs.missing(lecture):
        small = [slide for slide in missing if slide.subject is None or slide.subject.instance.n <= _SMALL]
        work = partial(_pack, runs, small or missing)
        job = jobs.find("lecture", wanted)
        if job is None or job.status == "done":
            job = jobs.start("lecture", wanted, work, brief=0 < len(small) <= _FEW)
            job.wait(_PATIENCE_SECONDS)
        if job.status != "done":
            jobs.watch(job, "Preparing", share=lambda _: 1 - len(runs.missing(lecture)) / len(wanted))
            if not job.active:
                jobs.start_button("Prepare the rest", "lecture", wanted, work)
            return


def _pack(runs: Runs, slides: list[Slide], job: Job) -> None:
    runs.prepare(slides, job.should_stop)


def _file_buttons(desk: Desk) -> None:
    def turn_to(lecture: Lecture) -> None:
        desk.open(History([lecture]))

    stem, empty = file_stem(desk.lecture.title), not desk.lecture.slides
    st.button(
        "Ready lecture",
        icon=":material/auto_stories:",
        type="primary" if empty else "secondary",
        on_click=lambda: turn_to(ready_lecture()),
    )
    st.button("New", icon=":material/add:", on_click=turn_to, args=(Lecture(),), disabled=empty)
    if st.button("Open", icon=":material/upload:"):
        _open_dialog(desk)
    st.download_button(
        "Save",
        lambda: write_lecture(desk.lecture),
        f"{stem}.lecture.json",
        "application/json",
        icon=":material/download:",
        on_click="ignore",
        disabled=empty,
    )
    st.download_button(
        "Export HTML",
        lambda: lecture_html(desk.lecture, desk.runs),
        f"{stem}.html",
        "text/html",
        icon=":material/offline_pin:",
        on_click="ignore",
        disabled=empty or bool(desk.runs.missing(desk.lecture)),
    )


@st.dialog("Open a lecture")
def _open_dialog(desk: Desk) -> None:
    file = st.file_uploader("A file that Save wrote", key=f"lecture-file-{desk.revision}")
    st.caption("The lecture that is open now stays under Recent.")
    if file is None:
        return
    try:
        desk.open(History([read_lecture(file.getvalue())]))
    except InputError as error:
        show_error(f"{file.name}: {error}")
    else:
        st.rerun()
