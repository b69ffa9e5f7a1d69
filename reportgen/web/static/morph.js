// Makes a part of the page equal to new HTML from the server, and keeps the focus and what is being typed.
"use strict";

const byId = (id) => document.getElementById(id);

function morph(container, html, activeField) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(container, template.content, activeField);
}

function morphChildren(old, fresh, activeField) {
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map((node) => node.id));
  const named = new Map([...old.children].filter((child) => child.id).map((child) => [child.id, child]));
  named.forEach((child, id) => ids.has(id) || child.remove());
  let place = old.firstChild;
  for (const node of wanted) {
    const unnamed = place && !place.id ? place : null;
    const match = node.id ? named.get(node.id) : unnamed;
    if (match?.nodeName !== node.nodeName) {
      old.insertBefore(node, place);
      continue;
    }
    // Moving an element would cost it the focus, so the nodes before it are removed instead.
    while (place && place !== match && !place.id) place = removed(place);
    if (place === match) place = place.nextSibling;
    else old.insertBefore(match, place);
    morphNode(match, node, activeField);
  }
  while (place) place = removed(place);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function morphNode(old, fresh, activeField) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // The unit beside a number stays as it was until the field is left.
  if (activeField && old.id === `${activeField.id}--unit`) return;
  const kept = old === activeField ? ["value", "data-unit"] : ["open"];
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (kept.includes(name) || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  if (old === activeField) return;
  const value = fresh.value;
  morphChildren(old, fresh, activeField);
  if (old.matches("[name], #text, [type=color]") && old.value !== value) old.value = value;
}
