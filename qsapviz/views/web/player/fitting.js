// A panel whose content would have to be scrolled to is set smaller instead, as far as stays legible.

const SCALES = [1, 0.94, 0.88, 0.81, 0.74];

/** Sets the panel's `--fit`, which its style sheet applies. Each try lays the panel out, so the outcomes are kept. */
export class Fitting {
  constructor(panel) {
    Object.assign(this, { panel, kind: null, notches: new Map() });
  }

  /** Content of one `kind` starts at the scale that it needed last time, which also keeps its type steady. */
  fit(kind = this.kind) {
    const { panel } = this;
    const fitsAt = (notch) => {
      panel.style.setProperty("--fit", SCALES[notch]);
      return panel.scrollHeight <= panel.clientHeight + 1;
    };
    let notch = this.notches.get(kind) ?? 0;
    while (!fitsAt(notch) && notch < SCALES.length - 1) notch++;
    this.notches.set(kind, notch);
    this.kind = kind;
  }

  /** The room has changed. */
  afresh() {
    this.notches.clear();
    this.fit();
  }
}
