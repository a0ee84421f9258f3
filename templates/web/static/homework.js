// Saves the draft as it is typed, and hands it in. The form works without this.
import * as boxes from "./boxes.js";
import { Device } from "./device.js";
import { Draft } from "./draft.js";
import { dropNewer, listedConflicts, showConflicts, showNewer } from "./elsewhere.js";
import { byId, debounced, post, textOf } from "./shared.js";
import { Status } from "./status.js";
import { inDigits, say } from "./wording.js";

const PAUSE_MS = 800;
const RETRY_MS = 5000;
const NEWS_MS = 20000;
const TICK_MS = 500;
// Failures that trying again will not mend, by HTTP status.
const LASTING = { 403: "shut_out", 404: "shut_out", 409: "other_sheet", 413: "too_long" };

const form = byId("homework");
const address = form.getAttribute("action");
const device = new Device(form.dataset.deviceKey, boxes.hasBox);
const draft = new Draft(JSON.parse(form.elements.known.value), device);
const status = new Status(JSON.parse(form.dataset.status));
const cameClosed = status.closed;
// Its boxes then hold the last attempt, whatever becomes of the draft.
const showsAttempt = cameClosed && status.attempts > 0;

let turn = Promise.resolve();
let nextSave;
let failure = null;
let isSaveQueued = false;
let isHandingIn = false;
let isLeaving = false;
let hasUnseenChanges = false;
let hadPassed = false;

function savingState() {
  if (failure?.status in LASTING) return LASTING[failure.status];
  if (draft.unsent.length) return failure ? (device.works ? "on_device" : "unsaved") : "saving";
  if (draft.rivals.size) return "undecided";
  if (![...draft.known.values()].some(Boolean)) return "";
  if (!status.closed) return "saved";
  return status.isHandedIn ? "" : "saved_only";
}

function show() {
  showConflicts(draft);
  if (cameClosed) return;
  const [line, state] = [byId("saving"), savingState()];
  if (line.dataset.state !== state) line.textContent = state && say(state);
  line.dataset.state = state;
  line.classList.toggle("trouble", !["saving", "saved"].includes(state));
  const answered = [...form.querySelectorAll("[data-field]")].filter((field) => textOf(field).trim());
  byId("answered").querySelector("b").textContent = inDigits(answered.length);
  form.classList.toggle("closed", status.closed);
  for (const button of form.querySelectorAll(".handing button")) button.disabled = status.closed;
  status.showTime();
}

function showRefusal(key) {
  const notice = Object.assign(document.createElement("div"), { id: "refusal", className: "notice bad" });
  const heading = Object.assign(document.createElement("b"), { textContent: say("refused.heading") });
  notice.setAttribute("role", "alert");
  notice.append(heading, document.createElement("br"), say(key));
  byId("outcome").replaceChildren(notice);
  byId("outcome").focus({ preventScroll: true });
  byId("outcome").scrollIntoView();
}

function fill(name, text) {
  if (!showsAttempt) boxes.fill(name, text);
}

function recover() {
  for (const { name, text } of draft.recover()) {
    fill(name, text);
    byId("restored").hidden = false;
  }
}

function receive(reply) {
  // A receipt has come, perhaps for a request whose reply was lost.
  if (reply.status.attempts > status.attempts) {
    byId("outcome").replaceChildren();
    byId("restored").hidden = true;
    byId("changed")?.remove();
  }
  // Advice to hand in again is void once it closes, and a refusal once it opens.
  if (reply.status.closed !== status.closed) byId("outcome").replaceChildren();
  status.update(reply.status);
  for (const change of draft.receive(reply.draft)) {
    if (showsAttempt || !boxes.hasBox(change.name)) continue;
    boxes.fill(change.name, change.text);
    showNewer(change);
    hasUnseenChanges = true;
  }
  for (const [name, note] of Object.entries(reply.notes)) {
    if (!showsAttempt && !draft.edits.has(name)) boxes.showNote(name, note);
  }
  recover();
}

