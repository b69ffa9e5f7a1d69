// What stands beside the form, and the messages above it.
"use strict";

let looking = null;

function tell(text, { isBad = false, step, of } = {}) {
  const progress = byId("told").querySelector("progress");
  byId("told").hidden = !text;
  byId("told").classList.toggle("bad", isBad);
  progress.hidden = !of;
  if (of) Object.assign(progress, { max: of + 1, value: step + 1 });
  byId("told-text").textContent = text;
}

function tellError(error) {
  if (error instanceof Refusal) tell(error.message, { isBad: true });
  else tell(byId("offline").textContent, { isBad: true });
}

// A remedy that was found for the text before must not be applied to the one after.
function markStale() {
  looking?.abort();
  byId("beside").setAttribute("aria-busy", "true");
  byId("badge")?.classList.add("stale");
  for (const offer of document.querySelectorAll(".offer button")) offer.disabled = true;
  for (const picture of byId("pictures").children) picture.classList.add("stale");
}

function showVerdict(status, text) {
  byId("beside").removeAttribute("aria-busy");
  if (byId("badge")) showBadge(byId("badge"), status, text);
  if (byId("spoken").textContent !== text) byId("spoken").textContent = text;
}

// Tells whether the server was reached.
async function look(onVerdict) {
  markStale();
  const { signal } = (looking = new AbortController());
  const pictures = byId("pictures");
  let drawn = 0;
  try {
    for await (const step of steps(urls.look, draft.body, signal)) {
      if (signal.aborted) return true;
      if (step.picture) {
        if (pictures.children[drawn]) pictures.children[drawn].outerHTML = step.picture;
        else pictures.insertAdjacentHTML("beforeend", step.picture);
        drawn += 1;
      } else {
        morph(byId("outcome"), step.html);
        showVerdict(step.status, step.badge);
        onVerdict(step);
      }
    }
  } catch (error) {
    if (signal.aborted) return true;
    if (!(error instanceof Refusal)) return false;
    const said = Object.assign(document.createElement("p"), { className: "notice bad" });
    said.textContent = error.message;
    if (byId("beside").hasAttribute("aria-busy")) {
      byId("outcome").replaceChildren();
      showVerdict("fault", byId("outcome").dataset.trouble);
      onVerdict({});
    }
    byId("outcome").append(said);
  }
  while (!signal.aborted && pictures.children[drawn]) pictures.lastElementChild.remove();
  return true;
}
