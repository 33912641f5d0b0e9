// Sends each edit of a design to the server, shows its answer, and keeps the history for undoing.
// The server does every calculation and every change of the form's shape.
"use strict";

(() => {
  const TYPING_PAUSE = 250;
  const RETRY_DELAY = 4000;
  const form = document.getElementById("bench");
  const bench = form.closest(".bench");
  const part = (id) => document.getElementById(id);
  const address = form.getAttribute("action");

  function snapshot() {
    const data = new URLSearchParams(keeping.typed());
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
    position += steps;
    gesture = null;
    showHistory();
    redrawAs(history[position]);
  }

  function redrawAs(state) {
    wanted = state;
    typedMeanwhile.clear();
    hold();
    send({ redraw: true });
  }

  // One request at a time, so that the server keeps the edits in their order.
  const queue = [];
  const typedMeanwhile = new Map();
  let working = null;
  let pause = null;
  let wanted = null; // a state that the form is to be redrawn in
  let isUnsent = false;
  let missedRedraw = false;

  function edits() {
    const fields = new URLSearchParams(wanted ?? snapshot());
    if (wanted !== null) for (const [name, text] of typedMeanwhile) fields.set(name, text);
    return fields;
  }

  function hold() {
    isUnsent = true;
    keeping.hold({ state: edits().toString(), name: part("design-name").value });
  }

  function send(job = {}) {
    clearTimeout(pause);
    pause = null;
    const isPlain = (one) => one && !one.redraw;
    if (!(isPlain(job) && isPlain(queue.at(-1)))) queue.push(job);
    working ??= work();
  }

  async function work() {
    form.setAttribute("aria-busy", "true");
    while (queue.length) {
      const job = queue.shift();
      const [state, fields] = [wanted, edits()];
      if (job.action) fields.set("action", job.action);
      if (state === null) typedMeanwhile.clear();
      const redraw = job.redraw || missedRedraw || state !== null;
      const answer = await keeping.request(address, fields, { "X-Workbench": redraw ? "form" : "results" });
      if (answer === null) {
        // What is typed is sent again. A button's press is not: it may have been repeated in vain.
        missedRedraw = redraw || queue.some((one) => one.redraw);
        queue.length = 0;
        bench.classList.add("stale");
        clearTimeout(pause);
        pause = setTimeout(send, RETRY_DELAY);
        break;
      }
      missedRedraw = false;
      if (wanted === state) wanted = null;
      show(JSON.parse(answer));
      const isSettled = !queue.length && pause === null;
      if (job.action && job.action !== "run") remember();
      else if (isSettled) history[position] = snapshot();
      isUnsent = !isSettled || keeping.isOutdated();
      if (isUnsent) hold();
      else keeping.release();
    }
    form.removeAttribute("aria-busy");
    working = null;
  }

  function show(answer) {
    const focused = document.activeElement;
    const caret = focused.selectionStart;
    const opened = [...form.querySelectorAll("details[open]")].map((details) => details.id);
    for (const [id, html] of Object.entries(answer.parts)) part(id).innerHTML = html;
    if (!answer.outdated) keeping.acknowledge(answer.seen);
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
    hold();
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
    hold();
    send();
  });

  form.addEventListener("submit", (event) => {
    if (!event.submitter?.matches("[data-live]")) return;
    event.preventDefault();
    send({ action: event.submitter.value, redraw: true });
  });

  // Whatever leaves the page waits for the edits before it, which would else arrive after it.
  keeping.guardLeaving(async () => {
    if (pause !== null) send();
    await working;
    const { value, defaultValue } = part("design-name");
    if (value !== defaultValue) hold();
  });

  for (const event of ["online", "focus"]) addEventListener(event, () => pause !== null && send());

  part("design-name").addEventListener("input", () => isUnsent && hold());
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

  const unsent = keeping.takeOver();
  if (unsent) {
    part("design-name").value = unsent.name;
    history.push(unsent.state);
    travel(1);
  } else if (keeping.isOutdated()) {
    hold();
  }
})();
