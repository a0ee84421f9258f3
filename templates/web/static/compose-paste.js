// The dialog that shows how pasted cells are read, before they are used.
import { debounced, post } from "./shared.js";

export function pasteDialog(address, use) {
  const dialog = document.querySelector("[data-paste-dialog]");
  const [box, reading, button] = ["textarea", "[data-reading]", "[value=use]"].map((each) => dialog.querySelector(each));
  let place;
  let turn = 0;
  const texts = () => [box.value, reading.querySelector("select")?.value ?? ""];

  async function read() {
    const own = ++turn;
    const answer = box.value.trim() ? await post(`${address}read`, { place, texts: texts() }).catch(() => ({})) : {};
    if (own !== turn) return;
    const hadFocus = reading.contains(document.activeElement);
    reading.innerHTML = answer.html ?? "";
    button.disabled = !answer.usable;
    if (hadFocus) reading.querySelector("select")?.focus();
  }

  const readSoon = debounced(read, 150);
  dialog.addEventListener("input", () => {
    turn += 1;
    button.disabled = true;
    readSoon();
  });
  dialog.addEventListener("submit", (event) => event.submitter === button && use(place, texts()));

  return (question, text = "") => {
    place = question;
    box.value = text;
    reading.replaceChildren();
    button.disabled = true;
    dialog.showModal();
    read();
  };
}
