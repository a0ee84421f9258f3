// Saves a script as it is typed. "Saved" is shown only once the desk has every box as it stands.
import { debounced, post, textOf } from "./shared.js";

const PAUSE_MS = 250;
const RETRY_MS = 3000;
const status = document.querySelector("[data-saving]");
const trouble = document.querySelector("[data-trouble]");
const wording = (state) => document.querySelector("[data-wording]").content.querySelector(`[data-state=${state}]`).innerHTML;

export class Saver {
  #script;
  #holders;
  #points;
  #known = new Map(); // What the desk has, by holder or box of points.
  #due = new Set(); // Points are decisions, and are sent only once their box is left.
  #sending = Promise.resolve();
  #isSending = false;

  constructor(script) {
    this.#script = script;
    this.#holders = [...script.querySelectorAll("[data-field]")];
    this.#points = [...script.querySelectorAll("[data-points]")];
    for (const holder of this.#holders) this.#known.set(holder, textOf(holder));
    for (const box of this.#points) this.#known.set(box, box.defaultValue);
    const soon = debounced(() => this.send(), PAUSE_MS);
    script.addEventListener("input", () => {
      this.#say("saving");
      soon();
    });
    script.addEventListener("change", (event) => this.#left(event.target));
    addEventListener("beforeunload", (event) => {
      if (this.isSaved) return;
      this.finish();
      event.preventDefault();
    });
  }

  get isSaved() {
    return !(this.#isSending || this.#changed().length || this.#unsentPoints().length);
  }

  // Whether everything is saved.
  async finish() {
    for (const box of this.#unsentPoints()) this.#left(box);
    await this.send();
    this.#script.querySelector("[aria-invalid=true]")?.focus();
    return this.isSaved;
  }

  send() {
    this.#sending = this.#sending.then(() => this.#sendAll());
    return this.#sending;
  }

  #changed() {
    return this.#holders.filter((holder) => textOf(holder) !== this.#known.get(holder));
  }

  #unsentPoints() {
    return this.#points.filter((box) => this.#due.has(box) || box.value !== this.#known.get(box));
  }

  // Points that stand beside an answer as it is retyped are given for the new text.
  #left(box) {
    const name = box.dataset.points ?? box.name;
    const points = this.#points.find((each) => each.dataset.points === name);
    if (points && (points === box || points.value.trim())) {
      const answer = this.#holders.find((each) => each.dataset.field === name).querySelector("textarea");
      const { onPaper } = points.dataset;
      if (onPaper && ["", onPaper].includes(answer.value)) answer.value = points.value.trim() ? onPaper : "";
      this.#due.add(points);
    }
    this.send();
  }

  async #sendAll() {
    if (!(this.#changed().length || this.#due.size) && status.dataset.saving === "new") return;
    this.#isSending = true;
    try {
      await this.#sendAnswers();
      for (const box of [...this.#due]) await this.#sendPoints(box);
      this.#isSending = false;
      trouble.hidden = true;
      const isRefused = this.#script.querySelector("[aria-invalid=true]");
      this.#say(this.isSaved ? "saved" : isRefused ? "refused" : "saving");
    } catch (error) {
      this.#isSending = false;
      await this.#failed(error);
    }
  }

  async #sendAnswers() {
    const sent = this.#changed().map((holder) => [holder, textOf(holder)]);
    if (!sent.length) return;
    const answers = Object.fromEntries(sent.map(([holder, text]) => [holder.dataset.field, text]));
    const { notes } = await post(this.#script.dataset.script, { shown: this.#script.dataset.shown, answers }, true);
    for (const [holder, text] of sent) this.#known.set(holder, text);
    for (const holder of this.#holders) showNote(holder, notes[holder.dataset.field]);
  }

  async #sendPoints(box) {
    const body = { shown: this.#script.dataset.shown, field: box.dataset.points, points: box.value };
    const { refusal } = await post(this.#script.dataset.give, body, true);
    if (box.value === body.points) this.#due.delete(box);
    if (!refusal) this.#known.set(box, body.points);
    box.setAttribute("aria-invalid", Boolean(refusal));
    const hint = box.closest(".by-hand").querySelector("small");
    if (refusal) hint.innerHTML = refusal;
    else hint.textContent = hint.dataset.hint;
  }

  async #failed(error) {
    const reply = await error.response?.json().catch(() => null);
    trouble.innerHTML = reply?.problem ?? wording("lost");
    trouble.hidden = false;
    this.#say("unsaved");
    if (error.status !== 409) setTimeout(() => this.send(), RETRY_MS);
  }

  #say(state) {
    if (state === "saving" && status.dataset.saving === "unsaved") return;
    status.dataset.saving = state;
    status.innerHTML = wording(state);
  }
}

function showNote(holder, note) {
  if (note) holder.dataset.verdict = note.verdict;
  else delete holder.dataset.verdict;
  const verdict = note && `<span class="verdict"><span class="unseen">${note.name}</span></span>`;
  holder.querySelector(".note").innerHTML = note ? verdict + note.html : "";
}
