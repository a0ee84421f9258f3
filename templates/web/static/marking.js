// The keyboard on the instructor's screens: shortcuts, and going through review row by row.
// Keys are known by their place, so that they work on any layout.

const queue = document.querySelector("[data-queue]");
const rows = [...document.querySelectorAll("[data-row]")];
const beside = queue?.querySelector("[data-beside]");
const noSheet = beside?.innerHTML;
let current = rows.find((row) => "current" in row.dataset);

export function bringIntoView(panel, element) {
  const [outer, inner] = [panel, element].map((each) => each.getBoundingClientRect());
  if (inner.bottom > outer.bottom - 24) panel.scrollTop += Math.min(inner.bottom - outer.bottom + 48, inner.top - outer.top);
  else if (inner.top < outer.top) panel.scrollTop -= outer.top - inner.top + 48;
}

async function showSheet(row) {
  let html = noSheet;
  // Until the new sheet has come, the old one must not be taken for it.
  beside.setAttribute("aria-busy", "true");
  try {
    const reply = row.dataset.sheet && await fetch(row.dataset.sheet);
    if (reply?.status === 200) html = await reply.text();
  } catch {
    // The row can be settled without it.
  }
  if (row !== current) return;
  beside.innerHTML = html;
  beside.removeAttribute("aria-busy");
  beside.scrollTop = 0;
  const asked = beside.querySelector("[data-current]");
  if (asked) bringIntoView(beside, asked);
}

function take(row) {
  if (row === current) return;
  delete current.dataset.current;
  current = row;
  row.dataset.current = "";
  showSheet(row);
}

// Never a button: an Enter too many must not settle a row unseen.
function goTo(row) {
  (row.querySelector("input[type=text]") ?? row).focus({ preventScroll: true });
  row.scrollIntoView({ block: "center" });
}

function step(event) {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.code];
  const isSuggesting = event.target.list && event.target.value;
  if (!by || isSuggesting || event.altKey || event.shiftKey || !event.target.closest("[data-row]")) return;
  event.preventDefault();
  const next = rows[rows.indexOf(current) + by];
  if (next) goTo(next);
  else queue.querySelector(by > 0 ? "[rel=next]" : "[rel=prev]")?.click();
}

function pressShortcut(event) {
  // With Ctrl it is AltGr, which types text.
  if (!event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const wanted = `[data-key="${event.code}"]`;
  const own = [...document.querySelectorAll(wanted)].find((each) => (each.closest("[data-row]") ?? current) === current);
  if (!own) return;
  event.preventDefault();
  if (!event.repeat) own.click();
}

// A version's letter is Latin, whatever the keyboard types.
function typeLetter(event) {
  const isPlain = !(event.altKey || event.ctrlKey || event.metaKey);
  if (!isPlain || !/^Key/.test(event.code) || /^[a-z]$/i.test(event.key)) return;
  event.preventDefault();
  event.target.setRangeText(event.code.slice(3), event.target.selectionStart, event.target.selectionEnd, "end");
}

function wantPoints(form) {
  const { points, comment } = form.elements;
  form.addEventListener("input", () => points.setCustomValidity(""));
  form.addEventListener("click", (event) => {
    const isEmpty = !(points.value.trim() || comment.value !== comment.defaultValue);
    points.setCustomValidity(isEmpty && event.target.closest("[data-set]") ? points.dataset.wanted : "");
  });
}

function filterBy(box) {
  const listed = [...document.querySelectorAll(box.dataset.filter)];
  const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  box.hidden = listed.length < 10;
  box.addEventListener("input", () => {
    for (const row of listed) row.hidden = !plain(row.textContent).includes(plain(box.value.trim()));
  });
}

// A key that is pressed twice must not decide twice.
function sendOnce() {
  let isSent = false;
  addEventListener("pageshow", () => { isSent = false; });
  queue.addEventListener("submit", (event) => {
    if (isSent) event.preventDefault();
    isSent = true;
    setTimeout(() => { isSent = false; }, 5000);
  });
}

document.addEventListener("keydown", pressShortcut);
document.querySelectorAll("[data-letter]").forEach((box) => box.addEventListener("keydown", typeLetter));
document.querySelectorAll("[data-wanted]").forEach((box) => wantPoints(box.form));
document.querySelectorAll("[data-filter]").forEach(filterBy);
document.querySelector("[data-first]")?.focus();
if (queue) {
  sendOnce();
  queue.addEventListener("keydown", step);
  for (const row of rows) row.addEventListener("focusin", () => take(row));
  showSheet(current);
  if ("starts" in queue.dataset) goTo(current);
}
