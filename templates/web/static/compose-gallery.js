// A look at whichever tile the pointer rests on, or the keyboard has reached.
import { Preview } from "./compose-preview.js";
import { debounced } from "./shared.js";

const preview = new Preview(document.querySelector("[data-pane]"));
let wanted, shown;

const look = debounced(() => {
  if (wanted === shown) return;
  shown?.classList.remove("looked-at");
  (shown = wanted).classList.add("looked-at");
  preview.followNext(null);
  preview.show({ [wanted.name]: wanted.value });
}, 180);

for (const tile of document.querySelectorAll(".tile")) {
  for (const name of ["pointerenter", "focus"]) {
    tile.addEventListener(name, () => {
      wanted = tile;
      look();
    });
  }
  // On its way to the preview, the pointer crosses other tiles.
  tile.addEventListener("pointerleave", () => (wanted = shown));
}
