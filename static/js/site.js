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
