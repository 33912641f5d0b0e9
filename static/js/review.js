// The review page: moving through the queue by keyboard, and noting a step without losing the comment.
"use strict";

(() => {
  const dialog = document.getElementById("step-dialog");
  const comment = document.getElementById("id_comment");
  // By the key's place, so that they work in a Cyrillic layout too.
  const KEYS = { KeyN: "following", KeyP: "previous", KeyG: "id_points" };
  const REFRESHED = ["marks", "hand-in-facts", "history", "report"];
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

  document.getElementById("grade-form")?.addEventListener("submit", () => (isSubmitted = true));
  addEventListener("beforeunload", (event) => {
    if (comment && !isSubmitted && comment.value !== comment.defaultValue) event.preventDefault();
  });

  dialog.addEventListener("htmx:afterSwap", () => dialog.open || dialog.showModal());

  dialog.addEventListener("submit", async (event) => {
    if (event.submitter?.formMethod === "dialog") return;
    event.preventDefault();
    const form = event.target;
    const response = await fetch(form.action, { method: "POST", body: new FormData(form) }).catch(() => null);
    const page = new DOMParser().parseFromString(response?.ok ? await response.text() : "", "text/html");
    if (!page.getElementById("marks")) {
      const refusal = page.querySelector("main .alert, main .invalid-feedback")?.textContent;
      Object.assign(form.querySelector("p.muted"), { textContent: refusal ?? dialog.dataset.failed, role: "alert" });
      return;
    }
    dialog.close();
    for (const id of REFRESHED) {
      document.getElementById(id).replaceWith(page.getElementById(id));
      htmx.process(document.getElementById(id));
    }
    // Points that were left as offered follow the new score.
    const points = document.getElementById("id_points");
    const isTyped = points.value !== points.defaultValue;
    points.defaultValue = page.getElementById("id_points").defaultValue;
    if (!isTyped) points.value = points.defaultValue;
    document.querySelector(`.checked [href="${form.getAttribute("action")}"]`).focus({ preventScroll: true });
  });
})();
