// The case's text, the changes that the server has not seen yet, and where the browser keeps both.
"use strict";

const start = JSON.parse(document.querySelector("[data-start]").dataset.start);
const urls = start.urls;

const draft = {
  text: start.text,
  version: start.version,
  // This is the server's open question about the text, and is kept and sent along with it.
  question: start.question,
  saved: start.saved,
  tab: stored("sessionStorage", "tab") ?? crypto.randomUUID(),
  sent: [],
  waiting: [],
  isKept: true,

  get isUnsaved() {
    return this.text !== this.saved || this.sent.length + this.waiting.length > 0;
  },

  get body() {
    return { text: this.text, question: this.question, version: this.version, tab: this.tab };
  },

  // Stores the work for this tab. Work that the server has not kept is also stored to outlive the tab.
  remember() {
    const changes = [...this.sent, ...this.waiting];
    const record = this.isUnsaved && JSON.stringify({ ...this.body, changes });
    store("sessionStorage", "tab", this.tab);
    store("sessionStorage", start.key, record);
    store("localStorage", `${start.key} ${this.tab}`, (changes.length > 0 || !this.isKept) && record);
  },

  // Restores this tab's own work, or else that of a tab that lost its server. Returns whether it was its own.
  recall() {
    const ownRecord = stored("sessionStorage", start.key);
    const otherKey = ownRecord ? null : keysIn("localStorage").find((key) => key.startsWith(start.key));
    const record = JSON.parse(ownRecord ?? stored("localStorage", otherKey));
    if (record && (record.text !== this.saved || record.changes.length)) {
      const { text, question, version } = record;
      Object.assign(this, { text, question, version });
      this.waiting = [{ do: "text", path: [], value: text, question }, ...record.changes];
    }
    this.remember();
    if (otherKey && !otherKey.endsWith(this.tab)) store("localStorage", otherKey, null);
    return Boolean(ownRecord);
  },

  forget() {
    Object.assign(this, { saved: this.text, sent: [], waiting: [] });
    this.remember();
  },
};

// Storage may be full or switched off.
function withStorage(name, use) {
  try {
    return use(window[name]);
  } catch {
    return null;
  }
}

function store(name, key, record) {
  withStorage(name, (storage) => (record ? storage.setItem(key, record) : storage.removeItem(key)));
}

function stored(name, key) {
  return withStorage(name, (storage) => storage.getItem(key));
}

function keysIn(name) {
  return withStorage(name, Object.keys) ?? [];
}
