"""The server's memory: it comes back when visitors leave, and a public server stays within 2 GB."""

import asyncio
import contextlib
import gzip
import random
import time
from collections import Counter
from collections.abc import Callable
from typing import Any
from urllib.error import URLError

import psutil

from benchmarks.common import heading, row, verdict
from benchmarks.visitor import Tally, Visitor, fetch, visiting
from qsapviz.formats import write_json
from qsapviz.model.generators import generate
from qsapviz.views import link
from tools.app import end

#: What a 2 GB machine leaves after its system and the proxy, as in ``deploy/qsapviz.service``.
CAP = 1800 * 2**20
#: Seconds, by which the server has closed the sessions of those who left.
_LEFT_FOR = 90
_REFUSALS = {
    "allows each visitor": "passed their memory",
    "you held the most": "held the most",
    "short of memory just now": "were not let in",
    "Too large": "had a file refused",
}


class Gauge:
    """The memory of the server and its workers. Past ``cap`` it is killed, as the machine would kill it."""

    def __init__(self, app: Any, cap: float = float("inf")) -> None:
        self._app, self._cap, self._server = app, cap, psutil.Process(app.pid)
        self.before = self.peak = self.now()
        self._watching = asyncio.ensure_future(self._watch())

    def now(self) -> int:
        total = 0
        with contextlib.suppress(psutil.Error):
            for process in (self._server, *self._server.children(recursive=True)):
                total += process.memory_info().rss
        return total

    async def _watch(self) -> None:
        while self.peak <= self._cap:
            self.peak = max(self.peak, self.now())
            await asyncio.sleep(0.1)
        end(self._app)


def _dense(seed: int, n: int, m: int, p: int) -> bytes:
    """A WCSP file with a full table on each arc, of about 8 m p² bytes."""
    dice, pairs = random.Random(seed), [(i, j) for j in range(n) for i in range(max(0, j - m // n - 1), j)]
    tables = [
        "".join(f"{r} {s} {dice.randrange(10, 100)}\n" for r in range(p) for s in range(p)) for _ in range(7)
    ]
    arcs = [f"2 {i} {j} 0 {p * p}\n{dice.choice(tables)}" for i, j in pairs[:m]]
    return f"dense{seed} {n} {p} {len(arcs)} 1000000000\n{f'{p} ' * n}\n{''.join(arcs)}".encode()


async def leaving(app: Any, size: int = 3) -> list[str]:
    gauge, tally = Gauge(app), Tally()
    for seed in range(size):
        async with visiting(app.url, tally.faults) as visitor:
            await visitor.run("")
            await visitor.open_file("dense.wcsp", data := _dense(seed, 300, 5800, 32))
            tally.check("300 processes" in visitor.text(), "the file did not open")
            await visitor.idle(3)
    await asyncio.sleep(_LEFT_FOR)
    after = gauge.now()
    title = f"{size} visitors in turn open a dense file of {len(data) / 1e6:.0f} MB, and leave"
    heading(title, "Before (MB)", "Peak (MB)", f"{_LEFT_FOR} s later (MB)", "Given back")
    share = (gauge.peak - after) / (gauge.peak - gauge.before)
    row(*(f"{x / 1e6:,.0f}" for x in (gauge.before, gauge.peak, after)), f"{share:.0%}")
    return tally.faults


def _largest(seed: int) -> tuple[str, bytes]:
    """Files at each of a public server's limits, and one that unpacks to more."""
    kinds: list[Callable[[], tuple[str, bytes]]] = [
        lambda: ("arcs.json", write_json(generate("mesh", 1000, 5000, 16, seed)).encode()),
        lambda: ("processors.json", write_json(generate("mesh", 60, 700, 64, seed)).encode()),
        lambda: ("paper.json", write_json(generate("mesh", 100, 2500, 32, seed)).encode()),
        lambda: ("dense.wcsp", _dense(seed, 100, 580, 32)),
        lambda: ("packed.wcsp.gz", gzip.compress(b"0 1 2\n" * 8_000_000, 1)),
    ]
    return kinds[seed % len(kinds)]()


async def _greedy(visitor: Visitor, seed: int, file: tuple[str, bytes]) -> None:
    """Open a file at the limits, and start whatever takes the most."""
    await visitor.run("")
    if seed % 12 == 5:
        for k in range(60):
            await visitor.send_file(f"{k}.zip", bytes(5_000_000))
        await visitor.run("")
    elif seed % 12 == 11:
        await visitor.run("experiments")
        await visitor.submit(next((x for x in visitor.labels() if x.startswith("Run")), "Run"), {})
    await visitor.open_file(*file)
    for show in ("reductions", "ld", "search", "wide"):
        await visitor.run("", query=f"show={show}")
        await visitor.idle(1)
    await visitor.run("bounds")
    address = await visitor.prepare_download("LP" if file[0] == "dense.wcsp" else "WCSP")
    await asyncio.to_thread(lambda: fetch(address).close())


async def crowd(app: Any, size: int = 60, seconds: float = 60) -> list[str]:
    """Greedy visitors arrive within 20 s and stay, beside five students on small instances."""
    files = [_largest(seed) for seed in range(size)]
    gauge, tally, told = Gauge(app, CAP), Tally(), Counter[str]()
    until = time.monotonic() + seconds

    async def greedy(seed: int) -> None:
        await asyncio.sleep(20 * seed / size)
        async with visiting(app.url, errors := []) as visitor:
            ending = "finished"
            try:
                async with asyncio.timeout(until - time.monotonic()):
                    await _greedy(visitor, seed, files[seed])
            except TimeoutError:
                ending = "were still waiting"
            except (LookupError, URLError) as error:
                ending = f"failed: {error}"
            await asyncio.sleep(until - time.monotonic())
            await visitor.run()
            said = f"{visitor.text()} {errors}"
            told[next((words for cause, words in _REFUSALS.items() if cause in said), ending)] += 1

    async def student(seed: int) -> None:
        instance = generate("mesh", 10, 18, 4, seed)
        async with visiting(app.url, tally.faults) as visitor:
            await visitor.run("", query=f"s={link.encode(instance)}")
            while time.monotonic() < until:
                with tally.timing("A student's page"):
                    await visitor.run(random.choice(["", "build", "bounds"]))
                tally.check("10 processes" in visitor.text(), f"a student saw: {visitor.text()[-200:]}")
                await visitor.idle(2)

    ends = await asyncio.gather(*map(student, range(5)), *map(greedy, range(size)), return_exceptions=True)
    tally.faults += [repr(error) for error in ends if error]
    tally.faults += [ending for ending in told if ending.startswith("failed")]
    tally.report(f"A public server with {size} greedy visitors and 5 students, for {seconds:g} s")
    print(f"Of the greedy, {', '.join(f'{count} {what}' for what, count in told.most_common())}.")
    print(
        f"Memory, with workers: {gauge.before / 1e6:,.0f} MB before, {gauge.peak / 1e6:,.0f} MB at the peak."
    )
    verdict(
        f"it stays under {CAP / 1e6:,.0f} MB, and the students go on", gauge.peak <= CAP and not tally.faults
    )
    return tally.faults
