// Sends what the user does to the server, and shows the form that comes back. It knows nothing of cases.
"use strict";

const TYPING_PAUSE = 150;
const RETRY_PAUSE = 2000;
const MOST_UNDONE = 100;

const form = byId("form");
const view = { opened: new Set(), faults: [], asText: start.as_text, html: "", then: "" };
const verdict = { text: null, basis: null };
const earlier = [];
let timer = null;
let sending = null;
let held = null;
let isDue = false;
let typedIn = null;
// The last request, if it ended with a field's value.
let run = null;

function showState() {
  const state = byId("state");
  const text = draft.isUnsaved ? state.dataset.unsaved : state.dataset.saved;
  if (state.textContent !== text) state.textContent = text;
  state.classList.toggle("draft", draft.isUnsaved);
  byId("undo").ariaDisabled = !earlier.length;
  byId("discard").ariaDisabled = !draft.isUnsaved;
  byId("switch").textContent = byId("switch").dataset[view.asText ? "text" : "form"];
  draft.remember();
}

// After a move the fields no longer stand for what they show, until the new form is there.
function lockForm() {
  if (form.contains(document.activeElement)) view.left = document.activeElement;
  [form.disabled, typedIn] = [true, null];
}

function unlockForm() {
  form.disabled = Boolean(held);
  if (!held && document.activeElement === document.body) view.left?.focus();
  if (!held) view.left = null;
}

// Nothing else changes the case while this work goes on.
function holding(work) {
  const before = settled();
  lockForm();
  return (held = before.then(work).finally(() => {
    held = null;
    refresh();
  }));
}

function queue(changes, pause = 0) {
  const { field } = changes[0];
  if (!field) lockForm();
  else if (field === draft.waiting.at(-1)?.field) draft.waiting.pop();
  draft.waiting.push(...changes);
  markStale();
  verdict.text = null;
  showState();
  refresh(pause);
}

function refresh(pause = 0) {
  isDue = true;
  clearTimeout(timer);
  timer = setTimeout(() => flush().catch(() => {}), pause);
}

function flush() {
  clearTimeout(timer);
  sending ??= exchange().finally(() => (sending = null));
  return sending;
}

// When the server has all that was typed or brought in.
async function settled() {
  await held;
  while (isDue || sending) await flush();
}

// A field's new value takes the place of its last, so what was typed in between leaves no trace in the file.
function nextRequest() {
  const goesOn = run && draft.sent[0]?.field === run.changes.at(-1).field;
  if (!goesOn) return { text: draft.text, changes: draft.sent };
  return { text: run.text, changes: [...run.changes.slice(0, -1), ...draft.sent], goesOn };
}

async function exchange() {
  while (isDue) {
    [draft.sent, draft.waiting, isDue] = [draft.waiting, [], false];
    const request = nextRequest();
    let answer;
    try {
      answer = await ask(urls.edit, {
        ...draft.body,
        ...request,
        is_unsaved: draft.isUnsaved,
        opened: [...view.opened],
        focus: document.activeElement.name ?? "",
        faults: view.faults,
        basis: verdict.basis,
        as_text: view.asText,
      });
    } catch (error) {
      if (error instanceof Refusal) refused(error);
      else unreached();
      throw error;
    }
    take(answer, request);
  }
}

function refused(error) {
  draft.sent = [];
  unlockForm();
  tellError(error);
  showState();
  lookAgain();
}

function unreached() {
  [draft.waiting, draft.sent] = [[...draft.sent, ...draft.waiting], []];
  byId("offline").hidden = false;
  refresh(RETRY_PAUSE);
}

function take(answer, request) {
  const isNewStep = !request.goesOn && !request.changes.some((it) => it.isUndoing);
  if (answer.text !== request.text && (isNewStep || (request.goesOn && earlier.at(-1) !== request.text))) {
    earlier.push(request.text);
    earlier.splice(0, earlier.length - MOST_UNDONE);
  }
  if (request.changes.length) run = request.changes.at(-1).field ? request : null;
  Object.assign(draft, { text: answer.text, sent: [], isKept: answer.is_kept });
  byId("offline").hidden = true;
  byId("outdated").hidden = !answer.is_outdated;
  byId("unkept").hidden = draft.isKept;
  if (answer.notices.length || request.goesOn) tell(answer.notices.join(" "));
  if (answer.is_stale) verdict.text = null;
  if (!isDue) {
    Object.assign(view, { html: answer.html, asText: answer.as_text });
    // A field that was emptied stays until it is left.
    if (!typedIn || view.html.includes(`id="${typedIn.id}"`)) morph(form, view.html, typedIn);
    unlockForm();
    moveFocus();
    lookAgain();
  }
  showState();
}

async function lookAgain() {
  if (verdict.text === draft.text) return;
  Object.assign(verdict, { text: draft.text, basis: null });
  const isReached = await look(({ faults = [], basis = null }) => {
    verdict.basis = basis;
    if (JSON.stringify(faults) === JSON.stringify(view.faults)) return;
    view.faults = faults;
    refresh();
  });
  if (isReached) return;
  verdict.text = null;
  refresh(RETRY_PAUSE);
}

