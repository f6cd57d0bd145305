import pytest

from qsapviz.ui.serving.sharing import STORE


@pytest.fixture(autouse=True)
def fresh_server():
    """No test sees results that an earlier one left on the shelf."""
    STORE.clear()
