// One box: typing its reading, choosing its tick, calling it blank.
// Keys are known by their place, so that they work on any layout.
const SIGNS = { Period: ".", NumpadDecimal: ".", Comma: ",", Minus: "-", Slash: "/" };
const ARABIC_LETTER = /^(?=\p{L})\p{Script=Arabic}$/u;
const WITH_ALT = { KeyB: "[data-blank]", KeyG: "[data-guess]" };

const entriesOf = (card) => [...card.querySelectorAll("[data-entry]")];
const blankOf = (card) => card.querySelector("[data-blank]");
const isFilled = (entry) => (entry.type === "radio" ? entry.checked : entry.value.trim() !== "");
export const isSettled = (card) => Boolean(blankOf(card)?.checked) || entriesOf(card).some(isFilled);

export function goTo(card) {
  const entries = entriesOf(card);
  const entry = entries.find((each) => each.checked) ?? entries[0];
  entry.focus({ preventScroll: true });
  if (entry.type === "text") entry.select();
}

const changed = (control) => control.dispatchEvent(new Event("input", { bubbles: true }));

async function understand(card, box) {
  const { understand: address, variant, field } = box.dataset;
  const text = box.value;
  try {
    const headers = { "Content-Type": "application/json", "X-CSRF-Token": document.body.dataset.csrf };
    const reply = await fetch(address, { method: "POST", headers, body: JSON.stringify({ variant, field, text }) });
    const { html, readable } = await reply.json();
    if (box.value !== text || !reply.ok) return;
    card.querySelector("[data-remark]").innerHTML = html;
    box.setAttribute("aria-invalid", !readable);
  } catch {
    // The reading can be confirmed without it.
  }
}

function follow(card, control) {
  const blank = blankOf(card);
  if (control === blank) {
    for (const entry of entriesOf(card)) {
      if (entry.type === "radio") entry.checked = !blank.checked && entry.defaultChecked;
      else entry.value = blank.checked ? "" : entry.defaultValue;
    }
  } else if (blank) blank.checked = false;
  const box = card.querySelector("[data-understand]");
  if (box) understand(card, box);
  card.dataset.changed = "";
  card.toggleAttribute("data-open", !isSettled(card));
}

function press(card, event) {
  const { code, target } = event;
  const digit = /^(?:Digit|Numpad)([1-9])$/.exec(code)?.[1];
  if (event.ctrlKey || event.metaKey) return;
  if (event.altKey) {
    const control = code in WITH_ALT && card.querySelector(WITH_ALT[code]);
    if (!control) return;
    control.click();
  } else if (digit && target.type === "radio") entriesOf(card)[digit - 1]?.click();
  else if (target.type === "text" && card.dataset.card !== "writing" && code in SIGNS && ARABIC_LETTER.test(event.key)) {
    // An Arabic or a Persian layout has letters where a number's signs are.
    target.setRangeText(SIGNS[code], target.selectionStart, target.selectionEnd, "end");
    changed(target);
  } else return;
  event.preventDefault();
}

export function startCard(card) {
  card.toggleAttribute("data-open", !isSettled(card));
  card.addEventListener("input", (event) => follow(card, event.target));
  card.addEventListener("keydown", (event) => press(card, event));
  card.querySelector("[data-guess]")?.addEventListener("click", (event) => {
    const [box] = entriesOf(card);
    box.value = event.currentTarget.dataset.guess;
    box.focus();
    changed(box);
  });
}
