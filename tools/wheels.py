"""Check that nothing would be compiled on any supported machine: ``python -m tools.wheels``.

pip takes a package's newest release even if that has no wheel, while a resolver told to use wheels alone goes back
to one that has. So each machine is resolved both ways, and the two must agree. Nothing is installed or run.
"""

import os
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

#: Each machine as uv names it. The Linux wheels need glibc 2.28, as in Debian 10 and RHEL 8.
MACHINES = {
    "Windows": "x86_64-pc-windows-msvc",
    "macOS, Intel": "x86_64-apple-darwin",
    "macOS, Apple silicon": "aarch64-apple-darwin",
    "Linux, x86": "x86_64-manylinux_2_28",
    "Linux, ARM": "aarch64-manylinux_2_28",
}
PYTHONS = ("3.11", "3.12", "3.13")
OLDEST_MACOS = "13.0"


class Unresolved(Exception):
    pass


def requirements() -> dict[str, str]:
    """What ``run.py`` installs for the app and for the tests."""
    app = (ROOT / "requirements.txt").read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return {"app": app, "tests": "\n".join([app, *project["optional-dependencies"]["test"]])}


def resolve(wanted: str, machine: str, python: str, *options: str) -> set[str]:
    command = [
        *(sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", "--no-header", "--no-annotate"),
        *("--no-python-downloads", "--python", sys.executable),
        *("--python-platform", MACHINES[machine], "--python-version", python, *options),
    ]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    done = subprocess.run(command, input=wanted, capture_output=True, encoding="utf-8", env=environment)
    if done.returncode:
        raise Unresolved(done.stderr.strip())
    return set(done.stdout.split())


def fault(wanted: str, machine: str, python: str) -> str:
    """Why this machine could not install from wheels alone; empty if it could."""
    try:
        wheels = resolve(wanted, machine, python, "--only-binary", ":all:")
        newest = resolve(wanted, machine, python)
    except Unresolved as error:
        return str(error)
    if newest == wheels:
        return ""
    taken, instead = (", ".join(sorted(pins)) for pins in (newest - wheels, wheels - newest))
    return f"pip would take {taken}, but wheels alone give {instead}. Cap what has no wheel there."


def main() -> int:
    wanted = requirements()
    cases = list(product(wanted, MACHINES, PYTHONS))
    with ThreadPoolExecutor(4) as pool:
        faults = list(pool.map(lambda case: fault(wanted[case[0]], *case[1:]), cases))
    for (part, machine, python), text in zip(cases, faults, strict=True):
        if text:
            print(f"The {part} on {machine}, Python {python}: {text}")
    print(f"{faults.count('')} of {len(cases)} installations resolve to wheels alone.")
    return int(any(faults))


if __name__ == "__main__":
    sys.exit(main())
