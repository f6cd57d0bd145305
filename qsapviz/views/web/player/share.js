// The Share menu: a link to this step, the step as a picture, and the way to the other hand-outs.

import { linkRow } from "../copying.js";
import { button, h } from "../dom.js";
import { save } from "../snapshot.js";
import { menu } from "./menu.js";

function linkPart(player) {
  const { token } = player.data.tools;
  if (token === undefined) return null;
  if (token === null) {
    return [
      h("p", { class: "callout warn" }, "This instance is too large for a link. Hand out its file instead."),
      button("Get the instance file", () => player.emit({ type: "handouts" })),
    ];
  }
  const { data, outer, target } = player;
  const method = data.show === "reductions" ? "" : `&show=${encodeURIComponent(data.show)}`;
  const step = outer ? `${outer.target}${method}&inner=${target}` : `${target}${method}`;
  const address = `${location.origin}${location.pathname}?s=${token}&step=${step}`;
  return [
    linkRow(address, "Link to this step"),
    h("small", { class: "muted" }, "The link holds the instance, the run and this step. The server stores nothing."),
  ];
}

export function shareMenu(player) {
  return menu("share", "Share", (close) => {
    player.pause();
    const { frame, data } = player;
    const picture = (format) => () => save(player.panels.element, `${data.name} ${data.show === "reductions" ? "" : data.show} step ${frame.number}`, format);
    const request = (label, type) => data.tools[type] && button(label, () => {
      close();
      player.emit({ type, step: (player.outer ?? player).target });
    });
    return [
      linkPart(player),
      h("div", { class: "row" }, button("Step as SVG", picture("svg")), button("Step as PNG", picture("png"))),
      request("Offline player and worksheets", "handouts"),
      request("Add to a lecture", "lecture"),
    ];
  });
}
