// A line drawn by eye. Moving a handle types the line's two points into its box.
const PAGE_STEPS = 10;
const KEY_STEPS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: PAGE_STEPS, PageDown: -PAGE_STEPS };
const lines = new Map();

class DrawnLine {
  constructor(holder, canvas) {
    for (const name of ["low", "high", "bottom", "top", "step"]) this[name] = Number(canvas.dataset[name]);
    this.canvas = canvas;
    this.box = holder.querySelector("input");
    this.handles = [...canvas.querySelectorAll(".handle")];
    // Level, and so no hint of the trend, until the student moves it.
    const middle = this.snapped((this.low + this.high) / 2);
    this.ends = [middle, middle];
    this.show(JSON.parse(canvas.dataset.ends));
    this.handles.forEach((handle, end) => this.listen(handle, end));
  }

  listen(handle, end) {
    handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
    handle.addEventListener("pointermove", (event) => {
      if (!handle.hasPointerCapture(event.pointerId)) return;
      const toChart = handle.ownerSVGElement.getScreenCTM().inverse();
      const { y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toChart);
      this.move(end, this.low + ((y - this.bottom) / (this.top - this.bottom)) * (this.high - this.low));
    });
    // A finger on a handle drags it, and anywhere else scrolls the page.
    handle.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    handle.addEventListener("keydown", (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      this.move(end, this.ends[end] + KEY_STEPS[event.key] * this.step);
    });
  }

  snapped(value) {
    const places = Math.max(0, -Math.round(Math.log10(this.step)));
    return Number((Math.round(value / this.step) * this.step).toFixed(places));
  }

  within(value) {
    return Math.min(Math.max(value, this.low), this.high);
  }

  height(value) {
    return this.bottom + ((value - this.low) / (this.high - this.low)) * (this.top - this.bottom);
  }

  move(end, value) {
    if (this.box.matches(":disabled")) return;
    this.show(this.ends.map((each, index) => this.snapped(index === end ? this.within(value) : each)));
    this.box.value = this.handles.map((handle, index) => `(${handle.dataset.t}; ${this.ends[index]})`).join(" ");
    this.box.dispatchEvent(new Event("input", { bubbles: true }));
  }

  show(ends) {
    this.ends = ends ?? this.ends;
    this.canvas.classList.toggle("placed", Boolean(ends));
    const [x1, x2] = this.handles.map((handle) => Number(handle.dataset.x));
    const [y1, y2] = this.ends.map((value) => this.height(value));
    const line = this.canvas.querySelector(".own");
    const reach = Number(line.dataset.reach);
    const place = { y1, x2: reach, y2: y1 + ((y2 - y1) * (reach - x1)) / (x2 - x1) };
    for (const [name, value] of Object.entries(place)) line.setAttribute(name, value);
    this.handles.forEach((handle, end) => {
      handle.setAttribute("transform", `translate(${handle.dataset.x} ${this.height(this.within(this.ends[end]))})`);
      handle.setAttribute("aria-valuenow", this.ends[end]);
    });
  }
}

for (const canvas of document.querySelectorAll(".canvas")) {
  const holder = canvas.closest("[data-task], [data-field]");
  lines.set(holder, new DrawnLine(holder, canvas));
}

// Put the line where the server read it to be.
export function placeLine(holder, ends) {
  if (ends) lines.get(holder)?.show(ends);
}
