// Makes a part of the page equal to new HTML from the server, and keeps the focus and what is being typed.
"use strict";

const byId = (id) => document.getElementById(id);

function morph(container, html, typedIn) {
  const template = document.createElement("template");
  template.innerHTML = html;
  morphChildren(container, template.content, typedIn);
}

function morphChildren(old, fresh, typedIn) {
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.map((it) => it.id));
  const named = new Map([...old.children].filter((it) => it.id).map((it) => [it.id, it]));
  named.forEach((it, id) => ids.has(id) || it.remove());
  let place = old.firstChild;
  for (const node of wanted) {
    const twin = node.id ? named.get(node.id) : place && !place.id ? place : null;
    if (twin?.nodeName !== node.nodeName) {
      old.insertBefore(node, place);
      continue;
    }
    // Moving an element would cost it the focus, so what stands before it gives way.
    while (place && place !== twin && !place.id) place = removed(place);
    if (place === twin) place = place.nextSibling;
    else old.insertBefore(twin, place);
    morphNode(twin, node, typedIn);
  }
  while (place) place = removed(place);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function morphNode(old, fresh, typedIn) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  // The unit beside a number stays as it was until the field is left.
  if (typedIn && old.id === `${typedIn.id}--unit`) return;
  const kept = old === typedIn ? ["value", "data-unit"] : ["open"];
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (kept.includes(name) || old.getAttribute(name) === fresh.getAttribute(name)) continue;
    if (fresh.hasAttribute(name)) old.setAttribute(name, fresh.getAttribute(name));
    else old.removeAttribute(name);
  }
  if (old === typedIn) return;
  const value = fresh.value;
  morphChildren(old, fresh, typedIn);
  if (old.matches("[name], #text, [type=color]") && old.value !== value) old.value = value;
}
