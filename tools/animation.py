"""Record the README's animation from the real player: ``python -m tools.animation``.

The browser's clock is stopped and moved on by hand, so the frames are the same on any machine.
"""

import io
import tempfile
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

import qsapviz
from qsapviz.formats.samples import FIRST_SAMPLE, sample
from tools.app import ROOT, launch

TARGET = ROOT / "docs" / "reduction.gif"
WINDOW = {"width": 1180, "height": 740}
# In milliseconds: between frames, and at rest after a reduction, after a pop, and on the result.
FRAME, REDUCED, POPPED, ENDED = 80, 1500, 500, 4000
COLOURS = 96

Frame = tuple[Image.Image, int]


def record(page: Page, reductions: int, steps: int) -> Iterator[Frame]:
    def shot() -> Image.Image:
        return Image.open(io.BytesIO(page.locator("#player").screenshot(animations="disabled"))).convert(
            "RGB"
        )

    yield shot(), REDUCED
    for step in range(1, steps + 1):
        page.keyboard.press("ArrowRight")
        page.clock.run_for(FRAME)
        while page.locator(".stage").get_attribute("data-moving") == "true":
            yield shot(), FRAME
            page.clock.run_for(FRAME if step <= reductions else 2 * FRAME)
        yield shot(), ENDED if step == steps else REDUCED if step <= reductions else POPPED


def save(frames: list[Frame]) -> None:
    """With one palette for all frames, so that the file holds only the pixels that change."""
    resting = [image for image, milliseconds in frames if milliseconds > FRAME]
    width, height = resting[0].size
    strip = Image.new("RGB", (width, height * len(resting)))
    for k, image in enumerate(resting):
        strip.paste(image, (0, k * height))
    palette = strip.quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image, _ in frames)
    first.save(
        TARGET, save_all=True, append_images=rest, duration=[x for _, x in frames], loop=0, optimize=True
    )


def main() -> None:
    instance = sample(FIRST_SAMPLE)
    player = qsapviz.show(instance)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        player.save(file := Path(folder, "player.html"))
        page = launch(playwright).new_page(viewport=WINDOW, color_scheme="light")  # type: ignore[arg-type]
        page.clock.install(time=0)
        page.goto(file.as_uri())
        page.locator('.stage[data-moving="false"] [data-node]').first.wait_for()
        page.clock.pause_at(3600)
        save(list(record(page, len(qsapviz.trace(instance).steps), player.steps)))
    print(f"Wrote {TARGET.relative_to(ROOT)}, {TARGET.stat().st_size / 1000:.0f} kB.")


if __name__ == "__main__":
    main()
