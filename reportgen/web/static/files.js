// Files that come in and go out: uploads, pasted tables, the dossier, and saving.
"use strict";

let isMaking = false;

async function download(format) {
  if (isMaking) return;
  isMaking = true;
  try {
    refresh();
    await settled();
    for await (const step of steps(urls.make, { ...draft.body, format })) {
      tell(step.text, step);
      if (!step.name) continue;
      const bytes = Uint8Array.from(atob(step.content), (it) => it.charCodeAt(0));
      const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: step.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    }
  } finally {
    isMaking = false;
  }
}

// The form waits meanwhile, so that the place for it stays where it is.
function bringIn(button, what) {
  const path = JSON.parse(button.closest("[data-target]").dataset.target);
  return holding(async () => {
    tell(byId("told").dataset.reading);
    const answer = await ask(urls.upload, { ...draft.body, path, ...what }).finally(() => tell(""));
    tell(answer.notice);
    queue([answer.change]);
  });
}

function chooseFile(button) {
  const chooser = Object.assign(byId("chooser"), { accept: button.dataset.accept, value: "" });
  chooser.onchange = () => upload(button, chooser.files[0]).catch(tellError);
  chooser.click();
}

async function upload(button, file) {
  if (file.size > Number(button.dataset.limit)) {
    throw new Refusal({ error: `${file.name}: ${button.dataset.tooLarge}` });
  }
  const reader = new FileReader();
  await new Promise((done) => Object.assign(reader, { onloadend: done }).readAsDataURL(file));
  if (reader.error) throw new Refusal({ error: `${file.name}: ${reader.error.message}` });
  await bringIn(button, { name: file.name, content: reader.result.split(",")[1] ?? "" });
}

function offerPasting(button, pasted = "") {
  const fault = Object.assign(byId("paste-fault"), { hidden: true });
  byId("paste-title").textContent = button.closest("[data-name]").dataset.name;
  byId("paste-columns").textContent = button.dataset.paste;
  byId("paste-take").onclick = async () => {
    try {
      await bringIn(button, { pasted: byId("pasted").value });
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

// One at a time: the second would take the first for a change made elsewhere.
function save(asCopy = false) {
  const turn = () => saveNow(asCopy);
  return (saving = saving.then(turn, turn));
}

async function saveNow(asCopy) {
  await settled();
  const body = draft.body;
  try {
    const answer = await ask(urls.save, { ...body, as_copy: asCopy });
    if (asCopy) return leave(answer.go);
    Object.assign(draft, { saved: body.text, version: answer.version });
    run = null;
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
  await ask(urls.discard, draft.body);
  leave(urls.case);
}

function leave(address) {
  draft.forget();
  location.replace(address);
}
