// Saves entries as they are typed, and checks them without a page load.
// An edit stays in localStorage until the server has it. The inputs are never replaced.
"use strict";

(() => {
  const SAVE_DELAY = 600;
  const RETRY_DELAY = 4000;
  const REQUEST_TIMEOUT = 20000;

  const form = document.getElementById("worksheet");
  const status = document.getElementById("saving");
  const fields = [...form.querySelectorAll("[name^='entry:']")];
  // For each edited field, the texts that the server may hold in its place.
  const unsaved = new Map();
  // Fields whose text another tab has replaced. They wait until the student says which to keep.
  const disputed = new Set();
  let queue = Promise.resolve();
  let timer;

  const draftKey = (field) => `draft:${form.dataset.draft}:${field.name}`;
  const feedback = (field) => document.getElementById(`${field.id}-verdict`).firstElementChild;
  const onServer = new Map(fields.map((field) => [field, feedback(field).dataset.text]));
  const seenName = (field) => field.name.replace("entry:", "seen:");
  const shape = () => form.querySelector("[data-shape]").dataset.shape;
  const loadedShape = shape();

  function storeDraft(field) {
    try {
      if (!unsaved.has(field)) localStorage.removeItem(draftKey(field));
      else localStorage.setItem(draftKey(field), JSON.stringify({ text: field.value, replaces: unsaved.get(field) }));
    } catch {
      // Storage is off or full. The warning on leaving the page still holds.
    }
  }

  function readDraft(field) {
    try {
      return JSON.parse(localStorage.getItem(draftKey(field)));
    } catch {
      return null;
    }
  }

  function show(state) {
    status.textContent = status.dataset[state];
    status.classList.toggle("trouble", state !== "saved" && state !== "saving");
  }

  function saveIn(delay) {
    clearTimeout(timer);
    timer = setTimeout(send, delay);
  }

  function edited(field, replaces = [onServer.get(field)]) {
    if (disputed.delete(field) || !unsaved.has(field)) unsaved.set(field, replaces);
    storeDraft(field);
    field.closest(".entry").classList.add("edited");
    if (!status.classList.contains("trouble")) show("saving");
    saveIn(SAVE_DELAY);
  }

  // Requests go one at a time, so that an older text never lands after a newer one.
  function send(check = false) {
    clearTimeout(timer);
    queue = queue.then(() => post(check));
    return queue;
  }

  async function post(check) {
    if (check && disputed.size) [...disputed][0].focus();
    check &&= !disputed.size;
    if (!check && unsaved.size === disputed.size) return !disputed.size;
    const toSend = [...unsaved.keys()];
    const sent = new Map(toSend.map((field) => [field, field.value]));
    const body = new URLSearchParams(check ? { check: "" } : {});
    for (const field of check ? fields : toSend) {
      for (const text of unsaved.get(field) ?? [onServer.get(field)]) body.append(seenName(field), text);
    }
    for (const [field, text] of sent) {
      body.set(field.name, text);
      unsaved.set(field, [...new Set([...unsaved.get(field), text])]);
      storeDraft(field);
    }
    // Signing in again in another tab changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? form.elements.csrfmiddlewaretoken.value;
    let trouble = "offline";
    try {
      const response = await fetch(location.pathname, {
        method: "POST",
        body,
        headers: { "HX-Request": "true", "X-CSRFToken": token },
        signal: AbortSignal.timeout(REQUEST_TIMEOUT),
        keepalive: true,
      });
      if (response.ok && !response.redirected) {
        acknowledge(sent, await response.text());
        return !disputed.size;
      }
      trouble = response.status === 409 ? "closed" : response.redirected || response.status === 403 ? "expired" : "failed";
    } catch {
      // No answer came.
    }
    show(trouble);
    if (trouble !== "closed") saveIn(RETRY_DELAY);
    return false;
  }

  function acknowledge(sent, html) {
    htmx.swap(form, html, { swapStyle: "none" });
    let changed = false;
    for (const field of fields) {
      const { text, locked, refused } = feedback(field).dataset;
      changed ||= text !== onServer.get(field);
      onServer.set(field, text);
      if (sent.has(field) && refused !== undefined) {
        disputed.add(field);
        field.closest(".entry").classList.remove("edited");
      } else if (sent.get(field) === field.value || locked !== undefined) {
        disputed.delete(field);
        unsaved.delete(field);
      } else if (sent.has(field)) {
        unsaved.set(field, [text]);
      }
      storeDraft(field);
      if (unsaved.has(field)) continue;
      // The verdict is about the server's text, which another tab may have changed.
      if (field.value !== text) field.value = text;
      field[field.tagName === "SELECT" ? "disabled" : "readOnly"] = locked !== undefined;
      field.closest(".entry").classList.remove("edited");
    }
    if (changed) redrawDiagrams();
    // A choice has given the stage other fields or formulas.
    if (shape() !== loadedShape && !unsaved.size) location.reload();
    show(disputed.size ? "conflict" : unsaved.size ? "saving" : "saved");
  }

  function redrawDiagrams() {
    for (const image of document.querySelectorAll("img[data-live]")) {
      image.src = `${image.src.split("?")[0]}?${Date.now()}`;
    }
  }

  form.addEventListener("input", (event) => edited(event.target));

  form.addEventListener("click", ({ target }) => {
    if (!target.dataset.keep) return;
    const field = target.closest(".entry").querySelector("[name^='entry:']");
    if (target.dataset.keep === "stored") field.value = onServer.get(field);
    edited(field);
    field.focus();
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const { name, value } = event.submitter ?? { name: "check" };
    const saved = await send(name === "check");
    if (name === "go" && saved && (await send())) location.assign(value);
  });

  document.addEventListener("visibilitychange", () => document.hidden && send());
  addEventListener("online", () => send());
  addEventListener("beforeunload", (event) => unsaved.size && event.preventDefault());

  for (const field of fields) {
    const draft = readDraft(field);
    const isOpen = !field.readOnly && !field.disabled;
    if (draft && isOpen && draft.text !== field.value) {
      field.value = draft.text;
      edited(field, draft.replaces);
    } else {
      storeDraft(field);
    }
  }
})();
