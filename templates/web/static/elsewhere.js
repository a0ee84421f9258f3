// The notices about boxes that were changed in another tab or on another device.
import { flag, labelOf, worded } from "./boxes.js";
import { byId } from "./shared.js";

const rowsOf = (notice) => [...notice.querySelector(".rows").children];

// A row that is there already stays in place, so that it can be chosen while replies come in.
function rowFor(notice, name, texts) {
  let row = rowsOf(notice).find((each) => each.dataset.box === name);
  if (!row) {
    row = notice.querySelector("template").content.firstElementChild.cloneNode(true);
    row.dataset.box = name;
    row.querySelector(".which").textContent = labelOf(name);
    for (const input of row.querySelectorAll("input")) input.name += name;
    notice.querySelector(".rows").append(row);
  }
  row.querySelectorAll(".typed").forEach((place, index) => {
    if (place.textContent !== texts[index]) place.textContent = texts[index];
  });
  notice.hidden = false;
}

function dropRows(notice, className, isGone) {
  for (const row of rowsOf(notice).filter((each) => isGone(each.dataset.box))) {
    flag(row.dataset.box, className, false);
    row.remove();
  }
  notice.hidden = !rowsOf(notice).length;
}

export const listedConflicts = () => rowsOf(byId("conflicts")).map((row) => row.dataset.box);

export function showNewer({ name, before, text }) {
  rowFor(byId("newer"), name, [before && worded(name, before), worded(name, text)]);
  flag(name, "is-newer", true);
}

export function dropNewer(name) {
  dropRows(byId("newer"), "is-newer", (each) => each === name);
}

export function showConflicts({ rivals, edits }) {
  dropRows(byId("conflicts"), "in-conflict", (name) => !rivals.has(name));
  for (const [name, saved] of rivals) {
    rowFor(byId("conflicts"), name, [worded(name, edits.get(name).text), worded(name, saved)]);
    flag(name, "in-conflict", true);
  }
}
