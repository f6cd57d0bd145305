"""A lecture hall: everybody follows one link and does the same thing at the same moment."""

import asyncio
import random
import re
import time
from dataclasses import replace
from typing import Any

import psutil

from benchmarks.common import heading, p95, row, verdict
from benchmarks.visitor import Tally, Visitor, fetch, visiting
from qsapviz.formats.samples import sample
from qsapviz.model import Instance
from qsapviz.model.generators import generate
from qsapviz.views import link

#: Seconds, as in the browser's player.
_POLL = 0.7


def _unseen(key: str, title: str) -> Instance:
    """A sample under another name, so that the server has nothing about it yet."""
    return replace(sample(key), name=title)


async def _final_verdict(visitor: Visitor) -> str:
    while "Stop" in visitor.labels():
        await visitor.idle(0.1)
    return visitor.verdict()


async def _verdicts(url: str, instances: list[Instance], tally: Tally) -> list[tuple[float, str]]:
    """All open Bounds at once. For each, the seconds until the solver had finished, and what the page then said."""

    async def student(token: str | None) -> tuple[float, str]:
        async with visiting(url, tally.faults) as visitor:
            await together.wait()
            began = time.perf_counter()
            await visitor.run("bounds", query=f"s={token}")
            said = await _final_verdict(visitor)
            return time.perf_counter() - began, said

    together = asyncio.Barrier(len(instances))
    return await asyncio.gather(*(student(link.encode(instance)) for instance in instances))


async def one_verdict(app: Any, size: int = 30) -> list[str]:
    tally = Tally()
    ((alone, _),) = await _verdicts(app.url, [_unseen("paper-size", "alone")], tally)
    seconds, said = zip(
        *await _verdicts(app.url, [_unseen("paper-size", "together")] * size, tally), strict=True
    )
    heading("Bounds on the paper's size", "Visitors", "Last verdict (s)", "Different verdicts")
    row(1, f"{alone:.1f}", 1)
    row(size, f"{max(seconds):.1f}", len(set(said)))
    tally.check(all(said), "a page had no verdict")
    met = max(seconds) <= 2 * alone and len(set(said)) == 1
    verdict(f"the last of {size} has the same verdict within twice the time of one alone", met)

    ((alone, _),) = await _verdicts(app.url, [generate("mesh", 12, 30, 4, 1)], tally)
    large = asyncio.ensure_future(
        _verdicts(app.url, [generate("mesh", 50, 200, 8, k) for k in range(3)], tally)
    )
    await asyncio.sleep(1.5)
    ((behind, _),) = await _verdicts(app.url, [generate("mesh", 12, 30, 4, 2)], tally)
    overtook = not large.done()
    last = max(seconds for seconds, _ in await large)
    print(
        f"\nA small instance: {alone:.1f} s alone, {behind:.1f} s behind three large ones, which took {last:.1f} s."
    )
    verdict("a small instance does not wait behind a large one", overtook and behind <= alone + 2)
    return tally.faults


def _load_scripts(url: str) -> None:
    """The page and the files that it names, as a browser with an empty cache fetches them."""
    with fetch(url) as page:
        paths = re.findall(r'(?:src|href)="\./([^"]+)"', page.read().decode())
    for path in paths:
        with fetch(f"{url}/{path}") as file:
            file.read()


async def _follower(url: str, token: str | None, delay: float, tally: Tally) -> tuple[str, str]:
    """Arrive, press Last, and open Bounds. Returns the stepper's final verdict and the Bounds page's."""
    dice = random.Random(delay)
    await asyncio.sleep(delay)
    began = time.perf_counter()
    await asyncio.to_thread(_load_scripts, url)
    async with visiting(url, tally.faults) as visitor:
        await visitor.run("", query=f"s={token}")
        tally.seconds["Arrive by link"].append(time.perf_counter() - began)
        shown = visitor.component("player")
        await asyncio.sleep(dice.uniform(5, 15))
        if last := (shown["count"] - 1) // shown["perWindow"]:
            with tally.timing("Press Last"):
                await visitor.emit("player", {"type": "window", "index": last, "trace": shown["id"]})
            shown = visitor.component("player")
        while shown["polls"]:
            await asyncio.sleep(_POLL)
            with tally.timing("Fetch the ending"):
                await visitor.emit("player", {"type": "poll", "trace": shown["id"]})
            shown = visitor.component("player")
        await asyncio.sleep(dice.uniform(5, 15))
        with tally.timing("Open Bounds"):
            await visitor.run("bounds")
        return shown["result"]["verdict"], await _final_verdict(visitor)


async def arrivals(app: Any, key: str, size: int, seconds: float = 20) -> list[str]:
    tally, server, dice = Tally(), psutil.Process(app.pid), random.Random(size)
    token, used = link.encode(_unseen(key, f"a hall of {size}")), sum(server.cpu_times()[:2])
    said = await asyncio.gather(
        *(_follower(app.url, token, dice.uniform(0, seconds), tally) for _ in range(size))
    )
    tally.check(len(set(said)) == 1, f"different verdicts: {set(said)}")
    tally.report(f'{size} arrive within {seconds:g} s on "{sample(key).name}"')
    print(f"The first was told: {said[0][1]}")
    used = sum(server.cpu_times()[:2]) - used
    print(
        f"The server used {used:.0f} s of processor time, and holds {server.memory_info().rss / 1e6:.0f} MB."
    )
    worst = max(p95(tally.every), p95(tally.seconds["Arrive by link"]))
    verdict("95% of responses, and of arrivals alone, within 2 s", worst <= 2)
    return tally.faults
