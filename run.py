"""Set up a private environment in .venv, then start the app or run the tests. Needs only Python 3.11+.

python run.py [--host H] [--port N]    start the app
python run.py test [pytest options]    run the tests, browser included
python run.py test --quick [...]       as many tests as fit in under a minute, with no browser
python run.py setup                    install the test and lint tools, and run nothing
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

_LAUNCH_BROWSER = (
    "from playwright.sync_api import sync_playwright; from tools.app import launch\n"
    "with sync_playwright() as playwright: launch(playwright).close()"
)


def succeeds(*command: object, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else None
    return subprocess.call([str(word) for word in command], cwd=ROOT, stdout=output, stderr=output) == 0


def install(*extras: str) -> None:
    """Install the project with these extras, unless that was done since its dependencies last changed."""
    wanted = hashlib.sha256(b"".join((ROOT / f).read_bytes() for f in ("requirements.txt", "pyproject.toml")))
    stamps = [ENVIRONMENT / f"installed-{part}" for part in ("app", *extras)]
    if all(stamp.exists() and stamp.read_text() == wanted.hexdigest() for stamp in stamps):
        return
    print("Installing into .venv. This takes a minute or two, once.", flush=True)
    usable = PYTHON.exists() and succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    if not usable and not succeeds(sys.executable, "-m", "venv", ENVIRONMENT):
        sys.exit("Could not create .venv. On Debian and Ubuntu, install the package python3-venv.")
    target = f".[{','.join(extras)}]" if extras else "."
    # An older wheel is better than a newer release that would have to be compiled.
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary")
    if not succeeds(*pip, "-e", target):
        sys.exit("The installation failed; pip's message is above.")
    if "test" in extras and not succeeds(*pip, "--only-binary=:all:", "pytoulbar2>=1.4", quiet=True):
        print("pytoulbar2 has no wheel for this machine, so the tests that need it will skip.", flush=True)
    if "test" in extras:
        print("Compiling the solver's kernels.", flush=True)
        succeeds(PYTHON, "-c", "from qsapviz.search.solving.solver import compile_solver; compile_solver()")
    for stamp in stamps:
        stamp.write_text(wanted.hexdigest())


def install_browser() -> None:
    """Leave a Chromium that starts: the one on PATH, the system's package (as root), or Playwright's own."""

    def starts() -> bool:
        return succeeds(PYTHON, "-c", _LAUNCH_BROWSER, quiet=True)

    if starts():
        return
    print("Installing Chromium for the browser tests.", flush=True)
    if shutil.which("apt-get") and os.geteuid() == 0:
        succeeds("apt-get", "update", "-qq")
        succeeds("apt-get", "install", "-y", "-qq", "--no-install-recommends", "chromium")
    for step in ("install", "install-deps"):
        if starts():
            return
        succeeds(PYTHON, "-m", "playwright", step, "chromium")
    if not starts():
        sys.exit("Could not install Chromium. Put chromium or google-chrome on PATH and try again.")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python runs first)
        sys.exit(f"qsapviz needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if arguments[:1] == ["setup"]:
        install("test", "lint")
        install_browser()
        return 0
    if arguments[:1] == ["test"]:
        install("test")
        if "--quick" not in arguments:
            install_browser()
        os.environ["PYTHONUTF8"] = "1"  # the tests' files are UTF-8, which is not Windows's default
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or else each worker compiles every test file anew
        # The slow browser tests stand together, so a worker that is done takes over some of another's.
        sharing = "load" if "--quick" in arguments else "worksteal"
        command = ["pytest", "--numprocesses=auto", "--maxprocesses=4", f"--dist={sharing}", *arguments[1:]]
    else:
        install()
        command = ["qsapviz", "app", *arguments]
    os.chdir(ROOT)
    if os.name == "nt":
        # Windows cannot replace a process. Ctrl+C reaches the child too, which is left to end in its own time.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call([str(PYTHON), "-m", *command])
    os.execv(PYTHON, [str(PYTHON), "-m", *command])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
