// Dragging a support or a load along the drawing, or moving it with the keys, types its z.
"use strict";

(() => {
  const form = document.getElementById("bench");
  const drawing = document.getElementById("drawing");
  const KEYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -10, PageUp: 10 };
  const decimalSign = (1.5).toLocaleString(document.documentElement.lang)[1];
  let held = null; // the handle in use. The drawing is replaced under it, so it goes by its id.

  const scale = () => drawing.querySelector(".shaft");

  function hold(handle) {
    const names = handle.dataset.moves.split(" ");
    const fields = [...form.querySelectorAll("input[name$='/name']")]
      .filter((field) => names.includes(field.value.trim()))
      .map((field) => document.getElementById(field.name.replace(/name$/, "z")))
      .filter(Boolean);
    held = { id: handle.id, fields, z: Number(handle.getAttribute("aria-valuenow")) };
  }

  function place() {
    const handle = held && document.getElementById(held.id);
    if (!handle) return;
    handle.parentElement.setAttribute("x", `${(100 * held.z) / scale().dataset.span}%`);
    handle.setAttribute("aria-valuenow", held.z);
  }

  function moveTo(wanted) {
    const { length, step } = scale().dataset;
    const onShaft = Math.min(Math.max(Math.round(wanted / step) * step, 0), length);
    const z = Number(onShaft.toPrecision(10));
    if (z === held.z) return;
    held.z = z;
    place();
    for (const field of held.fields) field.value = String(z).replace(".", decimalSign);
    const detail = { fields: held.fields, gesture: held };
    form.dispatchEvent(new CustomEvent("bench:moved", { detail }));
  }

  function zUnder(event) {
    const { left, width } = scale().getBoundingClientRect();
    return ((event.clientX - left) / width) * scale().dataset.span;
  }

  drawing.addEventListener("pointerdown", (event) => {
    const handle = event.target.closest("[data-moves]");
    if (!handle || event.button !== 0) return;
    event.preventDefault();
    handle.focus({ preventScroll: true });
    hold(handle);
    Object.assign(held, { pointer: event.pointerId, from: event.clientX, offset: held.z - zUnder(event) });
    drawing.setPointerCapture(event.pointerId);
  });
  drawing.addEventListener("pointermove", (event) => {
    if (held?.pointer !== event.pointerId || event.clientX === held.from) return;
    held.from = null;
    moveTo(zUnder(event) + held.offset);
  });
  drawing.addEventListener("lostpointercapture", ({ target }) => {
    if (target === drawing) held = null;
  });
  // touch-action has no effect on a shape inside an SVG.
  drawing.addEventListener("touchstart", (event) => {
    if (event.target.closest("[data-moves]")) event.preventDefault();
  }, { passive: false });

  drawing.addEventListener("keydown", (event) => {
    const handle = event.target.closest("[data-moves]");
    const steps = KEYS[event.key] * (event.shiftKey ? 10 : 1);
    const end = { Home: 0, End: Infinity }[event.key];
    if (!handle || (!steps && end === undefined)) return;
    event.preventDefault();
    if (held?.id !== handle.id) hold(handle);
    moveTo(end ?? held.z + steps * scale().dataset.step);
  });

  // An answer to an earlier position must not pull the handle back.
  form.addEventListener("bench:shown", () => {
    const isTyped = held?.fields.every((field) => field.isConnected && field.value.replace(",", ".") === String(held.z));
    if (isTyped) place();
    else if (held?.pointer === undefined) held = null;
  });
})();
