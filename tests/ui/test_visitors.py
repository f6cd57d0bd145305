import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from benchmarks.visitor import fetch, visiting
from qsapviz.model import InputError
from qsapviz.ui.serving import memory
from qsapviz.ui.serving.reception import holds_downloads_back
from qsapviz.ui.serving.settings import MB, settings_from
from qsapviz.ui.serving.sharing import STORE
from qsapviz.ui.serving.visitors import Visitors
from tools.app import running_app


class Server:
    """Stands in for Streamlit's sessions, and for the machine's memory."""

    def __init__(self, monkeypatch, **variables):
        self.connected, self.uploads, self.closed, self.rerun_for = set(), {}, [], []
        self.resident, self.collections = 300 * MB, 0
        monkeypatch.setattr(memory, "resident", lambda: self.resident)
        monkeypatch.setattr(memory, "resident_in_workers", lambda: 0)
        monkeypatch.setattr(memory, "give_back", lambda: setattr(self, "collections", self.collections + 1))
        self.is_connected, self.close = self.connected.__contains__, self.closed.extend
        self.rerun, self.age_downloads = self.rerun_for.append, lambda: None
        self.uploaded_bytes = lambda session: self.uploads.get(session, 0)
        self.drop_uploads = lambda session: self.uploads.pop(session, None)
        self.visitors = Visitors(settings_from({f"QSAPVIZ_{k}": str(v) for k, v in variables.items()}), self)

    def run(self, session, megabytes=0, now=100.0):
        self.connected.add(session)
        self.resident += megabytes * MB
        return self.visitors.admit(session, [{"kept": np.empty(megabytes * MB, np.uint8)}], now)


def test_a_session_is_closed_and_collected_a_minute_after_its_visitor_left(monkeypatch):
    server = Server(monkeypatch)
    for session in ("leaves", "returns", "stays"):
        server.run(session)
    server.connected -= {"leaves", "returns"}
    server.visitors.do_round(150)
    assert (server.closed, server.collections) == ([], 0)
    server.connected.add("returns")
    server.visitors.do_round(170)
    assert (server.closed, server.collections) == (["leaves"], 1)


def test_only_a_public_server_has_limits(monkeypatch):
    server = Server(monkeypatch, VISITORS=1, VISITOR_MB=10, MEMORY_MB=10)
    assert [server.run(session, 50) for session in "ab"] == ["", ""]
    server.visitors.do_round(101)
    assert not server.rerun_for


def test_a_full_server_takes_a_newcomer_once_somebody_has_left_or_is_long_idle(monkeypatch):
    server = Server(monkeypatch, PUBLIC=1, VISITORS=2)
    assert [server.run(session)[:19] for session in "abc"] == ["", "", "This server is full"]
    server.connected.remove("a")
    server.visitors.forget("c")
    assert server.run("c", now=1500) == ""
    assert server.run("d", now=2000) == ""
    assert server.rerun_for == ["b"] and "idle" in server.run("b")
    assert "full" in server.run("e", now=2001)


def test_a_visitor_past_their_memory_is_dismissed_alone(monkeypatch):
    server = Server(monkeypatch, PUBLIC=1, VISITOR_MB=100)
    for session, megabytes in (("light", 1), ("heavy", 101), ("both", 60), ("near", 90)):
        server.run(session, megabytes)
    server.uploads["both"] = 41 * MB
    for now in (101, 102):
        server.visitors.do_round(now)
    assert server.rerun_for == ["heavy", "both"] and not server.uploads
    assert "100 MB" in server.run("heavy") and server.run("near") == ""


def test_what_is_on_the_shelf_is_charged_to_nobody(monkeypatch):
    server = Server(monkeypatch, PUBLIC=1, VISITOR_MB=1)
    entry = STORE.entry("frames")
    STORE.fill(entry, lambda: np.empty(2 * MB, np.uint8))
    server.connected.add("a")
    server.visitors.admit("a", [{"frames": entry}], 100)
    server.resident += 50 * MB
    server.visitors.do_round(101)
    assert not server.rerun_for


