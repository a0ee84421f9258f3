// The screens of the scans, and a scanned script on its student's page.
import { startCard } from "./scans-card.js";
import { startScreenful } from "./scans-screenful.js";
import { closePage, isViewing, showPage } from "./scans-viewer.js";

// In an equation a space is text, once typing has begun.
function isSpaceFree(target) {
  if (isViewing()) return !target.closest("button");
  if (!target.matches("[data-screenful] [data-entry]")) return false;
  const isUntouched = target.type !== "text" || target.selectionEnd - target.selectionStart === target.value.length;
  return isUntouched || target.closest("[data-card]").dataset.card !== "writing";
}

function togglePage(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  // On a student's page, Alt+P goes to the previous student.
  const isOwn = event.code === "KeyP" && !document.querySelector("[data-key=KeyP]");
  if (!(event.altKey ? isOwn : event.code === "Space" && isSpaceFree(event.target))) return;
  event.preventDefault();
  if (event.repeat) return;
  if (isViewing()) return closePage();
  const around = event.target.closest("[data-card], figure, .matter") ?? document;
  const link = around.querySelector("[data-whole]");
  if (link) showPage(link);
}

document.addEventListener("keydown", togglePage);
document.querySelectorAll("[data-card]").forEach(startCard);
startScreenful();
document.querySelector("[data-state=unplaceable] [name=student], .alone [name=student]")?.focus();
