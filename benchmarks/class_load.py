"""A class on one server, over loopback: response times, mixed-up results and memory.

Each session speaks Streamlit's own protocol, with no browser, so that the server has the machine to itself.
The part "own" is here: all arrive together by link, each with its own instance. Two leave a long search running;
the others make manual moves, open Build, look at the bounds and practise, pausing for 1 to 4 s between actions.
"""

import argparse
import asyncio
import random
import time
from collections.abc import Awaitable, Callable
from typing import Any

import psutil

import qsapviz
from benchmarks import hall, server_memory
from benchmarks.common import hardware
from benchmarks.visitor import Tally, Visitor, visiting
from qsapviz.model import Instance, format_number
from qsapviz.model.generators import generate
from qsapviz.views import link
from tools.app import APP_COMMAND, running_app

SEARCHERS = 2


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


async def own_instances(app: Any, size: int, seconds: float) -> list[str]:
    small = [generate("mesh", 8 + k % 5, 13 + k % 8, 4, k) for k in range(size - SEARCHERS)]
    optima, tally = [qsapviz.solve(instance).cost for instance in small], Tally()
    everyone = asyncio.gather(
        *(student(app.url, *own, seconds, tally) for own in zip(small, optima, strict=True)),
        *(searcher(app.url, generate("mesh", 50, 350, 16, k), seconds, tally) for k in range(SEARCHERS)),
    )
    server = psutil.Process(app.pid)
    before = peak = server.memory_info().rss
    while not everyone.done():
        peak = max(peak, server.memory_info().rss)
        await asyncio.sleep(0.5)
    await everyone
    tally.report(f"{size} sessions with their own instances for {seconds:g} s")
    print(f"The server's memory: {before / 1e6:.0f} MB before the class, {peak / 1e6:.0f} MB at its peak.")
    return tally.faults


async def warm_up(url: str) -> None:
    """The lecturer opens each page once before the class, which loads its libraries."""
    async with visiting(url, []) as visitor:
        await visitor.run("", query=f"s={link.encode(generate('mesh', 14, 50, 4))}")
        for page in ("build", "practice", "bounds"):
            await visitor.run(page)
        while not visitor.proved_optimum():
            await visitor.idle(1)


#: Each takes the server and the arguments, and returns what went wrong.
PARTS: dict[str, Callable[[Any, argparse.Namespace], Awaitable[list[str]]]] = {
    "own": lambda app, given: own_instances(app, given.sessions or 30, given.seconds),
    "verdict": lambda app, given: hall.one_verdict(app, given.sessions or 30),
    "hall": lambda app, given: hall.arrivals(app, "paper-size", given.sessions or 100),
    "small-hall": lambda app, given: hall.arrivals(app, "k4", given.sessions or 200),
    "leaving": lambda app, given: server_memory.leaving(app, given.sessions or 3),
    "public": lambda app, given: server_memory.crowd(app, given.sessions or 60, given.seconds),
}


def main(given: argparse.Namespace) -> None:
    faults = []
    for name in given.part or PARTS:
        with running_app(APP_COMMAND, env={"QSAPVIZ_PUBLIC": str(int(name == "public"))}) as app:
            asyncio.run(warm_up(app.url))
            faults += asyncio.run(PARTS[name](app, given))
            faults += [f"a traceback in the log of {name}"] * ("Traceback" in app.log.read_text())
    if faults:
        raise SystemExit("\n".join(faults[:5]))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="by default, all of them")
    parser.add_argument("--sessions", type=int, help="in place of each part's own number")
    parser.add_argument(
        "--seconds", type=float, default=60, help='how long the parts "own" and "public" last'
    )
    print(f"Measured on {hardware()}.")
    main(parser.parse_args())
