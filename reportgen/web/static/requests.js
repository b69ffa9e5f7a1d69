// Requests to the server. It answers with JSON, or with a line of JSON for each step of longer work.
"use strict";

// The server refused, and gave a reason. Any other error means that it was not reached.
class Refusal extends Error {
  constructor(answer) {
    super(answer.error);
    this.html = answer.html;
  }
}

async function post(url, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), signal });
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

async function postForJson(url, body) {
  return (await post(url, body)).json();
}

async function* streamSteps(url, body, signal) {
  const reader = (await post(url, body, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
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
