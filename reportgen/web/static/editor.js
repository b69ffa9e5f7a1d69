// Turns keys and clicks into changes. It knows nothing of cases: each control carries its own.
"use strict";

function commit(field) {
  const path = JSON.parse(field.dataset.path ?? "[]");
  const change = { do: field.id === "text" ? "text" : "put", path, value: field.value, field: field.id };
  queueChanges([{ ...change, unit: field.dataset.unit ?? "" }]);
  // A timer would wait until the browser has drawn the keystroke. Errors are shown where they arise.
  flush().catch(() => {});
}

// Does what a button's data attributes say; `Button` in controls.py explains them.
function press(button, typed = []) {
  const { toggles, then, opens } = button.dataset;
  const changes = [...JSON.parse(button.dataset.changes ?? "[]"), ...typed];
  if (toggles && !view.opened.delete(toggles)) view.opened.add(toggles);
  if (opens) view.opened.add(then);
  view.then = then ?? (toggles?.endsWith("--more") ? toggles : "");
  if (button.dataset.tell) showMessage(button.dataset.tell);
  if (changes.length) queueChanges(changes);
  else refresh();
}

function addPair(button) {
  const [key, value] = button.parentNode.querySelectorAll("input, select");
  const empty = [key, value].find((input) => !input.value.trim());
  if (empty) return empty.focus();
  const path = [...JSON.parse(button.parentNode.dataset.target), key.value.trim()];
  press(button, [{ do: "put", path, value: value.value }]);
  for (const input of button.parentNode.querySelectorAll("[type=text]")) input.value = "";
}

async function undo() {
  await settled();
  showMessage("");
  if (!undoStack.length) return;
  const { text, question } = undoStack.pop();
  queueChanges([{ do: "text", path: [], value: text, question, isUndoing: true }]);
}

function switchView() {
  view.asText = !view.asText;
  refresh();
}

// Focuses the faulty field or the nearest group around it. In the text view it selects the line.
function goToFault({ go, line }) {
  const text = byId("text");
  if (!text) {
    const steps = go.split("-");
    const ids = steps.map((_, depth) => steps.slice(0, steps.length - depth).join("-"));
    return ids.map(byId).find(Boolean)?.focus();
  }
  if (!line) return text.focus();
  const lines = text.value.split("\n");
  const end = lines.slice(0, line).join("\n").length;
  text.setSelectionRange(end, end);
  text.focus();
  text.setSelectionRange(end - (lines[line - 1] ?? "").length, end);
}

const actions = {
  "[data-pair]": addPair,
  "[data-changes], [data-toggles]": press,
  "[data-go]": (button) => goToFault(button.dataset),
  "[data-paste]": offerPasting,
  "[data-accept]": chooseFile,
  "[data-rows-of]": (button) => importData(button, { name: button.dataset.rowsOf }),
  "[data-format]": (button) => download(button.dataset.format),
  "[data-discard]": discard,
  "#save": () => save(),
  "#save-copy": () => save(true),
  "#undo": undo,
  "#discard": () => byId("discarding").showModal(),
  "#revise": () => byId("revising").showModal(),
  "#revise-now": revise,
  "#reload": () => (draft.isUnsaved ? byId("discarding").showModal() : leave(urls.case)),
  "#switch": switchView,
  "#told-close": () => showMessage(""),
};

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button");
  if (!button || button.ariaDisabled === "true") return;
  const [, action] = Object.entries(actions).find(([selector]) => button.matches(selector)) ?? [];
  try {
    await action?.(button);
  } catch (error) {
    showError(error);
  }
});

function switchPane() {
  const isBeside = byId("beside").contains(document.activeElement);
  if (!isBeside) view.cameFrom = document.activeElement;
  (isBeside ? view.cameFrom : byId("beside"))?.focus();
}

document.addEventListener("keydown", async (event) => {
  const shortcuts = {
    s: () => save(),
    p: byId("badge") && (() => download("pdf")),
    // In a field that is being typed in, the browser's own undo applies.
    z: !activeField && undo,
    Enter: switchPane,
  };
  if (event.key === "Enter" && !event.ctrlKey && !event.metaKey && event.target.matches(".pair input")) {
    return event.target.closest(".pair").querySelector("button").click();
  }
  const isShortcut = (event.ctrlKey || event.metaKey) && !document.querySelector("dialog[open]");
  if (!isShortcut || !shortcuts[event.key]) return;
  event.preventDefault();
  try {
    await shortcuts[event.key]();
  } catch (error) {
    showError(error);
  }
});

form.addEventListener("input", ({ target }) => {
  const field = target.dataset.for ? byId(target.dataset.for) : target;
  if (!field.matches("[name], #text")) return;
  if (field !== target) field.value = target.value;
  activeField = field === target && !field.matches("select") ? field : null;
  commit(field);
});

form.addEventListener("paste", pasteInTable);

form.addEventListener("focusout", ({ target }) => {
  if (target !== activeField) return;
  activeField = null;
  // This must wait, since the form may be in the middle of a change.
  setTimeout(() => isRefreshDue || sending || morph(form, view.html, activeField));
});

// The case's tables or the house style may have been changed in another window.
window.addEventListener("focus", () => {
  if (view.faults.length) verdict.text = null;
  if (!isRefreshDue) refresh();
});

// A page that the Back button brings up from memory has missed what happened since.
window.addEventListener("pageshow", (event) => event.persisted && location.reload());

byId("outdated").hidden = !start.is_outdated;
if (!draft.recall() && draft.isUnsaved) showMessage(byId("told").dataset.restored);
if (draft.waiting.length) {
  lockForm();
  refresh();
} else updatePreview();
showState();
