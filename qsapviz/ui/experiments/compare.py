"""The tab that compares the built-in bounds on the visitor's own files. No visitor's code is ever run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import streamlit as st

from qsapviz.experiments.compared_files import distinct
from qsapviz.experiments.comparing import BUILT_IN, USUAL, comparing
from qsapviz.experiments.comparison import Comparison
from qsapviz.experiments.kept_comparison import from_payload, to_payload
from qsapviz.experiments.trials import NAMES
from qsapviz.formats import Ambiguous, ReadOptions, Source, load
from qsapviz.formats.samples import sample
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.model import InputError, Instance
from qsapviz.ui.charts import chart
from qsapviz.ui.experiments.runs import MOST_WORKERS, check_size, kept
from qsapviz.ui.homework.uploads import take_files
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import keeping
from qsapviz.ui.session.history import new_key
from qsapviz.ui.text import plain, show_error
from qsapviz.views.bounds import markup
from qsapviz.views.experiments import comparison as words
from qsapviz.views.experiments import profiles
from qsapviz.views.experiments.comparison_files import FILES
from qsapviz.words.wording import counted, listed

_KIND, _FILES, _RUN, _REFUSAL = "comparison", "compare-files", "compare-run", "compare-refusal"
#: A session holds so many files and bytes. The command takes any number.
_MOST_FILES, _MOST_BYTES = 50, 20_000_000
_SAMPLES = ("k4", "partition-wins", "li-wins", "clustering", "scheduling", "departments", "paper-size")
_COMMAND = "qsapviz compare instances/*.json --bound mine.py:my_bound --output table.tex"
_STYLE = "<style>.qv.bounds .rows.compared { max-height: 32em; }</style>"
_PROFILES = {
    "How tight": (profiles.quality_profile, "At 0 a line gives the bound's share of the wins."),
    "How quick": (profiles.time_profile, "Times are from one run on a shared server."),
}


@dataclass(eq=False)
class _Run:
    """A comparison that a job is making, or that has come back from the browser."""

    key: str
    job: Job | None = None
    returned: Comparison | None = None

    @property
    def comparison(self) -> Comparison | None:
        return self.job.result if self.job else self.returned


def compare_tab() -> None:
    _take_back()
    files: list[Source] = st.session_state.get(_FILES, [])
    left, right = st.columns(2, gap="medium")
    with left:
        take_files(
            "Files to compare",
            "compare-upload",
            _add,
            accept_multiple_files=True,
            max_upload_size=_MOST_BYTES // 10**6,
        )
    with right:
        methods = st.pills(
            "Bounds",
            BUILT_IN,
            selection_mode="multi",
            default=USUAL,
            format_func=_name,
            **kept("compare-methods"),
        )
        _buttons(files, [key for key in BUILT_IN if key in methods])
    if files:
        st.caption(plain(f"{counted(len(files), 'file')}: {listed([file.name for file in files])}."))
    if refusal := st.session_state.pop(_REFUSAL, None):
        show_error(refusal)
    run: _Run | None = st.session_state.get(_RUN)
    if run is None:
        st.info("Add instance files, and see each bound's value, time and gap on each of them.")
    elif run.job:
        jobs.watch(run.job, "Comparing", lambda _: _results(run), _share, every=1.0)
    else:
        _results(run)
    st.caption(
        f"This server runs no code of yours. To compare a bound of your own, use the command: `{_COMMAND}`"
    )


def _name(key: str) -> str:
    return plain(NAMES[key])


def _share(job: Job) -> float:
    return job.result.share if job.result else 0.0


def _add(added: list[Source]) -> None:
    """A file that is there already, with the same contents, counts once."""
    files = list(dict.fromkeys([*st.session_state.get(_FILES, []), *added]))
    if len(files) > _MOST_FILES or sum(len(file.data) for file in files) > _MOST_BYTES:
        st.session_state[_REFUSAL] = (
            f"These were not added: this page takes {_MOST_FILES} files and {_MOST_BYTES // 10**6} MB in all. "
            "The command qsapviz compare takes any number."
        )
    else:
        st.session_state[_FILES] = files


def _buttons(files: list[Source], methods: list[str]) -> None:
    with st.container(horizontal=True):
        options = {"icon": ":material/play_arrow:", "on_click": _start, "args": (files, methods)}
        st.button("Compare", type="primary", disabled=not (files and methods), **options)  # type: ignore[arg-type]
        if files:
            st.button("Clear the files", on_click=st.session_state.pop, args=(_FILES, None))
        else:
            st.button("Try it on the samples", disabled=not methods, on_click=_start, args=([], methods))


def _read(file: Source) -> tuple[Instance, Sequence[str]]:
    try:
        reading = load(file, ReadOptions())
    except Ambiguous:
        raise InputError(
            "It can be read in more than one way. Settle that under Open, and save it from there."
        ) from None
    instance = reading.instance
    check_size("It", (instance.n, len(instance.arcs), instance.p), "Use the command qsapviz compare.")
    return instance, reading.notes


def _sample(key: str) -> tuple[Instance, Sequence[str]]:
    return sample(key), ()


def _start(files: list[Source], methods: list[str]) -> None:
    """With no files, on the samples."""
    names = distinct([file.name for file in files])
    given = [(name, partial(_read, file)) for name, file in zip(names, files, strict=True)]
    given = given or [(key, partial(_sample, key)) for key in _SAMPLES]
    workers = min(jobs.QUEUE.slots, MOST_WORKERS)

    def work(job: Job) -> Comparison:
        for found in comparing(
            given, methods, workers=workers, stop=job.should_stop, cores=lambda: job.cores
        ):
            job.report(found)
        return found

    key = new_key()
    run = st.session_state[_RUN] = _Run(key, jobs.start(_KIND, key, work))
    keeping.keep_growing(_KIND, partial(_keep, run), "the comparison")


def _keep(run: _Run) -> bool:
    """Returns whether more is to come."""
    active = run.job is not None and run.job.active
    if (found := run.comparison) and found.share > 0:
        name, note = f"Bounds on {listed([row.file for row in found.rows])}", counted(len(found.rows), "file")
        keeping.keep(
            _KIND, run.key, name, to_payload(found), note=note, page="experiments", query={"tab": "compare"}
        )
    return active


def _take_back() -> None:
    """The comparison that this tab had before a reload, or that was chosen under Recent."""
    if work := keeping.recall(_KIND):
        try:
            run = st.session_state[_RUN] = _Run(work.key, returned=from_payload(work.payload))
        except InputError as error:
            show_error(error)
        else:
            _keep(run)


def _table(label: str, rows: words.Table) -> None:
    st.html(markup.style() + _STYLE + markup.block(markup.table(label, rows[0], rows[1:], look="compared")))


def _results(run: _Run) -> None:
    if (found := run.comparison) is None:
        return
    for sentence in words.refutations(found):
        show_error(sentence)
    if any(row.valid for row in found.rows):
        _summary(found)
        _by_file(found)
    for row in found.rows:
        if row.error:
            st.warning(plain(words.unread(row)))
    for sentence in words.empty_cells(found):
        st.caption(plain(sentence))
    if notes := [f"{row.file}: {note}" for row in found.rows for note in row.notes]:
        with st.expander("How the files were read"):
            for note in notes:
                st.caption(plain(note))


def _summary(found: Comparison) -> None:
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _table("Summary", words.summary_table(found))
        st.caption(plain(words.MEANING))
    with right:
        options = {"required": True, "label_visibility": "collapsed", **kept("compare-profile")}
        view = st.segmented_control("Profile", list(_PROFILES), default="How tight", **options) or "How tight"
        profile, remark = _PROFILES[view]
        chart(profiles.profile_figure(profile(found)), "compare", f"Performance profiles: {view.lower()}")
        st.caption(f"Performance profiles: higher and further left is better. {remark}")


def _by_file(found: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        options = {"required": True, "label_visibility": "collapsed", **kept("compare-figure")}
        figure = st.segmented_control(
            "Table", list(words.FIGURES), default="value", format_func=words.FIGURES.__getitem__, **options
        )
        for ending, file in FILES.items():
            st.download_button(
                file.label,
                partial(_download, ending, found),
                file_name=f"qsapviz-comparison{ending}",
                mime=file.mime,
                icon=":material/download:",
                on_click="ignore",
                help=f"Download {file.about}.",
            )
    _table("By file", words.figure_table(found, figure or "value"))
    if legend := words.marks(found):
        st.caption(plain(legend))


def _download(ending: str, found: Comparison) -> str | bytes:
    text = FILES[ending].write(found)
    return with_byte_order_mark(text) if ending == ".csv" else str(text)
