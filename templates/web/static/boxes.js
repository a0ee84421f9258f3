// The homework's boxes by name. A choice is one box, made of several buttons.
import { placeLine } from "./line.js";
import { byId } from "./shared.js";
import { say } from "./wording.js";

const boxes = new Map();
for (const input of document.querySelectorAll(".boxes :is(input, textarea)")) {
  boxes.set(input.name, [...(boxes.get(input.name) ?? []), input]);
}

const inputsOf = (name) => boxes.get(name) ?? [];
const frameOf = (name) => inputsOf(name)[0]?.closest("[aria-label]");

export const hasBox = (name) => boxes.has(name);
export const flag = (name, className, isOn) => frameOf(name)?.classList.toggle(className, isOn);
export const allTexts = () => Object.fromEntries([...boxes.keys()].map((name) => [name, textIn(name)]));

export function labelOf(name) {
  const question = frameOf(name).closest("section").querySelector("h2").firstChild.textContent;
  return `${question.trim()}: ${frameOf(name).getAttribute("aria-label")}`;
}

export function textIn(name) {
  return inputsOf(name).find((input) => input.type !== "radio" || input.checked)?.value ?? "";
}

export function fill(name, text) {
  for (const input of inputsOf(name)) {
    if (input.type === "radio") input.checked = input.value === text;
    else input.value = text;
  }
  clearNote(name);
}

// On a slow connection, typing can begin before the script has come.
export function typedAlready() {
  const isChanged = (input) =>
    input.type === "radio" ? input.checked !== input.defaultChecked : input.value !== input.defaultValue;
  return [...boxes.keys()].filter((name) => inputsOf(name).some(isChanged));
}

// A text as the student would know it: for a choice, the words of the option.
export function worded(name, text) {
  const option = inputsOf(name).find((input) => input.type === "radio" && input.value === text);
  return option?.parentElement.textContent ?? (text || say("elsewhere.blank"));
}

export function clearNote(name) {
  byId(`note-${name}`)?.replaceChildren();
}

export function showNote(name, { html, unreadable, ends }) {
  const note = byId(`note-${name}`);
  if (!note) return;
  note.innerHTML = html;
  note.classList.toggle("unreadable", unreadable);
  placeLine(note.closest("[data-field]"), ends);
}

// Enter goes down a column, as on paper, and elsewhere to the next box.
export function moveOnEnter(event) {
  const box = event.target;
  if (event.key !== "Enter" || box.tagName !== "INPUT" || event.isComposing) return;
  event.preventDefault();
  const column = (each) => each.closest("td")?.cellIndex ?? 0;
  const order = [...box.form.querySelectorAll(".working, .answer")].flatMap((group) =>
    [...group.querySelectorAll("input, textarea")].sort((a, b) => column(a) - column(b)),
  );
  order.slice(order.indexOf(box)).find((each) => each.name !== box.name)?.focus();
}
