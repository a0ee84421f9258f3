// What the page shows of the tutor's replies: a note at each box, and the tutor's panel.
import { placeLine } from "./line.js";
import { boxOf, byId } from "./shared.js";

const FAULTS = ["wrong", "imprecise", "unreadable"];

export const titleOf = (task) => task.querySelector("template").innerHTML;

// Writing the same words again would make a screen reader repeat them.
const written = new WeakMap();
function fill(element, html) {
  if (written.get(element) !== html) element.innerHTML = html;
  written.set(element, html);
}

export function showNote(task, feedback) {
  let html = "";
  if (feedback && task.tagName === "TD") {
    html = `<span class="verdict"><span class="unseen">${feedback.headline}</span></span>${feedback.value}`;
  } else if (feedback) {
    html = `<span class="verdict">${feedback.headline}</span> ${feedback.read}`;
  }
  fill(task.querySelector(".note"), html);
  placeLine(task, feedback?.ends);
  if (feedback) task.dataset.verdict = feedback.verdict;
  else delete task.dataset.verdict;
  boxOf(task).setAttribute("aria-invalid", FAULTS.includes(feedback?.verdict));
}

export function showRemark(task, feedback) {
  const remark = byId("remark");
  if (!feedback) return fill(remark, "");
  remark.dataset.verdict = feedback.verdict;
  const about = [task.querySelector("[inputmode]") && titleOf(task), feedback.read].filter(Boolean);
  const advice = feedback.advice && `<p>${feedback.advice}</p>`;
  fill(remark, `<span class="verdict">${feedback.headline}</span> <small>${about.join(" · ")}</small>${advice}`);
}

export function showCurrent(task, hint) {
  byId("begin").hidden = true;
  byId("now").hidden = false;
  fill(byId("task"), titleOf(task));
  fill(byId("hint"), hint ? `<small>${hint.label}</small><div>${hint.html}</div>` : "");
  const ask = byId("ask");
  ask.textContent = hint ? ask.dataset.more : ask.dataset.first;
  for (const button of [ask, byId("solve")]) button.setAttribute("aria-disabled", Boolean(hint?.last));
}

// On a phone the panel lies over the page, and Safari's keyboard lies over the panel.
export function keepPanelClear() {
  const set = (name, pixels) => document.documentElement.style.setProperty(name, `${pixels}px`);
  const panel = byId("tutor");
  new ResizeObserver(() => {
    set("--tutor-height", panel.offsetHeight);
    const box = document.activeElement.closest("[data-task]");
    if (getComputedStyle(panel).position === "fixed") box?.scrollIntoView({ block: "nearest" });
  }).observe(panel);
  const follow = () => {
    const { height, offsetTop, scale } = visualViewport;
    set("--keyboard-height", scale > 1 ? 0 : Math.max(0, innerHeight - height - offsetTop));
  };
  visualViewport.addEventListener("resize", follow);
  visualViewport.addEventListener("scroll", follow);
}
