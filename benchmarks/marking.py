"""Marking 300 submissions to the ready assignment from one ZIP, and how the time grows with the class."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import best_times, hardware, heading, row, seed_argument, verdict
from qsapviz.formats import Source
from qsapviz.formats.samples import sample
from qsapviz.teaching.exercises import TOPICS, obstacle
from qsapviz.teaching.homework.assignment import Assignment, Task, ready_assignment, write_assignment
from qsapviz.teaching.homework.marking import mark_class
from tests.teaching.classes import done, handed_in, zipped

STUDENTS = 300
FEW = 30


def class_files(assignment: Assignment, seed: int) -> dict[str, bytes]:
    """Every student has their own numbers, and up to half of their answers are slips."""
    return {
        f"Student {k}_{k}_assignsubmission_file_/answers.json": handed_in(
            done(assignment, f"s{seed}-{k}", k % 6 / 10)
        )
        for k in range(STUDENTS)
    }


def command_seconds(assignment: Assignment, archive: bytes) -> float:
    """The whole of ``qsapviz mark``, with Python's start."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("assignment.json", "class.zip", "class.csv")]
        paths[0].write_text(write_assignment(assignment), encoding="utf-8")
        paths[1].write_bytes(archive)
        start = time.perf_counter()
        command = [sys.executable, "-m", "qsapviz", "mark", *map(str, paths[:2]), "--output", str(paths[2])]
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start


def measure(assignment: Assignment, seed: int) -> tuple[float, float]:
    """Prints a row; returns the command's seconds, and the time a file in the large class over that in the small."""
    files = class_files(assignment, seed)
    whole, few = (Source("class.zip", zipped(dict(list(files.items())[:count]))) for count in (STUDENTS, FEW))
    assert len(mark_class(assignment, [whole]).scripts) == STUDENTS
    large, small = best_times(
        [lambda: mark_class(assignment, [whole]), lambda: mark_class(assignment, [few])], 2
    )
    seconds, growth = command_seconds(assignment, whole.data), large / STUDENTS / (small / FEW)
    questions = sum(task.common.total for task in assignment.tasks)
    size = sum(map(len, files.values())) / STUDENTS
    row(assignment.title, questions, f"{size:,.0f}", f"{large:.1f}", f"{seconds:.1f}", f"{growth:.2f}")
    return seconds, growth


def main(seed: int) -> None:
    instance = sample("partition-wins")
    own = tuple(Task(topic, 1, seed, instance=instance) for topic in TOPICS if not obstacle(instance, topic))
    columns = ("Questions", "Bytes a file", "Marking, s", "Command, s", f"Time a file, against {FEW} files")
    heading(f"Marking {STUDENTS} submissions", "Assignment", *columns)
    results = [
        measure(assignment, seed)
        for assignment in (
            ready_assignment(),
            Assignment("Every topic on 7 processes, 12 arcs, 4 processors", own),
        )
    ]
    verdict(
        f"seconds and not minutes, and at most 1.3 times the time a file that {FEW} files take",
        all(seconds < 60 and growth <= 1.3 for seconds, growth in results),
    )


if __name__ == "__main__":
    chosen = seed_argument(__doc__)
    print(f"Measured on {hardware()}.")
    main(chosen)
