"""An assignment in a link: ``/practice?homework=TOKEN``, where the token packs the file's content."""

import re

from qsapviz.model import InputError
from qsapviz.teaching.homework.assignment import Assignment, assignment_from_dict, assignment_to_dict
from qsapviz.views import link

PARAMETER = "homework"


def token_of(assignment: Assignment) -> str | None:
    """None if it would be too long for a link."""
    return link.pack(assignment_to_dict(assignment))


def from_token(token: str) -> Assignment:
    return assignment_from_dict(link.unpack(token))


def from_address(address: str) -> Assignment:
    """The assignment in a link that was pasted, perhaps broken over lines by a mail program."""
    match = re.search(rf"[?&]{PARAMETER}=([0-9]+\.[\w-]*)", "".join(address.split()))
    if match is None:
        raise InputError(f"This is not an assignment's link, which has '?{PARAMETER}=1.' in it.")
    return from_token(match[1])
