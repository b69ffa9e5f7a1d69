// Sends changes to the server, one request at a time, and shows the form that comes back.
"use strict";

const RETRY_PAUSE = 2000;
const UNDO_LIMIT = 100;

const form = byId("form");
const view = { opened: new Set(), faults: [], asText: start.as_text, html: "", then: "" };
// The verdict on show was made from this text and these versions of other files.
const verdict = { text: null, inputs: null };
const undoStack = [];
let timer = null;
let sending = null;
let lockedWork = null;
let isRefreshDue = false;
// The user is typing in this field, so a new form must not replace its value.
let activeField = null;
// This is the last request, if its last change was a field's value.
let typingRequest = null;

function showState() {
  const state = byId("state");
  const text = draft.isUnsaved ? state.dataset.unsaved : state.dataset.saved;
  if (state.textContent !== text) state.textContent = text;
  state.classList.toggle("draft", draft.isUnsaved);
  byId("undo").ariaDisabled = !undoStack.length;
  byId("discard").ariaDisabled = !draft.isUnsaved;
  byId("switch").textContent = byId("switch").dataset[view.asText ? "text" : "form"];
  draft.remember();
}

// Once items move, the fields have outdated paths, so they take no input until the new form has arrived.
function lockForm() {
  if (form.contains(document.activeElement)) view.lastFocused = document.activeElement;
  form.disabled = true;
  activeField = null;
}

function unlockForm() {
  form.disabled = Boolean(lockedWork);
  if (!lockedWork && document.activeElement === document.body) view.lastFocused?.focus();
  if (!lockedWork) view.lastFocused = null;
}

// Nothing else changes the case while this work goes on.
function withFormLocked(work) {
  const before = settled();
  lockForm();
  return (lockedWork = before.then(work).finally(() => {
    lockedWork = null;
    refresh();
  }));
}

// Changes that are made while a request is under way go together in the next.
function queueChanges(changes) {
  const { field } = changes[0];
  if (!field) lockForm();
  else if (field === draft.waiting.at(-1)?.field) draft.waiting.pop();
  draft.waiting.push(...changes);
  markStale();
  verdict.text = null;
  showState();
  refresh();
}

function refresh(pause = 0) {
  isRefreshDue = true;
  clearTimeout(timer);
  timer = setTimeout(() => flush().catch(() => {}), pause);
}

function flush() {
  clearTimeout(timer);
  sending ??= exchange().finally(() => (sending = null));
  return sending;
}

// Resolves once the server has everything that was typed or imported.
async function settled() {
  await lockedWork?.catch(() => {});
  while (isRefreshDue || sending) await flush();
}

// A field's new value takes the place of its last, so what was typed in between leaves no trace in the file.
function nextRequest() {
  const continuesTyping = typingRequest && draft.sent[0]?.field === typingRequest.changes.at(-1).field;
  if (!continuesTyping) return { text: draft.text, question: draft.question, changes: draft.sent };
  return { ...typingRequest, changes: [...typingRequest.changes.slice(0, -1), ...draft.sent], continuesTyping };
}

async function exchange() {
  while (isRefreshDue) {
    Object.assign(draft, { sent: draft.waiting, waiting: [] });
    isRefreshDue = false;
    const request = nextRequest();
    let answer;
    try {
      answer = await postForJson(urls.edit, {
        ...draft.body,
        ...request,
        is_unsaved: draft.isUnsaved,
        opened: [...view.opened],
        focus: document.activeElement.name ?? "",
        faults: view.faults,
        inputs: verdict.inputs,
        as_text: view.asText,
      });
    } catch (error) {
      if (error instanceof Refusal) onRefused(error);
      else onUnreachable();
      throw error;
    }
    showAnswer(answer, request);
  }
}

function onRefused(error) {
  draft.sent = [];
  unlockForm();
  showError(error);
  showState();
  updatePreview();
}

function onUnreachable() {
  Object.assign(draft, { waiting: [...draft.sent, ...draft.waiting], sent: [] });
  byId("offline").hidden = false;
  refresh(RETRY_PAUSE);
}

function showAnswer(answer, request) {
  // All that is typed in one field in one go is undone as one step.
  const isNewStep = request.continuesTyping
    ? undoStack.at(-1)?.text !== request.text
    : !request.changes.some((change) => change.isUndoing);
  if (isNewStep && answer.text !== request.text) {
    undoStack.push({ text: request.text, question: request.question });
    undoStack.splice(0, undoStack.length - UNDO_LIMIT);
  }
  if (request.changes.length) typingRequest = request.changes.at(-1).field ? request : null;
  Object.assign(draft, { text: answer.text, question: answer.question, sent: [], isKept: answer.is_kept });
  morph(byId("question"), answer.question_html);
  byId("offline").hidden = true;
  byId("outdated").hidden = !answer.is_outdated;
  byId("unkept").hidden = draft.isKept;
  const clearsMessage = typingRequest === request && !isDownloading;
  if (answer.notices.length || clearsMessage) showMessage(answer.notices.join(" "));
  if (answer.is_stale) verdict.text = null;
  if (!isRefreshDue) {
    // The server works out the verdict while the browser lays out the form.
    updatePreview();
    Object.assign(view, { html: answer.html, asText: answer.as_text });
    // A field that was emptied stays until it is left.
    if (!activeField || view.html.includes(`id="${activeField.id}"`)) morph(form, view.html, activeField);
    unlockForm();
    moveFocus();
  }
  showState();
}

async function updatePreview() {
  if (verdict.text === draft.text) return;
  Object.assign(verdict, { text: draft.text, inputs: null });
  const isReached = await showPreview(({ faults = [], inputs = null }) => {
    verdict.inputs = inputs;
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
  const first = isEntered && target.querySelector("[name], .buttons button");
  (first || target)?.focus();
  // Typing replaces what a new item starts with.
  first?.select?.();
}
