// Sends what the user does to the server, and shows the form that comes back. It knows nothing of cases.
"use strict";

const TYPING_PAUSE = 150;
const RETRY_PAUSE = 2000;
const MOST_UNDONE = 100;

const form = byId("form");
const view = { opened: new Set(), faults: [], asText: start.as_text, html: "", then: "", looked: null };
const earlier = [];
let timer = null;
let sending = null;
let isDue = false;
let isRearranging = false;
let typedIn = null;
let lastTyped = null;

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

// `field` is the one that is being typed in: a run of keystrokes is sent, and undone, as one.
function queue(changes, field = null) {
  if (field && field === lastTyped) draft.waiting.pop();
  else if (!field) [isRearranging, typedIn] = [true, null];
  lastTyped = field;
  draft.waiting.push(...changes);
  markStale();
  view.looked = null;
  showState();
  refresh(field ? TYPING_PAUSE : 0);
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

// When the server has all that was typed.
async function settled() {
  if (typedIn) commit(typedIn);
  while (isDue || sending) await flush();
}

async function exchange() {
  while (isDue) {
    [draft.sent, draft.waiting, isDue, lastTyped] = [draft.waiting, [], false, null];
    let answer;
    try {
      answer = await ask(urls.edit, {
        ...draft.body,
        changes: draft.sent,
        opened: [...view.opened],
        focus: document.activeElement.name ?? "",
        faults: view.faults,
        as_text: view.asText,
      });
    } catch (error) {
      if (error instanceof Refusal) refused(error);
      else unreached();
      throw error;
    }
    take(answer);
  }
}

function refused(error) {
  [draft.sent, isRearranging, form.inert] = [[], false, false];
  tellError(error);
  showState();
  lookAgain();
}

// After a move the fields no longer stand for what they show, so those must wait for the server.
function unreached() {
  [draft.waiting, draft.sent] = [[...draft.sent, ...draft.waiting], []];
  byId("offline").hidden = false;
  form.inert = isRearranging;
  refresh(RETRY_PAUSE);
}

function take(answer) {
  const field = draft.sent.at(-1)?.field;
  const isUndoing = draft.sent.some((it) => it.isUndoing);
  if (answer.text !== draft.text && !isUndoing && !(field && earlier.at(-1)?.field === field)) {
    earlier.push({ text: draft.text, field });
    earlier.splice(0, earlier.length - MOST_UNDONE);
  }
  if (draft.sent.length) draft.isKept = answer.is_kept;
  Object.assign(draft, { text: answer.text, sent: [] });
  byId("offline").hidden = true;
  byId("outdated").hidden = !answer.is_outdated;
  byId("unkept").hidden = draft.isKept;
  if (answer.notices.length) tell(answer.notices.join(" "));
  if (!isDue) {
    Object.assign(view, { html: answer.html, asText: answer.as_text });
    [isRearranging, form.inert] = [false, false];
    morph(form, view.html, typedIn);
    moveFocus();
    lookAgain();
  }
  showState();
}

async function lookAgain() {
  if (view.looked === draft.text) return;
  view.looked = draft.text;
  const isReached = await look((faults) => {
    if (JSON.stringify(faults) === JSON.stringify(view.faults)) return;
    view.faults = faults;
    refresh();
  });
  if (isReached) return;
  view.looked = null;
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
  if (field.dataset.sent === field.value) return;
  field.dataset.sent = field.value;
  const path = JSON.parse(field.dataset.path ?? "[]");
  const change = { do: field.id === "text" ? "text" : "put", path, value: field.value, field: field.id };
  queue([{ ...change, unit: field.dataset.unit ?? "" }], field);
}

function press(button) {
  const { changes, toggles, then, opens } = button.dataset;
  if (isRearranging || button.closest("[aria-busy]")) return;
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
  if (earlier.length) queue([{ do: "text", path: [], value: earlier.pop().text, isUndoing: true }]);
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

document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "s") {
    event.preventDefault();
    save().catch(tellError);
  }
});

// An emptied field counts only once it is left, or its key would go and come back elsewhere in the file.
form.addEventListener("input", ({ target }) => {
  const field = target.dataset.for ? byId(target.dataset.for) : target;
  if (!field.matches("[name], #text")) return;
  if (field !== target) field.value = target.value;
  typedIn = field === target && !field.matches("select") ? field : null;
  if (field.value || !typedIn) commit(field);
});

form.addEventListener("focusout", ({ target }) => {
  if (target !== typedIn) return;
  commit(target);
  typedIn = null;
  // Later, since the form may be in the middle of a change.
  setTimeout(() => isDue || sending || morph(form, view.html, typedIn));
});

window.addEventListener("pagehide", () => typedIn && commit(typedIn));

byId("outdated").hidden = !start.is_outdated;
if (draft.recall()) {
  isRearranging = true;
  refresh();
} else lookAgain();
showState();
