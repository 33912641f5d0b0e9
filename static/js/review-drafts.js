// What an instructor types on the review page stays in this tab until the server has it, so that
// it outlives an ended sign-in, a cut network and a question answered with Cancel.
"use strict";

(() => {
  const notice = document.getElementById("restored");
  // These say what the page showed. They come back with the text, so it overwrites nothing newer.
  const STAMPS = ["seen", "version"];
  const TYPED = ["points", "comment", "verdict", "note"];
  const idOf = (address) => `review:${notice.dataset.user}:${address}`;
  const addressOf = (form) => form.getAttribute("action");
  const shown = new WeakMap();

  function read(address) {
    try {
      return JSON.parse(sessionStorage.getItem(idOf(address)));
    } catch {
      return null;
    }
  }

  function write(address, draft) {
    try {
      if (draft) sessionStorage.setItem(idOf(address), JSON.stringify(draft));
      else sessionStorage.removeItem(idOf(address));
    } catch {
      // Storage is off or full.
    }
  }

  const fieldsOf = (form, names) => names.map((name) => form.elements[name]).filter(Boolean);
  const valuesOf = (fields) => Object.fromEntries(fields.map(({ name, value }) => [name, value]));

  function keep(form) {
    const isRefused = form.dataset.draft === "unsaved";
    const isChanged = (field) => field.value !== (field.defaultValue ?? shown.get(form)[field.name]);
    const typed = fieldsOf(form, TYPED).filter((field) => isRefused || isChanged(field));
    // Points that were left as offered must still count as that, if the score changes meanwhile.
    if (typed.includes(form.elements.points)) typed.push(form.elements.offered);
    write(addressOf(form), typed.length ? valuesOf([...typed, ...fieldsOf(form, STAMPS)]) : null);
  }

  function fill(form, values) {
    for (const field of fieldsOf(form, Object.keys(values))) field.value = values[field.name];
  }

  function restore(form) {
    shown.set(form, valuesOf(fieldsOf(form, [...TYPED, ...STAMPS, "offered"])));
    if (form.dataset.draft === "unsaved") return keep(form);
    const draft = read(addressOf(form));
    if (!draft) return;
    fill(form, draft);
    const line = notice.content.firstElementChild.cloneNode(true);
    line.querySelector("button").addEventListener("click", () => {
      fill(form, shown.get(form));
      write(addressOf(form), null);
      line.remove();
    });
    form.prepend(line);
  }

  for (const address of notice.dataset.saved.split(" ")) write(address, null);
  document.querySelectorAll("form[data-draft]").forEach(restore);
  document.getElementById("step-dialog").addEventListener("htmx:afterSwap", ({ currentTarget }) => {
    currentTarget.querySelectorAll("form[data-draft]").forEach(restore);
  });
  document.addEventListener("input", ({ target }) => target.form?.matches("[data-draft]") && keep(target.form));
  document.addEventListener("saved", ({ target }) => write(addressOf(target), null));
  document.addEventListener("submit", ({ target, submitter }) => {
    if (submitter?.formMethod === "dialog") write(addressOf(target), null);
  });

  // The work was returned meanwhile, so the comment has no field to go back to.
  const orphan = document.getElementById("unsaved-comment");
  const comment = read(location.pathname)?.comment;
  if (orphan?.hidden && comment) Object.assign(orphan, { textContent: comment, hidden: false });
})();
