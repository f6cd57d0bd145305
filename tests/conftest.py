import sys

import pytest
from hypothesis import HealthCheck, settings

from qsapviz import cli

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_main_module():
    """Streamlit leaves a tested script as ``__main__``, which a later test's child process would run again."""
    main = sys.modules["__main__"]
    yield
    sys.modules["__main__"] = main


@pytest.fixture
def qsapviz_command(monkeypatch, capsys):
    """Runs the command in this process, and returns (status, standard output, standard error)."""

    def invoke(*words):
        monkeypatch.setattr(sys, "argv", ["qsapviz", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code, *capsys.readouterr()

    return invoke
