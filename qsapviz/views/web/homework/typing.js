// Streamlit sends a text area's content only when the focus leaves it, so a reload would lose what is being typed.
// This sends it after each pause, by pressing Ctrl+Enter. data: { within }, the class of the area's container.

const PAUSE_MS = 600;

export function create() {
  let within, timer;
  const typed = ({ target }) => {
    if (!within || !target.closest(`.${within}`)) return;
    clearTimeout(timer);
    const send = () => target.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", ctrlKey: true, bubbles: true }));
    timer = setTimeout(send, PAUSE_MS);
  };
  document.addEventListener("input", typed);
  return {
    update: (data) => (within = data.within),
    destroy: () => document.removeEventListener("input", typed),
  };
}
