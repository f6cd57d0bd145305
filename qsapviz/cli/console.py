"""The terminal's troubles: output that is not Unicode, as in a pipe on Windows; output that fails; and Ctrl+C."""

import codecs
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

#: The exit statuses of bad input or output, and of Ctrl+C.
FAILED, INTERRUPTED = 2, 130

#: How the signs in our own sentences are spelled there.
SPELLINGS = {
    **{"′": "'", "″": "''", "“": '"', "”": '"', "‘": "'", "’": "'", "…": "...", "•": "*"},
    **{"–": "-", "—": "-", "−": "-", "─": "-", "×": "x", "·": "*", "÷": "/", "±": "+/-", "²": "^2"},
    **{"∞": "inf", "≠": "!=", "≤": "<=", "≥": ">=", "≈": "~", "→": "->", "←": "<-", "↔": "<->"},
    **{"λ": "lambda", "μ": "mu", "ρ": "rho", "Σ": "sum"},
}


def _spell(error: UnicodeError) -> tuple[str, int]:
    """Anything else is in a user's name, and is escaped so that different names stay different."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object

    def spelled(k: int) -> str:
        in_a_word = text[k].isalpha() and any(
            c.isalpha() for c in text[max(k - 1, 0) : k] + text[k + 1 : k + 2]
        )
        return SPELLINGS[text[k]] if text[k] in SPELLINGS and not in_a_word else ascii(text[k])[1:-1]

    return "".join(map(spelled, range(error.start, error.end))), error.end


class _Stream:
    """A standard stream that remembers a failed write and does not raise it, so that files are still written."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()
        self.error = None if stream else OSError(0, "It is closed")
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="qsapviz-spell")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._remembering():
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with self._remembering():
            self._stream.flush()

    @contextmanager
    def _remembering(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.error = self.error or error
            # Python flushes once more as it ends, and would complain again.
            with suppress(OSError), open(os.devnull, "w") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[None]:
    """If standard output fails, end with one message; with none if its reader has left, as ``head`` does."""
    codecs.register_error("qsapviz-spell", _spell)
    results, notes = _Stream(sys.stdout), _Stream(sys.stderr)
    with redirect_stdout(results), redirect_stderr(notes):
        try:
            yield
        except SystemExit as ended:
            results.flush()
            if ended.code or results.error is None:
                raise
            if not isinstance(results.error, BrokenPipeError):
                print(f"Standard output cannot be written: {results.error.strerror}.", file=sys.stderr)
            sys.exit(FAILED)


@contextmanager
def quiet_interrupts() -> Iterator[None]:
    """Ctrl+C ends the command with no traceback, even where an import turns it into another error or drops it."""
    pressed, usual_handler, usual_hook = False, signal.getsignal(signal.SIGINT), sys.unraisablehook

    def interrupt(*_: object) -> None:
        nonlocal pressed
        pressed = True
        raise KeyboardInterrupt

    def dropped(error: "sys.UnraisableHookArgs") -> None:
        if isinstance(error.exc_value, KeyboardInterrupt):
            os._exit(INTERRUPTED)
        usual_hook(error)

    if usual_handler is signal.default_int_handler:  # and not ignored, as in a shell's background job
        signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = dropped
    try:
        yield
    except (Exception, KeyboardInterrupt):
        if not pressed:
            raise
        sys.exit(INTERRUPTED)
    finally:
        sys.unraisablehook = usual_hook
        signal.signal(signal.SIGINT, usual_handler)


@contextmanager
def interruptible() -> Iterator[Callable[[], bool]]:
    """Yields whether Ctrl+C has been pressed. A second press interrupts as usual.

    If it is pressed while the solver is compiling, work that has no partial result ends the command.
    """
    from qsapviz.lower_bounds.clock import Interrupted
    from qsapviz.search.solving.precompiling import compiled_aside

    pressed = threading.Event()

    def handle(*_: object) -> None:
        pressed.set()
        signal.signal(signal.SIGINT, usual)

    usual = signal.signal(signal.SIGINT, handle)
    try:
        with compiled_aside(pressed.is_set):
            yield pressed.is_set
    except Interrupted:
        if not pressed.is_set():
            raise
        sys.exit(INTERRUPTED)
    finally:
        signal.signal(signal.SIGINT, usual)
