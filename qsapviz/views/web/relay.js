// Plain markup on a page cannot reach the server. This emits the { show } of any button with data-show that is pressed.

export function create(_root, emit) {
  const pressed = (event) => {
    const show = event.target.closest?.("button[data-show]")?.dataset.show;
    if (show) emit({ show });
  };
  document.addEventListener("click", pressed);
  return { update() {}, destroy: () => document.removeEventListener("click", pressed) };
}
