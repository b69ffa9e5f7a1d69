// The case's text, the changes that the server has not seen yet, and where the browser keeps both.
"use strict";

const start = JSON.parse(document.querySelector("[data-start]").dataset.start);
const urls = start.urls;

const draft = {
  text: start.text,
  version: start.version,
  saved: start.saved,
  sent: [],
  waiting: [],
  isKept: true,

  get isUnsaved() {
    return this.text !== this.saved || this.sent.length + this.waiting.length > 0;
  },

  get body() {
    return { text: this.text, version: this.version };
  },

  // Each tab keeps its own work. What the server has not kept must outlive the tab too.
  remember() {
    const changes = [...this.sent, ...this.waiting];
    const record = JSON.stringify({ ...this.body, changes });
    store("sessionStorage", this.isUnsaved && record);
    store("localStorage", this.isUnsaved && (changes.length > 0 || !this.isKept) && record);
  },

  // Tells whether there was anything to take up again.
  recall() {
    const record = JSON.parse(stored("localStorage") ?? stored("sessionStorage"));
    if (!record || (record.text === this.saved && !record.changes.length)) return false;
    if (record.text === this.text && !record.changes.length) return false;
    Object.assign(this, { text: record.text, version: record.version });
    this.waiting = [{ do: "text", path: [], value: record.text }, ...record.changes];
    return true;
  },

  forget() {
    Object.assign(this, { saved: this.text, sent: [], waiting: [] });
    this.remember();
  },
};

// Storage may be full or switched off.
function store(storage, record) {
  try {
    if (record) window[storage].setItem(start.key, record);
    else window[storage].removeItem(start.key);
  } catch {}
}

function stored(storage) {
  try {
    return window[storage].getItem(start.key);
  } catch {
    return null;
  }
}
