// The review page: moving through the queue by keyboard, and noting a step without losing the comment.
"use strict";

(() => {
  const dialog = document.getElementById("step-dialog");
  const gradeForm = document.getElementById("grade-form");
  const typedIn = gradeForm ? [gradeForm.elements.points, gradeForm.elements.comment] : [];
  // By the key's place, so that they work in a Cyrillic layout too.
  const KEYS = { KeyN: "following", KeyP: "previous", KeyG: "id_points" };
  const REFRESHED = ["#marks", "#grade-form h2", "#hand-in-facts", "#id_offered", "#history", "#report"];
  let isSubmitted = false;

  document.addEventListener("keydown", (event) => {
    const target = document.getElementById(KEYS[event.code]);
    const isTyping = dialog.open || event.target.matches("input:not([type=checkbox]), textarea, select");
    if (event.key === "Escape" && isTyping && !dialog.open) event.target.blur();
    if (!target || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (target.select) {
      target.focus();
      target.select();
    } else {
      target.click();
    }
  });

  // On the window, so that a question answered with Cancel has been asked by now.
  addEventListener("submit", (event) => (isSubmitted ||= event.target === gradeForm && !event.defaultPrevented));
  addEventListener("beforeunload", (event) => {
    if (!isSubmitted && typedIn.some((field) => field.value !== field.defaultValue)) event.preventDefault();
  });

  dialog.addEventListener("htmx:afterSwap", () => dialog.open || dialog.showModal());

  dialog.addEventListener("submit", async (event) => {
    if (event.submitter?.formMethod === "dialog") return;
    event.preventDefault();
    const form = event.target;
    const response = await fetch(form.action, { method: "POST", body: new FormData(form) }).catch(() => null);
    const page = new DOMParser().parseFromString(response?.ok ? await response.text() : "", "text/html");
    if (page.getElementById("newer-note")) {
      // A colleague's note stands beside ours. Saving again replaces it.
      form.querySelector("#newer-note")?.remove();
      form.querySelector("h2").after(page.getElementById("newer-note"));
      form.elements.seen.value = page.querySelector("[name=seen]").value;
      return;
    }
    if (!page.getElementById("marks")) {
      const refusal = page.querySelector("main .alert, main .invalid-feedback")?.textContent;
      Object.assign(form.querySelector("p.muted"), { textContent: refusal ?? dialog.dataset.failed, role: "alert" });
      return;
    }
    form.dispatchEvent(new Event("saved", { bubbles: true }));
    dialog.close();
    for (const selector of REFRESHED) {
      const fresh = page.querySelector(selector);
      document.querySelector(selector).replaceWith(fresh);
      htmx.process(fresh);
    }
    // Points that were left as offered follow the new score.
    const { points } = gradeForm.elements;
    const typed = points.value === points.defaultValue ? null : points.value;
    points.defaultValue = page.getElementById("id_points").defaultValue;
    points.value = typed ?? points.defaultValue;
    document.querySelector(`.checked [href="${form.getAttribute("action")}"]`).focus({ preventScroll: true });
  });
})();
