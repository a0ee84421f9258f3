// The chart follows what is typed, before any of it is checked.
import { byId, debounced, post, textOf } from "./shared.js";

const PAUSE_MS = 150;

export function followTyping(tasks) {
  const chart = byId("chart");
  if (!chart) return;
  const drawn = JSON.parse(chart.dataset.tasks);
  const sources = tasks.filter((task) => drawn.includes(task.dataset.task));
  let latest = 0;

  async function redraw() {
    const turn = ++latest;
    const answers = Object.fromEntries(sources.map((task) => [task.dataset.task, textOf(task)]));
    const reply = await post(chart.dataset.url, { answers }).catch(() => null);
    if (reply && turn === latest) chart.innerHTML = reply.chart;
  }

  const soon = debounced(redraw, PAUSE_MS);
  for (const task of sources) task.addEventListener("input", soon);
  if (sources.some(textOf)) redraw();
  placeBeside(chart, sources);
}

// With no room at the side, the chart goes under the boxes that draw it.
function placeBeside(chart, sources) {
  const home = chart.parentElement;
  let anchor = sources[0]?.closest(".scroll") ?? sources[0];
  for (let next = anchor; next && next.tagName !== "H3"; next = next.nextElementSibling) {
    if (sources.includes(next)) anchor = next;
  }
  const narrow = matchMedia("(max-width: 62rem)");
  const place = () => (narrow.matches && anchor ? anchor.after(chart) : home.prepend(chart));
  narrow.addEventListener("change", place);
  place();
}
