// Files that come in and go out: uploads, pasted tables, the dossier, and saving.
"use strict";

let isDownloading = false;

async function download(format) {
  if (isDownloading) return;
  isDownloading = true;
  try {
    refresh();
    await settled();
    const body = { ...draft.body, format, document: byId("document").value };
    for await (const step of streamSteps(urls.make, body)) {
      showMessage(step.text, step);
      if (!step.name) continue;
      const bytes = Uint8Array.from(atob(step.content), (character) => character.charCodeAt(0));
      const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: step.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }
  } finally {
    isDownloading = false;
  }
}

// Has the server read a table or logo. The form is locked meanwhile, so that the target path stays valid.
function importData(button, source) {
  const path = JSON.parse(button.closest("[data-target]").dataset.target);
  return withFormLocked(async () => {
    showMessage(byId("told").dataset.reading);
    const body = { ...draft.body, path, ...source };
    const answer = await postForJson(urls.upload, body).finally(() => showMessage(""));
    showMessage(answer.notice);
    queueChanges([answer.change]);
  });
}

function chooseFile(button) {
  const chooser = Object.assign(byId("chooser"), { accept: button.dataset.accept, value: "" });
  chooser.onchange = () => upload(button, chooser.files[0]).catch(showError);
  chooser.click();
}

async function upload(button, file) {
  if (file.size > Number(button.dataset.limit)) {
    throw new Refusal({ error: `${file.name}: ${button.dataset.tooLarge}` });
  }
  const reader = new FileReader();
  await new Promise((done) => Object.assign(reader, { onloadend: done }).readAsDataURL(file));
  if (reader.error) throw new Refusal({ error: `${file.name}: ${reader.error.message}` });
  await importData(button, { name: file.name, content: reader.result.split(",")[1] ?? "" });
}

function offerPasting(button, pasted = "") {
  const fault = Object.assign(byId("paste-fault"), { hidden: true });
  byId("paste-title").textContent = button.closest("[data-name]").dataset.name;
  byId("paste-columns").textContent = button.dataset.paste;
  byId("paste-take").onclick = async () => {
    try {
      await importData(button, { pasted: byId("pasted").value });
      byId("paste").close();
    } catch (error) {
      fault.textContent = error instanceof Refusal ? error.message : byId("offline").textContent;
      fault.hidden = false;
    }
  };
  byId("pasted").value = pasted;
  byId("paste").showModal();
}

// Several cells from Excel are meant for the table, and not for the one field that has the focus.
function pasteInTable(event) {
  const cells = event.clipboardData.getData("text/plain");
  const table = event.target.closest(".group:has(> .buttons [data-paste])");
  if (!table || !event.target.matches("input") || !/[\t\n]/.test(cells.trim())) return;
  event.preventDefault();
  offerPasting(table.querySelector(":scope > .buttons [data-paste]"), cells);
}

let saving = Promise.resolve();

// Saves run one at a time, or the second would take the first for a change made elsewhere.
function save(asCopy = false) {
  const turn = () => saveNow(asCopy);
  return (saving = saving.then(turn, turn));
}

async function saveNow(asCopy) {
  await settled();
  const body = draft.body;
  try {
    const answer = await postForJson(urls.save, { ...body, as_copy: asCopy });
    if (asCopy) return leave(answer.go);
    Object.assign(draft, { saved: body.text, version: answer.version });
    typingRequest = null;
    showState();
    refresh();
  } catch (error) {
    byId("conflict").close();
    if (!error.html) throw error;
    byId("conflict-lead").textContent = error.message;
    byId("differences").innerHTML = error.html;
    byId("conflict").showModal();
  }
}

async function discard() {
  document.querySelector("dialog[open]")?.close();
  await settled();
  await postForJson(urls.discard, draft.body);
  leave(urls.case);
}

async function revise() {
  byId("revising").close();
  await saving.catch(() => {});
  await withFormLocked(async () => leave((await postForJson(urls.revise, draft.body)).go));
}

function leave(address) {
  draft.forget();
  location.replace(address);
}
