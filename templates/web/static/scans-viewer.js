// The whole page over the screen, with the box outlined. Closing it gives the focus back.
const viewer = document.querySelector("[data-viewer]");
const MARGIN = 14;

export const isViewing = () => viewer.open;
export const closePage = () => viewer.close();

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

export function showPage(link) {
  const [svg, outline] = [viewer.querySelector("svg"), viewer.querySelector("rect")];
  const [left, top, right, bottom] = link.dataset.outline.split(" ").map(Number);
  const hasBox = Boolean(link.dataset.outline);
  viewer.querySelector("h2").textContent = link.querySelector("img").alt;
  set(svg, { viewBox: `0 0 ${link.dataset.whole}` });
  set(viewer.querySelector("image"), { href: link.href });
  set(outline, hasBox
    ? { x: left - MARGIN, y: top - MARGIN, width: right - left + 2 * MARGIN, height: bottom - top + 2 * MARGIN }
    : { width: 0, height: 0 });
  viewer.showModal();
  if (hasBox) outline.scrollIntoView({ block: "center" });
  else svg.parentElement.scrollTop = 0;
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-whole]");
  if (event.target === viewer) closePage();
  if (!link) return;
  event.preventDefault();
  // A picture is the largest thing to aim at, so on a screenful a first click only picks its box.
  const card = link.closest("[data-screenful] [data-card]");
  if (card && !card.matches(":not(.blanks) > [data-current], [data-current][data-picked]")) card.dispatchEvent(new Event("pick"));
  else showPage(link);
});
