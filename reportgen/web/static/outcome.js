// Shows the verdict and pictures beside the form, and the messages above it.
"use strict";

let previewRequest = null;

function showMessage(text, { isBad = false, step, of } = {}) {
  const progress = byId("told").querySelector("progress");
  byId("told").hidden = !text;
  byId("told").classList.toggle("bad", isBad);
  progress.hidden = !of;
  if (of) Object.assign(progress, { max: of + 1, value: step + 1 });
  byId("told-text").textContent = text;
}

function showError(error) {
  if (error instanceof Refusal) showMessage(error.message, { isBad: true });
  else showMessage(byId("offline").textContent, { isBad: true });
}

// Marks the outcome as outdated. A remedy for the old text must not be applied to the new one.
function markStale() {
  previewRequest?.abort();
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

// Shows each event of `preview` in preview.py as it arrives. Returns whether the server was reached.
async function showPreview(onVerdict) {
  markStale();
  const { signal } = (previewRequest = new AbortController());
  const pictures = byId("pictures");
  let drawn = 0;
  try {
    for await (const step of streamSteps(urls.preview, draft.body, signal)) {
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
    const notice = Object.assign(document.createElement("p"), { className: "notice bad" });
    notice.textContent = error.message;
    if (byId("beside").hasAttribute("aria-busy")) {
      byId("outcome").replaceChildren();
      showVerdict("fault", byId("outcome").dataset.trouble);
      onVerdict({});
    }
    byId("outcome").append(notice);
  }
  while (!signal.aborted && pictures.children[drawn]) pictures.lastElementChild.remove();
  return true;
}
