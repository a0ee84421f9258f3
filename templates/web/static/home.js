import { forgetAll, isEmpty, overview } from "./history.js";
import { byId } from "./shared.js";

const forget = byId("forget");

async function showProgress() {
  forget.hidden = isEmpty();
  if (isEmpty()) return;
  const parts = await overview(byId("next").dataset.url);
  byId("next").innerHTML = parts.next;
  byId("skills").innerHTML = parts.skills;
}

forget.addEventListener("click", () => {
  if (!confirm(forget.dataset.confirm)) return;
  forgetAll();
  location.reload();
});

// Also after Back, which may bring the page out of the browser's cache.
addEventListener("pageshow", showProgress);
