// Saves the draft as it is typed, and shows how each answer was read. The form works without this.
import "./times.js";
import { placeLine } from "./line.js";
import { byId, debounced, post, textOf } from "./shared.js";

const PAUSE_MS = 800;
const RETRY_MS = 5000;
const form = byId("homework");
const fields = [...form.querySelectorAll("[data-field]")];
const unsaved = new Map();
let isSaving = false;
let isLeaving = false;

function showState(state) {
  const line = byId("saving");
  line.dataset.state = state;
  line.textContent = line.dataset[state];
}

function showCount() {
  const answered = byId("answered");
  const count = fields.filter((field) => textOf(field).trim()).length;
  const digits = [...answered.dataset.digits];
  answered.querySelector("b").textContent = String(count).replace(/\d/g, (digit) => digits[digit]);
  answered.hidden = false;
  return count;
}

function showNotes(notes) {
  for (const [name, { html, unreadable, ends }] of Object.entries(notes)) {
    if (unsaved.has(name)) continue;
    const note = byId(`note-${name}`);
    note.innerHTML = html;
    note.classList.toggle("unreadable", unreadable);
    placeLine(note.closest("[data-field]"), ends);
  }
}

async function save(keepalive = false) {
  if (isLeaving || !unsaved.size || (isSaving && !keepalive)) return;
  const answers = Object.fromEntries(unsaved);
  isSaving = true;
  try {
    const reply = await post(form.dataset.draft, { csrf: form.elements.csrf.value, answers }, keepalive);
    for (const [name, text] of Object.entries(answers)) {
      if (unsaved.get(name) === text) unsaved.delete(name);
    }
    showNotes(reply.notes);
    if (unsaved.size) saveSoon();
    else showState("saved");
  } catch {
    showState("unsaved");
    setTimeout(save, RETRY_MS);
  } finally {
    isSaving = false;
  }
}

const saveSoon = debounced(save, PAUSE_MS);

function onInput({ target }) {
  unsaved.set(target.name, target.value);
  byId(`note-${target.name}`)?.replaceChildren();
  isLeaving = false;
  showState("saving");
  showCount();
  saveSoon();
}

// Enter goes down a column, as on paper, and elsewhere to the next box.
function onKey(event) {
  const box = event.target;
  if (event.key !== "Enter" || box.tagName !== "INPUT" || event.isComposing) return;
  event.preventDefault();
  const column = (each) => each.closest("td")?.cellIndex ?? 0;
  const order = [...form.querySelectorAll(".working, .answer")].flatMap((group) =>
    [...group.querySelectorAll("input, textarea")].sort((a, b) => column(a) - column(b)),
  );
  order.slice(order.indexOf(box)).find((each) => each.name !== box.name)?.focus();
}

function onSubmit(event) {
  if (event.submitter?.value !== "save") {
    const { blanks, last } = event.submitter.parentElement.dataset;
    const count = showCount();
    const questions = [count < fields.length && blanks, last].filter(Boolean);
    if (count && questions.length && !confirm(questions.join("\n"))) return event.preventDefault();
  }
  isLeaving = true;
}

if (form.dataset.draft) {
  byId("save").hidden = true;
  showCount();
  form.addEventListener("input", onInput);
  form.addEventListener("keydown", onKey);
  form.addEventListener("submit", onSubmit);
  document.addEventListener("visibilitychange", () => document.hidden && save(true));
  addEventListener("beforeunload", (event) => unsaved.size && !isLeaving && event.preventDefault());
}