function moveFocus() {
  const target = view.then.endsWith("--more")
    ? byId(view.then)?.parentNode.querySelector(".extra")
    : byId(view.then);
  view.then = "";
  const isEntered = target?.matches(".extra") || view.opened.has(target?.id);
  ((isEntered && target.querySelector("[name], .buttons button")) || target)?.focus();
}

function commit(field) {
  const path = JSON.parse(field.dataset.path ?? "[]");
  const change = { do: field.id === "text" ? "text" : "put", path, value: field.value, field: field.id };
  queue([{ ...change, unit: field.dataset.unit ?? "" }], TYPING_PAUSE);
}

function press(button) {
  const { changes, toggles, then, opens } = button.dataset;
  if (toggles && !view.opened.delete(toggles)) view.opened.add(toggles);
  if (opens) view.opened.add(then);
  view.then = then ?? (toggles.endsWith("--more") ? toggles : "");
  if (button.dataset.tell) tell(button.dataset.tell);
  if (changes) queue(JSON.parse(changes));
  else refresh();
}

function addPair(button) {
  const [key, value] = button.parentNode.querySelectorAll("input");
  const empty = [key, value].find((it) => !it.value.trim());
  if (empty) return empty.focus();
  queue([{ do: "put", path: [...JSON.parse(button.parentNode.dataset.target), key.value], value: value.value }]);
  key.value = value.value = "";
}

async function undo() {
  await settled();
  tell("");
  if (earlier.length) queue([{ do: "text", path: [], value: earlier.pop(), isUndoing: true }]);
}

function switchView() {
  view.asText = !view.asText;
  refresh();
}

function goToFault({ go, line }) {
  const text = byId("text");
  if (!text) {
    const steps = go.split("-");
    const ids = steps.map((_, at) => steps.slice(0, steps.length - at).join("-"));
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
  "[data-changes], [data-toggles]": press,
  "[data-pair]": addPair,
  "[data-go]": (button) => goToFault(button.dataset),
  "[data-paste]": offerPasting,
  "[data-accept]": chooseFile,
  "[data-rows-of]": (button) => bringIn(button, { name: button.dataset.rowsOf }),
  "[data-format]": (button) => download(button.dataset.format),
  "[data-discard]": discard,
  "#save": () => save(),
  "#save-copy": () => save(true),
  "#undo": undo,
  "#discard": () => byId("discarding").showModal(),
  "#reload": () => (draft.isUnsaved ? byId("discarding").showModal() : leave(urls.case)),
  "#switch": switchView,
  "#told-close": () => tell(""),
};

document.addEventListener("click", async (event) => {
  const button = event.target.closest("button");
  if (!button || button.ariaDisabled === "true") return;
  const [, action] = Object.entries(actions).find(([selector]) => button.matches(selector)) ?? [];
  try {
    await action?.(button);
  } catch (error) {
    tellError(error);
  }
});

function crossOver() {
  const isBeside = byId("beside").contains(document.activeElement);
  if (!isBeside) view.cameFrom = document.activeElement;
  (isBeside ? view.cameFrom : byId("beside"))?.focus();
}

document.addEventListener("keydown", async (event) => {
  const shortcuts = {
    s: () => save(),
    p: byId("badge") && (() => download("pdf")),
    // A field in which something was typed has the browser's own.
    z: !typedIn && undo,
    Enter: crossOver,
  };
  const isMeant = (event.ctrlKey || event.metaKey) && !document.querySelector("dialog[open]");
  if (!isMeant || !shortcuts[event.key]) return;
  event.preventDefault();
  try {
    await shortcuts[event.key]();
  } catch (error) {
    tellError(error);
  }
});

form.addEventListener("input", ({ target }) => {
  const field = target.dataset.for ? byId(target.dataset.for) : target;
  if (!field.matches("[name], #text")) return;
  if (field !== target) field.value = target.value;
  typedIn = field === target && !field.matches("select") ? field : null;
  commit(field);
});

form.addEventListener("focusout", ({ target }) => {
  if (target !== typedIn) return;
  typedIn = null;
  // Later, since the form may be in the middle of a change.
  setTimeout(() => isDue || sending || morph(form, view.html, typedIn));
});

// Its tables or the house style may have been changed in another window.
window.addEventListener("focus", () => {
  if (view.faults.length) verdict.text = null;
  if (!isDue) refresh();
});

// A page that the Back button brings up from memory has missed what happened since.
window.addEventListener("pageshow", (event) => event.persisted && location.reload());

byId("outdated").hidden = !start.is_outdated;
if (!draft.recall() && draft.isUnsaved) tell(byId("told").dataset.restored);
if (draft.waiting.length) {
  lockForm();
  refresh();
} else lookAgain();
showState();
