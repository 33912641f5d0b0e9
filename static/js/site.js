"use strict";

// A form is not posted again while its answer is awaited: a double click would act twice, and lose
// the first answer. The wait is bounded, since the user may have stopped the page from loading,
// except for a form marked `data-once`, whose work may take minutes.
{
  const LONGEST_WAIT = 10000;
  const awaited = new Map();

  const release = (form) => {
    awaited.get(form)?.classList.remove("busy");
    awaited.delete(form);
  };

  document.addEventListener("submit", (event) => {
    const { target: form, submitter } = event;
    const question = submitter?.dataset.confirm ?? form.dataset.confirm;
    if (awaited.has(form) || (question && !confirm(question))) event.preventDefault();
  });

  // On the window, so as to come after the scripts that send a form themselves.
  addEventListener("submit", ({ target: form, submitter, defaultPrevented }) => {
    const method = submitter?.formMethod || form.getAttribute("method");
    if (defaultPrevented || method !== "post") return;
    awaited.set(form, submitter);
    submitter?.classList.add("busy");
    if (!("once" in form.dataset)) setTimeout(release, LONGEST_WAIT, form);
  });

  // The back button may restore the page as it was left.
  addEventListener("pageshow", ({ persisted }) => persisted && [...awaited.keys()].forEach(release));
}

// htmx swaps nothing when a request fails, and would not say so. A page that has words of its own
// for that cancels the event. Polling goes on, so a page recovers once the cause is gone.
{
  const notice = document.getElementById("failed-request");
  const lines = [...notice.querySelectorAll("[data-reason]")];
  let shown = null;

  const show = (reason, { target, defaultPrevented }) => {
    if (defaultPrevented || (shown?.reason === reason && shown.target === target && shown.isPolled)) return;
    const line = lines.find(({ dataset }) => dataset.reason === reason) ?? lines.at(-1);
    for (const one of lines) one.hidden = one !== line;
    notice.hidden = false;
    shown = { reason, target, isPolled: target.matches("[hx-trigger^=every]") };
  };

  addEventListener("htmx:sendError", (event) => show("offline", event));
  addEventListener("htmx:responseError", (event) => {
    const { xhr } = event.detail;
    show(xhr.getResponseHeader("X-Signed-Out") ? "signed-out" : String(xhr.status), event);
  });
  addEventListener("htmx:beforeOnLoad", ({ target, detail }) => {
    const isMended = shown?.target === target || ["offline", "signed-out"].includes(shown?.reason);
    if (detail.xhr.status >= 400 || !isMended) return;
    notice.hidden = true;
    shown = null;
  });
  notice.querySelector("button").addEventListener("click", () => (notice.hidden = true));

  addEventListener("htmx:configRequest", ({ detail }) => {
    // Signing in again in another tab changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
    if (token && detail.verb !== "get") detail.parameters.csrfmiddlewaretoken = token;
  });
}

// A new course is offered the browser's time zone, which the browser may know by an old name.
for (const select of document.querySelectorAll("select[data-own-zone]")) {
  const RENAMED = { "Europe/Kiev": "Europe/Kyiv", "Asia/Calcutta": "Asia/Kolkata", "Asia/Saigon": "Asia/Ho_Chi_Minh" };
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const offered = [RENAMED[timeZone], timeZone].find((name) => [...select.options].some(({ value }) => value === name));
  if (offered && select.selectedOptions[0].defaultSelected) select.value = offered;
}

// On a phone the stages scroll sideways: bring the current one into view.
for (const current of document.querySelectorAll(".stages [aria-current]")) {
  current.parentElement.scrollLeft = current.offsetLeft - 48;
}

function overflows(box) {
  return box.scrollWidth > box.clientWidth + 1;
}

// A long formula or a long option takes the whole width of its entry, with the field below it.
for (const entry of document.querySelectorAll("#worksheet .entry")) {
  const LONGEST_NARROW_OPTION = 20;
  const hasLongOption = [...entry.querySelectorAll("option")].some(({ text }) => text.length > LONGEST_NARROW_OPTION);
  const formula = entry.querySelector(".formula");
  if (hasLongOption || (formula && overflows(formula))) entry.classList.add("wide");
}

// Whatever scrolls sideways shows that it does, and can be reached by keyboard.
{
  const sizes = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      if (target.classList.toggle("overflowing", overflows(target))) target.tabIndex = 0;
    }
  });
  const watch = (part) => part.querySelectorAll(".scroll, .lines .math").forEach((box) => sizes.observe(box));
  watch(document);
  document.addEventListener("htmx:load", ({ target }) => watch(target));
}