// Returns the reply, or nothing if the request failed.
async function ask(url, more = {}, keepalive = false) {
  const { csrf, sheet } = form.elements;
  const body = { csrf: csrf.value, sheet: sheet.value, ...draft.send(), ...more };
  const reply = await post(url, body, keepalive).catch((error) => void (failure = error));
  if (reply) {
    failure = null;
    // An attempt that was taken has its receipt on the next page, with the marks.
    if (reply.refusal === null) draft.receive(reply.draft);
    else receive(reply);
  }
  show();
  clearTimeout(nextSave);
  nextSave = setTimeout(saveIfUseful, failure ? RETRY_MS : draft.unsent.length ? PAUSE_MS : NEWS_MS);
  return reply;
}

// One request at a time, so that each starts from the reply to the one before.
function inTurn(action) {
  turn = turn.then(action, action);
  return turn;
}

function leave(url) {
  isLeaving = true;
  // The student may stop the next page from loading, and this one must then go on.
  setTimeout(() => (isLeaving = false), RETRY_MS);
  location.replace(url);
}

// With nothing to save, this still brings news: newer answers, an extension, the closing.
function save() {
  if (isSaveQueued) return;
  isSaveQueued = true;
  inTurn(async () => {
    isSaveQueued = false;
    if (isLeaving) return;
    await ask(form.dataset.draft, {}, document.hidden && !failure);
    if (cameClosed && !status.closed) leave(address);
  });
}

function saveIfUseful() {
  if (!document.hidden || draft.unsent.length) save();
}

const saveSoon = debounced(save, PAUSE_MS);

async function handIn(insist, told = []) {
  // Answers that came in while the student looked away are pointed out first.
  const isReady = !hasUnseenChanges && !draft.rivals.size;
  const more = { answers: boxes.allTexts(), insist, told };
  const reply = isReady ? await ask(form.dataset.attempt, more) : { refusal: "changed" };
  hasUnseenChanges = false;
  if (!reply) return showRefusal(LASTING[failure.status] ?? "refused.no_reply");
  if (!reply.refusal) return leave(`${address}?sent=1`);
  if (reply.refusal === "unreadable") byId("insist").hidden = false;
  if (reply.refusal !== "caution") return showRefusal(`refused.${reply.refusal}`);
  const question = [...Object.values(reply.cautions), say("confirm")].join(" ");
  if (confirm(question)) await handIn(insist, Object.keys(reply.cautions));
}

function onSubmit(event) {
  event.preventDefault();
  const action = event.submitter?.value ?? "save";
  if (action === "save") return save();
  if (isHandingIn || isLeaving) return;
  isHandingIn = true;
  event.submitter.setAttribute("aria-disabled", "true");
  inTurn(() => handIn(action === "insist")).finally(() => {
    isHandingIn = false;
    event.submitter.removeAttribute("aria-disabled");
  });
}

function onInput({ target }) {
  const chosen = target.closest(".choice")?.dataset.box;
  if (!chosen) {
    draft.type(target.name, target.value);
    boxes.clearNote(target.name);
    dropNewer(target.name);
  } else if (draft.rivals.has(chosen)) {
    fill(chosen, draft.choose(chosen, target.value === "here"));
  }
  isLeaving = false;
  show();
  saveSoon();
}

function tick() {
  status.showTime();
  if (status.hasJustPassed && !hadPassed) save();
  hadPassed = status.hasJustPassed;
}

function start() {
  // A browser that refilled the boxes on its own would pass old text off as newly typed.
  form.setAttribute("autocomplete", "off");
  if (!cameClosed) {
    for (const name of [...boxes.typedAlready(), ...listedConflicts()]) draft.type(name, boxes.textIn(name));
    byId("save").hidden = true;
    byId("answered").hidden = false;
    setInterval(tick, TICK_MS);
  }
  recover();
  show();
  nextSave = setTimeout(saveIfUseful, draft.unsent.length ? 0 : NEWS_MS);
}

start();
form.addEventListener("input", onInput);
form.addEventListener("keydown", boxes.moveOnEnter);
form.addEventListener("submit", onSubmit);
document.addEventListener("visibilitychange", saveIfUseful);
addEventListener("focus", save);
addEventListener("online", save);
addEventListener("beforeunload", (event) => draft.edits.size && !isLeaving && event.preventDefault());
