// A page is laid out afresh for paper with no chance to draw again, so a step prints as it is on the screen, scaled.

export function printAsSeen(root, panels, signal) {
  addEventListener("beforeprint", () => {
    const seen = { width: `${root.clientWidth}px`, height: `${panels.clientHeight}px`, type: getComputedStyle(root).fontSize };
    for (const [name, value] of Object.entries(seen)) root.style.setProperty(`--seen-${name}`, value);
    root.classList.toggle("measured", root.clientWidth > 0);
  }, { signal });
}
