// Puts a document into the tab, and makes up for what a browser lacks of paged media.
// Python calls this. The document's own scripts never run.
async (html, boxAddress) => {
  const ACTIVE = "script, meta, link, base, iframe, frame, object, embed";
  const HALF_A_PAGE = 500;
  const OUTSIDE = ["margin-top", "margin-bottom", "break-before", "break-after"];
  const BOX = [
    "display", "position", "inset", "float", "vertical-align", "box-sizing", "width", "height",
    "margin", "padding", "border-width", "border-style", "border-color", "border-radius",
  ];
  const LOOK = ["font-family", "font-size", "font-weight", "font-style", "color", "text-align", "direction"];
  const root = document.documentElement;

  function show() {
    const parsed = new DOMParser().parseFromString(html, "text/html");
    parsed.querySelectorAll(ACTIVE).forEach((element) => element.remove());
    root.lang = parsed.documentElement.lang;
    root.dir = parsed.documentElement.dir;
    parsed.body.dir ||= root.dir;
    root.removeAttribute("style");
    document.body.replaceWith(parsed.body);
  }

  // A margin can hold only text and counters. So each running element is hidden, and its margin
  // is given what it says and how it looks, in variables.
  function runningElements() {
    for (const style of document.querySelectorAll("style:not(#fonts)")) {
      const css = style.textContent
        .replace(/position\s*:\s*running\(\s*([\w-]+)\s*\)/g, "display: none; --running: $1")
        .replace(/content\s*:\s*element\(\s*([\w-]+)[^)]*\)/g, (_, name) =>
          ["content", ...LOOK].map((key) => `${key}: var(--${name}-${key})`).join("; "));
      if (css !== style.textContent) style.textContent = css;
    }
    for (const element of document.body.querySelectorAll("*")) {
      if (element.checkVisibility()) continue;
      const style = getComputedStyle(element);
      const name = style.getPropertyValue("--running");
      if (!name || root.style.getPropertyValue(`--${name}-content`)) continue;
      root.style.setProperty(`--${name}-content`, content(element) || '""');
      for (const key of LOOK) root.style.setProperty(`--${name}-${key}`, style.getPropertyValue(key));
    }
  }

  function content(node) {
    if (node.nodeType === Node.TEXT_NODE) return `"${CSS.escape(node.data.replace(/[ \t\n]+/g, " "))}"`;
    if (node.nodeType !== Node.ELEMENT_NODE) return "";
    const [before, after] = ["::before", "::after"]
      .map((side) => getComputedStyle(node, side).content)
      .map((value) => (["none", "normal"].includes(value) ? "" : value));
    const inner = [before, ...[...node.childNodes].map(content), after].join(" ").trim();
    const isolate = { ltr: "\u2066", rtl: "\u2067" }[node.dir];
    return isolate ? `"${isolate}" ${inner} "\u2069"` : inner;
  }

  // In a table that it may break across pages, a browser does not put cells on one baseline.
  // A table in a line cannot be broken, and a block around it keeps its margins and page breaks.
  function baselines() {
    const isAligned = (cell) => getComputedStyle(cell).verticalAlign === "baseline";
    const tables = [...document.querySelectorAll("table[data-piece]")].filter(
      (table) => table.offsetHeight < HALF_A_PAGE && [...table.querySelectorAll("td")].some(isAligned));
    const blocks = tables.map((table) => likeness(table, "div", OUTSIDE));
    tables.forEach((table, number) => {
      table.style.cssText += "; display: inline-table; vertical-align: top; margin-block: 0";
      table.replaceWith(blocks[number]);
      blocks[number].append(table);
    });
  }

  // A browser prints no form, but it says where each link is. So a link takes each input's place.
  function inputs() {
    const fields = [...document.querySelectorAll("input[name], textarea[name]")];
    const boxes = fields.map(standIn);
    fields.forEach((field, number) => field.replaceWith(boxes[number]));
    return fields.map((field) => ({
      name: field.name,
      multiline: field.localName === "textarea",
      option: field.type === "radio" ? field.value : null,
    }));
  }

  function standIn(field, number) {
    const box = likeness(field, "span", BOX);
    if (box.style.width === "auto") box.style.width = `${field.offsetWidth}px`;
    if (box.style.height === "auto") box.style.height = `${field.offsetHeight}px`;
    if (box.style.display === "inline") box.style.display = "inline-block";
    const link = box.appendChild(document.createElement("a"));
    link.href = boxAddress + number;
    link.style.cssText = "all: unset; display: block; height: 100%";
    return box;
  }

  // A browser prints nothing in a margin, and shrinks a document until it clears the right one.
  // That does not help a right-to-left page. What hangs over its start is given room, and a body
  // as wide as all that hangs over its end does reach the right margin.
  function width() {
    if (document.body.dir !== "rtl") return;
    root.style.marginRight = `${root.scrollWidth - root.clientWidth}px`;
    const { style, scrollWidth, clientWidth } = document.body;
    if (scrollWidth > clientWidth + 1) style.minWidth = `${scrollWidth}px`;
  }

  function likeness(element, tag, properties) {
    const copy = document.createElement(tag);
    const style = element.computedStyleMap();
    for (const key of properties) copy.style.setProperty(key, style.get(key).toString());
    return copy;
  }

  show();
  runningElements();
  await Promise.allSettled([...document.fonts].map((font) => font.load()));
  await Promise.allSettled([...document.images].map((image) => image.decode()));
  baselines();
  width();
  return inputs();
}
