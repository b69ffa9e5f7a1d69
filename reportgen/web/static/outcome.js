// Shows the verdict, remedies and pictures beside the form, and the messages above it.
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

// Shows a new outcome. Advice that is still awaited keeps the room that it had, so that nothing jumps.
function showOutcome(html) {
  const outcome = byId("outcome");
  const blocks = [...outcome.querySelectorAll(".advice")];
  const heights = new Map(blocks.map((block) => [block.dataset.key, block.getBoundingClientRect().height]));
  keepingFocusInPlace(outcome, () => {
    morph(outcome, html);
    for (const block of outcome.querySelectorAll(".awaited")) {
      block.style.minHeight = `${heights.get(block.dataset.key) ?? 0}px`;
    }
  });
}

// Scrolls so that a field in the container that is being typed in stays where it is on the screen.
function keepingFocusInPlace(container, change) {
  const field = document.activeElement;
  if (!container.contains(field)) return change();
  const top = field.getBoundingClientRect().top;
  change();
  if (!field.isConnected) return;
  // The outcome scrolls by itself on a wide screen, and with the whole page on a narrow one.
  for (const pane of [byId("beside"), window]) pane.scrollBy(0, field.getBoundingClientRect().top - top);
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
        showOutcome(step.html);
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
    for (const block of byId("outcome").querySelectorAll(".awaited")) block.remove();
    byId("outcome").append(notice);
  }
  while (!signal.aborted && pictures.children[drawn]) pictures.lastElementChild.remove();
  return true;
}
