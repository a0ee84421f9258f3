// Keeps what the instructor has typed in one form while they send another, reload or look elsewhere.
const SENT = "trendsheet sent";
const nameOf = (form) => `trendsheet typed ${form.getAttribute("action")} ${form.dataset.keep}`;
const boxesOf = (form) => [...form.querySelectorAll("input[type=text]")];

function restore(form) {
  const typed = JSON.parse(sessionStorage.getItem(nameOf(form)) ?? "{}");
  for (const box of boxesOf(form).filter((each) => each.name in typed)) {
    box.value = typed[box.name];
    form.closest("details")?.setAttribute("open", "");
  }
}

function keep(form) {
  const changed = boxesOf(form).filter((box) => box.value !== box.defaultValue);
  const typed = Object.fromEntries(changed.map((box) => [box.name, box.value]));
  sessionStorage.setItem(nameOf(form), JSON.stringify(typed));
}

function start() {
  // A form is forgotten only once the server has said that it took it.
  // Going back or reloading can show the receipt of an earlier form.
  const [visit] = performance.getEntriesByType("navigation");
  const isReceipt = document.getElementById("saved") && visit?.type === "navigate";
  if (isReceipt) sessionStorage.removeItem(sessionStorage.getItem(SENT));
  sessionStorage.removeItem(SENT);
  for (const form of document.querySelectorAll("form[data-keep]")) {
    restore(form);
    form.addEventListener("input", () => keep(form));
    form.addEventListener("submit", () => sessionStorage.setItem(SENT, nameOf(form)));
  }
}

try {
  start();
} catch (error) {
  // A browser that forbids storage still sends each form.
  if (!(error instanceof DOMException)) throw error;
}
