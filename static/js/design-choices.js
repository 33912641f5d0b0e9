// The page of choices is posted whole. Until it is, the browser holds what is typed on it.
"use strict";

(() => {
  const form = document.getElementById("bench");
  const edits = keeping.isOutdated() ? Object.fromEntries(keeping.typed()) : keeping.takeOver() ?? {};

  for (const [name, text] of Object.entries(edits)) {
    const field = form.elements.namedItem(name);
    if (!field || field.value === text) continue;
    field.value = text;
    field.closest("details").open = true;
  }
  if (keeping.isOutdated()) keeping.hold(edits);

  form.addEventListener("input", ({ target }) => {
    edits[target.name] = target.value;
    keeping.hold(edits);
  });
  keeping.guardLeaving();
})();
