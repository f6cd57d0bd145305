// Let the browser translate the page while Streamlit goes on changing it.
//
// A translator puts <font> elements in place of text nodes. React still holds those nodes: it fails when it removes
// one, and what it writes into one is never seen. So an element gets its own children back just before React changes
// them, and the translator then does that element again.

/** The children that each translated element had. */
const originals = new WeakMap();
/** The element from which each text node was taken. */
const homes = new WeakMap();

const isTranslation = (node) => node.nodeName === "FONT";
const isTranslated = (element) => [...element.childNodes].some(isTranslation);

const changes = new MutationObserver(remember);
const rewrites = new MutationObserver((records) => records.forEach(({ target }) => restore(homes.get(target))));

/** An element's children as they were before these changes to it. */
function childrenBefore(element, records) {
  let children = [...element.childNodes];
  for (const { addedNodes, removedNodes, previousSibling } of records.toReversed()) {
    children = children.filter((child) => ![...addedNodes].includes(child));
    children.splice(children.indexOf(previousSibling) + 1, 0, ...removedNodes);
  }
  return children;
}

function remember(records) {
  const translating = records.filter(({ addedNodes }) => [...addedNodes].some(isTranslation));
  for (const element of new Set(translating.map(({ target }) => target))) {
    const children = childrenBefore(element, records.filter(({ target }) => target === element));
    if (children.some(isTranslation)) continue;
    originals.set(element, children);
    for (const text of children.filter((child) => child instanceof Text)) {
      homes.set(text, element);
      rewrites.observe(text, { characterData: true });
    }
  }
}

function restore(element) {
  if (originals.has(element) && isTranslated(element)) element.replaceChildren(...originals.get(element));
  originals.delete(element);
}

export function surviveTranslation() {
  changes.observe(document.body, { childList: true, subtree: true });
  for (const name of ["appendChild", "insertBefore", "removeChild"]) {
    const usual = Node.prototype[name];
    Node.prototype[name] = function (node, ...others) {
      if (originals.has(this) && !isTranslation(node)) restore(this);
      return usual.call(this, node, ...others);
    };
  }
}
