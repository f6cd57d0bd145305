// Redrawing in place. Elements that stay as they were need no new style or layout, which halves the cost of a frame.

function update(old, wanted) {
  if (old.nodeName !== wanted.nodeName) return old.replaceWith(wanted);
  if (old.isEqualNode(wanted)) return undefined;
  if (old.nodeType === Node.TEXT_NODE) return old.replaceData(0, old.length, wanted.data);
  for (const name of old.getAttributeNames()) if (!wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  return patch(old, [...wanted.childNodes]);
}

/** Like `fill` of dom.js, for children that have no listeners. */
export function patch(element, ...children) {
  const wanted = children.flat(Infinity).filter(Boolean).map((child) => (child instanceof Node ? child : new Text(child)));
  const old = [...element.childNodes];
  wanted.forEach((child, k) => (old[k] ? update(old[k], child) : element.append(child)));
  old.slice(wanted.length).forEach((child) => child.remove());
  return element;
}
