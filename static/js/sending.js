// On every page of a student's work: sends what the browser has kept, from whatever stage or tab,
// lists what the server would not take, and lets no hand-in go without it.
import { checks, drafts, isOfThisWork } from "./drafts.js";

const RETRY_DELAY = 4000;
const REQUEST_TIMEOUT = 20000;
const MOST_FAILED_CHECKS = 3; // then it is given up, since saves wait behind it
const LONGEST_KEPT_ALIVE = 30000; // browsers refuse more than 64 KB of such requests

const notice = document.getElementById("unsent");
const words = notice.dataset;
const part = (name) => document.getElementById(name);
// The server's answer for each draft that it would not take: { text, reason, stored, item }.
const refusals = new Map();
// The fields of a stage, which worksheet.js attaches. It sends their drafts itself.
let sheet = null;
let trouble = null;
let failedChecks = 0;
let whyNotChecked = null;
let queue = Promise.resolve();
let timer;

class Trouble extends Error {}

export function attach(fields) {
  sheet = fields;
}

export function sendIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(send, delay);
}

// Requests go one at a time, so that an older text never lands after a newer one.
// Resolves to whether all of them were answered.
export function send() {
  clearTimeout(timer);
  queue = queue.catch(reportError).then(sendAll);
  return queue;
}

async function sendAll() {
  try {
    for (const check of checks.all()) await sendCheck(check);
    if (sheet) await sheet.save();
    const wasTaken = await sendOthers();
    if (sheet) await sheet.catchUp(wasTaken);
    else if (wasTaken) refreshPage();
    trouble = null;
    part("not-handed-in").hidden = true;
  } catch (error) {
    trouble = error instanceof Trouble ? error.message : "failed";
    sendIn(RETRY_DELAY);
  }
  showState();
  return !trouble;
}

// Signing in again in another tab changes the token.
const token = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? words.token;

// Resolves to the answer's text, or to null if the work is closed.
export async function post(address, form) {
  let response, text;
  try {
    response = await fetch(address, {
      method: "POST",
      body: new URLSearchParams(form),
      headers: { "HX-Request": "true", "X-CSRFToken": token() },
      signal: AbortSignal.timeout(REQUEST_TIMEOUT),
      keepalive: String(form).length < LONGEST_KEPT_ALIVE,
    });
    text = await response.text();
  } catch {
    throw new Trouble("offline");
  }
  if (response.redirected || response.status === 403) throw new Trouble("expired");
  if (response.status === 409) return null;
  if (!response.ok) throw new Trouble(response.status === 404 ? "foreign" : "failed");
  if (address === location.pathname && whyNotChecked === words.closedCheck) whyNotChecked = null;
  return text;
}

async function sendCheck(check) {
  const answer = await post(check.address, check.form).catch((error) => {
    if (error.message !== "failed" || ++failedChecks < MOST_FAILED_CHECKS) throw error;
  });
  failedChecks = 0;
  checks.remove(check);
  const isOwn = sheet && check.address === location.pathname;
  if (answer === undefined) whyNotChecked = words.droppedCheck;
  else if (isOwn) whyNotChecked = answer === null ? words.closedCheck : null;
  if (isOwn) sheet.checked(new URLSearchParams(check.form), answer);
}

const refusalOf = ({ id, text }) => (refusals.get(id)?.text === text ? refusals.get(id) : undefined);
const asJson = (some) => JSON.stringify(some.map(({ key, text, replaces }) => ({ key, text, replaces })));

// Resolves to whether any was taken.
async function sendOthers() {
  const waiting = drafts.all().filter((draft) => !sheet?.sends(draft) && !refusalOf(draft));
  return waiting.length > 0 && deliver(waiting);
}

async function deliver(some) {
  some.forEach(drafts.markSent);
  const answers = JSON.parse(await post(words.address, new URLSearchParams({ drafts: asJson(some) }))).refusals;
  some.forEach((draft, index) => {
    if (answers[index] === null) return drafts.remove(draft);
    const { reason, stored, html } = answers[index];
    const holder = Object.assign(document.createElement("ul"), { innerHTML: html });
    refusals.set(draft.id, { text: draft.text, reason, stored, item: holder.firstElementChild });
  });
  return answers.includes(null);
}

