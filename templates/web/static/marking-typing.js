// Typing paper scripts in: from box to box, and from one student to the next.
import { bringIntoView } from "./marking.js";
import { Saver } from "./marking-saving.js";
import { boxOf, setText } from "./shared.js";

const finder = document.querySelector("[data-finder]");
const script = document.querySelector("[data-script]");
const saver = script && new Saver(script);

function enter(box) {
  box.focus({ preventScroll: true });
  if (box.type !== "radio") box.select();
  box.scrollIntoView({ block: "nearest" });
}

// Nothing is left behind unsaved.
async function leaveFor(address) {
  if (!saver || await saver.finish()) location.assign(address);
}

function stops() {
  const holders = script.querySelectorAll("[data-field], [data-points]");
  return [...holders].map((each) => (each.matches("input") ? each : boxOf(each)));
}

function moveOn(event) {
  const isProse = event.target.matches("textarea");
  const arrow = event.target.matches("[type=text]") && { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const goesOn = event.key === "Tab" || (event.key === "Enter" && !(isProse && event.shiftKey));
  if (event.isComposing || event.altKey || event.ctrlKey || !(arrow || goesOn)) return;
  const all = stops();
  const place = all.findIndex((box) => box === event.target || (box.name && box.name === event.target.name));
  const next = place + (arrow || (event.shiftKey ? -1 : 1));
  if (next < 0) return;
  event.preventDefault();
  enter(all[next] ?? finder.elements.find);
}

// The option's number, or its letter on any layout. Backspace takes the choice back.
function choose(event) {
  const holder = event.target.type === "radio" && event.target.closest("[data-field]");
  if (!holder || event.altKey || event.ctrlKey || event.metaKey) return;
  const options = [...holder.querySelectorAll("input")];
  const [, digit] = event.code.match(/^(?:Digit|Numpad)(\d)$/) ?? [];
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^Key/, "");
  const chosen = options[digit - 1] ?? options.find((each) => each.value === letter);
  if (!(chosen || ["Backspace", "Delete"].includes(event.key))) return;
  event.preventDefault();
  setText(holder, chosen?.value ?? "");
  chosen?.focus();
  holder.dispatchEvent(new Event("input", { bubbles: true }));
}

function showKey(event) {
  const name = event.target.dataset.points ?? event.target.closest("[data-field]")?.dataset.field;
  const beside = document.querySelector("[data-beside]");
  for (const key of beside.querySelectorAll("[data-key-of]")) {
    key.toggleAttribute("data-current", key.dataset.keyOf === name);
  }
  const key = beside.querySelector("[data-current]");
  if (!key) return;
  for (const question of beside.querySelectorAll("[data-question]")) question.hidden = !question.contains(key);
  bringIntoView(beside, key);
}

finder.addEventListener("submit", (event) => {
  event.preventDefault();
  const { find, version } = finder.elements;
  if (version && !version.value && document.activeElement === find) return enter(version);
  const asked = `${finder.action}?${new URLSearchParams(new FormData(finder))}`;
  const address = find.value.trim() ? asked : finder.dataset.following;
  if (address) leaveFor(address);
});

if (script) {
  script.addEventListener("keydown", choose);
  script.addEventListener("keydown", moveOn);
  script.addEventListener("focusin", showKey);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") enter(finder.elements.find);
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!link || saver.isSaved || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    leaveFor(link.href);
  });
  enter(stops()[0]);
} else {
  const first = document.querySelector("[data-found] a");
  if (first) first.focus();
  else enter(finder.elements.version && finder.elements.find.value ? finder.elements.version : finder.elements.find);
}
