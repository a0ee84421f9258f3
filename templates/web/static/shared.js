// Asking the server, and reading a box. All HTML that the scripts insert is escaped by the server.

// Lets the server tell one busy page from the rest of a class at the same address.
const browser = crypto.getRandomValues(new Uint32Array(2)).join("-");
const PATIENCE_MS = 20000;
// On the instructor's screens, it shows that a request comes from the page itself.
const { csrf } = document.body.dataset;
const token = csrf ? { "X-CSRF-Token": csrf } : {};

export const byId = (id) => document.getElementById(id);

export async function post(url, body, keepalive = false) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-Browser": browser, ...token },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(PATIENCE_MS),
    keepalive,
  });
  if (!response.ok) throw Object.assign(new Error(response.statusText), { status: response.status, response });
  return response.json();
}

export function boxOf(holder) {
  return holder.querySelector("input:checked") ?? holder.querySelector("input, textarea");
}

export function textOf(holder) {
  const box = boxOf(holder);
  return box.type === "radio" && !box.checked ? "" : box.value;
}

export function setText(holder, text) {
  for (const box of holder.querySelectorAll("input, textarea")) {
    if (box.type === "radio") box.checked = box.value === text;
    else box.value = text;
  }
}

export function debounced(action, milliseconds) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}