def test_a_server_short_of_memory_dismisses_the_heaviest_and_no_more(monkeypatch):
    server = Server(monkeypatch, PUBLIC=1, MEMORY_MB=400)
    for session, megabytes in (("light", 1), ("third", 30), ("first", 90), ("second", 50), ("gone", 1)):
        server.run(session, megabytes)
    server.connected.remove("gone")
    server.resident = 500 * MB
    server.visitors.do_round(101)
    assert (server.closed, server.rerun_for) == (["gone"], ["first", "second"])
    assert "short of memory" in server.run("newcomer") and server.run("light") == ""


def test_memory_that_no_visitor_holds_neither_shuts_the_server_nor_keeps_it_collecting(monkeypatch):
    server = Server(monkeypatch, PUBLIC=1, MEMORY_MB=200)
    for now in range(100, 110, 2):
        server.visitors.do_round(now)
    assert (server.collections, server.run("first")) == (1, "")


@pytest.mark.parametrize(
    ("name", "value"), [("PUBLIC", "maybe"), ("JOBS", "0"), ("MEMORY_MB", "2GB"), ("VISITORS", "")]
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InputError, match=f"QSAPVIZ_{name} must be .* not '{value}'"):
        settings_from({f"QSAPVIZ_{name}": value})


@pytest.mark.parametrize(
    ("address", "held"),
    [
        ("http://lectern:8501/", True),
        ("http://192.0.2.7:8501/bounds", True),
        ("http://localhost.example.org/", True),
        ("https://example.org/qsap/", False),
        ("http://localhost:8501", False),
        ("http://app.localhost", False),
        ("http://127.0.0.2:8501", False),
        ("http://[::1]:8501", False),
        ("", False),
    ],
)
def test_which_addresses_hold_downloads_back(address, held):
    assert holds_downloads_back(address) == held


#: The command, with a server that waits for nobody, keeps downloads, and says when a visitor's workspace is freed.
HASTY = """
from qsapviz.ui.serving import visitors
from qsapviz.ui.session.state import Workspace
visitors._AWAY, visitors._SWEEP = 0, 0.5
connect = visitors.Sessions.__init__
def without_a_clock(self):
    connect(self)
    self.age_downloads = lambda: None
visitors.Sessions.__init__ = without_a_clock
Workspace.__del__ = lambda self: print("a workspace was freed", flush=True)
from qsapviz.cli import main
main()
"""


def test_on_a_real_server():
    """Holds Streamlit's runtime to what ``sessions.py`` needs of it."""

    async def until(condition, visitor=None):
        async with asyncio.timeout(90):
            while not condition():
                await (visitor.run() if visitor else asyncio.sleep(0.05))

    def freed():
        return app.log.read_text().count("a workspace was freed")

    async def lesson():
        async with visiting(app.url, faults) as student:
            await student.run("build")
            address = await student.prepare_download("JSON")
            async with visiting(app.url, faults) as other:
                for _ in range(3):
                    await other.run("build")
                with fetch(address) as download:
                    assert b'"processes"' in download.read()
            await until(lambda: freed() == 1)

            with pytest.raises(OSError):  # 413, or a connection closed in mid-file
                await student.send_file("large.zip", bytes(6 * 2**20))
            for k in range(3):
                await student.send_file(f"{k}.zip", bytes(4 * MB))
            await until(lambda: "allows each visitor 10 MB" in student.text(), student)
            await until(lambda: freed() >= 2)
            # The server's own rerun leaves this client a run behind, so a press may be overtaken by the next request.
            async with asyncio.timeout(90):
                while "processes" not in student.text():
                    await (
                        student.submit("Continue", {}) if "Continue" in student.labels() else student.run()
                    )
            before = freed()
        await until(lambda: freed() > before)

    faults, limits = [], {"QSAPVIZ_PUBLIC": "1", "QSAPVIZ_VISITOR_MB": "10"}
    with running_app([sys.executable, "-c", HASTY, "app", "--port"], env=limits) as app:
        with ThreadPoolExecutor(1) as thread:  # a browser test may have left this one with a running loop
            thread.submit(asyncio.run, lesson()).result()
        assert not faults and "Traceback" not in app.log.read_text()
