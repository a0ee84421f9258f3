// A screenful of boxes. One key accepts them, so the form holds only those that are in sight.
import { goTo, isSettled } from "./scans-card.js";

const form = document.querySelector("[data-screenful]");
const accept = document.querySelector("[data-accept]");
const cards = [...form?.querySelectorAll("[data-card]") ?? []];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const GLANCE = 300; // Milliseconds. An Enter that bounces must not accept the next screen too.
let isNew = true;
let current;
let isFresh = false; // Something was typed in the current box since it was entered.
let isSent = false;

const inSight = () => cards.filter((card) => !card.hidden);
const picturesOf = (card) => [...card.querySelectorAll("img")];
const isLoading = () => isNew || inSight().flatMap(picturesOf).some((picture) => !picture.complete);
const isBroken = (card) => picturesOf(card).some((picture) => picture.complete && !picture.naturalWidth);

function keep(count) {
  cards.forEach((card, place) => { card.hidden = card.disabled = place >= count; });
}

function fit() {
  keep(cards.length);
  const floor = document.querySelector(".scans-foot").getBoundingClientRect().top - scrollY;
  const cut = cards.findIndex((card) => card.getBoundingClientRect().bottom > floor);
  if (cut >= 0) keep(Math.max(cut, 1));
  if (!current || current.hidden) goTo(cards[0]);
  showCount();
}

function showCount() {
  const counter = accept.querySelector("[data-count]");
  const digits = [...counter.dataset.digits];
  const number = inSight().filter((card) => isSettled(card) && !isBroken(card)).length;
  counter.textContent = `(${String(number).replace(/\d/g, (digit) => digits[digit])})`;
  accept.setAttribute("aria-disabled", isLoading());
}

function nearest([across, down]) {
  const from = current.getBoundingClientRect();
  if (across) return inSight()[cards.indexOf(current) + (document.dir === "rtl" ? -across : across)];
  const middle = (box) => (box.left + box.right) / 2;
  const distance = (card) => {
    const box = card.getBoundingClientRect();
    const gap = down > 0 ? box.top - from.bottom : from.top - box.bottom;
    return gap < 0 ? Infinity : 10 * gap + Math.abs(middle(box) - middle(from));
  };
  return inSight().filter((card) => distance(card) < Infinity).sort((a, b) => distance(a) - distance(b))[0];
}

function move(event) {
  const { selectionStart: start, selectionEnd: end, value, type } = event.target;
  const isEditing = type === "text" && end - start < value.length;
  if (isEditing && ARROWS[event.code][0]) return;
  event.preventDefault();
  const next = nearest(ARROWS[event.code]);
  if (next) goTo(next);
}

// Enter after typing only ends that box: habit must not accept the others unseen.
function enter(event) {
  event.preventDefault();
  if (event.repeat) return;
  if (!isFresh) return form.requestSubmit();
  const later = inSight().slice(cards.indexOf(current) + 1);
  goTo(later.find((card) => !isSettled(card)) ?? later[0] ?? current);
  isFresh = false;
}

function press(event) {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || event.isComposing) return;
  // After a click on the background, the keys still belong to the boxes.
  if (!(form.contains(event.target) || event.target.matches("body, main"))) return;
  if (event.code in ARROWS) move(event);
  else if (event.code === "Enter" || event.code === "NumpadEnter") enter(event);
}

function send(event) {
  if (isSent || isLoading()) return event.preventDefault();
  isSent = true;
  // Nobody has seen a picture that did not come, so its box goes on waiting.
  for (const card of inSight().filter(isBroken)) {
    for (const control of card.querySelectorAll("[data-entry], [data-blank]")) control.disabled = true;
  }
}

function take(card) {
  if (card === current) return;
  delete current?.dataset.current;
  [current, isFresh] = [card, false];
  card.dataset.current = "";
}

export function startScreenful() {
  if (!form) return;
  for (const card of cards) {
    card.addEventListener("focusin", () => take(card));
    card.addEventListener("pick", () => { card.dataset.picked = ""; goTo(card); });
    card.querySelector("[data-blank]")?.addEventListener("click", () => goTo(card));
  }
  form.addEventListener("input", () => { isFresh = true; showCount(); });
  document.addEventListener("keydown", press);
  form.addEventListener("submit", send);
  for (const name of ["load", "error"]) form.addEventListener(name, showCount, true);
  addEventListener("pageshow", () => { isSent = false; });
  addEventListener("resize", fit);
  document.fonts.ready.then(fit);
  setTimeout(() => { isNew = false; showCount(); }, GLANCE);
  fit();
}
