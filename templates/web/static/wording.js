// The homework page's messages and digits, in the exam's language.
import { byId } from "./shared.js";

const wording = byId("wording");
const digits = [...wording.dataset.digits];

export const say = (key) => wording.content.querySelector(`[data-key="${key}"]`).textContent;
export const inDigits = (text) => String(text).replace(/\d/g, (digit) => digits[digit]);
