// Fills in the verdicts of the list, two at a time, so that one slow case does not hold up the rest.
"use strict";

const rows = [...document.querySelectorAll("[data-verdict]")];

async function fillRows() {
  for (let row = rows.shift(); row; row = rows.shift()) {
    const [badge, title, about] = [".badge", ".title", ".about"].map((selector) => row.querySelector(selector));
    try {
      for await (const step of streamSteps(row.dataset.verdict, {})) {
        showBadge(badge, step.status, step.badge);
        title.textContent = step.title ?? "";
        about.textContent = step.about;
      }
    } catch (error) {
      const words = row.closest("table").dataset;
      showBadge(badge, "fault", words.trouble);
      about.textContent = error instanceof Refusal ? error.message : words.offline;
    }
  }
}

fillRows();
fillRows();
