// Requests to the server. It answers with JSON, or with a line of JSON for each step of longer work.
"use strict";

// The server said no, and why. Any other error means that it was not reached.
class Refusal extends Error {
  constructor(answer) {
    super(answer.error);
    this.html = answer.html;
  }
}

async function send(url, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), signal });
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

async function ask(url, body) {
  return (await send(url, body)).json();
}

async function* steps(url, body, signal) {
  const reader = (await send(url, body, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    for (const step of lines.map((line) => JSON.parse(line))) {
      if (step.error) throw new Refusal(step);
      if (step.done) return;
      yield step;
    }
  }
  throw new Error("The answer broke off.");
}

function showBadge(badge, status, text) {
  badge.className = `badge ${status}`;
  badge.textContent = text;
}
