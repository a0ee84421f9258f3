// The page of forms. The server reads every box and draws every form; this carries them to and fro.
import { merge } from "./compose-merge.js";
import { pasteDialog } from "./compose-paste.js";
import { Preview } from "./compose-preview.js";
import { Saver } from "./compose-saving.js";
import { byId } from "./shared.js";

const root = document.querySelector("[data-compose]");
const address = root.dataset.compose;
const view = byId("view");
const told = root.querySelector("[data-told]");
const LARGEST_FILE = 2 * 2 ** 20;
// A number with a mark that could have been meant otherwise.
const NOT_PLAIN = /\p{Nd}[,،٫٬/]\p{Nd}|^\s*\p{Nd}{1,3} \p{Nd}{3}\s*$/u;

let section = view.dataset.section;
let isRefreshing = false;
// What the next refresh is to do beyond the usual, once one is due.
let due = null;
// A box that is saved only when it is left.
let unsent = null;

const preview = new Preview(root.querySelector("[data-pane]"), (isOtherVariant) => (isOtherVariant ? refresh({ anyway: true }) : preview.show({ section })));
const saver = new Saver(address, view.dataset.version, { state: showState, answer: hear, idle: () => refresh() });
const paste = pasteDialog(address, (place, texts) => act({ do: "paste", place, texts }));

const boxesOf = (name) => [...view.querySelectorAll(`[name="${CSS.escape(name)}"]`)];
const shownAt = (page) => (page.dataset.shownAt === "" ? null : Number(page.dataset.shownAt));

function textsOf(name) {
  const texts = boxesOf(name).map((box) => (box.type === "checkbox" && !box.checked ? box.dataset.off : box.value));
  return texts.filter((text) => text !== undefined);
}

function showState() {
  const isUnfinished = unsent || [...view.querySelectorAll("input")].some((box) => box.validity.badInput);
  root.querySelector("[data-saving]").dataset.saving = isUnfinished && saver.state === "saved" ? "unsaved" : saver.state;
}

function hear(answer) {
  told.textContent = answer.stale ? told.dataset.stale : "";
  if (answer.stale) due = { whole: true, anyway: true };
}

// A deadline needs a time zone, and the instructor's own is the likeliest.
function offerZone() {
  const [zone] = boxesOf("hand_in.timezone");
  if (!zone || zone.value) return;
  zone.value = Intl.DateTimeFormat().resolvedOptions().timeZone;
  changed(zone, true);
}

function changed(box, waits) {
  if (box.name === "hand_in.deadline" && box.value) offerZone();
  saver.type({ do: "set", place: box.name, texts: textsOf(box.name), section }, waits);
  const rows = box.closest("[data-grows]");
  if (rows?.lastElementChild.contains(box) && box.value) {
    const row = rows.appendChild(rows.lastElementChild.cloneNode(true));
    for (const each of row.querySelectorAll("[name]")) each.value = "";
  }
}

// Until the page shows what such a change did, its other buttons would name the wrong places.
async function act(edit) {
  if (view.ariaBusy) return;
  view.ariaBusy = "true";
  const answer = await saver.send({ section, ...edit });
  if (answer?.problem) told.innerHTML = answer.problem;
  else if (answer?.version && edit.do === "remove") told.textContent = told.dataset.remove;
  const isElsewhere = answer?.section && answer.section !== section;
  section = answer?.section || section;
  saver.refused.clear();
  const focus = { add: `[data-item="${answer?.place}"] [name]`, remove: isElsewhere || answer?.place === section ? "#title" : `[data-do=add][data-place="${edit.place.replace(/\.\d+$/, "")}"]` }[edit.do];
  const moved = answer?.place && `[data-do="${edit.do}"][data-place="${answer.place}"]`;
  refresh({ whole: true, follow: isElsewhere || answer?.place === section, focus: focus ?? moved });
}

async function go(name) {
  await saver.flush();
  view.ariaBusy = "true";
  section = name;
  saver.refused.clear();
  showState();
  refresh({ whole: true, follow: true, anyway: true });
}

async function refresh(wishes = {}) {
  due = { ...due, ...wishes };
  if (isRefreshing) return;
  isRefreshing = true;
  await null; // Whoever has just had an answer says what it wants first.
  while (due && !saver.isBusy) await load();
  isRefreshing = false;
}

async function load() {
  const [wishes, version, asked] = [due, saver.version, section];
  due = null;
  const response = await fetch(`${address}view?${new URLSearchParams({ section, variant: preview.variant })}`).catch(() => null);
  if (!response) return void (view.ariaBusy = null);
  if (!response.ok) return location.reload();
  const holder = document.createElement("template");
  holder.innerHTML = await response.text();
  if (version !== saver.version || asked !== section || saver.isBusy) due = { ...wishes, ...due };
  else show(holder.content.firstElementChild, wishes);
}

