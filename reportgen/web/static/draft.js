// The case's text, the changes that the server has not seen yet, and where the browser keeps both.
"use strict";

const start = JSON.parse(document.querySelector("[data-start]").dataset.start);
const urls = start.urls;

const draft = {
  text: start.text,
  version: start.version,
  // What the server has asked about this text. It goes wherever the text goes.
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

  // Each tab keeps its own work. What the server has not kept must outlive the tab too.
  remember() {
    const changes = [...this.sent, ...this.waiting];
    const record = this.isUnsaved && JSON.stringify({ ...this.body, changes });
    store("sessionStorage", "tab", this.tab);
    store("sessionStorage", start.key, record);
    store("localStorage", `${start.key} ${this.tab}`, (changes.length > 0 || !this.isKept) && record);
  },

  // Takes up this tab's own work, or else that of a tab which lost its server. Tells whether it was its own.
  recall() {
    const own = stored("sessionStorage", start.key);
    const other = own ? null : keysIn("localStorage").find((it) => it.startsWith(start.key));
    const record = JSON.parse(own ?? stored("localStorage", other));
    if (record && (record.text !== this.saved || record.changes.length)) {
      const { text, question, version } = record;
      Object.assign(this, { text, question, version });
      this.waiting = [{ do: "text", path: [], value: text, question }, ...record.changes];
    }
    this.remember();
    if (other && !other.endsWith(this.tab)) store("localStorage", other, null);
    return Boolean(own);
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
  withStorage(name, (it) => (record ? it.setItem(key, record) : it.removeItem(key)));
}

function stored(name, key) {
  return withStorage(name, (it) => it.getItem(key));
}

function keysIn(name) {
  return withStorage(name, Object.keys) ?? [];
}
