// Sends changes one at a time, each with the version of the file that the one before it made.
import { post } from "./shared.js";

const TYPING_MS = 150;
const RETRY_MS = 3000;

export class Saver {
  version;
  // Why a field could not be saved, by its name.
  refused = new Map();
  #typed = new Map();
  #queue = [];
  #timer;
  #isSending = false;
  #isLost = false;
  #waiting = [];

  // `on` has `state`, `answer` and `idle`.
  constructor(address, version, on) {
    Object.assign(this, { address, version, on });
  }

  get isBusy() {
    return this.#typed.size > 0 || this.#queue.length > 0;
  }

  get state() {
    if (this.#isLost) return "lost";
    return this.isBusy ? "saving" : this.refused.size ? "unsaved" : "saved";
  }

  has(name) {
    return this.#typed.has(name) || this.refused.has(name) || this.#queue.some(({ edit }) => edit.place === name);
  }

  type(edit, waits) {
    this.#typed.set(edit.place, edit);
    clearTimeout(this.#timer);
    if (waits) this.#timer = setTimeout(() => this.flush(), TYPING_MS);
    else this.flush();
    this.on.state();
  }

  // Gives the server's answer, or nothing if the page turned out to be stale before it was sent.
  send(edit) {
    this.flush();
    return new Promise((answered) => {
      this.#queue.push({ edit, answered });
      this.#work();
    });
  }

  // Resolves once nothing is left to send.
  flush() {
    clearTimeout(this.#timer);
    this.#queue.push(...[...this.#typed.values()].map((edit) => ({ edit })));
    this.#typed.clear();
    this.#work();
    return this.isBusy ? new Promise((done) => this.#waiting.push(done)) : Promise.resolve();
  }

  async #work() {
    if (this.#isSending || !this.#queue.length) return;
    this.#isSending = true;
    while (this.#queue.length) {
      this.on.state();
      const answer = await this.#sent(this.#queue[0].edit);
      this.#isLost = !answer;
      if (answer) this.#take(answer);
      else {
        this.on.state();
        await new Promise((later) => setTimeout(later, RETRY_MS));
      }
    }
    this.#isSending = false;
    this.on.state();
    if (!this.isBusy) this.#waiting.splice(0).forEach((done) => done());
    this.on.idle();
  }

  #take(answer) {
    const { edit, answered } = this.#queue.shift();
    if (answer.stale) {
      for (const dropped of this.#queue.splice(0)) dropped.answered?.();
      this.#typed.clear();
      this.refused.clear();
    } else if (!answered && answer.problem) this.refused.set(edit.place, answer.problem);
    else if (!answered) this.refused.delete(edit.place);
    this.version = answer.version ?? this.version;
    this.on.answer(answer);
    answered?.(answer);
  }

  // Nothing if the desk is out of reach, which includes one that was started anew.
  async #sent({ file, ...edit }) {
    const body = { ...edit, version: this.version };
    try {
      if (!file) return await post(`${this.address}edit`, body, JSON.stringify(body).length < 15000);
      const form = new FormData();
      for (const [key, value] of Object.entries({ ...body, file })) form.append(key, value);
      const headers = { "X-CSRF-Token": document.body.dataset.csrf };
      const response = await fetch(`${this.address}upload`, { method: "POST", headers, body: form });
      return response.ok ? await response.json() : { stale: true };
    } catch (error) {
      if (!error.status || error.status === 403) return null;
      return error.response.json().catch(() => ({ stale: true }));
    }
  }
}
