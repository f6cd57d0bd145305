"""Thirty students on one server, over loopback: response times, mixed-up results and memory.

Each session speaks Streamlit's own protocol, with no browser, so that the server has the machine to itself.
All arrive together by link, each with its own instance. Two leave a long search running; the others make
manual moves, open Build, look at the bounds and practise, pausing for 1 to 4 s between actions.
"""

import argparse
import asyncio
import json
import random
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import psutil

import qsapviz
from benchmarks.common import hardware, heading, p95, row
from benchmarks.visitor import Visitor, visiting
from qsapviz.model import Instance, format_number
from qsapviz.model.generators import generate
from qsapviz.views import link
from tools.app import running_app

SEARCHERS = 2


class Tally:
    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.faults: list[str] = []
        self.checks = 0

    @contextmanager
    def timing(self, action: str) -> Iterator[None]:
        began = time.perf_counter()
        yield
        self.seconds[action].append(time.perf_counter() - began)

    def check(self, holds: bool, fault: str) -> None:
        self.checks += 1
        if not holds:
            self.faults.append(fault)


async def _arrive(visitor: Visitor, instance: Instance, tally: Tally) -> None:
    with tally.timing("Arrive by link, all at once"):
        await visitor.run("", query=f"s={link.encode(instance)}")
    _check_player(visitor, instance, tally)


def _check_player(visitor: Visitor, instance: Instance, tally: Tally) -> None:
    shown = visitor.component("player")
    tally.check(shown["id"].startswith(instance.fingerprint), f"{instance.name} was shown {shown['name']}")


async def student(url: str, instance: Instance, optimum: float, seconds: float, tally: Tally) -> None:
    dice, trace = random.Random(instance.name), qsapviz.trace(instance)

    async def think() -> None:
        await visitor.idle(dice.uniform(1, 4))

    async def stepper() -> None:
        with tally.timing("Open the stepper"):
            await visitor.run("")
        for done, move in enumerate(trace.plan.moves[:4]):
            await think()
            event = {"type": "move", "trace": visitor.component("player")["id"], "done": done}
            with tally.timing("Make a manual move"):
                await visitor.emit("player", event | {"node": move.node, "a": move.a, "b": move.b})
            _check_player(visitor, instance, tally)
            shown = visitor.component("player")
            tally.check(shown["reply"].get("frame") == done + 1, f"{instance.name}: a move was lost")
            # The run's own mapping is listed last, after a better one if that is known.
            own = shown["result"]["mappings"][-1]["total"]
            tally.check(own == format_number(trace.cost.total), f"{instance.name}: cost")

    async def build() -> None:
        with tally.timing("Open Build"):
            await visitor.run("build")
        tally.check(
            instance.name.replace("-", "\\-") in visitor.text(), f"{instance.name}: another's on Build"
        )

    async def bounds() -> None:
        with tally.timing("Open Bounds"):
            await visitor.run("bounds")
        await think()
        while not (proved := visitor.proved_optimum()):
            await visitor.idle(0.2)
        tally.check(proved == format_number(optimum), f"{instance.name}: optimum {proved}, not {optimum}")

    async def practice() -> None:
        with tally.timing("Open Practice"):
            await visitor.run("practice")
        for kind in ("reveal", "next"):
            await think()
            with tally.timing("Answer in Practice"):
                await visitor.emit("practice", {"type": kind, "id": visitor.component("practice")["id"]})

    async with visiting(url, tally.faults) as visitor:
        await _arrive(visitor, instance, tally)
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            await think()
            await dice.choice([stepper, stepper, build, bounds, practice])()


async def searcher(url: str, instance: Instance, seconds: float, tally: Tally) -> None:
    async with visiting(url, tally.faults) as visitor:
        await _arrive(visitor, instance, tally)
        await visitor.run("bounds")
        while "Run" not in visitor.labels():
            await visitor.idle(1)
        with tally.timing("Start a long search"):
            await visitor.submit("Run", {"Time limit in seconds": int(seconds) + 20})
        await visitor.idle(seconds)
        tally.check("Stop" in visitor.labels(), f"{instance.name}: the search was not running")
        with tally.timing("Stop a long search"):
            await visitor.submit("Stop", {})


async def lesson(url: str, server: psutil.Process, size: int, seconds: float) -> tuple[Tally, int]:
    """The tally, and the server's peak memory in bytes."""
    small = [generate("mesh", 8 + k % 5, 13 + k % 8, 4, k) for k in range(size - SEARCHERS)]
    optima, tally = [qsapviz.solve(instance).cost for instance in small], Tally()
    everyone = asyncio.gather(
        *(student(url, *own, seconds, tally) for own in zip(small, optima, strict=True)),
        *(searcher(url, generate("mesh", 50, 350, 16, k), seconds, tally) for k in range(SEARCHERS)),
    )
    peak = 0
    while not everyone.done():
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.5)
    await everyone
    return tally, peak


async def warm_up(url: str) -> None:
    """The lecturer opens each page once before the class, which loads its libraries."""
    async with visiting(url, []) as visitor:
        await visitor.run("", query=f"s={link.encode(generate('mesh', 14, 50, 4))}")
        for page in ("build", "practice", "bounds"):
            await visitor.run(page)
        while not visitor.proved_optimum():
            await visitor.idle(1)


def main(size: int, seconds: float) -> None:
    with running_app() as app:
        server = psutil.Process(app.pid)
        asyncio.run(warm_up(app.url))
        before = server.memory_info().rss
        tally, peak = asyncio.run(lesson(app.url, server, size, seconds))
        tally.faults += ["a traceback in the log"] * app.log.read_text().count("Traceback")
    heading(f"{size} sessions for {seconds:g} s", "Action", "Times", "Median (s)", "95th percentile (s)")
    every = [x for times in tally.seconds.values() for x in times]
    for action, times in (*tally.seconds.items(), ("All", every)):
        row(action, len(times), f"{statistics.median(times):.2f}", f"{p95(times):.2f}")
    print(
        f"\nErrors and mixed-up results: {len(tally.faults)} in {tally.checks} checks. {json.dumps(tally.faults[:5])}"
    )
    print(f"The server's memory: {before / 1e6:.0f} MB before the class, {peak / 1e6:.0f} MB at its peak.")
    if tally.faults:
        raise SystemExit(1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sessions", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    print(f"Measured on {hardware()}.")
    main(arguments.sessions, arguments.seconds)
