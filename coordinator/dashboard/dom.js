// Builds and updates the page. The coordinator's texts only ever become text nodes.

/** @typedef {string | Node | false} Child */

const SVG_TAGS = ["svg", "path", "circle"];

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => Element} */
export function element(tag, attributes, ...children) {
  const made = SVG_TAGS.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children.flatMap((child) => child || []));
  return made;
}

/** The digits stand in threes, and are copied without gaps. @type {(count: string) => Element} */
export const digits = (count) => element("span", { class: "count" }, ...count.split(/(?=(?:\d{3})+$)/).map((three) => element("span", {}, three)));

/** Gives an element these children, touching only what differs, so that a selection and the focus survive.
 * @type {(id: string, ...children: Child[]) => void} */
export function fill(id, ...children) {
  updateChildren(byId(id), element("div", {}, ...children));
}

/** An element with a `data-key` is itself wherever it moves; any other node goes by its place.
 * @type {(node: Node, place: number) => string} */
const identity = (node, place) => (node instanceof Element && node.getAttribute("data-key")) || `${place} ${node.nodeName}`;

/** @type {(parent: Node, wanted: Node) => void} */
function updateChildren(parent, wanted) {
  const old = new Map(Array.from(parent.childNodes, (node, place) => [identity(node, place), node]));
  const children = Array.from(wanted.childNodes).map((node, place) => {
    const kept = old.get(identity(node, place));
    old.delete(identity(node, place));
    if (kept) update(kept, node);
    return kept ?? node;
  });
  const staying = new Set(children);
  for (const node of Array.from(parent.childNodes)) if (!staying.has(node)) node.remove();
  children.forEach((node, place) => {
    if (parent.childNodes[place] !== node) parent.insertBefore(node, parent.childNodes[place] ?? null);
  });
}

/** @type {(node: Node, wanted: Node) => void} */
function update(node, wanted) {
  if (node.isEqualNode(wanted)) return;
  if (!(node instanceof Element && wanted instanceof Element)) {
    node.nodeValue = wanted.nodeValue;
    return;
  }
  for (const name of new Set([...node.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    // Whether a <details> is open is the reader's choice.
    if (name === "open" || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  updateChildren(node, wanted);
}