// The counts on the page were made before those values arrived.
async function refreshPage() {
  redrawDiagrams();
  const html = await fetch(location.href).then((response) => response.text()).catch(() => "");
  const fresh = new DOMParser().parseFromString(html, "text/html");
  for (const stale of document.querySelectorAll("[data-fresh], .stages small")) {
    stale.replaceWith(fresh.getElementById(stale.id) ?? stale);
  }
}

export function redrawDiagrams() {
  for (const image of document.querySelectorAll("img[data-live]")) {
    image.src = `${image.src.split("?")[0]}?${Date.now()}`;
  }
}

// It is worked out afresh from what is still held, so it cannot outlast its cause.
function state() {
  const held = drafts.all();
  const reasons = held.map((draft) => refusalOf(draft)?.reason).filter(Boolean);
  const hasUnsent = held.some((draft) => !refusalOf(draft) && !sheet?.disputes(draft));
  const hasCheck = checks.all().length > 0;
  const warning = (text) => ({ text, isTrouble: true });
  if (trouble && hasUnsent) {
    const promisesToSend = trouble === "offline" || trouble === "failed";
    return warning(hasCheck && promisesToSend ? `${words[trouble]} ${words.alsoCheck}` : words[trouble]);
  }
  if (trouble && hasCheck) return warning(words[`${trouble}Check`] ?? words[trouble]);
  if (held.some((draft) => sheet?.disputes(draft))) return warning(words.conflict);
  if (sheet && reasons.includes("closed")) return warning(words.closed);
  if (sheet && reasons.length) return warning(words.refused);
  if (whyNotChecked && !hasCheck) return warning(whyNotChecked);
  return { text: hasCheck ? words.checking : hasUnsent ? words.saving : words.saved, isTrouble: false };
}

export function showState() {
  const { text, isTrouble } = state();
  const line = sheet ? part("saving") : part("unsent-trouble");
  // A stage on which nothing has happened says nothing.
  const isIdle = text === words.saved && !line.textContent;
  if (!isIdle && line.textContent !== text) line.textContent = text;
  line.classList.toggle("trouble", isTrouble);
  line.hidden = !sheet && !isTrouble;

  const refused = drafts.all().map(refusalOf).filter(Boolean);
  const list = notice.querySelector("ul");
  const isListed = refused.length === list.children.length && refused.every(({ item }) => list.contains(item));
  if (!isListed) list.replaceChildren(...refused.map(({ item }) => item));
  part("unsent-values").hidden = !refused.length;
  notice.querySelector("[data-discard]").hidden = refused.every(({ reason }) => reason === "conflict");
}

notice.addEventListener("click", ({ target }) => {
  const { keep, discard } = target.dataset;
  if (keep === undefined && discard === undefined) return;
  for (const draft of drafts.all().filter(refusalOf)) {
    const { reason, stored, item } = refusalOf(draft);
    if (keep ? !item.contains(target) : reason === "conflict") continue;
    if (keep === "mine") drafts.add(draft.key, draft.text, [stored]);
    drafts.remove(draft);
  }
  showState();
  send();
});

// The drafts go in the hand-in's own request. So they arrive when it does, and the server
// refuses it if one of them is in conflict.
for (const form of document.querySelectorAll("form[data-hands-in]")) {
  form.addEventListener("formdata", ({ formData }) => {
    formData.set("drafts", asJson(drafts.all()));
    formData.set("csrfmiddlewaretoken", token());
  });
}

// Without a connection the browser would put its own error page in the place of this one.
document.addEventListener("submit", async (event) => {
  const form = event.target;
  const seemsOffline = !navigator.onLine || trouble === "offline";
  if (event.defaultPrevented || !("handsIn" in form.dataset) || !seemsOffline) return;
  event.preventDefault();
  if (await deliver([]).then(() => true, ({ message }) => message !== "offline")) return form.submit();
  part("not-handed-in").hidden = false;
  notice.focus();
});

function tryAllAgain() {
  refusals.clear();
  return send();
}

// Another tab sends its own edits sooner than this. If it is closed first, this one takes over.
let takingOver;
addEventListener("storage", ({ key }) => {
  if (!isOfThisWork(key)) return;
  showState();
  clearTimeout(takingOver);
  takingOver = setTimeout(send, RETRY_DELAY);
});
addEventListener("online", tryAllAgain);
addEventListener("pageshow", ({ persisted }) => persisted && tryAllAgain());
document.addEventListener("visibilitychange", send);
// By then worksheet.js has run.
document.addEventListener("DOMContentLoaded", () => {
  showState();
  send();
});
