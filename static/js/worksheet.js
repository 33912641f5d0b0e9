// Saves a stage's entries as they are typed, and checks them without a page load.
// An edit stays a draft until the server has it. The inputs are never replaced.
import { checks, drafts } from "./drafts.js";
import { attach, post, redrawDiagrams, send, sendIn, showState } from "./sending.js";

const SAVE_DELAY = 600;

const form = document.getElementById("worksheet");
const fields = [...form.querySelectorAll("[name^='entry:']")];
const keyOf = (field) => field.name.replace("entry:", "");
const feedback = (field) => document.getElementById(`${field.id}-verdict`).firstElementChild;
const isLocked = (field) => feedback(field).dataset.locked !== undefined;
const onServer = new Map(fields.map((field) => [field, feedback(field).dataset.text]));
const shape = () => form.querySelector("[data-shape]").dataset.shape;
const loadedShape = shape();

// The draft that each edited field shows. Another tab may have sent it since.
const shown = new Map();
// Fields whose text another tab has replaced. They wait until the student says which to keep.
const disputed = new Set();
// Ids of drafts that a save did not store. sending.js finds out why, and tells the student.
const notTaken = new Set();
let awaitsVerdicts = false;

function draftOf(field) {
  const draft = shown.has(field) && drafts.get(shown.get(field).id);
  return draft && draft.text === shown.get(field).text ? draft : null;
}

const fieldOf = (draft) => [...shown.keys()].find((field) => shown.get(field).id === draft.id && draftOf(field));
const toSend = () => [...shown.keys()].filter((field) => draftOf(field) && !notTaken.has(shown.get(field).id));
const hasCheck = () => checks.all().some(({ address }) => address === location.pathname);

// The texts that the server may hold for this field, as far as this tab knows.
function believed(field) {
  const last = shown.get(field);
  if (!last) return [onServer.get(field)];
  return draftOf(field)?.replaces ?? [...last.replaces, last.text];
}

function show(field, draft) {
  shown.set(field, draft);
  field.closest(".entry").classList.add("edited");
}

function edited(field) {
  const earlier = draftOf(field);
  const replaces = disputed.delete(field) ? [onServer.get(field)] : believed(field);
  show(field, drafts.add(keyOf(field), field.value, replaces));
  if (earlier) drafts.remove(earlier);
  showState();
  sendIn(SAVE_DELAY);
}

// With the edited fields' texts, and with what is believed to be stored for those in `watched`.
function formOf(watched, buttons = {}) {
  const body = new URLSearchParams(buttons);
  for (const field of watched) {
    for (const text of believed(field)) body.append(`seen:${keyOf(field)}`, text);
  }
  for (const field of toSend()) {
    const draft = draftOf(field);
    body.set(field.name, draft.text);
    drafts.markSent(draft);
  }
  return body;
}

async function save({ withVerdicts = false } = {}) {
  // What is typed after Check was pressed must not get ahead of it.
  if (hasCheck() || (!withVerdicts && toSend().every((field) => disputed.has(field)))) return;
  const body = formOf(toSend(), withVerdicts ? { verdicts: "" } : {});
  const answer = await post(location.pathname, body);
  if (withVerdicts && !hasCheck()) awaitsVerdicts = false;
  acknowledge(body, answer, withVerdicts);
}

// After values were sent by another tab, or came from another stage.
function catchUp(haveOthersArrived) {
  const wasSentElsewhere = [...shown.keys()].some((field) => !draftOf(field));
  if (haveOthersArrived || wasSentElsewhere || awaitsVerdicts) return save({ withVerdicts: true });
}

// `html` is null if the stage is closed. Unless `isWhole`, it may have only the fields that were sent.
function acknowledge(body, html, isWhole) {
  if (html !== null) htmx.swap(form, html, { swapStyle: "none" });
  let changed = false;
  for (const field of fields) {
    const { text, refused } = feedback(field).dataset;
    const [draft, sent] = [draftOf(field), body.get(field.name)];
    changed ||= text !== onServer.get(field);
    onServer.set(field, text);
    if (html === null) {
      disputed.delete(field);
      if (draft) notTaken.add(draft.id);
      else if (isWhole) release(field);
    } else if (!draft) {
      if (isWhole || sent !== null || !shown.has(field)) release(field);
    } else if (sent !== null && refused !== undefined) {
      disputed.add(field);
      field.closest(".entry").classList.remove("edited");
    } else if (sent === draft.text && text === draft.text) {
      drafts.remove(draft);
      release(field);
    } else if (isLocked(field)) {
      release(field);
    } else if (sent === draft.text) {
      notTaken.add(draft.id);
    }
  }
  if (changed) redrawDiagrams();
  // A choice has given the stage other fields or formulas.
  if (shape() !== loadedShape && !toSend().length && !hasCheck()) location.reload();
}

// The field shows the server's text again, which is what its verdict is about.
function release(field) {
  shown.delete(field);
  disputed.delete(field);
  if (field.value !== onServer.get(field)) field.value = onServer.get(field);
  field[field.tagName === "SELECT" ? "disabled" : "readOnly"] = isLocked(field);
  field.closest(".entry").classList.remove("edited");
}

function check() {
  if (disputed.size) [...disputed][0].focus();
  else checks.add(location.pathname, formOf(fields, { check: "", edition: form.elements.edition.value }));
  awaitsVerdicts = hasCheck();
  showState();
  send();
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
  if (name === "check") return check();
  // Twice, since they may have typed on meanwhile.
  if (!(await send()) || !(await send())) return;
  if (disputed.size) [...disputed][0].focus();
  else location.assign(value);
});

addEventListener("beforeunload", (event) => toSend().length && event.preventDefault());

attach({
  save,
  catchUp,
  sends: (draft) => Boolean(fieldOf(draft)) && !notTaken.has(draft.id),
  disputes: (draft) => disputed.has(fieldOf(draft)),
  checked(body, html) {
    awaitsVerdicts = hasCheck();
    if (html !== undefined) acknowledge(body, html, true); // else it was given up
  },
});

const kept = drafts.all();
for (const field of fields) {
  const options = field.options && [...field.options];
  const asLoaded = options ? (options.find((option) => option.defaultSelected)?.value ?? "") : field.defaultValue;
  const fits = ({ key, text }) => key === keyOf(field) && (options?.some(({ value }) => value === text) ?? true);
  const draft = kept.find(fits);
  if (field.value !== asLoaded) {
    edited(field); // typed before this script had loaded
  } else if (draft && !isLocked(field)) {
    field.value = draft.text;
    show(field, draft);
  }
}
