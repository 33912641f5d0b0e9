// What a design's two forms share so that no edit is lost: a copy in the browser of what the server
// does not have yet, word of why it does not, and a way of posting that stays if it cannot arrive.
"use strict";

window.keeping = (() => {
  const REQUEST_TIMEOUT = 30000;
  const form = document.getElementById("bench");
  const trouble = document.getElementById("trouble");
  const { seen, tab } = form.elements;
  const prefix = `bench:${form.getAttribute("action")}:`;
  const ownKey = prefix + tab.value; // two tabs must not overwrite each other's copy either
  const tabs = [tab.value];
  let hasNoCopy = false;

  function hold(edits) {
    try {
      localStorage.setItem(ownKey, JSON.stringify({ edits, seen: seen.value, tabs }));
    } catch {
      hasNoCopy = true; // storage is off or full
    }
  }

  function release() {
    hasNoCopy = false;
    try {
      localStorage.removeItem(ownKey);
    } catch {
      // Nothing was held.
    }
  }

  // The edits that an earlier page could not send. They go on from the version that it had seen.
  function takeOver() {
    try {
      const key = Object.keys(localStorage).find((one) => one.startsWith(prefix) && one !== ownKey);
      if (!key || isOutdated()) return null;
      const held = JSON.parse(localStorage.getItem(key));
      seen.value = held.seen;
      for (const value of held.tabs) {
        tabs.push(value);
        form.append(Object.assign(tab.cloneNode(), { value }));
      }
      hold(held.edits);
      localStorage.removeItem(key);
      return held.edits;
    } catch {
      return null;
    }
  }

  // From here on, what the earlier page may still write is another tab's work.
  function acknowledge(version) {
    seen.value = version;
    tabs.length = 1;
    for (const field of form.querySelectorAll("[name=tab]")) if (field !== tab) field.remove();
  }

  const isOutdated = () => document.getElementById("take-other") !== null;

  function show(reason) {
    for (const line of trouble.children) line.hidden = line.dataset.trouble !== reason;
  }

  function reasonOf(response) {
    if (response.headers.get("X-Workbench") === "closed") return "closed";
    if (response.redirected || response.status === 403) return "expired";
    if (response.status === 404) return "deleted";
    const isOurs = response.status === 204 || response.headers.get("Content-Type") === "application/json";
    return response.ok && isOurs ? null : "failed";
  }

  // Gives the answer's text, or null and says why. `fields` are posted, with the page's own.
  async function request(address, fields = null, headers = {}) {
    // Signing in again in another tab changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
    for (const field of token ? document.getElementsByName("csrfmiddlewaretoken") : []) field.value = token;
    const options = { headers, signal: AbortSignal.timeout(REQUEST_TIMEOUT) };
    if (fields) {
      options.method = "POST";
      options.body = new URLSearchParams(fields);
      for (const [name, value] of new FormData(form)) if (isOfThePage(name)) options.body.append(name, value);
    }
    try {
      const response = await fetch(address, options);
      const text = await response.text();
      show(reasonOf(response));
      return reasonOf(response) ? null : text;
    } catch {
      show("offline");
      return null;
    }
  }

  const reach = () => request(trouble.dataset.reach, null, { "X-Workbench": "reach" });
  const isOfThePage = (name) => ["csrfmiddlewaretoken", "seen", "tab"].includes(name);
  const typed = () => [...new FormData(form)].filter(([name]) => !isOfThePage(name));

  // Every submit waits for `settle`. The design's own form is then posted only if it will arrive.
  function guardLeaving(settle = () => {}) {
    const LONGEST_WAIT = 10000; // the user may have stopped the next page from loading
    let isLeaving = false;
    document.addEventListener("submit", async (event) => {
      const { target, submitter } = event;
      if (event.defaultPrevented) return;
      event.preventDefault();
      if (isLeaving) return; // a double click would act twice
      isLeaving = true;
      await settle();
      const willArrive = target !== form || (await reach()) !== null;
      if (willArrive && target === form) release();
      if (willArrive) post(target, submitter);
      // After a download the page stays, and its buttons must work.
      if (!willArrive || submitter?.matches("[data-download]")) isLeaving = false;
      else setTimeout(() => { isLeaving = false; }, LONGEST_WAIT);
    });
    addEventListener("pageshow", () => { isLeaving = false; });
  }

  // An answer may have taken the form or its button off the page meanwhile.
  function post(target, button) {
    const leaving = target.isConnected ? target : document.body.appendChild(target);
    const pressed = Object.assign(document.createElement("input"), { type: "hidden" });
    leaving.append(Object.assign(pressed, { name: button?.name ?? "", value: button?.value ?? "" }));
    leaving.submit();
    pressed.remove();
  }

  document.addEventListener("click", ({ target }) => target.id === "take-other" && release());
  addEventListener("beforeunload", (event) => hasNoCopy && event.preventDefault());

  return { hold, release, takeOver, acknowledge, isOutdated, request, typed, guardLeaving };
})();
