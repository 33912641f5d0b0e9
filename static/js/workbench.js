// Sends each edit of a design to the server, shows its answer, and keeps the history for undoing.
// The server does every calculation and every change of the form's shape.
"use strict";

(() => {
  const TYPING_PAUSE = 250;
  const form = document.getElementById("bench");
  const bench = form.closest(".bench");
  const part = (id) => document.getElementById(id);
  const address = form.getAttribute("action");

  function snapshot() {
    const data = new URLSearchParams(new FormData(form));
    data.delete("name");
    return data.toString();
  }

  const history = [snapshot()];
  let position = 0;
  let gesture = null; // edits of one gesture, such as a drag, are undone together

  function remember(ofGesture = null) {
    const state = snapshot();
    if (state === history[position]) return;
    if (ofGesture === null || ofGesture !== gesture) position += 1;
    gesture = ofGesture;
    history.splice(position, Infinity, state);
    showHistory();
  }

  function showHistory() {
    part("undo").disabled = position === 0;
    part("redo").disabled = position === history.length - 1;
  }

  function travel(steps) {
    if (history[position + steps] === undefined) return;
    clearTimeout(pause);
    position += steps;
    gesture = null;
    showHistory();
    send({ state: history[position], redraw: true });
  }

  // One request at a time, so that the server keeps the edits in their order.
  const queue = [];
  const typedMeanwhile = new Map();
  let working = null;
  let pause = null;

  function send(job = {}) {
    const isPlain = (one) => one && !one.redraw;
    if (!(isPlain(job) && isPlain(queue.at(-1)))) queue.push(job);
    working ??= work();
  }

  async function work() {
    form.setAttribute("aria-busy", "true");
    while (queue.length) {
      const job = queue.shift();
      const body = new URLSearchParams(job.state ?? snapshot());
      if (job.action) body.set("action", job.action);
      typedMeanwhile.clear();
      try {
        const headers = { "X-Workbench": job.redraw ? "form" : "results" };
        const response = await fetch(address, { method: "POST", body, headers });
        show(await response.json());
        if (job.action && job.action !== "run") remember();
        else if (!queue.length && !typedMeanwhile.size) history[position] = snapshot();
      } catch {
        const trouble = Object.assign(document.createElement("span"), { className: "refusal" });
        trouble.textContent = form.dataset.trouble;
        part("status").replaceChildren(trouble);
        bench.classList.add("stale");
      }
    }
    form.removeAttribute("aria-busy");
    working = null;
  }

  function show(answer) {
    const focused = document.activeElement;
    const caret = focused.selectionStart;
    const opened = [...form.querySelectorAll("details[open]")].map((details) => details.id);
    for (const [id, html] of Object.entries(answer.parts)) part(id).innerHTML = html;
    for (const id of opened) part(id)?.setAttribute("open", "");
    bench.classList.toggle("stale", !answer.solved);
    if (answer.parts.inputs) {
      for (const [name, text] of typedMeanwhile) setText(name, text);
    } else {
      if (!typedMeanwhile.size) Object.entries(answer.texts).forEach((pair) => setText(...pair));
      showRefusals(answer.refusals);
      if (answer.solved) showDefaults(answer.defaults);
    }
    if (!focused.isConnected) refocus(focused, caret);
    form.dispatchEvent(new Event("bench:shown"));
  }

  function refocus(old, caret) {
    // After a row is removed, the button that adds one to its list is the nearest thing.
    const list = old.value?.match(/^(?:remove|up):(.*)\/\d+$/)?.[1];
    const successor = part(list ? `${list}+` : old.id);
    successor?.focus({ preventScroll: true });
    if (typeof caret === "number") successor?.setSelectionRange?.(caret, caret);
  }

  function setText(name, text) {
    const control = form.elements.namedItem(name);
    // A list and its hidden count share a name.
    const field = control instanceof RadioNodeList ? [...control].find((one) => one.name) : control;
    if (field) field.value = text;
  }

  function showRefusals(refusals) {
    for (const place of form.querySelectorAll("[data-refusal]")) {
      const message = refusals[place.dataset.refusal] ?? "";
      const control = part(place.dataset.refusal);
      place.textContent = message;
      if (message) place.closest("details")?.setAttribute("open", "");
      if (control.matches("input, select")) {
        control.classList.toggle("is-invalid", Boolean(message));
        control.ariaInvalid = message ? "true" : null;
      }
    }
  }

  function showDefaults(defaults) {
    for (const [name, text] of Object.entries(defaults)) {
      if (part(name) instanceof HTMLInputElement) part(name).placeholder = text;
    }
  }

  let typing = {};
  form.addEventListener("focusin", () => { typing = {}; });
  form.addEventListener("input", ({ target }) => {
    typedMeanwhile.set(target.name, target.value);
    clearTimeout(pause);
    if (target instanceof HTMLSelectElement) {
      remember();
      send({ redraw: true }); // a choice may bring other fields
    } else {
      remember(typing);
      pause = setTimeout(send, TYPING_PAUSE);
    }
  });

  form.addEventListener("bench:moved", ({ detail }) => {
    for (const field of detail.fields) typedMeanwhile.set(field.name, field.value);
    remember(detail.gesture);
    send();
  });

  // Whatever leaves the page waits for the edits before it, which would else arrive after it.
  let mayLeave = false;
  document.addEventListener("submit", async (event) => {
    const { target, submitter } = event;
    if (event.defaultPrevented || mayLeave) return;
    if (target === form && submitter?.matches("[data-live]")) {
      event.preventDefault();
      clearTimeout(pause);
      send({ action: submitter.value, redraw: true });
      return;
    }
    if (pause !== null && target !== form) send();
    clearTimeout(pause);
    pause = null;
    if (working === null) return;
    event.preventDefault();
    await working;
    // The answer may have taken that form off the page.
    const leaving = target.isConnected ? target : document.body.appendChild(target);
    mayLeave = true;
    leaving.requestSubmit(submitter);
    mayLeave = false;
  });

  part("design-name").addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    form.requestSubmit(part("save"));
  });

  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.target === part("design-name")) return;
    const steps = { KeyZ: event.shiftKey ? 1 : -1, KeyY: 1 }[event.code];
    if (steps) {
      event.preventDefault();
      travel(steps);
    }
  });

  for (const [id, steps] of [["undo", -1], ["redo", 1]]) {
    part(id).hidden = false;
    part(id).addEventListener("click", () => travel(steps));
  }
})();
