// Makes the page like a newer one from the server, without disturbing whoever is typing in it.

// `holds(box)` says whether a box has something that the newer page may not know of.
export function merge(old, next, holds) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== next.nodeValue) old.nodeValue = next.nodeValue;
    return;
  }
  // The server leaves out empty rows, which would shift the boxes under the cursor.
  if (old.matches("[data-grows]") && [...old.querySelectorAll("[name]")].some(holds)) {
    const isInvalid = next.querySelector("[aria-invalid]") !== null;
    for (const box of old.querySelectorAll("[name]")) box.ariaInvalid = isInvalid ? "true" : null;
    return;
  }
  const isBox = old.matches("input, textarea, select");
  const state = isBox && stateOf(holds(old) ? old : next);
  mergeAttributes(old, next);
  if (!old.matches("textarea")) mergeChildren(old, next, holds);
  if (isBox) setState(old, state);
}

function stateOf(box) {
  return { value: box.value, checked: box.checked };
}

function setState(box, { value, checked }) {
  if (box.matches("[type=checkbox], [type=radio]")) box.checked = checked;
  else if (box.value !== value && box.type !== "file") box.value = value;
}

function mergeAttributes(old, next) {
  for (const { name } of [...old.attributes]) {
    // A fold stays as its user left it, unless a fault inside opens it.
    if (!next.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

function mergeChildren(old, next, holds) {
  const unused = new Set(old.childNodes);
  const pairs = [...next.childNodes].map((child) => {
    const match = [...unused].find((each) => isSame(each, child));
    unused.delete(match);
    return [match, child];
  });
  for (const each of unused) each.remove();
  // An element that is moved loses the focus, so only text and new ones are put in place.
  let last = null;
  for (const [match, child] of pairs) {
    const node = match ?? child;
    const isInPlace = match && (last ? last.compareDocumentPosition(match) & Node.DOCUMENT_POSITION_FOLLOWING : true);
    if (match) merge(match, child, holds);
    if (!isInPlace || node.nodeType !== Node.ELEMENT_NODE) old.insertBefore(node, last ? last.nextSibling : old.firstChild);
    last = node;
  }
}

function isSame(one, other) {
  if (one.nodeName !== other.nodeName) return false;
  return one.nodeType !== Node.ELEMENT_NODE || ["id", "name", "type"].every((key) => one.getAttribute(key) === other.getAttribute(key));
}
