"""What the visitor has entered in the Open dialog, apart from what Streamlit's widgets hold."""

import secrets
from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from qsapviz.formats import Source
from qsapviz.formats.text.document import Role, role_of


@dataclass
class Form:
    #: Starts every widget's key, so that a new form has empty widgets.
    id: str = field(default_factory=lambda: secrets.token_hex(4))
    files: dict[Role, Source] = field(default_factory=dict)
    file_ids: dict[Role, str] = field(default_factory=dict)
    #: Fields of ``ReadOptions``.
    answers: dict[str, str] = field(default_factory=dict)
    #: The row or column of a large table that the visitor wants to see.
    sought: dict[Role, str] = field(default_factory=dict)

    def key(self, name: str) -> str:
        return f"open-{name}-{self.id}"

    def uploader(self, role: Role, label: str, help_text: str) -> None:
        """Ask for a file. The answers about the file that it replaces are forgotten."""
        self.take(role, st.file_uploader(label, key=self.key(role), help=help_text))

    def take(self, role: Role, upload: UploadedFile | None) -> None:
        file_id = upload.file_id if upload else ""
        if file_id != self.file_ids.get(role, ""):
            self.file_ids[role] = file_id
            self.answers = {option: x for option, x in self.answers.items() if role_of(option) != role}
            self.files.pop(role, None)
            self.sought.pop(role, None)
            if upload:
                self.files[role] = Source(upload.name, upload.getvalue())

    def answer(self, option: str, value: str | None, later: tuple[str, ...] = ()) -> None:
        """Record an answer, or take it back. Decisions made ``later`` in the same file start afresh."""
        for other in (option, *later):
            if role_of(other) == role_of(option):
                self.answers.pop(other, None)
        if value is not None:
            self.answers[option] = value


def current_form() -> Form:
    return st.session_state.setdefault("open-form", Form())


def clear_form() -> None:
    st.session_state.pop("open-form", None)
