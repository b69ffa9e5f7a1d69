// Sends changes to the server, one request at a time, and shows the form that comes back.
"use strict";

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
  await held?.catch(() => {});
  while (isDue || sending) await flush();
}

// A field's new value takes the place of its last, so what was typed in between leaves no trace in the file.
function nextRequest() {
  const goesOn = run && draft.sent[0]?.field === run.changes.at(-1).field;
  if (!goesOn) return { text: draft.text, question: draft.question, changes: draft.sent };
  return { ...run, changes: [...run.changes.slice(0, -1), ...draft.sent], goesOn };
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
  if (answer.text !== request.text && (isNewStep || (request.goesOn && earlier.at(-1)?.text !== request.text))) {
    earlier.push({ text: request.text, question: request.question });
    earlier.splice(0, earlier.length - MOST_UNDONE);
  }
  if (request.changes.length) run = request.changes.at(-1).field ? request : null;
  Object.assign(draft, { text: answer.text, question: answer.question, sent: [], isKept: answer.is_kept });
  morph(byId("question"), answer.question_html);
  byId("offline").hidden = true;
  byId("outdated").hidden = !answer.is_outdated;
  byId("unkept").hidden = draft.isKept;
  if (answer.notices.length || (run === request && !isMaking)) tell(answer.notices.join(" "));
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
  const first = isEntered && target.querySelector("[name], .buttons button");
  (first || target)?.focus();
  // Typing replaces what a new item starts with.
  first?.select?.();
}
