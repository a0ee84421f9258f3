// Working an exercise. The server reads and judges; this page only keeps the notebook.
import { followTyping } from "./chart.js";
import { notebookOf, overview, remember, startAgain } from "./history.js";
import { boxOf, byId, post, setText, textOf } from "./shared.js";
import { keepPanelClear, showCurrent, showNote, showRemark } from "./tutor.js";

const PASSED = ["correct", "follow_through", "manual"];
const desk = byId("desk");
const tasks = [...desk.querySelectorAll("[data-task]")].sort((a, b) => a.dataset.order - b.dataset.order);
const nameOf = (task) => task.dataset.task;
const taskNamed = (name) => tasks.find((task) => nameOf(task) === name);

let state = { notebook: notebookOf(desk.dataset.id), feedback: {}, hints: {} };
let current = null;
let queue = Promise.resolve();

const isChecked = (task) => textOf(task) === (state.notebook[nameOf(task)]?.text ?? "");
const feedbackOf = (task) => (isChecked(task) ? state.feedback[nameOf(task)] : undefined);
const hasPassed = (task) => PASSED.includes(feedbackOf(task)?.verdict);

// One move at a time, since each builds on the notebook that the last one returned.
function move(action, task) {
  const made = { action, task: task ? nameOf(task) : "", text: task ? textOf(task) : "" };
  queue = queue.then(async () => {
    try {
      state = await post(desk.dataset.url, { ...made, notebook: state.notebook });
    } catch (error) {
      // A stored notebook that the server cannot read must not block the exercise for good.
      if (error.status === 400) state.notebook = {};
      byId("trouble").hidden = false;
      return;
    }
    byId("trouble").hidden = true;
    if (action !== "look") remember(desk.dataset.id, state.notebook, state.result);
    show();
  });
  return queue;
}

function show() {
  for (const task of tasks) showNote(task, feedbackOf(task));
  for (const cell of desk.querySelectorAll("[data-echo]")) {
    cell.innerHTML = state.feedback[cell.dataset.echo]?.value ?? "";
  }
  if (current) showCurrent(current, state.hints[nameOf(current)]);
  byId("count").innerHTML = state.count;
  byId("bar").value = state.done;
  byId("summary").innerHTML = state.summary;
  byId("ending").hidden = !state.summary;
  if (state.summary) {
    overview(desk.dataset.progress).then((parts) => (byId("next").innerHTML = parts.next));
  }
}

async function check(task) {
  await queue;
  if (!isChecked(task)) await move("enter", task);
  showRemark(task, feedbackOf(task));
}

// A wrong answer holds the student once. Enter again goes on from it.
async function checkAndGoOn(task) {
  const wasChecked = isChecked(task);
  await check(task);
  if (task !== current || !isChecked(task) || !(wasChecked || hasPassed(task))) return;
  // A model answer is there to be read.
  if (!wasChecked && feedbackOf(task).verdict === "manual") return;
  const later = [...tasks.slice(tasks.indexOf(task) + 1), ...tasks];
  const next = later.find((each) => each !== task && !(textOf(each) && (state.summary || hasPassed(each))));
  if (next) goTo(next);
  else if (state.summary) byId("ending").focus();
}

function goTo(task) {
  boxOf(task).focus({ preventScroll: true });
  task.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function select(task) {
  current = task;
  showCurrent(task, state.hints[nameOf(task)]);
  if (feedbackOf(task)) showRemark(task, feedbackOf(task));
}

function withCurrent(action) {
  return () => {
    const hadBegun = Boolean(current);
    if (!hadBegun) goTo(tasks.find((task) => !textOf(task)) ?? tasks[0]);
    if (hadBegun || action !== checkAndGoOn) action(current);
  };
}

function changeSign(task) {
  const box = boxOf(task);
  if (box.type !== "text") return;
  box.value = /^[-−]/.test(box.value) ? box.value.slice(1) : `-${box.value}`;
  box.dispatchEvent(new Event("input", { bubbles: true }));
  box.focus();
}

function onKey(event, task) {
  if (event.isComposing || !event.target.matches("input, .handle")) return;
  if (event.key === "Enter") checkAndGoOn(task);
  else if (["?", "؟"].includes(event.key)) move("hint", task);
  else return;
  event.preventDefault();
}

for (const task of tasks) {
  setText(task, state.notebook[nameOf(task)]?.text ?? "");
  task.addEventListener("focusin", () => select(task));
  task.addEventListener("keydown", (event) => onKey(event, task));
  task.addEventListener("input", () => {
    select(task);
    showNote(task, feedbackOf(task));
  });
  // Not when the window loses the focus: the student may have gone to a calculator mid-number.
  task.addEventListener("focusout", (event) => {
    const typed = event.target.type === "text" && document.hasFocus();
    if (typed && !isChecked(task)) check(task);
  });
  task.querySelector("[data-check]")?.addEventListener("click", () => check(task));
}
for (const button of desk.querySelectorAll("[data-go]")) {
  button.addEventListener("click", () => goTo(taskNamed(button.dataset.go)));
}

const panelActions = {
  ask: (task) => move("hint", task),
  solve: (task) => move("solve", task),
  check: checkAndGoOn,
  minus: changeSign,
};
for (const [id, action] of Object.entries(panelActions)) {
  // The box keeps the focus, and a phone its keyboard.
  byId(id).addEventListener("mousedown", (event) => event.preventDefault());
  byId(id).addEventListener("click", withCurrent(action));
}

byId("restart").addEventListener("click", async ({ target }) => {
  if (!confirm(target.dataset.confirm)) return;
  await queue;
  startAgain(desk.dataset.id);
  location.reload();
});

byId("copy").addEventListener("click", async ({ target }) => {
  try {
    await navigator.clipboard.writeText(location.href);
    target.textContent = target.dataset.done;
  } catch {
    // Without HTTPS a page has no clipboard.
    prompt(target.textContent, location.href);
  }
});

keepPanelClear();
followTyping(tasks);
if (Object.keys(state.notebook).length) move("look");
