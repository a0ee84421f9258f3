// Where the student stands, as the server last said, and the time left since then.
import { byId } from "./shared.js";
import { localiseTimes } from "./times.js";
import { inDigits } from "./wording.js";

const COUNTDOWN_SECONDS = 3600;
const SOON_SECONDS = 300;

export class Status {
  constructor(first) {
    this.lines = first.lines;
    this.update(first);
  }

  update({ closed, attempts, is_handed_in: isHandedIn, seconds_left: seconds, lines }) {
    for (const [id, html] of Object.entries(lines)) {
      if (html === this.lines[id] || !byId(id)) continue;
      byId(id).innerHTML = html;
      localiseTimes(byId(id));
    }
    Object.assign(this, { closed, attempts, isHandedIn, lines, seconds: seconds ?? Infinity });
    this.heard = { steady: performance.now(), wall: Date.now() };
  }

  // Only time that has gone by is read from the device. Its steady clock stops while it sleeps.
  get secondsLeft() {
    const gone = Math.max(performance.now() - this.heard.steady, Date.now() - this.heard.wall);
    return this.seconds - gone / 1000;
  }

  // The deadline has come since the server last spoke.
  get hasJustPassed() {
    return !this.closed && this.seconds >= 0 && this.secondsLeft < 0;
  }

  showTime() {
    const [countdown, left] = [byId("countdown"), this.secondsLeft];
    byId("overdue").hidden = !this.hasJustPassed;
    countdown.hidden = this.closed || left < 0 || left > COUNTDOWN_SECONDS;
    if (countdown.hidden) return;
    const seconds = String(Math.floor(left % 60)).padStart(2, "0");
    countdown.querySelector("b").textContent = inDigits(`${Math.floor(left / 60)}:${seconds}`);
    countdown.classList.toggle("soon", left < SOON_SECONDS);
  }
}
