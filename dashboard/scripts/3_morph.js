// Brings a view up to date in place, so that the focus, a press, and what was opened or scrolled outlive a redraw.
function morph(parent, wanted) {
  const keyOf = (node) => `${node.nodeName} ${node.dataset?.key ?? node.dataset?.keep ?? node.getAttribute?.("name") ?? ""}`;
  const unused = new Map();
  for (const node of parent.childNodes) unused.get(keyOf(node))?.push(node) ?? unused.set(keyOf(node), [node]);
  const pairs = [...wanted.childNodes].map((node) => [unused.get(keyOf(node))?.shift(), node]);
  for (const node of [...unused.values()].flat()) node.remove();
  pairs.forEach(([old, node], index) => {
    if (parent.childNodes[index] !== (old ?? node)) parent.insertBefore(old ?? node, parent.childNodes[index] ?? null);
    if (old && !old.isEqualNode(node)) update(old, node);
  });
}

function update(old, node) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = node.nodeValue;
    return;
  }
  if (old.wasToggled || old.matches(".group")) node.toggleAttribute("open", Boolean(old.open) || node.hasAttribute("data-invalid"));
  for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of node.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  morph(old, node);
}
