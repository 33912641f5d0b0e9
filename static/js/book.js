// The forms of a book's steps and examples. htmx posts them, so a page stays if its post fails, and
// the browser holds a copy of what was typed until the server has saved it.
"use strict";

{
  const COPY = `book:${location.pathname}${location.search}`;
  const form = () => document.getElementById("kept");
  const typed = () => [...new FormData(form())].filter(([name]) => name !== "csrfmiddlewaretoken");
  let isEdited = false;
  let standing = null; // what the page says for as long as nothing is wrong
  let takesNames = null;

  function stored(change) {
    try {
      return change(localStorage);
    } catch {
      return null; // storage is off or full, and the page itself still has the text
    }
  }

  const hold = () => stored((storage) => storage.setItem(COPY, JSON.stringify(typed())));

  function forget() {
    isEdited = false;
    stored((storage) => storage.removeItem(COPY));
  }

  function say(what, detail = "") {
    for (const line of document.querySelectorAll("#keeping > p")) line.hidden = line.dataset.says !== what;
    document.querySelector("#keeping span").textContent = detail;
  }

  // The server lays the form out again, since its fields depend on what is chosen in it.
  function refresh(fields = {}) {
    htmx.ajax("POST", location.href, { source: form(), values: { ...fields, action: "refresh" }, select: "#kept", swap: "outerHTML", target: "#kept" });
  }

  function prepare() {
    for (const one of document.querySelectorAll("[data-filter]")) one.hidden = false;
    for (const one of document.querySelectorAll("[data-without-script]")) one.hidden = true;
  }

  function filter({ value, dataset }) {
    const wanted = value.trim().toLowerCase();
    for (const one of document.querySelectorAll(dataset.filter)) {
      one.hidden = !`${one.textContent} ${one.dataset.words ?? ""}`.toLowerCase().includes(wanted);
    }
  }

  function insert(name) {
    const isShown = (field) => field?.isConnected && field.offsetParent !== null;
    const field = [takesNames, ...document.querySelectorAll("[data-takes-names]")].find(isShown);
    if (!field) return;
    const end = field.value.length;
    const [from, to] = field === takesNames ? [field.selectionStart, field.selectionEnd] : [end, end];
    const needsSign = /[\p{L}\d#)]\s*$/u.test(field.value.slice(0, from));
    field.setRangeText(needsSign ? ` * ${name}` : name, from, to, "end");
    field.focus();
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function showRefusals(refusals) {
    for (const slot of form().querySelectorAll("[data-refusal]")) {
      slot.textContent = refusals[slot.dataset.refusal] ?? "";
      document.getElementById(slot.dataset.refusal)?.classList.toggle("is-invalid", slot.textContent !== "");
    }
    document.getElementById("not-saved")?.remove();
  }

  function listen() {
    document.addEventListener("input", ({ target }) => {
      if (target.dataset.filter) return filter(target);
      if (target.form !== form()) return;
      isEdited = true;
      hold();
      if (target.matches("[data-refresh] select")) refresh();
      else if (document.getElementById("preview")) htmx.trigger("#preview", "edited");
    });
    document.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.target.dataset.filter) event.preventDefault();
    });
    document.addEventListener("focusin", ({ target }) => {
      if (target.matches("[data-takes-names]")) takesNames = target;
    });
    document.addEventListener("click", ({ target }) => {
      if (target.closest("[data-forget]")) forget();
      if (target.closest("[data-name]")) insert(target.closest("[data-name]").dataset.name);
    });

    document.addEventListener("htmx:beforeOnLoad", (event) => {
      const { xhr } = event.detail;
      const isElsewhere = new URL(xhr.responseURL).pathname !== location.pathname;
      if (isElsewhere || xhr.status >= 400) {
        event.preventDefault();
        say(isElsewhere || xhr.status === 403 ? "expired" : "failed", xhr.status === 409 ? xhr.responseText : "");
      } else if (xhr.getResponseHeader("HX-Redirect")) {
        history.scrollRestoration = "manual"; // the findings stand at the top
        forget();
      }
    });
    document.addEventListener("htmx:sendError", (event) => {
      event.preventDefault();
      say("offline");
    });

    // What was typed while the form was on its way must outlive the answer.
    let sent = new Map();
    let meanwhile = [];
    document.addEventListener("htmx:beforeSend", ({ detail }) => {
      if (detail.elt === form()) sent = new Map(typed());
    });
    document.addEventListener("htmx:beforeSwap", ({ detail }) => {
      meanwhile = detail.target === form() ? typed().filter(([name, text]) => sent.get(name) !== text) : [];
    });
    document.addEventListener("htmx:afterSwap", ({ target }) => {
      for (const [name, text] of meanwhile.splice(0)) {
        const field = form().elements.namedItem(name);
        if (field) field.value = text;
      }
      if (target.id === "preview") showRefusals(JSON.parse(target.firstElementChild.dataset.refusals));
      if (isEdited) hold();
      prepare();
      say(standing);
    });
  }

  function restore() {
    const copy = stored((storage) => storage.getItem(COPY));
    if (!copy || copy === JSON.stringify(typed())) return;
    const fields = Object.fromEntries(JSON.parse(copy));
    for (const box of form().querySelectorAll("[type=checkbox]")) box.checked = box.name in fields;
    isEdited = true;
    standing = "restored";
    refresh(fields);
  }

  if (form()) {
    prepare();
    listen();
    addEventListener("load", restore);
  }
}