function show(next, { whole, follow, anyway, focus }) {
  const isFromElsewhere = next.dataset.version !== saver.version;
  if (isFromElsewhere && !told.textContent) told.textContent = told.dataset.reloaded;
  saver.version = next.dataset.version;
  section = next.dataset.section;
  const active = whole || isFromElsewhere ? null : document.activeElement;
  const isTypedIn = (box) => box.name === active?.name && !box.matches("[type=checkbox], [type=hidden]");
  const read = active?.name && boxesOf(active.name).some((box) => NOT_PLAIN.test(box.value));
  merge(view, next, (box) => !whole && (saver.has(box.name) || box === unsent || isTypedIn(box)));
  if (read) byId(`about-${active.name}`)?.querySelector("[data-read-as]")?.removeAttribute("hidden");
  showRefused();
  showAround();
  if (focus) view.querySelector(focus)?.focus();
  if (follow) preview.followNext(shownAt(view));
  // While this form has a fault, the last good page stays.
  if (anyway || follow || !("faultyHere" in view.dataset)) preview.show({ section });
}

function showRefused() {
  for (const [name, problem] of saver.refused) {
    for (const box of boxesOf(name)) box.ariaInvalid = "true";
    // What is said of the saved value is no longer about the one in the box.
    const notes = byId(`about-${name}`);
    notes?.querySelectorAll("[data-problem]").forEach((each) => each.remove());
    notes?.insertAdjacentHTML("afterbegin", `<p class="problem" data-problem>${problem}</p>`);
  }
}

function showAround() {
  root.querySelector("[data-do=undo]").disabled = !("canUndo" in view.dataset);
  history.replaceState(null, "", `?section=${section}`);
  for (const link of document.querySelectorAll(".languages a")) link.search = `?section=${section}&language=${link.hreflang}`;
}

view.addEventListener("beforeinput", (event) => view.ariaBusy && event.preventDefault());
view.addEventListener("input", ({ target }) => {
  if (!target.name || target.dataset.do) return;
  if ("onLeaving" in target.dataset) unsent = target;
  else changed(target, !target.matches("select, [type=checkbox]"));
  showState();
});

// A date or a time that lacks a piece, such as AM or PM, reads as empty and fires no input event.
view.addEventListener("keyup", showState);
view.addEventListener("focusout", showState);

for (const name of ["change", "focusout"]) {
  view.addEventListener(name, ({ target }) => {
    if (target !== unsent) return;
    unsent = null;
    changed(target, false);
  });
}

view.addEventListener("change", ({ target }) => {
  if (target.dataset.do) act({ do: target.dataset.do, place: target.dataset.place, texts: [target.value] });
  const file = target.dataset.upload && target.files[0];
  if (!file) return;
  if (file.size > LARGEST_FILE) told.textContent = told.dataset.tooLarge;
  else act({ do: "upload", place: target.dataset.upload, file });
  target.value = "";
});

view.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (!("takesCells" in event.target.dataset) || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  paste(event.target.name.replace(/\.data$/, ""), text);
});

root.addEventListener("click", (event) => {
  const target = event.target.closest("a[href], button, [name]");
  if (!target || event.ctrlKey || event.metaKey) return;
  const { dataset } = target;
  if (view.ariaBusy && view.contains(target)) event.preventDefault();
  else if (dataset.section) {
    event.preventDefault();
    go(dataset.section);
  } else if (dataset.paste) paste(dataset.paste);
  else if (target.matches("button[data-do]") && target.ariaDisabled !== "true" && (!dataset.confirm || confirm(dataset.confirm))) {
    act({ do: dataset.do, place: dataset.place ?? "", texts: target.value ? [target.value] : [] });
  }
});

// A link out of the page waits for what is still being saved.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || event.defaultPrevented || saver.state !== "saving") return;
  event.preventDefault();
  await saver.flush();
  location.assign(link.href);
});

view.addEventListener("keydown", (event) => {
  const name = event.target.closest("a[data-section^=question]")?.dataset.section;
  const action = { ArrowUp: "up", ArrowDown: "down" }[event.key];
  if (!name || !action || !event.altKey) return;
  event.preventDefault();
  act({ do: action, place: name }).then(() => refresh({ focus: `a[data-section="${section}"]` }));
});

window.addEventListener("beforeunload", (event) => {
  if (unsent) changed(unsent, false);
  saver.flush();
  if (saver.state !== "saved") event.preventDefault();
});

// The command line, an editor or another tab may have had the file meanwhile.
for (const name of ["focus", "pageshow"]) {
  window.addEventListener(name, async () => {
    const known = saver.version;
    const { version } = await fetch(`${address}version`).then((response) => response.json()).catch(() => ({}));
    if (version && version !== known && known === saver.version && !saver.isBusy) refresh({ anyway: true });
  });
}

preview.follow(shownAt(view));
showAround();
