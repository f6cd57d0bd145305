// Streamlit disables a download button while it makes the file. That drops the focus, and a dialog then ignores Escape.

/** Let the dialog around a pressed download button hold the focus, until the button can have it back. */
export function keepFocusThroughDownloads() {
  let pressed;
  const observer = new MutationObserver(() => {
    const dialog = pressed.closest('[role="dialog"]');
    if ([pressed, dialog, document.body].includes(document.activeElement)) {
      (pressed.disabled ? dialog : pressed)?.focus({ preventScroll: true });
    }
    if (!pressed.disabled) observer.disconnect();
  });
  const watch = ({ target }) => {
    observer.disconnect();
    pressed = target.closest?.('[data-testid="stDownloadButton"] button');
    if (pressed) observer.observe(pressed, { attributeFilter: ["disabled"] });
  };
  addEventListener("click", watch, true);
}
