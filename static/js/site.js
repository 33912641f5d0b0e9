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
