"""The ``qsapviz`` command. Bad input gets one plain message on standard error and exit status 2."""

from qsapviz.cli.console import guarded_streams, quiet_interrupts


def main() -> None:
    with quiet_interrupts(), guarded_streams():
        from qsapviz.cli.program import run

        run()


def __getattr__(name: str) -> object:
    """``app``, the Typer application, is loaded only when it is asked for."""
    if name != "app":
        raise AttributeError(f"module 'qsapviz.cli' has no attribute '{name}'")
    from qsapviz.cli.program import app

    return app
