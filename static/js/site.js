"use strict";

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
  } else if ("once" in form.dataset) {
    form.querySelector("button").disabled = true;
  }
});

// The back button may restore a page with its button still disabled.
addEventListener("pageshow", () => {
  for (const button of document.querySelectorAll("form[data-once] button")) button.disabled = false;
});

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
