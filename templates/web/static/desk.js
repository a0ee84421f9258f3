// What all of the instructor's screens share: asking first, dropping files and following a job.

// A form or its button may hold the question.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}, true);

function takeFiles(form) {
  const box = form.querySelector("input[type=file]");
  const send = () => {
    const size = [...box.files].reduce((sum, file) => sum + file.size, 0);
    const isTooLarge = size > Number(form.dataset.largest);
    form.querySelector("[role=alert]").hidden = !isTooLarge;
    if (box.files.length && !isTooLarge) form.requestSubmit();
  };
  box.addEventListener("change", send);
  form.addEventListener("dragover", () => form.classList.add("over"));
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("drop", async (event) => {
    event.preventDefault();
    form.classList.remove("over");
    const chosen = new DataTransfer();
    const files = await droppedFiles(event.dataTransfer);
    for (const file of box.multiple ? files : files.slice(0, 1)) chosen.items.add(file);
    box.files = chosen.files;
    send();
  });
}

// A dropped folder stands for the files in it, each named with its path.
async function droppedFiles(transfer) {
  const items = [...transfer.items].filter((item) => item.kind === "file");
  const found = items.map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesIn(entry) : [item.getAsFile()];
  });
  return (await Promise.all(found)).flat();
}

async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((found, failed) => entry.file(found, failed));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const some = await new Promise((found, failed) => reader.readEntries(found, failed));
    if (!some.length) return files;
    for (const each of some) files.push(...await filesIn(each));
  }
}

async function follow(form) {
  const [status, bar] = [form.querySelector("[role=status]"), form.querySelector("progress")];
  try {
    for (;;) {
      const job = await (await fetch(form.dataset.follow)).json();
      if (!job.running) return location.reload();
      if (status.innerHTML !== job.html) status.innerHTML = job.html;
      if (job.total) Object.assign(bar, { max: job.total, value: job.done });
    }
  } catch {
    status.textContent = form.dataset.lost;
  }
}

// A file that misses its place would be opened by the browser, in place of the desk.
for (const name of ["dragover", "drop"]) {
  window.addEventListener(name, (event) => {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}
document.querySelectorAll("form.drop").forEach(takeFiles);
document.querySelectorAll("form[data-follow]").forEach(follow);
document.querySelector("[data-back]")?.addEventListener("click", () => history.back());
document.querySelector("form[data-at-once]")?.requestSubmit();
// Such a box presses the button that it names.
for (const box of document.querySelectorAll("[data-sends]")) {
  box.addEventListener("change", () => document.getElementById(box.dataset.sends).click());
}
