// Lists what was typed, and never sent, for a variant that the instructor has since exchanged.
import { drafts } from "./drafts.js";
import { post } from "./sending.js";

const notice = document.getElementById("earlier-drafts");
const held = notice.dataset.works.split(" ").flatMap(drafts.of).filter(({ text }) => text);

notice.querySelector("button").addEventListener("click", () => {
  held.forEach(drafts.remove);
  notice.hidden = true;
});

if (held.length) {
  const { address } = document.getElementById("unsent").dataset;
  // Without an answer they stay in the browser, and the next page lists them.
  const items = await post(address, new URLSearchParams({ earlier: JSON.stringify(held) })).catch(() => null);
  notice.querySelector("ul").innerHTML = items ?? "";
  notice.hidden = !items;
}
