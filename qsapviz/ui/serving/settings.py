"""What the server allows, from its environment variables."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from qsapviz.model import InputError
from qsapviz.model.limits import Sizes

MB = 1_000_000
#: The paper's largest instances fit: 100 processes, 2,500 arcs and 32 processors.
PUBLIC_SIZES = Sizes(file_bytes=5 * 2**20, processes=1_000, arcs=5_000, processors=64, entries=3_000_000)


class Settings(NamedTuple):
    public: bool
    #: How many long jobs run at once, for how long, and the bytes that the methods of one may take together.
    jobs: int
    job_seconds: int
    job_bytes: int
    #: These three bind only a public server. ``memory`` leaves room in 2 GB for the system, and for surges: writing
    #: the largest LP file takes 400 MB.
    visitors: int
    visitor_bytes: int
    memory: int


def settings_from(environment: Mapping[str, str]) -> Settings:
    def number(name: str, default: int) -> int:
        text = environment.get(name, str(default)).strip()
        if not text.isdecimal() or int(text) < 1:
            raise InputError(f"{name} must be a whole number of at least 1, not '{text}'.")
        return int(text)

    word = environment.get("QSAPVIZ_PUBLIC", "").strip()
    public = word.lower() in ("1", "true", "yes", "on")
    if not public and word.lower() not in ("", "0", "false", "no", "off"):
        raise InputError(f"QSAPVIZ_PUBLIC must be 1 or 0, not '{word}'.")
    return Settings(
        public,
        # A hosted machine may report far more cores than it gives.
        jobs=number("QSAPVIZ_JOBS", 1 if public else os.cpu_count() or 1),
        job_seconds=number("QSAPVIZ_JOB_SECONDS", 60 if public else 120),
        job_bytes=number("QSAPVIZ_JOB_MB", 200 if public else 800) * MB,
        visitors=number("QSAPVIZ_VISITORS", 250),
        visitor_bytes=number("QSAPVIZ_VISITOR_MB", 150) * MB,
        memory=number("QSAPVIZ_MEMORY_MB", 1_100) * MB,
    )


SETTINGS = settings_from(os.environ)
