// Zooming and panning a drawing: buttons, Ctrl and the wheel, + and −, and dragging with a mouse.
"use strict";

for (const viewer of document.querySelectorAll(".viewer")) {
  const LARGEST = 16;
  const frame = viewer.querySelector(".sheet-window");
  const image = frame.querySelector("img");
  let zoom = 1;

  // The point at (x, y) of the frame stays where it is.
  function zoomBy(factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) {
    const ratio = Math.min(Math.max(zoom * factor, 1), LARGEST) / zoom;
    const [left, top] = [(frame.scrollLeft + x) * ratio - x, (frame.scrollTop + y) * ratio - y];
    zoom *= ratio;
    image.style.width = image.style.height = `${100 * zoom}%`;
    frame.scrollTo(left, top);
  }

  viewer.querySelector(".actions").hidden = false;
  viewer.addEventListener("click", ({ target }) => target.dataset.zoom && zoomBy(Number(target.dataset.zoom)));
  frame.addEventListener("keydown", ({ key }) => {
    if (key === "+" || key === "=") zoomBy(1.5);
    if (key === "-") zoomBy(1 / 1.5);
  });
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    const box = frame.getBoundingClientRect();
    zoomBy(Math.exp(-event.deltaY / 300), event.clientX - box.left, event.clientY - box.top);
  }, { passive: false });
  image.addEventListener("pointermove", (event) => {
    if (event.pointerType === "mouse" && event.buttons === 1) frame.scrollBy(-event.movementX, -event.movementY);
  });
}
