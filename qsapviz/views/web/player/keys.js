// The keyboard, a presenter's clicker, and full screen.

import { shortcut } from "../shortcuts.js";

const TYPING = "input, textarea, select, [contenteditable], [role=dialog], [role=menu], [role=listbox], [role=radiogroup], [role=tablist]";

// With several players on a page, the keys go to the one last used.
const players = [];

function actionFor(event, player) {
  const key = shortcut(event);
  const target = event.composedPath()[0];
  if (!player.data || event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return null;
  if (target.closest?.(TYPING) || document.querySelector("[role=dialog]")) return null;
  const own = event.composedPath().includes(player.root);
  if (!own && !player.presenting && (players.at(-1) !== player || player.data.embedded || player.data.keys === "focus")) return null;
  const looking = player.panels.stage.actionFor(event);
  if (looking || player.data.keys === "none") return looking;

  if (key === "ArrowRight" || key === "ArrowLeft") return () => player.move(key === "ArrowRight" ? 1 : -1);
  if (key === "Home" || key === "End") return () => player.go(key === "Home" ? player.first : player.last);
  if (key === " " && !target.closest?.("button, a, summary")) return () => player.togglePlay();
  if (key === "Backspace" && player.outer) return () => player.leave();
  if (!player.presenting) return null;
  // What clickers send: next, back, start the show, blank the screen.
  if (key === "PageDown" || key === "ArrowDown") return () => player.move(1);
  if (key === "PageUp" || key === "ArrowUp") return () => player.move(-1);
  if (key === "F5") return () => player.togglePlay();
  if (key === "b" || key === ".") return () => player.root.classList.toggle("blank");
  if (key === "Escape") return () => present(player, false);
  return null;
}

export function present(player, presenting) {
  const { root } = player;
  player.presenting = presenting;
  root.classList.toggle("presenting", presenting);
  root.classList.toggle("large", presenting || Boolean(player.data.large));
  root.classList.remove("blank");
  player.presentButton.textContent = presenting ? "Leave" : "Present";
  root.focus({ preventScroll: true });
  // Where full screen is refused, the player still fills the browser window.
  if (presenting) root.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

/** Listen for this player until `signal` aborts. */
export function listen(player, signal) {
  const forget = () => players.includes(player) && players.splice(players.indexOf(player), 1);
  players.unshift(player);
  signal.addEventListener("abort", forget);
  const used = (event) => {
    forget();
    players.push(player);
    if (event.target.closest(".transport button")) player.root.focus({ preventScroll: true });
  };
  player.root.addEventListener("pointerdown", used, { signal });
  const pressed = (event) => {
    const action = actionFor(event, player);
    if (!action) return;
    event.preventDefault();
    action();
  };
  addEventListener("keydown", pressed, { signal });
  const left = () => !document.fullscreenElement && player.presenting && present(player, false);
  document.addEventListener("fullscreenchange", left, { signal });
}
