"""The tab "Mark": take the assignment and the class's files, and mark them. Nothing is kept in the browser."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.documents import ASSIGNMENT, digest
from qsapviz.teaching.homework.assignment import Assignment, assignment_to_dict, read_assignment
from qsapviz.teaching.homework.collecting import MOST_FILES
from qsapviz.teaching.homework.marking import ATTEMPTS, MarkedClass, mark_class
from qsapviz.ui.homework import draft as drafts
from qsapviz.ui.homework.results import show_results
from qsapviz.ui.homework.uploads import closing_popover, take_assignment, take_files
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import keeping
from qsapviz.ui.text import plain, show_error, show_until_dismissed
from qsapviz.words.wording import counted

_ERROR = "marking-error"
_MOST_HELD = 100_000_000
_DROP = "The class's files, or the ZIP from your course platform"


@dataclass
class _Pile:
    """``turn`` changes with the files."""

    assignment: Assignment | None = None
    files: list[Source] = field(default_factory=list)
    turn: str = ""

    def add(self, files: list[Source]) -> None:
        """An assignment that comes with the first files, or when none was given, is the one to mark against."""
        new, wanted = [], self.assignment is None or not self.files
        for file in files:
            if wanted and ASSIGNMENT.encode() in file.data[:200]:
                with suppress(InputError):
                    self.assignment, wanted = read_assignment(file.data), False
                    continue
            if file not in self.files:
                new.append(file)
        together = self.files + new
        if len(together) > MOST_FILES or sum(len(file.data) for file in together) > _MOST_HELD:
            limits = f"{MOST_FILES:,} files or {_MOST_HELD // 10**6} MB"
            st.session_state[_ERROR] = (
                f"That would be more than {limits}. Mark the class in groups, or with qsapviz mark."
            )
        else:
            self.files, self.turn = together, keeping.new_key()

    def use(self, assignment: Assignment | None) -> None:
        self.assignment = assignment

    def clear(self) -> None:
        self.files, self.turn = [], keeping.new_key()


def show() -> None:
    pile: _Pile = st.session_state.setdefault("marking-pile", _Pile())
    if drafts.is_chosen():
        pile.use(None)
    being_set = drafts.current().draft.assignment()
    assignment = pile.assignment or being_set
    with (bar := st.container(horizontal=True, vertical_alignment="center")):
        st.markdown(_status(pile, assignment), width="stretch")
        with closing_popover("Assignment", "marking-assignment", ":material/assignment:"):
            take_assignment("marking-assignment", pile.use, _ERROR)
            if being_set and pile.assignment:
                st.button("Use the one under Set homework", on_click=pile.use, args=(None,))
        if pile.files:
            with closing_popover("Add files", "marking-more", ":material/upload:"):
                take_files(_DROP, "marking-more", pile.add, accept_multiple_files=True)
            st.button("Clear files", on_click=pile.clear, icon=":material/close:")
    show_until_dismissed(_ERROR, show_error)
    if not pile.files:
        take_files(_DROP, "marking-files", pile.add, accept_multiple_files=True)
        st.caption("The assignment's file can come with them. The server forgets them after this visit.")
    elif assignment is None:
        st.info("Now the assignment that these files answer.")
        take_assignment("marking-asked", pile.use, _ERROR)
    elif marked := _marked(assignment, pile, st.session_state.get("marking-attempt", ATTEMPTS[0])):
        if marked[0].repeats:
            bar.selectbox(
                "Of a student's several files",
                ATTEMPTS,
                format_func="The {} attempt counts".format,
                key="marking-attempt",
                persist_state="session",
                label_visibility="collapsed",
                width=230,
            )
        show_results(*marked)


def _status(pile: _Pile, assignment: Assignment | None) -> str:
    if assignment is None:
        return "**No assignment yet**"
    origin = ", from Set homework" * (pile.assignment is None)
    files = f" · {counted(len(pile.files), 'file')} given" * bool(pile.files)
    return f"Marking **{plain(assignment.title).strip()}**{origin}{files}"


def _marked(assignment: Assignment, pile: _Pile, attempt: str) -> tuple[MarkedClass, str] | None:
    """The marked class and a name for it, once the job is done."""
    key, files = digest([assignment_to_dict(assignment), pile.turn, attempt]), pile.files

    def work(job: Job) -> MarkedClass:
        def progress(done: int) -> None:
            if job.should_stop():
                raise InputError(f"Marking was stopped after {counted(done, 'file')}.")

        return mark_class(assignment, files, attempt, progress)

    job = jobs.find("marking", key) or jobs.start("marking", key, work)
    if job.status == "done":
        return job.result, key
    jobs.watch(job, "Marking", every=0.3)
    if not job.active and job.status != "done":
        jobs.start_button("Mark again", "marking", key, work)
    return None
